from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
# The options and k of each file. A point of LP1 is no instance.
QUESTIONS = {
    "villages.csv": ("", 5),
    "roads.csv": ("--capacity 4", 3),
    "minutes.csv": ("--capacity 3", 2),
    "towns.csv": ("--capacity 27500 --demand population --open Oakfield --unserved 5000", 4),
    "schools.csv": ("", 3),
}


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.csv")))
def test_each_example_has_the_same_radius_when_converted(capcenter, name):
    options, k = QUESTIONS[name]
    direct = capcenter(f"solve {name} {options} -k {k} --json -o direct.json").json
    assert capcenter(f"convert {name} {options} -o plain.json").status == 0
    converted = capcenter(f"solve plain.json -k {k} --json").json
    assert direct["status"] == converted["status"] == "optimal"
    assert direct["radius"] == converted["radius"]
    assert capcenter(f"verify plain.json direct.json --as-given -k {k}").status == 0


def test_it_writes_to_standard_output_and_never_over_an_input(capcenter):
    assert capcenter("convert line.csv --capacity inf").json["capacity"] == [None] * 6
    before = Path("line.csv").read_text()
    assert capcenter("convert line.csv -o line.csv").is_refusal("line.csv")
    assert Path("line.csv").read_text() == before
