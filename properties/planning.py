"""Problems that mix all the planner's conditions, and their truth, found without the solver."""

from collections import Counter
from functools import cache
from itertools import combinations, combinations_with_replacement
from math import inf

from hypothesis import strategies as st

from capcenter import Instance
from properties.kinds import RANDOMS

# The last two pass the knapsacks' limit, and then 32 bits.
UNITS = [1, 1, 1, 1, 700, 30_011, 2**33 + 1]


def random_problem(random, most_clients=7, most_sites=5):
    """Capacities are mostly near a fair share of the demand, where packing decides."""
    n, m = random.randint(1, most_clients), random.randint(1, most_sites)
    k, unit, heaviest = random.randint(1, m + 1), random.choice(UNITS), random.choice([1, 4, 9, 9])
    rough = random.random() < 0.5  # Then a single unit among billions can decide.

    def amount(count):
        return count * unit + (random.randint(-1, 1) if rough and unit > 1 and count else 0)

    demand = [amount(random.randint(1, heaviest)) for _ in range(n)]
    fair = -(-sum(demand) // (unit * min(k, m)))
    unusual = random.choice([[], [], [0, inf, 1]])
    sizes = [*(fair + more for more in (0, 0, 1, 1, 2, heaviest)), *unusual]
    capacity = [size if size == inf else amount(size) for size in random.choices(sizes, k=m)]
    copies = random.choices(random.choice([[1], [1], [None], [0, 1, 1, 2, 3, None]]), k=m)
    lengths = random.choice([[1, 2, 3], [0, 1, 2.5, 4, 7, inf], range(30)])
    sites = [f"s{site}" for site in range(m)]
    usable = [site for site, most in zip(sites, copies, strict=True) if most != 0]
    instance = Instance.from_matrix(
        [random.choices(lengths, k=m) for _ in range(n)],
        capacity,
        site_ids=sites,
        copies=copies,
        demand=demand,
        split=random.random() < 0.3,
        open=random.sample(usable, min(k, len(usable), random.choice([0, 0, 1, 2]))),
        unserved=min(amount(random.choice([0, 0, 1, heaviest])), sum(demand) - 1),
    )
    return instance, k


def planning_problems(**sizes):
    return st.builds(lambda random: random_problem(random, **sizes), RANDOMS)


def can_serve(instance, k, radius):
    return any(_fits(instance, opened, radius) for opened in _openings(instance, k))


def least_radius(instance, k):
    """`None` if there is no solution."""
    lengths = {instance.distance(v, u) for v in instance.clients for u in instance.sites} - {inf}
    if not lengths or not can_serve(instance, k, max(lengths)):
        return None
    return next(radius for radius in sorted(lengths) if can_serve(instance, k, radius))


def _openings(instance, k):
    """Every way to open as many of k centers as the sites allow. More centers never hurt."""
    free = {
        site: inf if most is None else most - (site in instance.open)
        for site, most in instance.copies.items()
    }
    count = min(k - len(instance.open), sum(free.values()))
    for added in combinations_with_replacement(instance.sites, count) if count >= 0 else ():
        if all(copies <= free[site] for site, copies in Counter(added).items()):
            yield Counter([*instance.open, *added])


def _fits(instance, opened, radius):
    """The last place is where the unserved go."""
    rooms = (*(copies * instance.capacity[u] for u, copies in opened.items()), instance.unserved)
    demand = list(instance.demand.values())
    places = [
        {len(opened), *(i for i, u in enumerate(opened) if instance.distance(v, u) <= radius)}
        for v in instance.clients
    ]
    if instance.split:  # Hall's condition
        groups = (
            set(c) for size in range(len(rooms)) for c in combinations(range(len(rooms)), size + 1)
        )
        return all(
            sum(w for w, near in zip(demand, places, strict=True) if near <= group)
            <= sum(rooms[place] for place in group)
            for group in groups
        )

    @cache
    def packs(client, left):
        return client == len(demand) or any(
            packs(client + 1, (*left[:i], left[i] - demand[client], *left[i + 1 :]))
            for i in places[client]
            if left[i] >= demand[client]
        )

    return packs(0, rooms)
