import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

from capcenter import Instance
from capcenter.model.instance import space_of
from capcenter.report.layout import lay_out

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def texts_of(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_a_png_is_a_picture_in_colour(capcenter):
    done = capcenter("solve line.csv -k 2 --plot map.PNG")
    assert (done.status, done.err) == (0, "")
    pixels = imread("map.PNG")
    assert (pixels[..., 0] != pixels[..., 2]).mean() > 0.002


def test_an_svg_has_the_loads_and_the_longest_trip(capcenter):
    capcenter("solve line.csv -k 2 --plot map.svg")
    texts = texts_of("map.svg")
    assert texts.count("3 / 3") == 2
    assert "longest trip: s to t, 15" in texts


def test_ids_stay_text(capcenter):
    points = 'id,x,y\n$\\frac{$,0,0\n<b>&,1,0\n"_\x1b",2,0\n'
    assert capcenter("solve p.csv -k 3 --capacity 1 --plot map.svg", p_csv=points).status == 0
    assert {"$\\frac{$", "<b>&", "_\\x1b"} <= set(texts_of("map.svg"))


@pytest.mark.parametrize(
    ("text", "k"),
    [
        ("source,target,weight\na,b,1\nb,c,0\nd,e,1\n", 2),
        ("client,site,distance\na,S,1\nb,S,2\nb,T,1\nc,T,4\n", 2),
        (",a,b\na,0,1\nb,3,0\n", 1),
        ("client,site,distance\na,S,0\n", 1),
        ("x,y\n1,1\n", 1),
        ("x,y,z\n" + "".join(f"{i},{i % 7},0\n" for i in range(40)), 40),
    ],
    ids=["graph", "table", "one-way", "one trip", "one point", "many centers"],
)
def test_every_kind_of_instance_is_drawn(capcenter, text, k):
    assert capcenter(f"solve in.csv -k {k} --capacity 3 --plot map.svg", in_csv=text).status == 0
    assert any("proved optimal" in text for text in texts_of("map.svg"))


def test_a_graph_is_laid_out_by_its_distances():
    graph = nx.grid_2d_graph(5, 8)
    points = lay_out(space_of(Instance.from_graph(graph, 1))).clients
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    assert np.corrcoef(apart.ravel(), nx.floyd_warshall_numpy(graph).ravel())[0, 1] > 0.95


def test_points_across_the_date_line_stay_together():
    instance = Instance.from_points([(60, 179), (60, -179)], 1, geographic=True)
    layout = lay_out(space_of(instance))
    assert layout.clients.tolist() == [[179, 60], [181, 60]]
    assert layout.aspect == pytest.approx(2)


def test_a_missing_extra_says_how_to_install_it(capcenter, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert capcenter("solve line.csv -k 2 --plot map.png").is_refusal('pip install ".[plot]"')
    assert not Path("map.png").exists()
