"""Certificates and results for tiny instances, made without the solver and full of splits."""

from collections import Counter
from itertools import combinations

from capcenter import Result
from tests.proof.model import row_of
from tests.testing.solvers import exact


def prove(instance, k, lower_bound):
    """Split until every site's number of centers is fixed, or some set of clients lacks room."""
    clients = instance.clients
    sets = [some for size in range(len(clients)) for some in combinations(clients, size + 1)]
    candidates = [{"prices": dict.fromkeys(some, 1)} for some in sets]
    inequalities = [row_of(instance, lower_bound, row) for row in candidates]
    used = {}

    def node(capped, raised, depth):
        """Both map a site to (a bound on its centers, the depth of the split that set it)."""
        if sum(least for least, _ in raised.values()) > k:
            return {"rows": [], "splits": [[at, 1] for _, at in raised.values()]}
        for i, (values, total) in enumerate(inequalities):
            most = {site: capped[site][0] for site in values if site in capped}
            if len(most) == len(values) and sum(values[s] * most[s] for s in most) < total:
                splits = [[capped[site][1], value] for site, value in values.items()]
                return {"rows": [[used.setdefault(i, len(used)), 1]], "splits": splits}
        site = next(site for site in instance.sites if site not in capped)
        t, limit = raised.get(site, (0,))[0], instance.copies[site]
        at_most = node({**capped, site: (t, depth)}, raised, depth + 1)
        more = {"rows": [], "splits": [[depth, 1]]}
        if limit is None or t < limit:
            more = node(capped, {**raised, site: (t + 1, depth)}, depth + 1)
        return {"sites": [site], "t": t, "at_most": at_most, "more": more}

    tree = node({}, {}, 0)
    return {"rows": [candidates[i] for i in used], "tree": tree}


def proved_result(instance, k):
    assignment = exact(instance, k) or {}
    radius = max((instance.distance(*trip) for trip in assignment.items()), default=None)
    loads = Counter(assignment.values())
    centers = [site for site in loads for _ in range(0, loads[site], instance.capacity[site])]
    return Result(
        status="optimal" if assignment else "infeasible",
        method="auto",
        k=k,
        radius=radius,
        lower_bound=radius,
        guarantee=9 if assignment else None,
        centers=centers,
        assignment=assignment,
        certificate=prove(instance, k, radius),
    )
