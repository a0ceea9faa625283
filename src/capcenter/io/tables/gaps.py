"""Notices about the pairs that a table of distances leaves out."""

from collections.abc import Callable

import numpy as np

from capcenter.io.context import Context, counted
from capcenter.model.distances.space import Space
from capcenter.model.numbers import shown


def note_gaps(
    name: str,
    clients: list[str],
    sites: list[str],
    filled: int,
    space: Callable[[], Space],
    context: Context,
) -> None:
    """A gap always means no way. Say so, above all where its author may have meant otherwise."""
    gaps = len(clients) * len(sites) - filled
    if not gaps:
        return
    context.notice(f"{name}: {counted(gaps, 'pair')} without a distance, read as unreachable")
    row_of = {client: i for i, client in enumerate(clients)}
    both = np.array([(row_of[site], j) for j, site in enumerate(sites) if site in row_of])
    # In a table between two separate sets, each numbered from 1, equal ids mean nothing.
    if 2 * len(both) < max(len(clients), len(sites)):
        return
    for i in np.flatnonzero(np.isinf(space().pairs(both[:, 0], both[:, 1])))[:1]:
        context.notice(
            f"{name}: {shown(sites[both[i, 1]])} has no distance to itself, so a center there "
            "cannot serve it; write 0 if it can"
        )
    if gaps * 2 >= len(clients) * (len(sites) - 1):
        context.notice(f"{name}: a distance holds only from client to site, and is not mirrored")
