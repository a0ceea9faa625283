"""GraphML as OSMnx, NetworkX, igraph and Gephi save it."""

from functools import partial

import numpy as np

from capcenter.io.drafting.context import Context, listing
from capcenter.io.drafting.draft import Draft, graph_draft
from capcenter.io.drafting.values import SITE_ROLES, Values
from capcenter.io.drafting.warning_signs import is_existing_name, note_existing, note_stand_in
from capcenter.io.graphml.parser import Document, Elements
from capcenter.io.text.ids import first_repeat
from capcenter.io.text.numerals import JOIN, Numerals
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.roles import plain_name, unit_in
from capcenter.model.errors import InputError
from capcenter.model.numbers import COORDINATE, LENGTH, Place, shown

_OSMNX_UNITS = {"length": "m", "travel_time": "s"}
_NO_LENGTHS = {"id", "key", "label", "edgelabel", "edgeid", "name", "description", "url", "color"}


def read_graphml(name: str, text: str, context: Context) -> Draft:
    by_role: dict[str, str] = {}
    unused_marks: list[str] = []

    def choose(of_nodes: list[str], of_edges: list[str]) -> tuple[list[str], list[str]]:
        for role in (*SITE_ROLES, "demand", "weight"):
            kind, names = ("edges", of_edges) if role == "weight" else ("nodes", of_nodes)
            if (found := context.find(role, names, f"{name}, for its {kind},")) is not None:
                by_role[role] = names[found]
        for role in ("x", "y", "lon", "lat"):
            if context.named_in(role, of_nodes):
                context.find(role, of_nodes, name)
            by_role.update((role, of_nodes[i]) for i in context.matches(role, of_nodes)[:1])
        kept = [attribute for role, attribute in by_role.items() if role != "weight"]
        unused_marks[:] = [key for key in of_nodes if is_existing_name(key) and key not in kept]
        return kept + unused_marks, [by_role["weight"]] if "weight" in by_role else []

    document = Document(name, text, choose)
    nodes, edges, weight = document.nodes, document.edges, by_role.get("weight")
    tails, heads = _ends(name, document)
    texts = ["1"] * len(tails) if weight is None else edges.column(weight)
    numerals = Numerals(name, lambda: [JOIN.join(texts)], " ", context.notice)
    if weight is None:
        _note_hops(name, edges, context)
    lengths = numerals.reals(texts, LENGTH, _place(name, edges, "edge", weight or ""))
    if directed := any(document.directed):
        back = ~np.array(document.directed)
        tails, heads = np.append(tails, heads[back]), np.append(heads, tails[back])
        lengths = np.append(lengths, lengths[back])
    values = {
        role: Values(nodes.column(key), _place(name, nodes, "node", key), numerals)
        for role, key in by_role.items()
        if role in (*SITE_ROLES, "demand")
    }
    context.note_demand(
        name, (key for key in nodes.attributes if key not in nodes.values and key != weight), "node"
    )
    note_stand_in(name, lengths, "remove those edges", context)
    note_existing(name, [(key, partial(nodes.column, key)) for key in unused_marks], context)
    is_osmnx = "osmid" in edges.attributes or "crs" in document.graph.attributes
    return graph_draft(
        document.ids,
        (tails, heads, lengths),
        directed=directed,
        measure=weight or "hops",
        unit=weight and (unit_in(weight) or (_OSMNX_UNITS.get(weight) if is_osmnx else None)),
        positions=_positions(nodes, by_role),
        values=values,
    )


def _place(name: str, elements: Elements, kind: str, attribute: str) -> Place:
    return lambda i: f"{name}, line {elements.lines[i]}, the {kind}'s {shown(attribute)}"


def _ends(name: str, document: Document) -> tuple[Ints, Ints]:
    ids, lines = document.ids, document.nodes.lines
    if "" in ids:
        raise InputError(f"{name}, line {lines[ids.index('')]}: the id is empty")
    if repeat := first_repeat(ids):
        first, second = repeat
        raise InputError(
            f"{name}, line {lines[second]}: the id {shown(ids[first])} is repeated "
            f"from line {lines[first]}"
        )
    position = {node: i for i, node in enumerate(ids)}

    def positions(ends: list[str]) -> Ints:
        found = np.array([position.get(node, -1) for node in ends], dtype=np.int64)
        for edge in np.flatnonzero(found < 0)[:1]:
            place = f"{name}, line {document.edges.lines[edge]}"
            raise InputError(f"{place}: the edge's end {shown(ends[edge])} is not a node")
        return found

    return positions(document.sources), positions(document.targets)


def _note_hops(name: str, edges: Elements, context: Context) -> None:
    """Counting hops beside an attribute that may hold the lengths would be a guess."""
    unknown = [key for key in edges.attributes if plain_name(key) not in _NO_LENGTHS]
    if unknown and edges.lines and "weight" not in context.named:
        raise InputError(
            f"{name}: the edges have no weight or length, but {listing(unknown)}; "
            "name the lengths with --column weight=NAME"
        )
    context.notice(f"{name}: the edges have no lengths, so each counts as 1")


def _positions(nodes: Elements, by_role: dict[str, str]) -> Floats | None:
    """They serve only for drawing, so a graph may lack them or mean something else by x."""
    for roles in (("x", "y"), ("lon", "lat")):
        if all(role in by_role for role in roles):
            x, y = (COORDINATE.quickly_from_text(nodes.column(by_role[role])) for role in roles)
            if x is not None and y is not None:
                return np.column_stack([x, y])
    return None
