"""The caterpillars after a step, as SVG.

Each vertex keeps the place that it has in Lemma 17's caterpillar, so that the eye can follow it.
"""

from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction
from html import escape
from itertools import pairwise
from math import hypot
from typing import TypeAlias

from capcenter.report.steps.story import Chapter, amount, legs, vertices_of
from capcenter.report.text import printable, shortened
from capcenter.rounding.caterpillar.interface.steps import Step, Structure

Place: TypeAlias = tuple[int, int]  # column, and 0 for the spine or 1 for a leaf

_COLUMN, _ROW, _TOP, _HALF = 104, 124, 86, 19
# A longer caterpillar is drawn only around what the step changed.
_MOST_COLUMNS = 40


def places_of(chapter: Chapter) -> dict[Hashable, Place]:
    first = next(step.caterpillars[0] for step in chapter.steps if step.caterpillars)
    places: dict[Hashable, Place] = {hub: (i, 0) for i, hub in enumerate(first.spine)}
    return places | {leaf: (places[hub][0], 1) for leaf, hub in legs(first)}


def draw_step(chapter: Chapter, number: int, places: Mapping[Hashable, Place]) -> str:
    """The state after `chapter.steps[number]`, with arrows for the moves that led to it."""
    step, before = chapter.steps[number], chapter.steps[max(0, number - 1)]
    total = 1 + max(column for column, _ in places.values())
    columns = _window(step, before, places, total)
    at = {
        vertex: ((column - columns.start + 0.5) * _COLUMN, float(_TOP + row * _ROW))
        for vertex, (column, row) in places.items()
    }
    live = vertices_of(step.caterpillars)
    gamma = {vertex for each in step.caterpillars for vertex in each.gamma}
    shown = {vertex for vertex, (column, _) in places.items() if column in columns}
    parts = [
        _curve(at[u], at[v], _clearance(at[u], at[v]), kind)
        for each in step.caterpillars
        for u, v, kind in _edges(each)
        if u in shown or v in shown
    ]
    arcs = dict.fromkeys(arc for move in step.moves for arc in pairwise(move.route))
    parts += [_curve(at[u], at[v], 20, "move") for u, v in arcs if u in shown and v in shown]
    for vertex in filter(shown.__contains__, places):
        kind = "gamma" if vertex in gamma else "live" if vertex in live else "off"
        y, was = step.y.get(vertex, Fraction(0)), before.y.get(vertex, Fraction(0))
        parts.append(_vertex(vertex, at[vertex], kind, y, was, chapter.capacity[vertex]))
    width = len(columns) * _COLUMN
    height = _TOP + (_ROW + 76 if any(row for _, row in places.values()) else 34)
    part = f"<p>Spine places {columns.start + 1} to {columns.stop} of {total}.</p>"
    return (
        f'<figure><svg role="img" aria-label="The caterpillars after step {number + 1}" '
        f'viewBox="0 0 {width} {height}" style="max-width:{width}px;min-width:{width * 0.7:.0f}px">'
        f"{''.join(parts)}</svg>{part if len(columns) < total else ''}</figure>"
    )


def _window(step: Step, before: Step, places: Mapping[Hashable, Place], total: int) -> range:
    if total <= _MOST_COLUMNS:
        return range(total)
    changed = [vertex for move in step.moves for vertex in move.route]
    changed += [each.spine[-1] for each in step.caterpillars if each not in before.caterpillars]
    first = min((places[vertex][0] for vertex in changed if vertex in places), default=0)
    start = max(0, min(first - 2, total - _MOST_COLUMNS))
    return range(start, start + _MOST_COLUMNS)


def _edges(caterpillar: Structure) -> Iterator[tuple[Hashable, Hashable, str]]:
    yield from ((u, v, "spine") for u, v in pairwise(caterpillar.spine))
    yield from ((leaf, hub, "leg") for leaf, hub in legs(caterpillar))


def _clearance(start: tuple[float, float], end: tuple[float, float]) -> float:
    """How far an edge must bend to pass under a vertex that has left the spine."""
    if start[1] != end[1] or abs(start[0] - end[0]) <= _COLUMN:
        return 0
    return 120 if start[0] < end[0] else -120


def _curve(start: tuple[float, float], end: tuple[float, float], bend: float, kind: str) -> str:
    (x1, y1), (x2, y2) = start, end
    span = hypot(x2 - x1, y2 - y1)
    if kind == "move" and y1 == y2:  # in the space between the rows, clear of the labels
        downward = 1 if (x1 < x2) == (y1 == _TOP) else -1
        bend = downward * (34 if span <= _COLUMN else 76)
    via = (x1 + x2) / 2 - bend * (y2 - y1) / span, (y1 + y2) / 2 + bend * (x2 - x1) / span
    gap = _HALF + 7 if kind == "move" else 0
    points = (_toward(start, via, gap), via, _toward(end, via, gap))
    path = "M{} Q{} {}".format(*(f"{x:.0f},{y:.0f}" for x, y in points))
    return f'<path class="{kind}" d="{path}"/>'


def _toward(start: tuple[float, float], end: tuple[float, float], by: float) -> tuple[float, float]:
    share = by / hypot(end[0] - start[0], end[1] - start[1])
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _vertex(
    name: Hashable, at: tuple[float, float], kind: str, y: Fraction, was: Fraction, capacity: int
) -> str:
    """A box filled to the level of y, labelled above on the spine and below on a leaf."""
    side, top = 2 * _HALF, -_HALF - 40 if at[1] == _TOP else _HALF + 17
    change = f'<text y="{top + 30}">y = {escape(amount(y))}</text>'
    if y != was:
        change = f'<text class="new" y="{top + 30}">{escape(f"{amount(was)} → {amount(y)}")}</text>'
    box = f'x="{-_HALF}" width="{side}"'
    return (
        f'<g class="{kind}" transform="translate({at[0]:.0f},{at[1]:.0f})">'
        f"<title>{escape(printable(str(name)))}: y = {escape(amount(y))}</title>"
        f'<rect class="back" {box} y="{-_HALF}" height="{side}"/>'
        f'<rect class="level" {box} y="{_HALF - side * float(y):.1f}" '
        f'height="{side * float(y):.1f}"/>'
        f'<rect class="rim" {box} y="{-_HALF}" height="{side}"/>'
        f'<text class="id" y="{top}">{escape(shortened(name, 12))}</text>'
        f'<text y="{top + 15}">L = {capacity}</text>{change}</g>'
    )
