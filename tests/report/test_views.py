"""What the command prints and writes, from Python."""

from dataclasses import replace
from pathlib import Path

import pytest

import capcenter
from capcenter import Instance
from capcenter.cli.main import run

EXAMPLES = Path(__file__).parents[2] / "examples"
LINE = Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=[2, 0, 1], ids="abc")


@pytest.mark.parametrize("k", [2, 3], ids=["infeasible", "optimal"])
def test_python_has_what_the_command_prints_and_writes(k, tmp_path, capsys):
    roads, theirs, ours = str(EXAMPLES / "roads.csv"), tmp_path / "1.csv", tmp_path / "2.csv"
    run(["solve", roads, "-k", str(k), "--capacity", "4", "--assignments", str(theirs)])
    printed = capsys.readouterr().out
    instance = capcenter.read(roads, capacity=4)
    result = capcenter.solve(instance, k)
    assert capcenter.describe(instance, result) + "\n" == printed
    if result.radius is not None:
        capcenter.write_assignments(instance, result, ours)
        assert ours.read_bytes() == theirs.read_bytes()
    assert capsys.readouterr() == ("", "")


def test_trips_are_rows_in_the_order_of_the_clients():
    assert capcenter.trips(LINE, capcenter.solve(LINE, 2)) == [
        {"client": "a", "site": "a", "distance": 0.0},
        {"client": "b", "site": "a", "distance": 1.0},
        {"client": "c", "site": "c", "distance": 0.0},
    ]


def test_the_plots_title_says_what_is_proved():
    figure = capcenter.plot(LINE, capcenter.solve(LINE, 2))
    titles = [text.get_text() for text in figure.findobj(lambda part: hasattr(part, "get_text"))]
    assert "Radius 1 with 2 centers: proved optimal." in titles


def test_without_a_solution_there_are_no_trips_and_no_plot(tmp_path):
    result = capcenter.solve(LINE, 1)
    assert capcenter.trips(LINE, result) == []
    with pytest.raises(capcenter.InputError, match="no solution"):
        capcenter.plot(LINE, result)
    with pytest.raises(capcenter.InputError, match="no solution"):
        capcenter.write_assignments(LINE, result, tmp_path / "plan.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("show", [capcenter.describe, capcenter.plot, capcenter.trips])
def test_a_false_radius_is_not_repeated(show):
    with pytest.raises(capcenter.VerificationError):
        show(LINE, replace(capcenter.solve(LINE, 2), radius=0.5, lower_bound=0.5))


@pytest.mark.parametrize("show", [capcenter.describe, capcenter.plot])
def test_an_unproved_optimum_is_not_repeated(show):
    with pytest.raises(capcenter.VerificationError):
        show(LINE, replace(capcenter.solve(LINE, 2), certificate=None))


def test_a_notebook_shows_a_short_table_in_which_ids_stay_text():
    ids = [f"<b>{i}</b>" for i in range(40)]
    instance = Instance.from_points([(i, 0) for i in range(40)], capacity=1, ids=ids)
    page = capcenter.solve(instance, 40)._repr_html_()
    assert "optimal" in page
    assert "&lt;b&gt;0&lt;/b&gt;" in page
    assert "<b>" not in page
    assert len(page) < 800
