"""What the readers of one instance share: what the user said of the files, and the notices."""

import csv
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias
from unicodedata import normalize

from capcenter.io.drafting.exports import export_matches
from capcenter.model.building.roles import ROLES, best_matches, looks_like_demand
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

Side: TypeAlias = Literal["client", "site"]

_OTHER_NAMES = {"name": "id", "from": "source", "to": "target", "length": "weight"}
_OTHER_NAMES |= {"latitude": "lat", "longitude": "lon", "long": "lon", "lng": "lon"}
_STAND_INS = {"weight": "distance", "distance": "weight"}
_END_OF = {"client": "source", "site": "target"}
_LISTS = ("ignore", "keep")  # these take several headers, with commas between them
TABLE_KINDS = ("points", "edges", "long", "wide")


@dataclass(slots=True)
class Context:
    named: Mapping[str, str]  # role to header
    lists: Mapping[str, str] = field(default_factory=dict)  # `ignore` and `keep`, as given
    kind: str | None = None  # of the first file's table
    zero_diagonal: bool = False
    knows_existing: bool = False  # whether the user named any existing centers
    first_file: str = ""
    side_files: Mapping[Side, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    _used: set[str] = field(default_factory=set)
    _seen: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, columns: Mapping[str, str] | None, demand: str | None = None) -> "Context":
        if not isinstance(columns, Mapping | None):
            raise InputError(f"columns must map roles to headers, not {shown(columns)}")
        if not isinstance(demand, str | None):
            raise InputError(f"demand must be the header of a column, not {shown(demand)}")
        named = {} if demand is None else {"demand": demand}
        for given, header in (columns or {}).items():
            role = _OTHER_NAMES.get(folded(str(given)), folded(str(given)))
            if role not in (known := (*ROLES, *_LISTS)):
                raise InputError(f"--column: {shown(given)} is not one of {', '.join(known)}")
            if not isinstance(header, str):
                raise InputError(f"--column {role}: a header is text, not {shown(header)}")
            if named.setdefault(role, header) != header:
                raise InputError(f"--column: the role {role!r} is given twice")
        lists = {role: named.pop(role) for role in _LISTS if role in named}
        return cls(named, lists)

    @property
    def two_files(self) -> bool:
        """If so, a named header need be in only one of them."""
        return bool(self.side_files)

    def file_of(self, side: Side) -> str:
        return self.side_files.get(side, self.first_file)

    def origin(self, description: str, clients: int, sites: int) -> str:
        """What completes the sentence "Read …"."""
        sizes = {"client": clients, "site": sites}
        parts = [f"{counted(sizes[s], s)} from {name}" for s, name in self.side_files.items()]
        return " and ".join([*parts, f"{description} from {self.first_file}"])

    def as_given(self, role: str) -> str:
        return naming(role, self.named[role])

    def notice(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)

    def named_in(self, role: str, headers: Sequence[str]) -> list[int]:
        """The columns with the header that the user gave for a role."""
        wanted = self.named.get(self._as_named(role))
        return [] if wanted is None else _headed(wanted, headers)

    def listed_in(self, role: str, headers: Sequence[str]) -> set[int]:
        """The columns that `ignore` or `keep` names."""
        found = set()
        for wanted, spelling in self._spellings(role):
            if columns := _headed(spelling, headers):
                found.update(columns)
                self._used.add(f"{role}={wanted}")
        return found

    def adding(self, role: str, headers: Sequence[str]) -> str:
        """The option that lists these too. It stands in place of the one that was given."""
        given = [wanted for wanted, _ in self._spellings(role)]
        return naming_all(role, list(dict.fromkeys([*given, *headers])))

    def _spellings(self, role: str) -> list[tuple[str, str]]:
        """Each listed header. It may also be a part of one header that has a comma."""
        if role not in self.lists:
            return []
        whole = " ".join(self.lists[role].split())
        parts = next(csv.reader([whole], skipinitialspace=True), []) or [""]
        return [(part, spelling) for part in parts for spelling in (part, whole)]

    def matches(self, role: str, headers: Sequence[str]) -> list[int]:
        """The columns that could play a role: the named one, or else the best guesses."""
        found = self.named_in(role, headers)
        if found or (self._as_named(role) in self.named and not self.two_files):
            return found
        # Ids may be under the header that names them in a table of distances.
        others = (other for other in self.named if role != "id" or other not in ("client", "site"))
        taken = {i for other in others for i in self.named_in(other, headers)}
        taken |= self.listed_in("ignore", headers)
        found = best_matches(role, headers, taken) or export_matches(role, headers, taken)
        if not found and role in _END_OF and _END_OF.keys() & self.named.keys():
            return self.matches(_END_OF[role], headers)  # one end was named, so both are known
        return found

    def find(self, role: str, headers: Sequence[str], place: str) -> int | None:
        """The one column that plays a role, if any does."""
        self.saw(headers, place)
        found = self.matches(role, headers)
        if len(found) > 1:
            first, second = (headers[i] for i in found[:2])
            options = " or ".join(naming(role, headers[i]) for i in found[:4])
            fix = "rename one" if first == second else f"choose with {options}"
            raise InputError(
                f"{place}: both {shown(first)} and {shown(second)} could be the {role}; {fix}"
            )
        if self.named_in(role, headers):
            self._used.add(self._as_named(role))
        return found[0] if found else None

    def saw(self, headers: Sequence[str], place: str) -> None:
        if (text := f"{place} has {listing(headers)}") not in self._seen:
            self._seen.append(text)

    def check_all_used(self) -> None:
        found = "; ".join(self._seen) or f"{self.first_file} has no columns"
        for role in self.lists:
            for wanted, _ in self._spellings(role):
                if f"{role}={wanted}" not in self._used:
                    raise InputError(f"{naming(role, wanted)}: there is no such column ({found})")
        for role in (role for role in self.named if role not in self._used):
            if role == "demand":
                raise InputError(
                    f"{self.as_given(role)}: the clients have no such column ({found}). Demand "
                    "may also stand in a file of its own, beside the ids: --clients FILE"
                )
            raise InputError(
                f"{self.as_given(role)}: there is no such column, or this kind of file "
                f"has no use for {role!r} ({found})"
            )

    def note_demand(
        self, name: str, headers: Iterable[str], each: str, *, is_sure: bool = False
    ) -> None:
        found = [header for header in headers if is_sure or looks_like_demand(header)]
        found = [header for header in found if not self.listed_in("ignore", [header])]
        if found and "demand" not in self.named:
            self.notice(
                f"{name}: {listing(found)} may be demand or population, which is not used: "
                f"each {each} counts as one client. To use it, give {naming('demand', found[0])}"
            )

    def _as_named(self, role: str) -> str:
        return role if role in self.named else _STAND_INS.get(role, role)


def naming(role: str, header: str) -> str:
    """The option that gives a column its role, ready to be pasted into a shell."""
    if not header.isprintable():  # any white space matches any other
        header = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in header)
    if role == "demand" and not header.startswith("-"):
        return f"--demand {shlex.quote(header[:200])}"
    return f"--column {shlex.quote(f'{role}={header[:200]}')}"


def naming_all(role: str, headers: Sequence[str]) -> str:
    """Like `naming`, for `ignore` and `keep`."""
    quoted = ('"' + h.replace('"', '""') + '"' if "," in h or '"' in h else h for h in headers)
    return naming(role, ",".join(quoted))


def _headed(wanted: str, headers: Sequence[str]) -> list[int]:
    exact = [i for i, header in enumerate(headers) if header == wanted]
    wanted = folded(wanted)
    return exact or [i for i, header in enumerate(headers) if folded(header) == wanted]


def folded(text: str) -> str:
    """Text without its letter case and padding."""
    return " ".join(normalize("NFKC", text).casefold().split())


def listing(names: Sequence[str], most: int = 12) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return (", ".join(map(shown, names[:most])) or "none") + more


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
