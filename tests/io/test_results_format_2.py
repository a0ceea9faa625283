import json
from dataclasses import fields, replace
from pathlib import Path

import pytest

import capcenter
from capcenter.io.results import parse_result
from capcenter.io.text.source import Source, open_source

STORED = Path(__file__).parent / "format-2"
CLAIMS = {
    "split": ("optimal", 2, 263.678527, None),
    "outliers": ("optimal", 3, 78.833501, None),
    "unlimited": ("optimal", 2, 78.833501, None),
    "infeasible": ("infeasible", 2, None, None),
    "client": ("infeasible", 5, None, None),
    "unreachable": ("infeasible", 0, None, 7),
    "fewest": ("optimal", 4, 70.078649, 4),
}


def stored(name):
    _, saved = parse_result(open_source(STORED / f"{name}.json"))
    options = {field.name: getattr(saved, field.name) for field in fields(saved)}
    instance = capcenter.read(STORED / "towns.csv", **options)
    return instance, capcenter.read_result(STORED / f"{name}.json"), options


@pytest.mark.parametrize("name", CLAIMS)
def test_stored_results_open_verify_and_are_written_as_they_were(name, tmp_path):
    instance, result, options = stored(name)
    capcenter.verify(instance, result)
    at_least = result.fewest and result.fewest["at_least"]
    assert (result.status, result.k, result.radius, at_least) == CLAIMS[name]
    assert capcenter.read_result(STORED / f"{name}.json", instance) == result
    capcenter.write_result(result, tmp_path / "again.json", **options)
    written, original = (
        path.read_text() for path in (tmp_path / "again.json", STORED / f"{name}.json")
    )
    assert json.loads(written) == json.loads(original)


@pytest.mark.parametrize("name", ["split", "fewest", "infeasible", "client", "unreachable"])
def test_format_1_cannot_smuggle_in_the_new_rules(name):
    document = json.loads((STORED / f"{name}.json").read_text()) | {"format": 1}
    with pytest.raises(capcenter.InputError, match="format 1 has no"):
        parse_result(Source("it", json.dumps(document).encode()))


def test_ids_that_are_not_text_come_back_in_every_part(tmp_path):
    for options in ({"split": True}, {"unserved": 2}):
        points = [(0, 0), (1, 0), (2, 0), (50, 0)]
        instance = capcenter.Instance.from_points(points, 3, demand=2, **options)
        result = capcenter.fewest_centers(instance, 2)
        capcenter.write_result(result, tmp_path / "result.json")
        assert capcenter.read_result(tmp_path / "result.json", instance) == result
        more = {**result.fewest, "at_least": result.k + 1}
        with pytest.raises(capcenter.VerificationError):
            capcenter.verify(instance, replace(result, fewest=more))
