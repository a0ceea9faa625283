import json
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.anchors, self.text = [], [], set(), []
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        named = dict(attributes)
        self.tags.append((tag, named.get("class")))
        self.links += [named[key] for key in ("href", "src") if key in named]
        self.anchors.add(f"#{named.get('id')}")

    def handle_data(self, data):
        self.text.append(data)


def test_the_example_reaches_separate_lemma_26_and_the_flow(capcenter):
    status, out, _ = capcenter("explain caterpillar.json")
    steps = re.split(r"\nStep \d+, ", out)[1:]
    assert status == 0
    for start in ("Algorithm 1.", "Lemma 26. Round 1", "Lemma 28."):
        assert any(step.startswith(start) and "  moved " in step for step in steps), start
    assert all("  checked " in step and "Radius so far" in step for step in steps)
    assert "0 fractional vertices" in steps[-1]


def test_the_page_draws_every_step_and_fetches_nothing(capcenter):
    steps = capcenter("explain caterpillar.json").out.count("\nStep ")
    assert capcenter("explain caterpillar.json -o steps.html").status == 0
    page = Page("steps.html")
    assert page.tags.count(("figure", None)) == len(page.links) == steps
    assert set(page.links) <= page.anchors
    assert {("g", "gamma"), ("path", "move"), ("path", "spine"), ("path", "leg")} <= set(page.tags)


def test_an_instance_is_rounded_one_component_at_a_time(capcenter):
    status, out, _ = capcenter("explain line.csv -k 2 --capacity 4")
    assert status == 0
    assert "at most 2 centers is 2." in " ".join(out.split())
    assert "== Component 2 of 2, with t and u" in out


def test_a_site_that_opens_twice_gets_twins(capcenter):
    points = "id,x,y,capacity\na,0,0,2\na#2,0,0,0\nc,0,0,0\nd,0,0,0\n"
    out = capcenter("explain p.csv -k 2 --soft", p_csv=points).out
    assert "twins" in out
    assert "opens 2 centers: a (2 copies)." in out


def test_a_long_caterpillar_is_drawn_in_part(capcenter):
    path = "source,target,weight\n" + "".join(f"{i},{i + 1},1\n" for i in range(149))
    assert capcenter("explain p.csv -k 50 --capacity 3 -o p.html", p_csv=path).status == 0
    assert "Spine places 1 to 40 of 50." in Page("p.html").text


def test_ids_stay_text(capcenter):
    points = 'id,x,y\n<i>&amp;,0,0\n"</svg>\x1b",9,0\n'
    capcenter("explain p.csv -k 2 --capacity 1 -o p.html", p_csv=points)
    page = Page("p.html")
    assert {"<i>&amp;", "</svg>\\x1b"} <= set(page.text)
    assert ("i", None) not in page.tags
    assert "\x1b" not in capcenter("explain p.csv -k 2 --capacity 1").out


def test_an_infeasible_point_is_bad_input_and_no_bug(capcenter):
    point = json.loads(Path("caterpillar.json").read_text())
    text = json.dumps(point | {"capacity": [0] * len(point["y"])})
    assert capcenter("explain bad.json", bad_json=text).is_refusal("bad.json", "constraint 3")


def test_an_infeasible_instance_is_exit_1(capcenter):
    assert capcenter("explain line.csv -k 1").status == 1


def test_running_out_of_time_is_exit_4(capcenter):
    assert capcenter("explain villages.csv -k 5 --time-limit 1e-9").status == 4


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("line.csv", "-k"),
        ("caterpillar.json --soft", "--soft"),
        ("caterpillar.json -o caterpillar.json", "input"),
        ("t.csv -k 1 --capacity 1", "does not fit"),
    ],
)
def test_refusals(capcenter, line, words):
    assert capcenter(f"explain {line}", t_csv="client,site,distance\na,S,1\n").is_refusal(words)
