"""An answer as Python users look at it: a figure, or rows for a data frame."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, space_of
from capcenter.model.result import Result
from capcenter.proof.verify import verify
from capcenter.report.summary import headline
from capcenter.solving.plans import checked_plan

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def trips(instance: Instance, result: Result) -> list[dict[str, object]]:
    """A row for each trip, with `client`, `site` and `distance`, and with demand also `units`.

    A result without a solution has none. Whoever is left out is in `result.unserved`.

    Raises:
        VerificationError: the result is no solution of this instance.

    >>> instance = Instance.from_points([(0, 0), (3, 4)], capacity=[2, 0], ids="ab")
    >>> trips(instance, capcenter.solve(instance, k=1))[1]
    {'client': 'b', 'site': 'a', 'distance': 5.0}
    """
    if isinstance(instance, Instance) and isinstance(result, Result) and result.radius is None:
        return []
    plan = checked_plan(instance, result)
    keys = ("client", "site", "distance", "units")[: 3 + plan.shows_units]
    return [dict(zip(keys, trip, strict=False)) for trip in plan.named_trips()]


def plot(instance: Instance, result: Result) -> "Figure":
    """Draw the clients by center, the loads and the longest trip. It needs the `plot` extra.

    The figure is not pyplot's: a notebook shows it, and `figure.savefig(path)` saves it.

    Raises:
        InputError: there is no solution, or Matplotlib is not installed.
        VerificationError: the result has a false or unproved claim.
    """
    require_matplotlib("plot")
    from capcenter.report.drawing import draw
    from capcenter.report.layout import lay_out

    verify(instance, result)  # The title says what is proved.
    plan, space = checked_plan(instance, result), space_of(instance)
    return draw(plan, lay_out(space), headline(result, space.unit))


def require_matplotlib(who: str) -> None:
    if find_spec("matplotlib") is None:
        raise InputError(
            f"{who} needs Matplotlib, from the 'plot' extra. In a checkout of capcenter "
            """run pip install ".[plot]", or else, with the repository's URL, """
            'pip install "capcenter[plot] @ git+URL"'
        )
