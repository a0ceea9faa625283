"""A result file brings options, and those can change the instance that it is checked against."""

import os
import stat
from collections.abc import Callable, Iterator
from dataclasses import replace

from capcenter.io.options import Options
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance


def saved_files(used: Options, given: Options, result_name: str) -> dict[str, str]:
    """By flag, the inputs that only the result names. It must not make us wait on a pipe."""
    named = {}
    for role, path, own in (
        ("sites", used.sites, given.sites),
        ("clients", used.clients, given.clients),
    ):
        if path is None or own is not None:
            continue
        try:
            fault = None if path != "-" and stat.S_ISREG(os.stat(path).st_mode) else "no plain file"
        except (OSError, ValueError):
            fault = "not here"
        if fault:
            raise InputError(
                f"{result_name}: its {role} came from {path}, which is {fault}; give --{role}"
            )
        named[f"--{role}"] = path
    return named


def overriding_flags(
    instance: Instance, used: Options, given: Options, read: Callable[[Options], Instance]
) -> Iterator[str]:
    """The saved options that change what the file says, and do not merely complete it."""

    def without(options: Options) -> Instance | None:
        try:
            return read(options)
        except InputError:
            return None

    if used.capacity != given.capacity:
        plain = without(replace(used, capacity=None))
        if plain is not None and plain.capacity != instance.capacity:
            yield f"--capacity {used.capacity}"
    if used.kind != given.kind and without(replace(used, kind=None)) is not None:
        yield f"--kind {used.kind}"
    for role in [role for role in used.columns if role not in given.columns]:
        others = {name: header for name, header in used.columns.items() if name != role}
        if without(replace(used, columns=others)) is not None:
            yield f"--column {role}={used.columns[role]}"
    for name in ("soft", "zero_diagonal", "split"):
        if getattr(used, name) != getattr(given, name):
            yield f"--{name.replace('_', '-')}"
    for name in ("sites", "clients", "demand", "unserved"):
        if getattr(used, name) != getattr(given, name):
            yield f"--{name} {getattr(used, name)}"
    yield from (f"--open {site}" for site in used.open if site not in given.open)
