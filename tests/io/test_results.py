import json
from dataclasses import replace
from pathlib import Path

import pytest

import capcenter
from capcenter import InputError, Instance
from capcenter.io.results import parse_result
from capcenter.io.text.source import open_source
from tests.io.files import source

STORED = Path(__file__).parent / "format-1"
OPTIMAL = (STORED / "optimal.json").read_text()


@pytest.mark.parametrize(
    ("status", "radius", "bound"),
    [("optimal", 3, 3), ("feasible", 4, 2**0.5), ("infeasible", None, None)],
)
def test_stored_results_open_and_verify(status, radius, bound):
    path = STORED / f"{status}.json"
    _, saved = parse_result(open_source(path))
    instance = capcenter.read(
        path.with_suffix(".csv"), capacity=saved.capacity, soft=saved.soft, columns=saved.columns
    )
    result = capcenter.read_result(path)
    capcenter.verify(instance, result)
    assert (result.status, result.radius, result.lower_bound) == (status, radius, bound)
    with pytest.raises(capcenter.VerificationError):
        capcenter.verify(instance, replace(result, k=result.k + 1))


def test_what_is_written_has_the_stored_shape(tmp_path):
    result = capcenter.read_result(STORED / "optimal.json")
    capcenter.write_result(result, tmp_path / "again.json", capacity=6)
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(OPTIMAL)


def test_ids_that_are_not_text_come_back_with_their_instance(tmp_path):
    clients, sites = [(0, i) for i in range(6)], list(range(6))
    text = OPTIMAL
    for i in range(6):
        text = text.replace(f'"c{i}"', f'"(0, {i})"').replace(f'"s{i}"', f'"{i}"')
    (tmp_path / "r.json").write_text(text)
    rows = [[1 if i // 3 == j // 3 and i != j else 3 for j in sites] for i in range(6)]
    instance = Instance.from_matrix(rows, 6, ids=clients, site_ids=sites)
    result = capcenter.read_result(tmp_path / "r.json", instance)
    capcenter.verify(instance, result)
    assert result.assignment[0, 0] == 1
    capcenter.write_result(result, tmp_path / "again.json", capacity=6)
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(text)
    with pytest.raises(InputError, match="'s0' is not a site"):
        capcenter.read_result(STORED / "optimal.json", instance)


def test_two_ids_with_one_text_are_refused(tmp_path):
    result = replace(
        capcenter.read_result(STORED / "optimal.json"), assignment={7: "s0", "7": "s0"}
    )
    with pytest.raises(InputError, match="7 and '7' are the same text"):
        capcenter.write_result(result, tmp_path / "r.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 3', "format 3 is not known"),
        ('"format": 1', '"format": 2', "the key 'unserved' is missing"),
        ('{"prices"', '{"whole": true, "prices"', "format 1 has no whole row"),
        ('"at_most": {', '"at_most": {"client": "c0", ', "format 1 has no split on a client"),
        ('"c0": "s1"', '"c0": {"s1": 1}', "format 1 has no split demand"),
        ('"status"', '"fewest": null, "status"', "format 1 has no unserved or fewest"),
        ('"soft": false', '"open": [1]', "options.open"),
        ('"format": 1', '"format": true', "format True is not known"),
        ('"format": 1,', "", "not a result file"),
        ('"k": 3', '"k": 3, "k": 9', "the key 'k' is repeated"),
        ('"c0": 1', '"c0": 1, "c0": 1', "the key 'c0' is repeated"),
        ('"k": 3,', "", "the key 'k' is missing"),
        ('"k": 3', '"k": 3.0', "k: only non-negative integers"),
        ('"k": 3', '"k": ' + "9" * 5000, "too many digits"),
        ('"k": 3', '"k": 3,', "line 5.*not valid JSON"),
        ('"radius": 3.0', '"radius": NaN', "'NaN' is not a finite"),
        ('"radius": 3.0', '"radius": -Infinity', "not a finite"),
        ('"radius": 3.0', '"radius": 1e999', "'1e999' is not a finite"),
        ('"radius": 3.0', '"radius": "3"', "radius: expected a number"),
        ('"optimal"', '["optimal"]', "status: expected"),
        ('"auto"', "1", "method: expected text"),
        ('"guarantee": 11', '"guarantee": true', "guarantee: only"),
        ('"c0": "s1"', '"c0": ["s1"]', "assignment: expected ids as text"),
        ('"centers": [', '"centers": [0, ', "centers: expected ids as text"),
        ('"soft": false', '"soft": 0', "options.soft"),
        ('"soft": false', '"sofa": true', "'sofa' is not known"),
        ('"capacity": 6', '"capacity": -6', "options.capacity"),
        ('"sites": null', '"sites": 5', "options.sites"),
        ('"columns": {}', '"columns": {"x": 1}', "options.columns"),
        ('"t": 1', '"t": ' + "[" * 100_000 + "]" * 100_000, "levels of nesting"),
        (OPTIMAL, "[]", "expected an object"),
    ],
    ids=lambda text: text[:24],
)
def test_malformed(old, new, message):
    assert old in OPTIMAL
    with pytest.raises(InputError, match=f"^file.*{message}"):
        parse_result(source(OPTIMAL.replace(old, new, 1)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_brackets_in_text_are_not_nesting_in_any_encoding(encoding):
    method = '\\"' + "[" * 999
    file = source(OPTIMAL.replace('"auto"', json.dumps(method)).encode(encoding))
    assert file.is_json
    assert parse_result(file)[0].method == method
