"""The flow that makes every leaf of a safe caterpillar integral (Definition 27, Lemma 28).

A path always runs straight along the spine, so until the end it is held as the indices of its
two leaves. The paper's made-up leaf v′_a then needs no name: it borrows index i, and v_a is vᵢ.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from capcenter.model.deadline import checkpoint
from capcenter.rounding.caterpillar.conditions.danger import require_safe
from capcenter.rounding.caterpillar.conditions.flows import require_acyclic, require_y_flow
from capcenter.rounding.caterpillar.conditions.structure import require_caterpillar
from capcenter.rounding.caterpillar.journal import require
from capcenter.rounding.caterpillar.values.assignment import Assignment, total
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from capcenter.rounding.caterpillar.values.path import Path
from capcenter.rounding.caterpillar.values.y_flow import YFlow

Quota: TypeAlias = tuple[int, Fraction]  # a leaf's index, and what it has to send or to receive


@dataclass(frozen=True, slots=True)
class Leaf:
    index: int
    y: Fraction
    capacity: int


@dataclass(frozen=True, slots=True)
class Transfer:
    source: int
    sink: int
    amount: Fraction


def rounding_flow(assignment: Assignment, caterpillar: Caterpillar) -> YFlow:
    """A y-flow that empties some leaves and fills all the others, along arcs of at most δ hops."""
    require_caterpillar(assignment, caterpillar)
    require_safe("Lemma 28", assignment, caterpillar)
    leaf_at = caterpillar.leaf_at
    stack = _descend(Leaf(i, assignment.y[v], assignment.capacity[v]) for i, v in leaf_at.items())
    transfers: list[Transfer] = []
    while stack:
        checkpoint()
        transfers = _extend(transfers, stack.pop())
    flow = YFlow(
        tuple(
            Path(
                t.amount, (leaf_at[t.source], *caterpillar.walk(t.source, t.sink), leaf_at[t.sink])
            )
            for t in transfers
        )
    )
    ensure_lemma_28(assignment, caterpillar, flow)
    return flow


def _descend(leaves: Iterable[Leaf]) -> list[list[Leaf]]:
    """The set X of each recursive call: the fewest leaves from the left whose y reaches 1.

    The excess α − 1 goes on as the first leaf of the next call. It has v′ᵢ's capacity if i₀ < i,
    and the second greatest in X if i₀ = i.
    """
    calls, group, alpha = [], [], Fraction(0)
    for leaf in leaves:
        group.append(leaf)
        alpha += leaf.y
        if alpha >= 1:
            calls.append(group)
            alpha -= 1
            capacity = min(leaf.capacity, _largest(group[:-1]).capacity)
            group = [Leaf(leaf.index, alpha, capacity)] if alpha else []
    return calls


def _extend(later: list[Transfer], group: Sequence[Leaf]) -> list[Transfer]:
    """Turn the flow of the recursive call into one that also rounds the leaves of X."""
    *rest, last = group
    excess = total(leaf.y for leaf in group) - 1
    if excess == 0:
        sink = _largest(group)
        return later + _match(_emptying(group, but=sink), [_filling(sink)])

    sink = _largest(rest)
    incoming = [(t.source, t.amount) for t in later if t.sink == last.index]
    if incoming:
        # The excess is in T. With v′_{i₁} for v′_{i₀}, the case i₀ = i is the same as i₀ < i:
        # what came to the excess fills v′ᵢ first, and the remainder travels on to the left.
        kept = [t for t in later if t.sink != last.index]
        supplies = incoming + _emptying(rest, but=sink)
        return kept + _match(supplies, [_filling(last), _filling(sink)])

    if sink.capacity >= last.capacity:
        # i₀ < i and v′ᵢ is in S: it sends to the left what it does not send to the right.
        supplies = [*_emptying(rest, but=sink), (last.index, last.y - excess)]
        return later + _match(supplies, [_filling(sink)])

    # i₀ = i and v′_a is in S: the other leaves take over its paths, and fill v′ᵢ.
    kept = [t for t in later if t.source != last.index]
    outgoing = [(t.sink, t.amount) for t in later if t.source == last.index]
    return kept + _match(_emptying(group, but=last), [*outgoing, _filling(last)])


def _largest(leaves: Iterable[Leaf]) -> Leaf:
    return max(leaves, key=lambda leaf: leaf.capacity)


def _emptying(leaves: Iterable[Leaf], but: Leaf) -> list[Quota]:
    return [(leaf.index, leaf.y) for leaf in leaves if leaf is not but]


def _filling(leaf: Leaf) -> Quota:
    return leaf.index, 1 - leaf.y


def _match(supplies: Iterable[Quota], demands: Iterable[Quota]) -> list[Transfer]:
    """Meet the demands in order from supplies of the same total, splitting one where needed."""
    transfers, waiting = [], deque(demands)
    for source, supply in supplies:
        while supply:
            sink, demand = waiting.popleft()
            amount = min(supply, demand)
            transfers.append(Transfer(source, sink, amount))
            supply -= amount
            if amount != demand:
                waiting.appendleft((sink, demand - amount))
    return transfers


def ensure_lemma_28(assignment: Assignment, caterpillar: Caterpillar, flow: YFlow) -> None:
    """The flow is a rounding flow (Definition 27), with short arcs and no cycle."""
    require_y_flow(assignment, flow)
    require_acyclic("Lemma 28", flow)
    statement, sent, received, arcs = "Definition 27", flow.sent, flow.received, flow.arcs
    holder = {leaf: caterpillar.v(i) for i, leaf in caterpillar.leaf_at.items()}
    ends = sorted(sent.keys() | received.keys())
    require(ends == sorted(holder), statement, "the leaves as sources and sinks", ends=ends)
    for leaf, amount in sent.items():
        require(amount == assignment.y[leaf], statement, "each source emptied", leaf=leaf)
    for leaf, amount in received.items():
        require(amount == assignment.room(leaf), statement, "each sink filled", leaf=leaf)
    spine = set(caterpillar.spine)
    for tail, head in arcs:
        on_it = {tail, head} <= spine or head == holder.get(tail) or tail == holder.get(head)
        require(on_it, statement, "paths that keep to the caterpillar", arc=(tail, head))
        short = assignment.graph.distance(tail, head) <= caterpillar.delta
        require(short, "Lemma 28", "arcs of at most δ hops", arc=(tail, head))
