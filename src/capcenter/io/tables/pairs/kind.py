"""Whether rows of pairs are the edges of a graph or a table of distances.

In a graph a trip may chain edges and go either way, and every node is a client. In a table none
of this holds, so the wrong choice gives a wrong radius.
"""

from dataclasses import dataclass

import numpy as np

from capcenter.io.drafting.context import Context, naming
from capcenter.io.tables.table import Table
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.roles import best_matches, plain_name
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError

_MOST_NODES_COMPARED = 1000
_OF_STREETS = {"key", "osmid", "highway", "oneway", "reversecost"}


@dataclass(frozen=True, slots=True)
class Pattern:
    """Which pairs are listed, in counts."""

    starts: int
    ends: int
    shared: int  # ids that are both
    loops: int
    links: int  # different pairs of different ids
    turned: int  # links that are also listed the other way round

    @classmethod
    def of(cls, tails: Ints, heads: Ints) -> "Pattern":
        size = int(max(tails.max(), heads.max())) + 1
        keys = np.sort(tails * size + heads)
        keys = keys[np.diff(keys, prepend=-1) > 0]
        tails, heads = np.divmod(keys, size)
        starts, ends = (np.bincount(side, minlength=size) > 0 for side in (tails, heads))
        loops = int((tails == heads).sum())
        both_ways = np.sort(np.minimum(tails, heads) * size + np.maximum(tails, heads))
        turned = 2 * int((np.diff(both_ways) == 0).sum())
        sizes = int(starts.sum()), int(ends.sum()), int((starts & ends).sum())
        return cls(*sizes, loops, len(keys) - loops, turned)

    @property
    def density(self) -> float:
        return self.links / max(1, self.starts * self.ends - self.shared)

    @property
    def is_like_table(self) -> bool:
        """Roads join few of all pairs, and none leads from most places to themselves."""
        if min(self.starts, self.ends) < 2:
            return False
        if self.shared > 1 and 2 * self.loops > self.shared:
            return True
        if not self.shared:
            return self.density == 1 or (self.density > 0.5 and self.links > 5)
        if self.shared == 1:
            return self.links > 4 and self.density > (0.5 if self.loops else 0.99)
        return self.turned > 0 and self.links > 5 and self.density > self._least_density

    @property
    def is_like_graph(self) -> bool:
        overlaps = self.shared > 1 and 2 * self.shared >= min(self.starts, self.ends)
        return overlaps and self.links > 2 and not self.is_like_table

    @property
    def _least_density(self) -> float:
        return 0.5 if self.links > 20 else 0.74


def is_long(
    table: Table, columns: tuple[int, int, int], ends: tuple[Ints, Ints], context: Context
) -> bool:
    """`columns` are those of the two ends and the length. Raises if both readings are plausible."""
    start, _, measure = (table.headers[i] for i in columns)
    if not _OF_STREETS.isdisjoint(map(plain_name, table.headers)):
        return False
    pattern = Pattern.of(*ends)
    are_nodes = names_edges(start)
    measures_edges = plain_name(measure) in ("weight", "length")
    if (
        are_nodes
        and measures_edges
        and pattern.turned
        and pattern.density < 1
        and not pattern.loops
    ):
        return False  # a dense graph, listed in both directions
    if pattern.is_like_table:
        if are_nodes:
            read = table.numerals(columns[2:], context).lengths_with_gaps
            if _readings_agree(pattern, *ends, table.reals(columns[2], read)):
                return False
        if are_nodes and not context.zero_diagonal:
            raise undecided(table, pattern)
        return True
    if are_nodes or measures_edges:
        # Each client with its few nearest sites.
        has_two_sides = not pattern.shared and pattern.links >= pattern.starts + pattern.ends
        if has_two_sides and not (are_nodes and measures_edges):
            raise undecided(table, pattern)
        return False
    if context.zero_diagonal or (not pattern.shared and pattern.starts > 1):
        return True
    raise undecided(table, pattern)


def names_edges(start: str) -> bool:
    """Whether the header of the first end is one that lists of edges have."""
    name = plain_name(start)
    return bool(best_matches("source", [start])) or name == "u" or "node" in name


def undecided(table: Table, pattern: Pattern) -> InputError:
    return InputError(
        f"{table.header_place}: these rows could be distances from clients to sites, or the edges "
        f"of a network. If each is a whole trip, give {as_long(pattern)}; if trips may chain them, "
        "both ways, and every place is a client, give --kind edges"
    )


def unknown_lengths(table: Table, pattern: Pattern, numeric: list[str]) -> InputError:
    """`numeric` are the headers of the columns that may hold the lengths."""
    header = numeric[0] if len(numeric) == 1 else "HEADER"
    advice = f"--kind edges {naming('weight', header)} for the edges of a network"
    other = f"{as_long(pattern)} {naming('distance', header)} for trips from clients to sites"
    first, second = (advice, other) if pattern.is_like_graph else (other, advice)
    return InputError(
        f"{table.header_place}: no column is named as a length or a distance; if it is in "
        f"{' or '.join(map(repr, numeric[:12]))}, give {first}, or {second}"
    )


def as_long(pattern: Pattern) -> str:
    lacks_diagonal = pattern.shared > 1 and not pattern.loops
    return "--kind long" + (" --zero-diagonal" if lacks_diagonal else "")


def _readings_agree(pattern: Pattern, tails: Ints, heads: Ints, lengths: Floats) -> bool:
    """Whether all pairs are listed, alike in both directions, and no chain of them is shorter."""
    size = pattern.shared
    if not pattern.starts == pattern.ends == size <= _MOST_NODES_COMPARED:
        return False
    matrix = np.where(np.eye(size), 0.0, np.inf)
    matrix[tails, heads] = lengths
    if matrix.diagonal().any() or (matrix != matrix.T).any():
        return False
    shortest = matrix * (1 - 1e-9)  # the sum of two floats may fall a hair short
    for row in matrix:
        checkpoint()
        if (row[:, None] + row < shortest).any():
            return False
    return True
