"""From a file to an instance."""

import re
from collections.abc import Callable, Mapping

from capcenter.io.context import Context, counted
from capcenter.io.draft import Draft
from capcenter.io.options import Options
from capcenter.io.pmed import is_pmed, read_pmed
from capcenter.io.sites import Sites, read_sites
from capcenter.io.tables.header import is_workbook
from capcenter.io.tables.reading import read_any_table
from capcenter.io.text.decoding import decode
from capcenter.io.text.source import FilePath, Source, open_source, path_text
from capcenter.io.tsplib import is_tsplib, read_tsplib
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, assemble
from capcenter.model.numbers import as_capacity, as_copies, convert_one

_XML = re.compile(r"\s*<(\?xml|!|(\w+:)?(graphml|html|kml|gpx|osm|gexf)\b)", re.IGNORECASE)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{])')


def read(
    path: FilePath,
    *,
    capacity: int | None = None,
    soft: bool = False,
    sites: FilePath | None = None,
    columns: Mapping[str, str] | None = None,
) -> Instance:
    """Read points, a graph or a table of distances. Ids are text.

    Args:
        path: a CSV, TSV, xlsx, GraphML, TSPLIB or pmed file, told by its content, or "-" for
            standard input. docs/inputs.md describes each.
        capacity: the capacity of every site. It overrides a capacity column.
        soft: lift every positive limit on copies.
        sites: a second file, with the places where a center may open.
        columns: headers by role, such as `{"capacity": "Beds"}`, where they are not guessed.

    Raises:
        InputError: a file is missing, malformed, ambiguous or too large, or has no capacities.
    """
    if path == sites == "-":
        raise InputError("standard input ('-') can stand for only one of the files")
    second = None if sites is None else path_text(sites)
    options = Options(
        capacity=capacity, soft=soft, sites=second, columns={} if columns is None else columns
    )
    return load(open_source(path), options)


def load(
    source: Source, options: Options, open_file: Callable[[str], Source] = open_source
) -> Instance:
    """Like `read`, for a caller that opens the files itself."""
    sites = None if options.sites is None else open_file(options.sites)
    capacity = options.capacity
    shared = None if capacity is None else convert_one(capacity, as_capacity, "capacity")
    context = Context.of(options.columns, two_files=sites is not None)
    draft = _draft(source, context)
    if sites is None:
        hosts, description = Sites.of(draft, draft.distances(None)), draft.description
    else:
        hosts = read_sites(sites, draft, context)
        description = f"{counted(len(hosts.ids), 'site')} from {sites.name} and {draft.description}"
    context.check_all_used(source.name)

    if shared is not None:
        capacities = dict.fromkeys(hosts.ids, shared)
    elif "capacity" in hosts.values:
        values, chosen = hosts.values["capacity"]
        capacities = dict(zip(hosts.ids, values.read(chosen, as_capacity), strict=True))
    else:
        raise InputError(
            f"{(sites or source).name} gives the sites no capacity. Set one for all with "
            "--capacity L (capacity=L in Python), or name a column with --column capacity=HEADER"
        )
    copies: dict[str, int | None] = dict.fromkeys(hosts.ids, 1)
    if "copies" in hosts.values:
        values, chosen = hosts.values["copies"]
        copies = dict(zip(hosts.ids, values.read(chosen, as_copies), strict=True))
    return assemble(
        hosts.space,
        draft.clients,
        hosts.ids,
        capacities,
        copies,
        soft=options.soft,
        notices=context.notices,
        origin=f"{description} from {source.name}",
    )


def _draft(source: Source, context: Context) -> Draft:
    if is_workbook(source):
        return read_any_table(source, None, context)
    name, text = source.name, decode(source, context.notices)
    if _XML.match(text):
        from capcenter.io.graphml.reading import read_graphml

        return read_graphml(name, text, context)
    if _JSON.match(text):
        raise InputError(
            f"{name}: this is JSON; an instance is a CSV, xlsx, GraphML, TSPLIB or pmed file"
        )
    if is_tsplib(text):
        return read_tsplib(name, text, context)
    if is_pmed(text):
        return read_pmed(name, text, context)
    return read_any_table(source, text, context)
