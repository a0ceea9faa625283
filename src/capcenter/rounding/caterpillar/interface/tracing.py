"""A run of the rounding, told as steps with the caller's own ids."""

from collections.abc import Hashable, Sequence

from capcenter.model.frozen import FrozenDict
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar.conditions.danger import gamma
from capcenter.rounding.caterpillar.interface.steps import (
    Check,
    Move,
    RoundedPoint,
    Step,
    Structure,
)
from capcenter.rounding.caterpillar.journal import Entry, recording
from capcenter.rounding.caterpillar.stages.lemma_17 import SpineOrder, hamiltonian_order
from capcenter.rounding.caterpillar.theorem_2 import round_connected
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar


def trace_connected(
    graph: ThresholdGraph,
    point: LPPoint,
    ids: Sequence[Hashable],
    order_spine: SpineOrder = hamiltonian_order,
) -> RoundedPoint:
    """`round_connected` with its steps, in which vertex v goes by `ids[v]`."""
    with recording() as entries:
        rounded = round_connected(graph, point, order_spine)
    steps = tuple(_step(entry, ids) for entry in entries)
    return RoundedPoint(
        centers=tuple(ids[center] for center in sorted(rounded.opened)),
        assignment=FrozenDict({ids[v]: ids[rounded.served_by[v]] for v in sorted(graph.clients)}),
        radius=steps[-1].radius,
        steps=steps,
    )


def _step(entry: Entry, ids: Sequence[Hashable]) -> Step:
    assignment = entry.assignment
    return Step(
        statement=entry.statement,
        action=entry.action,
        moves=tuple(
            Move(statement, path.amount, tuple(ids[v] for v in path.vertices))
            for statement, path in entry.moves
        ),
        checks=tuple(Check(*check) for check in entry.checks),
        radius=assignment.delta,
        caterpillars=tuple(_structure(assignment, each, ids) for each in entry.caterpillars),
        y=FrozenDict({ids[v]: y for v, y in enumerate(assignment.y) if y}),
    )


def _structure(
    assignment: Assignment, caterpillar: Caterpillar, ids: Sequence[Hashable]
) -> Structure:
    return Structure(
        spine=tuple(ids[v] for v in caterpillar.spine),
        leaves=tuple(None if leaf is None else ids[leaf] for leaf in caterpillar.leaves),
        delta=caterpillar.delta,
        gamma=tuple(ids[caterpillar.v(i)] for i in gamma(assignment, caterpillar)),
    )
