"""Run the rounding on an instance or a given point of LP1, and tell its steps."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

from capcenter.io.lp_point import read_lp_point
from capcenter.io.text.source import Source
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, origin_of, site_positions, space_of
from capcenter.model.limits import Limit
from capcenter.proof.verify import check_solution
from capcenter.relaxation.point import relax
from capcenter.relaxation.reach import REACH_CELLS
from capcenter.report.steps.story import Chapter, Story
from capcenter.report.text import count, length, some
from capcenter.rounding.caterpillar.interface.given import trace_given
from capcenter.rounding.caterpillar.interface.tracing import trace_connected
from capcenter.rounding.caterpillar.theorem_2 import FACTOR
from capcenter.rounding.components import restrict
from capcenter.rounding.registry import ROUNDINGS
from capcenter.rounding.twins import make_twins

_PAPER = "Section 2 of Cygan, Hajiaghayi and Khuller's paper (arXiv:1208.3054)"


def story_of_point(source: Source, k: int | None) -> Story:
    graph, point, saved_k, ids = read_lp_point(source)
    k = saved_k if k is None else k
    try:
        rounded = trace_given(graph, point, k, ids)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    return Story(
        title=f"Rounding the LP1 point in {source.name}",
        opening=(
            f"The point spreads {count(k, 'center')} over a graph of {len(graph.vertices):,} "
            f"vertices, and serves every client within 1 hop. {_PAPER} makes the centers whole.",
        ),
        chapters=(
            Chapter("The steps", rounded.steps, dict(zip(ids, graph.capacity, strict=True))),
        ),
        ending=(
            _centers_open(rounded.centers),
            f"Every client is within {count(rounded.radius, 'hop')} of its center. "
            f"The proof of Theorem 2 promises {FACTOR}.",
        ),
    )


def story_of_instance(instance: Instance, name: str, k: int) -> Story | None:
    """None if LP1 is infeasible at every radius."""
    unit = space_of(instance).unit
    if misfit := ROUNDINGS["caterpillar"].misfit(instance):
        raise InputError(
            f"{name}: the paper's rounding does not fit: {misfit}; try 'capcenter solve'"
        )
    Limit(REACH_CELLS, "pairs of points for explain").check(len(instance.clients) ** 2, name)
    relaxed = relax(instance, k)
    if relaxed is None:
        return None
    components = relaxed.graph.components()
    chapters, centers = [], []
    assignment: dict[Hashable, Hashable] = {}
    for number, vertices in enumerate(components, 1):
        twinned = make_twins(*restrict(relaxed.graph, relaxed.point, vertices))
        ids = _twin_ids([instance.clients[vertices[v]] for v in twinned.original])
        rounded = trace_connected(twinned.graph, twinned.point, list(ids))
        capacity = dict(zip(ids, twinned.graph.capacity, strict=True))
        title = f"Component {number} of {len(components)}, with {some(list(ids))}"
        chapters.append(
            Chapter(title if len(components) > 1 else "The steps", rounded.steps, capacity)
        )
        centers += [ids[center] for center in rounded.centers if capacity[center]]
        assignment |= {ids[client]: ids[center] for client, center in rounded.assignment.items()}
    served_at = np.array([site_positions(instance)[assignment[v]] for v in instance.clients])
    if np.isinf(space_of(instance).trips(np.arange(len(served_at)), served_at)).any():
        raise InputError(
            f"{name}: the paper's rounding does not fit: it needs a way between places that a "
            "chain of trips connects, and some are missing; try 'capcenter solve'"
        )
    radius = check_solution(instance, k, centers, assignment)
    hops = max(chapter.steps[-1].radius for chapter in chapters)
    opening = [
        f"Read {origin_of(instance)}. The least radius at which the relaxation needs at most "
        f"{count(k, 'center')} is {length(relaxed.radius, unit)}. Points within that distance are "
        f"1 hop apart, which gives a graph of {count(len(components), 'component')}. "
        f"{_PAPER} rounds each component on its own (Theorem 5)."
    ]
    if all(y.denominator == 1 for y in relaxed.point.y):
        opening.append("Here every y is whole from the start, so most steps have nothing to move.")
    if max(relaxed.point.y) > 1:
        opening.append("A site that is open more than once is first split into twins (Theorem 6).")
    ending = (
        _centers_open(centers),
        f"Every client is within {count(hops, 'hop')} of its center; the proof of Theorem 2 "
        f"promises {FACTOR}. The longest trip is {length(radius, unit)}.",
        "'capcenter solve --method caterpillar' goes on to assign the clients to the centers as "
        "well as possible, and writes the proof of its lower bound.",
    )
    return Story(f"Rounding {name} with k = {k}", tuple(opening), tuple(chapters), ending)


def _twin_ids(sites: Sequence[Hashable]) -> dict[Hashable, Hashable]:
    """A name of its own for each twin, and the site that it stands for."""
    ids: dict[Hashable, Hashable] = {}
    twins = Counter[Hashable]()
    for site in sites:  # the sites themselves come first, and keep their names
        name = site
        while name in ids:
            twins[site] += 1
            name = f"{site}#{twins[site] + 1}"
        ids[name] = site
    return ids


def _centers_open(centers: Sequence[Hashable]) -> str:
    names = [f"{site} ({n} copies)" if n > 1 else site for site, n in Counter(centers).items()]
    return f"The rounding opens {count(len(centers), 'center')}: {some(names, shown=40)}."
