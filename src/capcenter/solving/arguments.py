"""The checks of the arguments that `solve` and `fewest_centers` share."""

from numbers import Integral, Real

from capcenter.model.deadline import Deadline
from capcenter.model.errors import InputError


def whole(value: object, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def deadline_in(time_limit: float) -> Deadline:
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    return Deadline(float(time_limit))


def check_progress(progress: object, of: str) -> None:
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of {of} and the bound, not {progress!r}")
