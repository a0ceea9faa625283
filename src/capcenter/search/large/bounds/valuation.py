"""What a model's prices are worth on all the sites, by the checker's own arithmetic."""

from dataclasses import dataclass, replace

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.limits import SITE_VALUES
from capcenter.proof.fast.rows import priced_rows
from capcenter.proof.grammar import Row
from capcenter.proof.setting import Reach, Setting
from capcenter.relaxation.bound import Leaf, Prices, sum_of
from capcenter.relaxation.problem import Problem
from capcenter.search.large.bounds.lagrangian import LagrangianBound, counts_of
from capcenter.search.large.bounds.parts import Parts


@dataclass(frozen=True, slots=True, eq=False)
class Valuation:
    proof: Leaf | None  # if the prices refute the radius with every site in play
    excess: Floats  # each site's value over that of the model's open sites, less 1

    @classmethod
    def of(cls, setting: Setting, model: LagrangianBound) -> "Valuation":
        problem, rows = model.problem, model.rows()
        given = [
            Row("", dict(zip(r.clients.tolist(), r.prices.tolist(), strict=True)))
            for r in rows.values()
        ]
        found, _ = priced_rows(setting, Reach(model.radius), given, SITE_VALUES.most)
        values, excess = np.zeros((2, len(setting.capacity)))
        owner, owners = np.zeros((2, len(values)), np.int64)
        totals = np.zeros(model.parts.count)
        for part, row in zip(rows, found, strict=True):
            own, totals[part] = row.coefficients.astype(np.float64), row.bound
            values[row.sites] += own
            excess[row.sites] += own * (min(model.needed[part], problem.k + 1) / totals[part])
            owner[row.sites] = part
            owners[row.sites] += 1
        values, excess = values[problem.sites], excess[problem.sites]
        owner, owners = owner[problem.sites], owners[problem.sites]
        parts = Parts(np.arange(len(totals)), owner, len(totals))
        proof = None
        needed = parts.centers_needed(totals, values, problem.copies)
        if owners.max() <= 1:  # Else a site joins two parts, and the model must learn of it.
            proof = counted(problem, rows, counts_of(needed, problem.k))
        return cls(proof, excess - 1 + (owners > 1))


def counted(problem: Problem, rows: dict[int, Prices], counts: Ints) -> Leaf | None:
    """The parts' rows with their counts, if those pass k."""
    if counts.max() > problem.k:  # Its prices alone refute the radius.
        return sum_of([rows[int(counts.argmax())]])
    useful = [replace(row, count=int(counts[part])) for part, row in rows.items() if counts[part]]
    return sum_of(useful) if counts.sum() > problem.k else None
