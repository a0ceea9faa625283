"""Safe, dangerous and separable caterpillars (Definitions 21 and 22, Lemmas 23 and 24)."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from capcenter.rounding.caterpillar.conditions.checker import Checker
from capcenter.rounding.caterpillar.journal import require
from capcenter.rounding.caterpillar.values.assignment import Assignment, total
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from capcenter.rounding.caterpillar.values.path import Path
from capcenter.rounding.caterpillar.values.y_flow import YFlow


@dataclass(frozen=True, slots=True)
class Witness:
    """An index at which Definition 22 holds for the leaves to its right.

    The definition's second case is its first case on the mirror image.
    """

    caterpillar: Caterpillar
    is_mirrored: bool
    i: int
    shortfall: Fraction  # ⌈S₂⌉ − S₂


def gamma(assignment: Assignment, caterpillar: Caterpillar) -> list[int]:
    """The indices of Γ: spine vertices with a larger leaf on each side (Definition 21)."""
    capacity = assignment.capacity
    sizes = [0 if leaf is None else capacity[leaf] for leaf in caterpillar.leaves]
    up_to = list(accumulate(sizes, max))
    onward = list(accumulate(reversed(sizes), max))[::-1]
    return [
        i
        for i, vertex in enumerate(caterpillar.spine, start=1)
        if capacity[vertex] < min(up_to[i - 1], onward[i + 1])
    ]


def is_safe(assignment: Assignment, caterpillar: Caterpillar) -> bool:
    return not gamma(assignment, caterpillar)


def weakest(assignment: Assignment, caterpillar: Caterpillar) -> list[int]:
    """The indices of least capacity in Γ."""
    capacity = {i: assignment.capacity[caterpillar.v(i)] for i in gamma(assignment, caterpillar)}
    least = min(capacity.values(), default=None)
    return [i for i in capacity if capacity[i] == least]


def larger_leaves(assignment: Assignment, caterpillar: Caterpillar, i: int) -> dict[int, Fraction]:
    """The room left in each leaf of more capacity than vᵢ, by rising index."""
    limit = assignment.capacity[caterpillar.v(i)]
    return {
        j: assignment.room(leaf)
        for j, leaf in caterpillar.leaf_at.items()
        if assignment.capacity[leaf] > limit
    }


def find_witness(assignment: Assignment, caterpillar: Caterpillar) -> Witness | None:
    """A witness of separability (Definition 22), or `None` for a non-separable caterpillar."""
    for is_mirrored, facing in ((False, caterpillar), (True, caterpillar.mirrored())):
        candidates = weakest(assignment, facing)
        if not candidates:
            break
        room = larger_leaves(assignment, facing, candidates[0])
        y = {j: assignment.y[leaf] for j, leaf in facing.leaf_at.items()}
        s1, s2 = total(room.values()), total(y.values())
        for i in range(candidates[-1] + 1):
            s1, s2 = s1 - room.get(i, 0), s2 - y.get(i, 0)
            if i in candidates and s1 >= -s2 % 1:
                return Witness(facing, is_mirrored, i, -s2 % 1)
    return None


def require_safe(
    statement: str, assignment: Assignment, caterpillar: Caterpillar, check: Checker = require
) -> None:
    dangerous = [caterpillar.v(i) for i in gamma(assignment, caterpillar)]
    check(not dangerous, statement, "a safe caterpillar, with no vertex in Γ", vertices=dangerous)


def require_non_separable(
    statement: str, assignment: Assignment, caterpillar: Caterpillar, check: Checker = require
) -> None:
    witness = find_witness(assignment, caterpillar)
    found = [] if witness is None else [witness.caterpillar.v(witness.i)]
    check(not found, statement, "a non-separable caterpillar, with no witness", vertices=found)


def fill_leaves(
    assignment: Assignment,
    caterpillar: Caterpillar,
    i: int,
    indices: Iterable[int],
    amount: Fraction,
) -> YFlow:
    """The flow that sends `amount` from vᵢ along the spine, filling these leaves in turn.

    If vᵢ is weakest in Γ and the leaves are larger, Lemma 23 says that no vertex on the way has
    less capacity than vᵢ, which makes this a y-flow.
    """
    paths, leaves = [], caterpillar.leaf_at
    for j in indices:
        if amount:
            part = min(amount, assignment.room(leaves[j]))
            paths.append(Path(part, (*caterpillar.walk(i, j), leaves[j])))
            amount -= part
    require(not amount, "Definition 22", "room in the larger leaves", left_over=amount)
    return YFlow(tuple(paths))


def ensure_lemma_23(assignment: Assignment, caterpillar: Caterpillar, i: int) -> None:
    """No spine vertex between vᵢ, a weakest of Γ, and any larger leaf has less capacity than vᵢ."""
    places, least = [i, *larger_leaves(assignment, caterpillar, i)], caterpillar.v(i)
    way = caterpillar.walk(min(places), max(places))
    less = [vertex for vertex in way if assignment.capacity[vertex] < assignment.capacity[least]]
    require(not less, "Lemma 23", "no less capacity on the way to a larger leaf", vertices=less)


def ensure_lemma_24(assignment: Assignment, caterpillar: Caterpillar) -> None:
    """In a dangerous, non-separable caterpillar the larger leaves are nearly full."""
    i = weakest(assignment, caterpillar)[0]
    room = total(larger_leaves(assignment, caterpillar, i).values())
    require(room < 2, "Lemma 24", "less than 2 of room in the larger leaves", room=room)


def ensure_gamma_shrinks(
    statement: str, assignment: Assignment, old: Caterpillar, new: Caterpillar
) -> None:
    was = {old.v(i) for i in gamma(assignment, old)}
    joined = [new.v(i) for i in gamma(assignment, new) if new.v(i) not in was]
    require(not joined, statement, "no new vertex in Γ", vertices=joined)
