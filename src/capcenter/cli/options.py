"""The options that several commands share, and the checks on their values."""

import io
from collections.abc import Callable
from contextlib import redirect_stdout
from decimal import Decimal, InvalidOperation
from math import inf
from typing import TYPE_CHECKING, ParamSpec, TypedDict, TypeVar

import click

from capcenter.cli.streams import say_verbatim

if TYPE_CHECKING:
    from capcenter.io.options import Options

P = ParamSpec("P")
R = TypeVar("R")


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Click prints help as it parses. Only our own printing copes with a closed pipe."""
        printed = io.StringIO()
        try:
            with redirect_stdout(printed):
                return super().parse_args(ctx, args)
        finally:
            say_verbatim(printed.getvalue())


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


def seconds(context: click.Context, option: click.Parameter, value: float) -> float:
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


def _capacity(context: click.Context, option: click.Parameter, text: str | None) -> float | None:
    if text is not None and text.strip().lower() in ("inf", "infinity"):
        return inf
    return whole(0)(context, option, text)


def distance(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not 0 <= value < inf:
        raise click.BadParameter(f"must be a finite distance from 0 up, not {value:g}")
    return None if value is None else value + 0.0


class Reading(TypedDict, total=False):
    """The flags that say how to read an instance. `None`, or nothing, stands for "not given"."""

    capacity: float | None
    soft: bool | None
    sites: str | None
    columns: dict[str, str]
    kind: str | None
    zero_diagonal: bool | None
    demand: str | None
    split: bool | None
    open: tuple[str, ...]
    unserved: int | None
    clients: str | None


def options_of(flags: Reading, saved: "Options | None" = None) -> "Options":
    """The flags that are given, over those that a result file saved."""
    from capcenter.io.options import Options

    saved = saved or Options()
    return Options(
        capacity=_given_or(flags.get("capacity"), saved.capacity),
        soft=_given_or(flags.get("soft"), saved.soft),
        sites=_given_or(flags.get("sites"), saved.sites),
        columns={**saved.columns, **flags.get("columns", {})},
        kind=_given_or(flags.get("kind"), saved.kind),
        zero_diagonal=_given_or(flags.get("zero_diagonal"), saved.zero_diagonal),
        demand=_given_or(flags.get("demand"), saved.demand),
        split=_given_or(flags.get("split"), saved.split),
        open=flags.get("open") or saved.open,
        unserved=_given_or(flags.get("unserved"), saved.unserved),
        clients=_given_or(flags.get("clients"), saved.clients),
    )


def _given_or(given: R | None, saved: R) -> R:
    return saved if given is None else given


def _switch(name: str, text: str, *, negatable: bool) -> Callable[[Callable[P, R]], Callable[P, R]]:
    declaration = f"--{name}/--no-{name}" if negatable else f"--{name}"
    return click.option(declaration, is_flag=True, default=None, help=text)


def reading(
    *, negatable: bool = False, conditions: bool = True
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """The flags of `Reading`. A `negatable` switch can also undo what a result file saved."""

    def decorate(command: Callable[P, R]) -> Callable[P, R]:
        if conditions:
            split = "Let a client's demand go to several sites."
            command = _open(_unserved(command))
            command = _sites(
                _clients(_demand(_switch("split", split, negatable=negatable)(command)))
            )
        zero = "Put each place at distance 0 from itself, whatever the table says."
        command = _column(_kind(_switch("zero-diagonal", zero, negatable=negatable)(command)))
        soft = "Let a site hold any number of centers."
        return _shared_capacity(_switch("soft", soft, negatable=negatable)(command))

    return decorate


k = click.option("-k", callback=whole(1), metavar="K", help="Open at most K centers.")
radius = click.option(
    "--radius",
    type=float,
    callback=distance,
    metavar="R",
    help="In place of -k: the fewest centers that keep every trip within R.",
)
_shared_capacity = click.option(
    "--capacity",
    callback=_capacity,
    metavar="L",
    help="Each center serves at most L units of demand, or 'inf'. Overrides a capacity column.",
)
_sites = click.option(
    "--sites", metavar="FILE", help="Open centers only at the sites in this file."
)
_clients = click.option("--clients", metavar="FILE", help="Serve only the ids in this file.")
_demand = click.option(
    "--demand", metavar="HEADER", help="The column with each client's demand.  [default: 1 each]"
)
_open = click.option(
    "--open",
    multiple=True,
    metavar="ID",
    help="A center exists here, and counts towards K; repeat it.",
)
_unserved = click.option(
    "--unserved", callback=whole(0), metavar="N", help="Leave out up to N units of demand."
)
_kind = click.option(
    "--kind", type=click.Choice(("points", "edges", "long", "wide")), help="Say what the table is."
)
_column = click.option(
    "--column",
    "columns",
    multiple=True,
    callback=_columns,
    metavar="ROLE=HEADER",
    help="Name a column. Roles: id, x, y, z, lat, lon, capacity, copies, open; "
    "source, target, weight; client, site, distance. "
    "ignore=A,B leaves columns out, and keep=A,B makes them sites.",
)
time_limit = click.option(
    "--time-limit",
    type=float,
    default=60.0,
    callback=seconds,
    metavar="S",
    help="Stop after S seconds, reading and checking included.  [default: 60]",
)
seed = click.option(
    "--seed", callback=whole(0), default="0", metavar="N", help="Seed the search.  [default: 0]"
)
