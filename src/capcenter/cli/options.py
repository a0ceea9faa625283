"""The options that several commands share, and the checks on their values."""

from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from typing import ParamSpec, TypeVar

import click

P = ParamSpec("P")
R = TypeVar("R")


def whole(least: int) -> Callable[[click.Context, click.Parameter, str | None], int | None]:
    def check(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
        if text is None:
            return None
        try:
            number = int(text)
        except ValueError:
            raise click.BadParameter(f"must be a whole number, not {text!r}") from None
        if number < least:
            raise click.BadParameter(f"must be at least {least}, not {number}")
        return number

    return check


def _seconds(context: click.Context, option: click.Parameter, value: float) -> float:
    if not value > 0:
        raise click.BadParameter(f"must be a positive number of seconds, not {value:g}")
    return value


def factor(context: click.Context, option: click.Parameter, text: str | None) -> Decimal | None:
    """The factor exactly as typed: as a float, 1.2 would be a little less than 6/5."""
    if text is None:
        return None
    try:
        value = Decimal(text)
    except InvalidOperation:
        raise click.BadParameter(f"{text!r} is not a number") from None
    if not (value.is_finite() and 1 <= value <= Decimal("1e308")):
        raise click.BadParameter(f"must be a finite number of at least 1, not {text}")
    return value


def _columns(
    context: click.Context, option: click.Parameter, pairs: tuple[str, ...]
) -> dict[str, str]:
    columns: dict[str, str] = {}
    for pair in pairs:
        role, equals, header = pair.partition("=")
        if not (role and equals):
            raise click.BadParameter(f"{pair!r} is not ROLE=HEADER, such as capacity=Beds")
        if columns.setdefault(role, header) != header:
            raise click.BadParameter(f"the role {role!r} is given twice")
    return columns


def elements(text: str) -> list[str]:
    return [element.strip() for element in text.split(",") if element.strip()]


def k(*, required: bool) -> Callable[[Callable[P, R]], Callable[P, R]]:
    help_text = "Open at most K centers."
    return click.option("-k", callback=whole(1), metavar="K", required=required, help=help_text)


capacity = click.option(
    "--capacity",
    callback=whole(0),
    metavar="L",
    help="Each center serves at most L clients. Overrides a capacity column.",
)
soft = click.option("--soft", is_flag=True, help="Let a site hold any number of centers.")
sites = click.option(
    "--sites", metavar="FILE", help="Open centers only at the sites in this second file."
)
columns = click.option(
    "--column",
    "columns",
    multiple=True,
    callback=_columns,
    metavar="ROLE=HEADER",
    help="Name a column. Roles: id, x, y, z, lat, lon, capacity, copies; "
    "source, target, weight; client, site, distance.",
)
time_limit = click.option(
    "--time-limit",
    type=float,
    default=60.0,
    callback=_seconds,
    metavar="S",
    help="Stop after S seconds, reading and checking included.  [default: 60]",
)
seed = click.option(
    "--seed", callback=whole(0), default="0", metavar="N", help="Seed the search.  [default: 0]"
)
