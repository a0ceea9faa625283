"""`capcenter generate`: the paper's constructions, as files that the other commands read."""

import shlex
from collections.abc import Sequence
from fractions import Fraction

from capcenter import constructions
from capcenter.cli.outputs import is_stdout, save
from capcenter.cli.session import Exit
from capcenter.cli.streams import tell
from capcenter.constructions import GapExample, Reduction
from capcenter.io.graphml.writing import dump_graphml
from capcenter.io.lp_point import dump_lp_point
from capcenter.io.text.atomic import check_outputs
from capcenter.model import limits
from capcenter.model.errors import InputError
from capcenter.model.threshold import LPPoint, ThresholdGraph

_FAMILIES = {
    "uniform-hard-gap": constructions.uniform_hard_gap,
    "uniform-soft-gap": constructions.uniform_soft_gap,
    "nonuniform-gap": constructions.nonuniform_gap,
}
_DEFAULT_SETS = ("abc", "cde", "def")


def generate_files(
    name: str,
    k: int | None,
    sets: Sequence[Sequence[str]],
    universe: Sequence[str] | None,
    output: str,
    lp_point: str | None,
) -> Exit:
    if k is not None and name not in _FAMILIES:
        raise InputError(f"{name} sets its own k; -k is for {', '.join(_FAMILIES)}")
    if name != "exact-cover" and (sets or universe is not None):
        raise InputError("--set and --universe are for exact-cover")
    if name == "exact-cover" and lp_point is not None:
        raise InputError("exact-cover has no LP1 point; --lp-point is for the gap examples")
    if lp_point is not None and is_stdout(lp_point) and is_stdout(output):
        raise InputError("the graph and the LP1 point cannot share standard output; give -o")
    check_outputs([output] if lp_point is None else [output, lp_point], [])

    made: GapExample | Reduction
    if name == "exact-cover":
        made = _reduction(sets or _DEFAULT_SETS, universe)
        claim = "Theorem 34: the optimum is 1 if the sets hold an exact cover, and never 2."
    else:
        made = _gap(name, k, with_point=lp_point is not None)
        claim = "Theorem 1: LP1 is feasible at radius 1, but there is no solution."
        if made.optimum is not None:
            claim = f"Theorem 7: LP1 is feasible at radius 1, but the optimum is {made.optimum}."
        if lp_point is not None:
            save(lp_point, dump_lp_point(*_numbered(made), list(made.graph)))
    kind = "soft" if made.soft else "hard"
    save(output, dump_graphml(made.graph, f"{claim} Use k = {made.k} and {kind} capacities."))
    file = "FILE" if is_stdout(output) else shlex.quote(output)
    tell(claim, f"Solve it with: capcenter solve {file} -k {made.k}{' --soft' * made.soft}")
    return Exit.OK


def _gap(name: str, k: int | None, *, with_point: bool) -> GapExample:
    if name not in _FAMILIES:
        return constructions.unbounded_gap()
    if k is None:
        return _FAMILIES[name]()
    (limits.LP_VERTICES if with_point else limits.NODES).check(k * k - k - 29, f"-k {k}")
    return _FAMILIES[name](k)


def _reduction(sets: Sequence[Sequence[str]], universe: Sequence[str] | None) -> Reduction:
    elements = {element for triple in sets for element in triple} if universe is None else universe
    limits.NODES.check((len(sets) + 1) * (3 * len(sets) + len(elements)), "--set")
    return constructions.reduce_exact_cover(sets, universe)


def _numbered(example: GapExample) -> tuple[ThresholdGraph, LPPoint]:
    """The example with its nodes numbered in the order of the GraphML file."""
    number = {str(node): i for i, node in enumerate(example.graph)}
    edges = [(number[str(u)], number[str(v)]) for u, v in example.graph.edges]
    graph = ThresholdGraph.from_edges(
        edges, [int(example.instance.capacity[node]) for node in number]
    )
    rows: list[dict[int, Fraction]] = [{} for _ in number]
    for (center, client), share in example.x.items():
        rows[number[center]][number[client]] = share
    return graph, LPPoint(tuple(example.y[node] for node in number), tuple(rows))
