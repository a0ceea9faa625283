"""The exact optimum from the textbook integer program, on python-mip and CBC."""

from bisect import bisect_left

import numpy as np

from capcenter.model.instance import Instance
from capcenter.testing._extra import require_extra
from capcenter.testing._plain import Plain, plain


def optimum(instance: Instance, k: int) -> float | None:
    """The least radius with at most k centers, or `None` if there is no solution.

    Bisects over the distances, with one integer program for each. It shares only the distances
    with `capcenter.solve`, gives no certificate, and suits up to a few dozen points.

    >>> from capcenter import Instance
    >>> optimum(Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=[2, 2, 1]), k=2)
    1.0
    """
    require_extra("mip")
    problem = plain(instance, k)
    radii = np.unique(problem.distance[np.isfinite(problem.distance)]).tolist()
    least = bisect_left(radii, True, key=lambda radius: _feasible(problem, radius))
    return float(radii[least]) if least < len(radii) else None


def _feasible(problem: Plain, radius: float) -> bool:
    import mip  # type: ignore[import-untyped]

    near = (problem.distance <= radius) & (np.array(problem.copies) > 0)[:, None]
    if not near.any(axis=0).all():
        return False
    model = mip.Model(solver_name="CBC")
    model.verbose, model.threads = 0, 1
    opened = [model.add_var(ub=limit, var_type=mip.INTEGER) for limit in problem.copies]
    # Whole capacities make whole shares possible, so the shares need not be integer variables.
    share = {(site, client): model.add_var() for site, client in np.argwhere(near).tolist()}
    model += mip.xsum(opened) <= problem.k
    for client, sites in enumerate(near.T):
        model += mip.xsum(share[site, client] for site in np.flatnonzero(sites).tolist()) == 1
    for site, clients in enumerate(near):
        served = [share[site, client] for client in np.flatnonzero(clients).tolist()]
        if served:
            model += mip.xsum(served) <= problem.capacity[site] * opened[site]
        for part in served:
            model += part <= opened[site]
    status = model.optimize()
    if status.name not in ("OPTIMAL", "INFEASIBLE", "INT_INFEASIBLE"):
        raise RuntimeError(f"CBC ended with status {status.name} at radius {radius}")
    return bool(status.name == "OPTIMAL")
