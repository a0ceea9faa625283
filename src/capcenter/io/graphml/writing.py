"""Graphs as GraphML that `capcenter solve` reads."""

from collections.abc import Hashable
from typing import TYPE_CHECKING
from xml.sax.saxutils import escape, quoteattr

from capcenter.io.text.ids import ids_by_text

if TYPE_CHECKING:
    import networkx as nx


def dump_graphml(graph: "nx.Graph[Hashable]", comment: str = "") -> str:
    """Nodes with their `capacity` and `copies`, and edges with their `weight`, by default 1."""
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *([f"  <desc>{escape(comment)}</desc>"] if comment else []),
        '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>',
    ]
    keys = [key for key in ("capacity", "copies") if any(key in at for at in graph.nodes.values())]
    lines += [f'  <key id="{key}" for="node" attr.name="{key}" attr.type="long"/>' for key in keys]
    lines.append(f'  <graph edgedefault="{"directed" if graph.is_directed() else "undirected"}">')
    for text, node in ids_by_text(graph).items():
        values = graph.nodes[node]
        data = "".join(f'<data key="{key}">{values[key]}</data>' for key in keys if key in values)
        lines.append(f"    <node id={quoteattr(text)}>{data}</node>")
    for u, v, values in graph.edges(data=True):
        ends = f"source={quoteattr(str(u))} target={quoteattr(str(v))}"
        lines.append(f'    <edge {ends}><data key="weight">{values.get("weight", 1)}</data></edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])
