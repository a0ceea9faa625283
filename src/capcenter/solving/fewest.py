"""The fewest centers that keep every trip within a radius."""

from dataclasses import replace
from math import inf
from numbers import Real

from capcenter.model.deadline import Deadline
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, most_useful_centers
from capcenter.model.progress import Observer
from capcenter.model.result import Result
from capcenter.proof.verify import verify
from capcenter.solving.solve import run


def fewest_centers(
    instance: Instance,
    radius: float,
    *,
    time_limit: float = 60,
    seed: int = 0,
    progress: Observer | None = None,
) -> Result:
    """Open as few centers as keep every trip within `radius`, and prove how many it takes.

    `result.k` is the number found, and `result.fewest["at_least"]` the number proved.

    >>> instance = Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=3)
    >>> result = fewest_centers(instance, 2)
    >>> result.k, result.fewest["at_least"]
    (2, 2)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"fewest_centers takes an Instance, not {type(instance).__name__}")
    if isinstance(radius, bool) or not isinstance(radius, Real) or not 0 <= float(radius) < inf:
        raise InputError(f"radius must be a finite distance from 0 up, not {radius!r}")
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    return run_fewest(instance, float(radius), Deadline(float(time_limit)), seed, progress)


def run_fewest(
    instance: Instance, radius: float, deadline: Deadline, seed: int, observer: Observer | None
) -> Result:
    """Bisect on k. A certificate for a bound above `radius` also holds for the smaller reach."""
    at_least, certificate, best = max(1, len(instance.open)), None, None
    low, high = at_least, most_useful_centers(instance)
    while True:
        k = max(low, (low + high) // 2 if best else min(high, 2 * low - 1))
        last = run(instance, k, "auto", deadline, seed, observer)
        if last.radius is not None and last.radius <= radius:
            best, high = last, k - 1
        else:
            low = k + 1
            if last.lower_bound is None or last.lower_bound > radius:
                at_least, certificate = k + 1, last.certificate
        if low > high or deadline.remaining() <= 0:
            break
    if best is None:
        best = replace(last, status="unknown", radius=None, lower_bound=0.0, guarantee=None)
        best = replace(best, centers=(), assignment={}, unserved={}, certificate=None)
    fewest = {"radius": radius, "at_least": at_least, "certificate": certificate}
    result = replace(best, fewest=fewest, format=2)
    verify(instance, result)
    return result
