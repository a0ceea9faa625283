import json
from pathlib import Path

import pytest

from capcenter.cli.solve import _nothing_known
from capcenter.model import limits

BEST = "client,site\np,q\nq,q\nr,q\ns,t\nt,t\nu,t\n"  # radius 15
WORSE = "client,site\np,t\nq,q\nr,q\ns,q\nt,t\nu,t\n"  # radius 19


@pytest.fixture
def result(capcenter):
    return capcenter("solve line.csv -k 2 --json -o result.json").json


def test_k_and_options_come_from_the_result_and_are_printed(capcenter):
    sites = "id,x,y,beds\nhere,2,0,3\n"
    capcenter("solve line.csv -k 2 --soft --sites s.csv --column capacity=beds -o r", s_csv=sites)
    status, out, _ = capcenter("verify line.csv r")
    assert status == 0
    assert all(word in out for word in ("k = 2", "soft (--soft)", "s.csv", "capacity=beds"))
    assert capcenter("verify line.csv r --no-soft").status == 1
    Path("s.csv").rename("moved.csv")
    assert capcenter("verify line.csv r").is_refusal("s.csv", "--sites")
    assert capcenter("verify line.csv r --sites moved.csv").status == 0


@pytest.mark.parametrize("options", ["-k 1", "-k 3", "--capacity 2", "--capacity 4"])
def test_options_given_again_outrank_the_result(capcenter, result, options):
    status, out, _ = capcenter(f"verify line.csv result.json {options}")
    assert status == 1
    assert "Rejected" in out


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"radius": 14, "lower_bound": 14}, 1),
        ({"certificate": None}, 1),
        ({"centers": ["p"]}, 1),
        ({"assignment": {"p": "q"}}, 1),
        ({"centers": ["nobody"]}, 2),
        ({"k": 2.5}, 2),
        ({"format": 99}, 2),
        ({"certificate": {"rows": 1}}, 2),
    ],
)
def test_a_false_claim_is_1_and_a_malformed_result_is_2(capcenter, result, change, status):
    done = capcenter("verify line.csv bad.json", bad_json=json.dumps(result | change))
    assert done.status == status
    assert "verified" not in done.out


@pytest.mark.parametrize("text", ["", "{", "[]", "[" * 100_000])
def test_what_is_no_result_is_refused(capcenter, text):
    assert capcenter("verify line.csv bad.json", bad_json=text).is_refusal("bad.json")


def test_swapped_files_are_recognised(capcenter, result):
    assert capcenter("verify result.json line.csv").is_refusal("the instance first")


def test_assignments_need_k(capcenter):
    assert capcenter("verify line.csv a.csv", a_csv=BEST).is_refusal("-k")


def test_its_own_assignments_verify_with_ids_like_formulas(capcenter):
    points = "id,x,y\n=1+1,0,0\n'=1+1,1,0\n007,2,0\n-7,3,0\n"
    capcenter("solve p.csv -k 2 --capacity 2 --assignments a.csv", p_csv=points)
    assert capcenter("verify p.csv a.csv -k 2 --capacity 2 --within 1").status == 0


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (BEST, "-k 1", "more than k"),
        (BEST, "-k 2 --capacity 2", "room for 2"),
        (BEST, "-k 3 --capacity 2 --soft", "more than k"),
        (BEST.replace("u,t\n", ""), "-k 2", "'u' is not assigned"),
    ],
)
def test_invalid_assignments_are_rejected(capcenter, text, options, words):
    status, out, _ = capcenter(f"verify line.csv a.csv {options} --within 100", a_csv=text)
    assert status == 1
    assert words in out


@pytest.mark.parametrize(
    ("text", "factor", "status", "words"),
    [
        (BEST, "1", 0, "provably within"),
        (WORSE, "1.27", 0, "provably within"),
        (WORSE, "1.26", 1, "provably not within"),
    ],
)
def test_within(capcenter, text, factor, status, words):
    done = capcenter(f"verify line.csv a.csv -k 2 --within {factor}", a_csv=text)
    assert done.status == status
    assert words in done.out


def test_the_factor_is_exact_as_typed(capcenter):
    files = {"t_csv": "client,site,distance\na,S,5\na,T,6\n", "a_csv": "client,site\na,T\n"}
    assert capcenter("verify t.csv a.csv -k 1 --capacity 1 --within 1.2", **files).status == 0
    line = "verify t.csv a.csv -k 1 --capacity 1 --within 1.19999999999999999999"
    assert capcenter(line).status == 1


def test_within_is_undecided_when_the_search_proves_nothing(capcenter, monkeypatch):
    monkeypatch.setattr("capcenter.solving.solve.run", lambda *_: _nothing_known(2, "auto"))
    status, out, _ = capcenter("verify line.csv a.csv -k 2 --within 1.1", a_csv=WORSE)
    assert status == 4
    assert "between 0 and 19" in out


@pytest.mark.parametrize("factor", ["0.9", "nan", "inf", "x"])
def test_bad_factors(capcenter, factor):
    assert capcenter(f"verify line.csv a.csv -k 2 --within {factor}").is_refusal("--within")


def test_every_result_that_is_written_can_be_verified(capcenter, folder, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit(100, "bytes"))
    assert capcenter("solve line.csv -k 2 -o first.json").status == 0
    size = (folder / "first.json").stat().st_size
    assert size > 100
    assert capcenter("verify line.csv first.json").status == 0

    monkeypatch.setattr(limits, "RESULT_BYTES", limits.Limit(size - 1, "bytes"))
    refused = capcenter("solve line.csv -k 2 -o second.json --assignments kept.csv")
    assert (refused.status, "could not be read again" in refused.err) == (2, True)
    assert not (folder / "second.json").exists()
    assert capcenter("verify line.csv kept.csv -k 2").status == 0
