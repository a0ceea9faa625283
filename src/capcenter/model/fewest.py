"""What a checked result claims about the fewest centers."""

from typing import NamedTuple, cast

from capcenter.model.instance import Instance, most_useful_centers
from capcenter.model.result import Result


class Fewest(NamedTuple):
    radius: float
    at_least: int


def fewest_of(result: Result) -> Fewest | None:
    if result.fewest is None:
        return None
    return Fewest(cast("float", result.fewest["radius"]), cast("int", result.fewest["at_least"]))


def no_number_serves(instance: Instance, result: Result) -> bool:
    """Whether it is proved that no number of centers keeps every trip within the radius."""
    fewest = fewest_of(result)
    return fewest is not None and fewest.at_least > most_useful_centers(instance)
