"""Notices about the pairs that a table of distances leaves out."""

from collections.abc import Callable

import numpy as np

from capcenter.io.drafting.context import Context, counted
from capcenter.io.drafting.draft import shared_ids
from capcenter.io.drafting.warning_signs import note_stand_in
from capcenter.model.arrays import Floats
from capcenter.model.distances.space import Space
from capcenter.model.numbers import shown


def note_gaps(
    name: str,
    clients: list[str],
    sites: list[str],
    lengths: Floats,
    space: Callable[[], Space],
    context: Context,
) -> None:
    """A gap always means no way. Say so, above all where its author may have meant otherwise."""
    note_stand_in(name, lengths, "write NA instead", context)
    zeros = int((lengths == 0).sum())
    if zeros > max(len(clients), len(sites)) + lengths.size / 5:
        context.notice(
            f"{name}: {counted(zeros, 'distance')} are 0; if that stands for no way, or for the "
            "other half of a triangle, write NA or the distance instead"
        )
    gaps = len(clients) * len(sites) - int(np.isfinite(lengths).sum())
    if not gaps:
        return
    context.notice(f"{name}: {counted(gaps, 'pair')} without a distance, read as unreachable")
    rows, columns = shared_ids(clients, sites)
    # In a table between two separate sets, each numbered from 1, equal ids mean nothing.
    if 2 * len(rows) < max(len(clients), len(sites)) and all(map(str.isdigit, sites)):
        return
    for i in np.flatnonzero(np.isinf(space().pairs(rows, columns)))[:1] if len(rows) else ():
        context.notice(
            f"{name}: {shown(sites[columns[i]])} has no distance to itself, so a center there "
            "cannot serve it; if it can, give --zero-diagonal"
        )
    if 2 * len(rows) >= len(clients) and gaps * 2 >= len(clients) * (len(sites) - 1):
        context.notice(f"{name}: a distance holds only from client to site, and is not mirrored")
