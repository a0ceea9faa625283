"""OR-Library's p-median graphs: a line `n m p`, then m lines `u v length`."""

import re

import numpy as np

from capcenter.io.classic.words import Words
from capcenter.io.drafting.context import Context
from capcenter.io.drafting.draft import Draft, graph_draft
from capcenter.io.text.decoding import line_of
from capcenter.model import limits
from capcenter.model.building.roles import KNOWN_NAMES, plain_name
from capcenter.model.errors import InputError
from capcenter.model.numbers import LENGTH

# Lines without a number of their own may come first, as titles. The group is atomic because,
# on Python 3.11.2, a possessive one keeps the indent of the line that it failed to match.
_START = re.compile(
    r"(?P<titles>(?>(?:[^\S\n]*+(?:[^\d\s][^\n]*+)?\n)*))"
    r"[^\S\n]*([0-9]{1,30})[^\S\n]+([0-9]{1,30})[^\S\n]+[0-9]+[^\S\n]*(?:\n|$)"
)


def is_pmed(text: str) -> bool:
    match = _START.match(text[:4096])
    if match is None:
        return False
    lines = text[match.end("titles") : 8192].split("\n")
    tabs = [line.removesuffix(line.lstrip()).count("\t") for line in lines if line.strip()]
    if len(tabs) > 1 and tabs[0] > tabs[1]:
        return False  # the blank corner of a matrix, and three numbered sites
    titles = [line for line in match["titles"].split("\n") if line.strip()]
    if not titles:
        return True
    # What looks like a title may be the header of three columns of whole numbers.
    is_header = sum(plain_name(word) in KNOWN_NAMES for word in titles[-1].split()) > 1
    rest = text[match.end() :].split("\n", limits.LINES.most)
    return not is_header and sum(map(bool, map(str.strip, rest))) == int(match[3])


def read_pmed(name: str, text: str, context: Context) -> Draft:
    match = _START.match(text[:4096])
    if match is None:
        raise InputError(f"{name}: a pmed file begins with its numbers of nodes, edges and medians")
    line = line_of(text, match.start(2))
    place, node_count, edge_count = f"{name}, line {line}", int(match[2]), int(match[3])
    limits.NODES.check(node_count, place)
    limits.EDGES.check(edge_count, place)
    limits.LINES.check(text.count("\n") - line, name)
    words = Words(name, text[match.end() :], line + 1)
    rows = words.rows(3, "two nodes and a length", LENGTH, context)
    if len(rows) != edge_count or not node_count:
        raise InputError(
            f"{place}: as a pmed file this announces {node_count:,} nodes and {edge_count:,} "
            f"edges, but {len(rows):,} edges follow. A table needs a header"
        )
    tails, heads = (words.whole_numbers(rows, column, 1, node_count) - 1 for column in (0, 1))
    keys = np.minimum(tails, heads) * node_count + np.maximum(tails, heads)
    # Of two lines for one edge, the last counts.
    last = len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
    nodes = list(map(str, range(1, node_count + 1)))
    return graph_draft(nodes, (tails[last], heads[last], rows[last, 2]), measure="pmed")
