"""Effort: an estimate of the seconds that a step takes, which is the same in every run.

Tasks and workers take turns by effort, never by the clock, and that makes runs repeatable. Every
estimate stands here. They were fitted on the machine of docs/performance.md, and an error in one
shifts time between tasks but changes no claim.
"""

from capcenter.relaxation.problem import Problem

STARTING_A_TASK = 1e-3
STARTING_A_WORKER = 1.0
IMPORTING_SCIPY = 0.6  # with a margin, since its flows are only somewhat faster than ours
LISTING_UNCOVERED_CLIENTS = 3e-5
CHOOSING_CANDIDATES = 1e-4


def pivot(entries: int, rows: int) -> float:
    return 7e-6 + 1.8e-9 * entries + 5e-8 * rows


def scanning_the_pool(rows: int) -> float:
    return 1e-4 + 1e-7 * rows


def rough_separation(clients: int) -> float:
    return 4e-4 + 3e-6 * clients


def exact_separation(clients: int) -> float:
    return 1e-5 * clients


def hall_row(pairs: int) -> float:
    return 2e-5 + 4e-10 * pairs


def hall_rows(count: int, pairs: int) -> float:
    return 2e-4 + count * (2e-6 + 4e-11 * pairs)


def matching(clients: int, centers: int) -> float:
    return 5e-5 + 3e-7 * clients + 8e-6 * centers


def rating_swaps(entries: int, products: int) -> float:
    return 4e-9 * entries + 1e-10 * products


def measuring_points(pairs: int, axes: int) -> float:
    return 3e-4 + 1e-9 * pairs * axes


def searching_roads(nodes: int) -> float:
    return 2e-4 + 6e-7 * nodes


def looking_up(pairs: int) -> float:
    return 1e-4 + 1e-8 * pairs


def listing(candidates: int) -> float:
    return 5e-5 + 8e-9 * candidates


def sorting_lists(entries: int, lists: int) -> float:
    return 2.5e-8 * entries + 4e-6 * lists


def aiming(places: int) -> float:
    return 1e-4 + 3e-8 * places


def swapping(entries: int) -> float:
    return 1.6e-9 * entries


def sweeping(entries: int, places: int) -> float:
    return 1e-3 + 7e-10 * entries + 3e-8 * places


def placing_clients(problem: Problem) -> float:
    n = len(problem.clients)
    return (
        2e-4
        + 2.5e-7 * n
        + (5e-8 * min(n, 60_000) * problem.k if problem.space.searches_on_demand else 0)
    )


def checking_prices(problem: Problem, in_reach: float) -> float:
    """On points, a site looks at little more than its capacity of the priced clients in reach."""
    if problem.space.searches_on_demand:
        return len(problem.sites) * (1e-5 + 1e-8 * in_reach)
    needed = 3 * problem.capacity.mean() * len(problem.clients) / problem.total
    return float(len(problem.sites) * (1e-5 + 1e-8 * min(in_reach, needed)))


def scanning(pairs: int) -> float:
    return 1.5e-9 * pairs


def dominance(sites: int, kept: int, words: int) -> float:
    return 1.5e-7 * sites + 2e-5 * kept + 1e-9 * words


def checking_a_cover(pairs: int) -> float:
    return 4e-8 * pairs


# With whole demand and the other conditions:

BOOKKEEPING = 3e-4
MEETING_TOO_MANY_TRIPS = 0.3
SAMPLING_IN_VAIN = 1.0


def listing_trips(trips: int) -> float:
    return 3e-4 + 2e-7 * trips


def taking_an_answer(trips: int) -> float:
    return 1e-3 + 5e-7 * trips


def repacking(*, interpreted: bool) -> float:
    """For one unit of the kernel's work."""
    return 4e-9 * (100 if interpreted else 1)


def easy_repacking(trips: int, *, interpreted: bool) -> float:
    return (4e-5 if interpreted else 4e-6) * (trips + 20)


def valuing_sites(work: int, trips: int) -> float:
    return 1e-4 + 2e-9 * work + 1e-8 * trips


def subgradient_steps(valuing: float) -> float:
    return 1.5 * valuing


def pivot_with_demand(entries: int, rows: int) -> float:
    return 5e-6 + 2e-9 * entries + 5e-8 * rows + 3e-11 * rows**2


def building_a_network(trips: int) -> float:
    return 5e-4 + 3e-8 * trips


def augmenting(work: int) -> float:
    return 4e-9 * work


def exact_flow(trips: int) -> float:
    return 1e-6 * trips


def growing_regions(pairs: int, open_sites: int) -> float:
    return 1e-4 + (1e-8 + 3e-11 * open_sites) * pairs


def choosing_a_part(parts: int) -> float:
    return 1e-7 * parts
