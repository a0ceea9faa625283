"""The caterpillar structure (Definition 16)."""

from dataclasses import dataclass, replace

from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.values.assignment import Assignment


@dataclass(frozen=True, slots=True)
class Caterpillar:
    """A spine v₁ … v_p and leaves v′₀ … v′_{p+1}, with `None` for nil. Indices are the paper's."""

    spine: tuple[Vertex, ...]
    leaves: tuple[Vertex | None, ...]
    delta: int

    @property
    def p(self) -> int:
        return len(self.spine)

    @property
    def leaf_at(self) -> dict[int, Vertex]:
        """The leaves that are not nil, by rising index."""
        return {i: leaf for i, leaf in enumerate(self.leaves) if leaf is not None}

    @property
    def vertices(self) -> list[Vertex]:
        return [*self.spine, *self.leaf_at.values()]

    def v(self, i: int) -> Vertex:
        """The spine vertex on which leaf i hangs: vᵢ, except that v₀ and v_{p+1} do not exist."""
        return self.spine[self._clamp(i) - 1]

    def walk(self, start: int, end: int) -> tuple[Vertex, ...]:
        """The spine from `v(start)` to `v(end)`, in either direction."""
        first, last = sorted((self._clamp(start), self._clamp(end)))
        stretch = self.spine[first - 1 : last]
        return stretch if start < end else stretch[::-1]

    def mirrored(self) -> "Caterpillar":
        return Caterpillar(self.spine[::-1], self.leaves[::-1], self.delta)

    def pruned(self, assignment: Assignment) -> "Caterpillar":
        """With nil in place of each leaf that has been filled or emptied."""
        kept = {i: leaf for i, leaf in self.leaf_at.items() if assignment.is_fractional(leaf)}
        return replace(self, leaves=tuple(map(kept.get, range(len(self.leaves)))))

    def _clamp(self, i: int) -> int:
        return min(max(i, 1), self.p)
