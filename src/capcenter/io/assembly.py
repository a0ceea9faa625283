"""From what the files say, and the options, to an instance."""

from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from unicodedata import normalize

import numpy as np

from capcenter.io.drafting.context import Context, folded, listing
from capcenter.io.drafting.draft import Draft
from capcenter.io.drafting.places import Places
from capcenter.io.options import Options
from capcenter.model.conditions import Conditions, as_flag
from capcenter.model.distances.space import Space
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, assemble
from capcenter.model.numbers import Capacity, as_capacity, as_copies, convert_one, shown


def build(
    draft: Draft, clients: Places, sites: Places, options: Options, context: Context
) -> Instance:
    """`clients` and `sites` are the draft's own, or those of `--clients` and `--sites`."""
    capacities = _capacities(sites, options, context)
    copies: list[int | None] = [1] * len(sites.ids)
    if "copies" in sites.values:
        copies = sites.values["copies"].counts(as_copies)
    conditions = Conditions(
        demand=_demand(clients, context),
        split=as_flag(options.split, "split") or draft.split,
        open=_existing(draft, sites, options, context),
        unserved=options.unserved or draft.unserved,
    )
    if options.clients is not None:
        chosen = range(len(clients.ids)) if clients.chosen is None else clients.chosen.tolist()
        conditions = replace(conditions, chosen=chosen)
    return assemble(
        _space(draft, clients, sites),
        draft.clients if clients.points is None else clients.ids,
        sites.ids,
        dict(zip(sites.ids, capacities, strict=True)),
        dict(zip(sites.ids, copies, strict=True)),
        soft=options.soft,
        conditions=conditions,
        notices=context.notices,
        origin=context.origin(draft.description, len(clients.ids), len(sites.ids)),
    )


def _space(draft: Draft, clients: Places, sites: Places) -> Space:
    """It has a row for each of the draft's clients, unless the clients have their own points."""
    if draft.points is None or (clients.points is None and sites.points is None):
        return draft.distances(sites.chosen)
    starts, ends = clients.points or draft.points, (sites.points or draft.points).coordinates
    ends = ends if sites.chosen is None else ends[sites.chosen]
    ids = draft.clients if clients.points is None else clients.ids
    are_same = ids == sites.ids and np.array_equal(starts.coordinates, ends)
    # The first file says by which rule distances are rounded.
    return replace(draft.points, coordinates=starts.coordinates).space(None if are_same else ends)


def _capacities(sites: Places, options: Options, context: Context) -> list[Capacity]:
    if options.capacity is not None:
        return [convert_one(options.capacity, as_capacity, "capacity")] * len(sites.ids)
    if "capacity" not in sites.values:
        raise InputError(
            f"{context.file_of('site')} gives the sites no capacity. Set one for all with "
            "--capacity L (capacity=L in Python; inf is no limit), or name a column with "
            "--column capacity=HEADER"
        )
    return sites.values["capacity"].counts(as_capacity)


def _demand(clients: Places, context: Context) -> list[int | Fraction] | None:
    if "demand" in clients.values:
        return clients.values["demand"].demands()
    if "demand" in context.named:
        raise InputError(
            f"{context.as_given('demand')}: the clients are those of {context.file_of('client')}, "
            "which has no such column"
        )
    return None


def _existing(draft: Draft, sites: Places, options: Options, context: Context) -> list[Hashable]:
    found: list[Hashable] = []
    if "open" in sites.values:
        found += compress(sites.ids, sites.values["open"].marks())
        if not found and "open" in context.named:
            context.notice(f"{context.as_given('open')} marks no site")
    elif "open" in context.named:
        raise InputError(
            f"{context.as_given('open')}: the sites are those of {context.file_of('site')}, "
            "which has no such column"
        )
    if "open" in draft.values and (sites.chosen is not None or "open" not in sites.values):
        kept = set(sites.ids if sites.points is None else ())
        marked = compress(draft.sites, draft.values["open"].marks())
        for lost in (site for site in marked if site not in kept):
            raise InputError(
                f"{context.first_file} has a center at {shown(lost)}, which is not among the "
                f"sites of {context.file_of('site')}"
            )
    if options.open:
        spelt = {normalize("NFC", site): site for site in sites.ids} | {s: s for s in sites.ids}
        for given in options.open:
            if (site := spelt.get(given, spelt.get(normalize("NFC", given)))) is None:
                raise _no_such_site(given, sites.ids, context)
            found.append(site)
    return found


def _no_such_site(given: str, sites: list[str], context: Context) -> InputError:
    alike = [site for site in sites if folded(site) == folded(given)]
    hint = f"did you mean {shown(alike[0])}?" if alike else f"its sites are {listing(sites, 5)}"
    if not alike and "," in given:
        hint += ". Give --open once for each"
    return InputError(f"--open: {shown(given)} is not a site in {context.file_of('site')}; {hint}")
