"""`rules.weighted_sum`, cut down to the sites that `rules.top` can take."""

from collections.abc import Sequence

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.proof import rules
from capcenter.proof.fast import WORD
from capcenter.proof.setting import Inequality, Setting

_HALF = 2**16


def leading_coefficients(
    setting: Setting, terms: Sequence[tuple[Inequality, int]], k: int
) -> dict[int, int]:
    """The weighted sum's coefficients at the existing centers and at the k best other sites."""
    total = _weighted_sum(terms, len(setting.copies))
    if total is None:
        return rules.weighted_sum(terms)
    existing = np.array(list(setting.existing), np.int64)
    others = setting.usable & (total > 0)
    others[existing] = False
    candidates = np.flatnonzero(others)
    best = candidates[np.argsort(-total[candidates])[: min(k, len(candidates))]]
    sites = np.concatenate([existing, best])
    return dict(zip(sites.tolist(), total[sites].tolist(), strict=True))


def _weighted_sum(terms: Sequence[tuple[Inequality, int]], site_count: int) -> Ints | None:
    """Every site's coefficient, or `None` if 64 bits will not do."""
    if any(row.coefficients.dtype == object for row, _ in terms):
        return None
    sites = np.concatenate([row.sites for row, _ in terms])
    coefficients = np.concatenate([row.coefficients for row, _ in terms])
    sizes, weights = [len(row.sites) for row, _ in terms], [weight for _, weight in terms]
    largest = max(1, int(coefficients.max(initial=0)), -int(coefficients.min(initial=0)))

    def fits(factors: Sequence[int]) -> bool:
        return sum(factors) * largest < WORD

    def weighted(factors: Sequence[int]) -> Ints:
        total = np.zeros(site_count, np.int64)
        np.add.at(total, sites, np.array(factors, np.int64).repeat(sizes) * coefficients)
        return total

    if fits(weights):
        return weighted(weights)
    # Each half of the weights often fits, which is many times faster than the plain rule.
    high, low = zip(*(divmod(weight, _HALF) for weight in weights), strict=True)
    if fits(high) and fits(low):
        return np.asarray(weighted(high).astype(object) * _HALF + weighted(low))
    return None
