from fractions import Fraction

import pytest

from capcenter.cli.progress import Progress
from capcenter.model.deadline import Deadline
from capcenter.model.result import Result
from capcenter.report import text
from capcenter.report.steps.story import amount
from capcenter.report.summary import headline


@pytest.mark.parametrize(
    ("value", "shown"),
    [(7.0, "7"), (1200.0, "1200"), (2.71828, "2.718"), (0.00012344, "0.0001234"), (1e20, "1e+20")],
)
def test_lengths(value, shown):
    assert text.length(value) == shown


def test_bounds_are_rounded_so_that_they_stay_bounds():
    assert (text.at_least(1.9999), text.at_most(1.0001)) == ("1.999", "1.001")
    assert text.excess(1.00001, 1) == "at most 0.1% above the optimum"
    assert text.excess(7, 3) == "at most 2.34 times the optimum"


def test_a_radius_and_a_different_bound_never_look_alike():
    claims = {"status": "feasible", "radius": 5.00002, "lower_bound": 5.00001, "guarantee": None}
    result = Result(method="auto", k=1, centers=("a",), assignment={}, certificate=None, **claims)
    assert headline(result, "km") == (
        "Radius 5.00002 km with 1 center: at most 0.1% above the optimum (lower bound 5.00001 km)."
    )


def test_tables_align_wide_letters():
    assert text.table([["東京", "1"], ["abcd", "22"]]) == ["  東京   1", "  abcd  22"]


def test_a_fractional_y_never_looks_whole():
    tiny = Fraction(1, 10**12)
    assert [amount(y) for y in (Fraction(3, 4), tiny, 1 - tiny)] == ["3/4", "≈1e-12", "<1"]


def test_progress_shows_the_radius_and_the_bound():
    progress = Progress(Deadline(float("inf")))
    progress.update(11, 10)
    assert progress.line().startswith("radius 11, lower bound 10 (at most 10% above the optimum)")
