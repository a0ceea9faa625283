"""From a file to an instance."""

import re
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from capcenter.io.assembly import build
from capcenter.io.classic.pmed import is_pmed, read_pmed
from capcenter.io.classic.tsplib import is_tsplib, read_tsplib
from capcenter.io.drafting.context import TABLE_KINDS, Context, Side
from capcenter.io.drafting.draft import Draft
from capcenter.io.drafting.places import Places
from capcenter.io.options import Options
from capcenter.io.text.decoding import decode
from capcenter.io.text.source import FilePath, Source, is_workbook, open_source, path_text
from capcenter.io.text.strict_json import is_json, parse_json
from capcenter.model.conditions import as_flag
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.model.numbers import as_count, convert_one, shown

_XML = re.compile(r"\s*<(\?xml|!|(\w+:)?(graphml|html|kml|gpx|osm|gexf)\b)", re.IGNORECASE)


def read(
    path: FilePath,
    *,
    capacity: float | None = None,
    soft: bool = False,
    sites: FilePath | None = None,
    columns: Mapping[str, str] | None = None,
    kind: str | None = None,
    zero_diagonal: bool = False,
    demand: str | None = None,
    split: bool = False,
    open: Iterable[str | int] | None = None,
    unserved: int = 0,
    clients: FilePath | None = None,
) -> Instance:
    """Read points, a graph or a table of distances. Ids are text.

    Args:
        path: a CSV, TSV, xlsx, GeoJSON, GraphML, TSPLIB, pmed or plain instance file, told by its
            content, or "-" for standard input. docs/inputs.md describes each.
        capacity: the capacity of every site, or `math.inf`. It overrides a capacity column.
        soft: lift every positive limit on copies.
        sites: a second file, with the places where a center may open.
        columns: headers by role, such as `{"capacity": "Beds"}`, where they are not guessed.
        kind: what a table holds, where its content does not tell: "points", "edges", "long" or
            "wide".
        zero_diagonal: in a table of distances, a place is at 0 from itself.
        demand: the header of the clients' demand. Without it, each client counts as one.
        split: a client's demand may go to several sites.
        open: the ids of the sites that already hold a center.
        unserved: how many units of demand may be left out.
        clients: another file, which picks the clients and may hold their demand.

    Raises:
        InputError: a file is missing, malformed, ambiguous or too large, or has no capacities.
    """
    options = Options(
        capacity=capacity,
        soft=soft,
        sites=None if sites is None else path_text(sites),
        columns={} if columns is None else columns,
        kind=kind,
        zero_diagonal=zero_diagonal,
        demand=demand,
        split=split,
        open=_id_texts(open),
        unserved=convert_one(unserved, as_count, "unserved"),
        clients=None if clients is None else path_text(clients),
    )
    if [path_text(path), options.sites, options.clients].count("-") > 1:
        raise InputError("standard input ('-') can stand for only one of the files")
    return load(open_source(path), options)


def load(
    source: Source, options: Options, open_file: Callable[[str], Source] = open_source
) -> Instance:
    """Like `read`, for a caller that opens the files itself."""
    paths: dict[Side, str | None] = {"client": options.clients, "site": options.sites}
    files = {side: open_file(path) for side, path in paths.items() if path is not None}
    context = Context.of(options.columns, options.demand)
    if options.kind not in (None, *TABLE_KINDS):
        raise InputError(f"kind must be one of {', '.join(TABLE_KINDS)}, not {shown(options.kind)}")
    context.kind = options.kind
    context.zero_diagonal = as_flag(options.zero_diagonal, "zero_diagonal")
    context.knows_existing = bool(options.open) or "open" in context.named
    context.first_file = source.name
    context.side_files = {side: file.name for side, file in files.items()}
    draft = _draft(source, context)
    clients, sites = (_places(files.get(side), side, draft, context) for side in paths)
    context.check_all_used()
    return build(draft, clients, sites, options, context)


def _places(source: Source | None, side: Side, draft: Draft, context: Context) -> Places:
    if source is None:
        return Places.of(draft, side)
    from capcenter.io.side_files import read_places

    return read_places(source, side, draft, context)


def _id_texts(given: object) -> tuple[str, ...]:
    """Some ids, or one alone. A file's ids are text, so 7 stands for "7"."""
    if given is None:
        return ()
    is_several = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    ids = list(given) if is_several and isinstance(given, Iterable) else [given]
    for name in ids:
        if isinstance(name, bool) or not isinstance(name, str | int | np.integer):
            raise InputError(f"open must be the ids of sites, as text, not {shown(name)}")
    return tuple(map(str, ids))


def _draft(source: Source, context: Context) -> Draft:
    if is_workbook(source):
        return _from_table(source, None, context)
    name, text = source.name, decode(source, context.notices)
    if context.kind is not None:
        if not (_XML.match(text) or is_json(text) or is_tsplib(text)):
            return _from_table(source, text, context)
        context.notice(f"{name} is no table and says itself what it holds, so --kind is not used")
    if _XML.match(text):
        from capcenter.io.graphml.reading import read_graphml

        return read_graphml(name, text, context)
    if is_json(text):
        return _from_json(source, context)
    if is_tsplib(text):
        return read_tsplib(name, text, context)
    if is_pmed(text):
        return read_pmed(name, text, context)
    return _from_table(source, text, context)


def _from_table(source: Source, text: str | None, context: Context) -> Draft:
    from capcenter.io.tables.reading import read_any_table

    return read_any_table(source, text, context)


def _from_json(source: Source, context: Context) -> Draft:
    from capcenter.io.geojson.reading import is_geojson, read_geojson
    from capcenter.io.plain import read_plain

    parsed = parse_json(source)
    if isinstance(parsed, dict) and "instance" in parsed and "format" not in parsed:
        return read_plain(source.name, parsed, context)
    if isinstance(parsed, dict) and is_geojson(parsed):
        return read_geojson(source.name, parsed, context)
    raise InputError(
        f"{source.name}: this is JSON, but neither GeoJSON nor a plain instance file, which "
        'begins {"instance": 1'
    )
