"""One side of an instance, as the files give it."""

from collections.abc import Mapping

from capcenter.io.drafting.context import Side
from capcenter.io.drafting.draft import Draft, Points
from capcenter.io.drafting.values import SITE_ROLES, Values
from capcenter.model.arrays import Ints
from capcenter.model.record import record


@record()
class Places:
    """The sites or the clients of an instance."""

    ids: list[str]
    values: Mapping[str, Values]  # by role
    chosen: Ints | None = None  # their rising positions in the first file, unless they are all
    points: Points | None = None  # their coordinates, if they are places of their own

    @classmethod
    def of(cls, draft: Draft, side: Side, chosen: Ints | None = None) -> "Places":
        """One side of the first file, or a part of it."""
        ids = draft.ids(side)
        values = {r: given.at(chosen) for r, given in draft.values.items() if r in roles_of(side)}
        return cls(ids if chosen is None else [ids[i] for i in chosen], values, chosen)


def roles_of(side: Side) -> tuple[str, ...]:
    return SITE_ROLES if side == "site" else ("demand",)
