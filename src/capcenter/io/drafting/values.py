"""What a file says of each site or each client: capacities, copies, existing centers, demand."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from capcenter.io.text.numerals import Numerals, check_is_saved
from capcenter.model.arrays import Ints
from capcenter.model.numbers import BadValue, Place, as_demand, convert_each
from capcenter.model.record import record

T = TypeVar("T")
SITE_ROLES = ("capacity", "copies", "open")

_YES = "yes y true t 1 1.0 1,0 x ✓ ✔ ja j wahr oui vrai si sí sim open existing required fixed"
_NO = (
    "no n false f 0 0.0 0,0 - – na n/a <na> null none nein nee falsch non faux não "
    "closed new candidate potential proposed planned"
)
_MARKS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(["", *_NO.split()], False)


@record()
class Values:
    """One value for each place, still as text: an option may override them unread."""

    texts: list[str]
    place: Place
    numerals: Numerals

    def at(self, chosen: Ints | None) -> "Values":
        """The values at some positions; None is all of them."""
        if chosen is None:
            return self
        texts = [self.texts[i] for i in chosen]
        return Values(texts, lambda i: self.place(int(chosen[i])), self.numerals)

    def counts(self, convert: Callable[[object], T]) -> list[T]:
        return self.numerals.counts(self.texts, convert, self.place, "no center may open")

    def demands(self) -> list[int | Fraction]:
        return self.numerals.counts(self.texts, as_demand, self.place, "there is nobody to serve")

    def marks(self) -> list[bool]:
        return convert_each(self.texts, _as_mark, self.place)


def mark_in(text: str) -> bool | None:
    """Whether a cell says yes or no; None if it says neither."""
    return _MARKS.get(text.strip().casefold())


def _as_mark(text: str) -> bool:
    check_is_saved(text)
    if (mark := mark_in(text)) is None:
        raise BadValue("is neither yes nor no; write yes/no, true/false, 1/0 or x/blank")
    return mark
