"""Saving and opening a result from Python."""

from collections.abc import Hashable, Iterable, Mapping
from math import inf

from capcenter.io.results.parsing import parse_result
from capcenter.io.results.renaming import from_text, renamed
from capcenter.io.results.saved_options import parse_options
from capcenter.io.results.writing import dump_result
from capcenter.io.text.atomic import write_file
from capcenter.io.text.source import FilePath, open_source, path_text
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.model.numbers import Capacity, as_capacity, as_count, convert_one
from capcenter.model.result import Result


def write_result(
    result: Result,
    path: FilePath,
    *,
    capacity: Capacity | None = None,
    soft: bool = False,
    sites: FilePath | None = None,
    columns: Mapping[str, str] | None = None,
    kind: str | None = None,
    zero_diagonal: bool = False,
    demand: str | None = None,
    split: bool = False,
    open: Iterable[Hashable] | None = None,
    unserved: int = 0,
    clients: FilePath | None = None,
) -> None:
    """Save a result as JSON, whole or not at all. Each id is saved as `str(id)`.

    The keywords are those that were given to `read`. They are saved too, so that the command
    `capcenter verify FILE RESULT.json` needs no options.

    Raises:
        InputError: the file cannot be written or is too large, or two ids have the same text.
    """
    if not isinstance(result, Result):
        raise InputError("write_result takes a Result and then a path")
    shared = None if capacity is None else convert_one(capacity, as_capacity, "capacity")
    existing = [] if open is None else [open] if isinstance(open, str) else open
    options = {
        "capacity": "inf" if shared == inf else shared,
        "soft": soft,
        "sites": None if sites is None else path_text(sites),
        "columns": {} if columns is None else columns,
        "kind": kind,
        "zero_diagonal": zero_diagonal,
        "demand": demand,
        "split": split,
        "open": list(map(str, existing)) if isinstance(existing, Iterable) else existing,
        "unserved": convert_one(unserved, as_count, "unserved"),
        "clients": None if clients is None else path_text(clients),
    }
    write_file(path, dump_result(result, parse_options(options)))


def read_result(path: FilePath, instance: Instance | None = None) -> Result:
    """Open a result file. Its claims are not checked: `verify` does that.

    Ids come back as text, which is what `read` gives. For an instance with other ids, such as
    numbers or a graph's nodes, pass that instance to get its own.

    Raises:
        InputError: the file is missing or malformed, or has an id that `instance` has not.
    """
    source = open_source(path, may_be_result=True)
    result, _ = parse_result(source)
    if instance is None:
        return result
    if not isinstance(instance, Instance):
        raise InputError("read_result takes a path and then, if anything, an Instance")
    try:
        return renamed(
            result, from_text(instance.clients, "client"), from_text(instance.sites, "site")
        )
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
