"""A checked table of distances, and the ids of its rows and columns."""

from collections.abc import Hashable
from dataclasses import dataclass

from capcenter.model.building.arguments import column_order, distinct_ids, real_table
from capcenter.model.building.frames import Frame
from capcenter.model.building.roles import best_matches
from capcenter.model.distances.space import MatrixSpace
from capcenter.model.errors import InputError
from capcenter.model.numbers import LENGTH


@dataclass(frozen=True, slots=True)
class GivenMatrix:
    space: MatrixSpace
    clients: list[Hashable]
    sites: list[Hashable]
    columns: list[Hashable]  # the sites in the caller's order, which per-site sequences follow


def given_matrix(distances: object, ids: object, site_ids: object) -> GivenMatrix:
    frame = Frame.of(distances, "distances")
    if frame is not None:
        _refuse_other_tables(frame)
    try:
        matrix = real_table(distances, LENGTH, "distances")
    except InputError as error:
        if str(error).endswith("(NaN)"):
            raise InputError(f"{error}; mark no way with infinity, as .fillna(inf) does") from None
        raise
    height, width = matrix.shape
    index, heads = (None, None) if frame is None else (frame.labels, frame.names)
    clients = distinct_ids(index if ids is None else ids, height, "ids")
    columns = distinct_ids(heads if site_ids is None else site_ids, width, "site_ids")

    order = None
    if site_ids is None and heads is None and height == width:
        order = column_order(columns, columns)
    elif site_ids is None and index is not None:
        # A frame read from a file has numbers in its index and their text as column names.
        order = column_order([str(name) for name in index], [str(name) for name in columns])
    if order is None and (ids is not None or index is not None):
        order = column_order(clients, columns)
    if order is None:
        return GivenMatrix(MatrixSpace(matrix, same_points=False), clients, columns, columns)
    space = MatrixSpace(matrix[:, order], same_points=True)
    return GivenMatrix(space, clients, clients, [clients[row] for row in order.argsort()])


def _refuse_other_tables(frame: Frame) -> None:
    """With numbers for ids, a long table or a table of points would pass for a matrix."""
    names = [str(name) for name in frame.names]
    if set(names) == set(map(str, frame.labels or ())):
        return
    advice = {
        ("client", "site"): "a long table; make it wide with .pivot(...).fillna(inf)",
        ("source", "target"): "a list of edges; make it a graph for Instance.from_graph",
        ("lat", "lon"): "a table of points; use Instance.from_points",
        ("x", "y", "capacity"): "a table of points; use Instance.from_points",
        ("id",): "a table with ids in a column; make them the index",
    }
    for roles, kind in advice.items():
        if all(best_matches(role, names) for role in roles):
            raise InputError(f"distances is {kind}")
