import pytest

from capcenter import constructions, read


@pytest.mark.parametrize("name", ["uniform-hard-gap", "uniform-soft-gap", "nonuniform-gap"])
def test_a_gap_example_reads_back_as_it_was_built(capcenter, name):
    built = getattr(constructions, name.replace("-", "_"))(25)
    status, _, err = capcenter(f"generate {name} -k 25 -o gap.graphml")
    assert status == 0
    assert err.endswith(f"capcenter solve gap.graphml -k 25{' --soft' * built.soft}\n")
    instance = read("gap.graphml")
    assert instance.capacity == built.instance.capacity
    assert all(instance.distance(v, "a1") == built.instance.distance(v, "a1") for v in built.graph)


def test_the_point_of_a_gap_example_can_be_explained(capcenter):
    capcenter("generate nonuniform-gap -o gap.graphml --lp-point gap.json")
    status, out, _ = capcenter("explain gap.json")
    assert status == 0
    assert "opens 24 centers" in out


def test_theorem_1_has_no_solution(capcenter):
    graph = capcenter("generate unbounded-gap").out
    status, out, _ = capcenter("solve gap.graphml -k 3", gap_graphml=graph)
    assert status == 1
    assert "4 centers would do" in out


@pytest.mark.parametrize(("sets", "k", "cover"), [("", 5, True), ("a,b,c c,d,e a,e,f", 5, False)])
def test_the_radius_is_1_exactly_if_there_is_a_cover(capcenter, sets, k, cover):
    options = " ".join(f"--set {triple}" for triple in sets.split())
    assert f"-k {k}" in capcenter(f"generate exact-cover {options} -o x.graphml").err
    radius = capcenter(f"solve x.graphml -k {k} --json").json["radius"]
    assert radius == 1 if cover else radius >= 3


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "from: unbounded-gap, uniform-hard-gap"),
        ("gap", "nonuniform-gap"),
        ("nonuniform-gap -k 23", "24"),
        ("nonuniform-gap -k 99999", "limit"),
        ("nonuniform-gap --set a,b,c", "exact-cover"),
        ("nonuniform-gap --lp-point -", "standard output"),
        ("unbounded-gap -k 3", "its own k"),
        ("exact-cover --set a,b", "three"),
        ("exact-cover --lp-point p.json", "no LP1 point"),
    ],
)
def test_refusals(capcenter, line, words):
    assert capcenter(f"generate {line}").is_refusal(words)
