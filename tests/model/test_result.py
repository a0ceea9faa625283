"""A result is a value."""

import copy
import json
import pickle
from dataclasses import asdict, replace

import pytest

import capcenter

INSTANCE = capcenter.Instance.from_points([(0, 0), (1, 0), (9, 0), (7, 0)], capacity=2, ids="abcd")


@pytest.fixture(scope="module")
def result():
    return capcenter.solve(INSTANCE, 2)


@pytest.mark.parametrize("k", [1, 2, 4])
def test_written_and_read_again_it_equals_the_original(k, tmp_path):
    original = capcenter.solve(INSTANCE, k)
    capcenter.write_result(original, tmp_path / "result.json")
    again = capcenter.read_result(tmp_path / "result.json")
    assert again == original
    assert len({again, original, pickle.loads(pickle.dumps(original))}) == 1


def parts_of(value):
    if isinstance(value, dict | list | tuple):
        yield value
        for part in value.values() if isinstance(value, dict) else value:
            yield from parts_of(part)


def test_no_part_of_it_can_be_altered(result):
    parts = [*parts_of(result.certificate), result.assignment, result.unserved]
    assert len(parts) > 7
    for part in parts:
        with pytest.raises(TypeError):
            part[0] = 1
        with pytest.raises((TypeError, AttributeError)):
            part.clear()


def test_plain_lists_and_dicts_are_taken_and_copied(result):
    plain = json.loads(json.dumps(result.certificate))
    built = replace(result, certificate=plain, centers=list(result.centers))
    assert built == result
    plain["rows"].clear()
    capcenter.verify(INSTANCE, built)


def test_a_deep_copy_of_a_certificate_is_for_editing(result):
    edited = copy.deepcopy(result.certificate)
    edited["rows"][0]["prices"].clear()
    assert edited != result.certificate
    assert asdict(result)["radius"] == 2
