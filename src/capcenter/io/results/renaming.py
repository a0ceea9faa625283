"""A result with its ids turned into text, or back."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias, cast

from capcenter.io.text.ids import collision, ids_by_text
from capcenter.model import limits
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown
from capcenter.model.record import record
from capcenter.model.result import Result

_Rename: TypeAlias = Callable[[Hashable], Hashable]
_Document: TypeAlias = Mapping[str, object] | None


def to_text() -> _Rename:
    seen: dict[str, Hashable] = {}

    def rename(name: Hashable) -> str:
        text = str(name)
        if (first := seen.setdefault(text, name)) is not name and first != name:
            raise collision(first, name)
        return text

    return rename


def from_text(ids: Iterable[Hashable], kind: str) -> _Rename:
    known = ids_by_text(ids)

    def rename(text: Hashable) -> Hashable:
        if not isinstance(text, str) or text not in known:
            raise InputError(f"{shown(text)} is not a {kind} of this instance")
        return known[text]

    return rename


def renamed(result: Result, client: _Rename, site: _Rename) -> Result:
    names = _Names(client, site)
    return replace(
        result,
        centers=tuple(map(site, result.centers)),
        assignment={client(name): names.entry(to) for name, to in result.assignment.items()},
        certificate=cast("_Document", names.within(result.certificate, "certificate", 0)),
        unserved=_keys(client, result.unserved),
        fewest=cast("_Document", names.within(result.fewest, "fewest", 0)),
    )


def _keys(rename: _Rename, given: Mapping[Hashable, int]) -> dict[Hashable, int]:
    return dict(zip(map(rename, given), given.values(), strict=True))


@record()
class _Names:
    client: _Rename
    site: _Rename

    def entry(self, to: Hashable | Mapping[Hashable, int]) -> Hashable | Mapping[Hashable, int]:
        """What an assignment has for a client."""
        return _keys(self.site, to) if isinstance(to, dict) else self.site(to)

    def within(self, part: object, key: object, depth: int) -> object:
        """A part of a certificate. One of the wrong shape is left for the checker to name."""
        limits.JSON_DEPTH.check(depth, "certificate")
        if key == "client":
            return self.client(part)
        if isinstance(part, list | tuple) and key == "sites":
            return list(map(self.site, part))
        if not isinstance(part, Mapping):
            return part
        if key == "prices":
            return _keys(self.client, part)
        members = dict(part)
        for name, value in part.items():
            if name == "rows" and "tree" in part and isinstance(value, list | tuple):
                members[name] = [self.within(row, None, depth + 2) for row in value]
            else:
                members[name] = self.within(value, name, depth + 1)
        return members
