"""Effort: an estimate of the seconds that a step takes, which is the same in every run.

Tasks and workers take turns by effort, never by the clock, and that makes runs repeatable. Every
estimate stands here. They were fitted on the machine of docs/performance.md, and an error in one
shifts time between tasks but changes no claim.
"""

STARTING_A_TASK = 1e-3
STARTING_A_WORKER = 1.0
IMPORTING_SCIPY = 0.6  # with a margin, since its flows are only somewhat faster than ours
LISTING_UNCOVERED_CLIENTS = 3e-5
CHOOSING_CANDIDATES = 1e-4


def pivot(entries: int, rows: int) -> float:
    return 1.5e-5 + 4e-9 * entries + 1e-7 * rows


def scanning_the_pool(rows: int) -> float:
    return 1e-4 + 1e-7 * rows


def rough_separation(clients: int) -> float:
    return 4e-4 + 3e-6 * clients


def exact_separation(clients: int) -> float:
    return 1e-5 * clients


def hall_row(pairs: int) -> float:
    return 2e-5 + 4e-10 * pairs


def matching(clients: int, centers: int) -> float:
    return 5e-5 + 3e-7 * clients + 8e-6 * centers


def rating_swaps(entries: int, products: int) -> float:
    return 4e-9 * entries + 1e-10 * products
