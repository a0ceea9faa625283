"""Lemmas 12 and 20 for all real values, by Z3, on the rounding's own arithmetic.

Proved: on five vertices, each of them a client, `arithmetic.shift` and `arithmetic.chain_shift`
along one path preserve constraints 1 to 5 and 7 of LP1. Capacities are real too. Not proved:
constraint 6, flows of several paths, more vertices, or that the run-time checks ask for the
preconditions written here.
"""

import pytest
import z3

from capcenter.rounding.caterpillar.moves import arithmetic
from capcenter.rounding.caterpillar.values.path import Path

VERTICES = range(5)
CONSTRAINTS = (1, 2, 3, 4, 5, 7)
EFFORT = 5_000_000  # in Z3's own steps, so that the outcome does not depend on the machine

Y = [z3.Real(f"y{u}") for u in VERTICES]
X = [{v: z3.Real(f"x{u}{v}") for v in VERTICES} for u in VERTICES]
L = [z3.Real(f"L{u}") for u in VERTICES]
K, AMOUNT = z3.Reals("k amount")


class Positive(z3.ArithRef):
    """A capacity that the proof assumes to be positive, so that the code may test it for 0."""

    def __bool__(self):
        return True


def lp1(y, x, capacity):
    return {
        1: [z3.Sum(y) == K],
        2: [x[u][v] <= y[u] for u in VERTICES for v in VERTICES],
        3: [z3.Sum(*x[u].values()) <= capacity[u] * y[u] for u in VERTICES],
        4: [z3.Sum([x[u][v] for u in VERTICES]) == 1 for v in VERTICES],
        5: [z3.And(y[u] >= 0, y[u] <= 1) for u in VERTICES],
        7: [x[u][v] >= 0 for u in VERTICES for v in VERTICES],
    }


class Claim:
    """If LP1 and the preconditions hold before an operation, LP1 holds after it."""

    def __init__(self, change, capacity, preconditions, case=()):
        y, x = change
        self.before = lp1(Y, X, capacity)
        self.given = [*case, *(c >= 0 for c in L)]
        self.preconditions = preconditions
        after_y, after_x = [y.get(u, Y[u]) for u in VERTICES], [x.get(u, X[u]) for u in VERTICES]
        self.goals = lp1(after_y, after_x, capacity)

    def search(self, sought, without=None, using=CONSTRAINTS, replacing=()):
        solver = z3.Tactic("qfnra-nlsat").solver()
        solver.set("rlimit", EFFORT)
        kept = [fact for name, fact in self.preconditions.items() if name != without]
        feasible = [fact for constraint in using for fact in self.before[constraint]]
        solver.add(z3.substitute(z3.And(*self.given, *feasible, *kept, sought), *replacing))
        return solver.check()


def amount_fits(source, sink):
    return {
        "positive amount": AMOUNT > 0,
        "enough at the source": Y[source] >= AMOUNT,
        "room at the sink": 1 - Y[sink] >= AMOUNT,
    }


def shifting():
    change = arithmetic.shift(Y, X, Path(AMOUNT, (0, 1)))
    return Claim(change, L, {**amount_fits(0, 1), "sink's capacity": L[0] <= L[1]})


def chain_shifting(length, *, empty_source=False):
    path = Path(AMOUNT, tuple(range(length)))
    capacity = [0 if empty_source else Positive(L[0].as_ast(), L[0].ctx), *L[1:]]
    preconditions = {
        **amount_fits(0, path.sink),
        "sink's capacity": capacity[0] <= L[path.sink],
        "capacity inside": z3.And([capacity[0] <= L[u] for u in path.internal]),
        "fully open inside": z3.And([Y[u] == 1 for u in path.internal]),
    }
    change = arithmetic.chain_shift(Y, X, capacity, [path])
    return Claim(change, capacity, preconditions, case=[] if empty_source else [L[0] > 0])


CLAIMS = {
    "shift": shifting(),
    "chain of 2": chain_shifting(2),
    "chain of 3": chain_shifting(3),
    "chain of 4": chain_shifting(4),
    "chain of 4 from capacity 0": chain_shifting(4, empty_source=True),
}


@pytest.mark.parametrize("constraint", CONSTRAINTS)
@pytest.mark.parametrize("name", CLAIMS)
def test_the_constraint_is_preserved(name, constraint):
    claim = CLAIMS[name]
    # Constraint 3 follows from 3 and 5 alone, and the other assumptions only slow the search.
    using = (3, 5) if constraint == 3 else CONSTRAINTS
    for goal in claim.goals[constraint]:
        assert claim.search(z3.Not(goal), using=using) == z3.unsat, goal


@pytest.mark.parametrize("name", CLAIMS)
def test_the_assumptions_can_all_hold(name):
    assert CLAIMS[name].search(True) == z3.sat


@pytest.mark.parametrize(
    ("name", "without", "broken"),
    [
        *(
            (name, without, broken)
            for name in ("shift", "chain of 2", "chain of 3", "chain of 4")
            for without, broken in [
                ("positive amount", 7),
                ("enough at the source", 5),
                ("room at the sink", 5),
                ("sink's capacity", 3),
            ]
        ),
        ("chain of 3", "capacity inside", 7),
        ("chain of 3", "fully open inside", 2),
        ("chain of 4", "capacity inside", 7),
        ("chain of 4", "fully open inside", 2),
        ("chain of 4 from capacity 0", "enough at the source", 5),
        ("chain of 4 from capacity 0", "room at the sink", 5),
    ],
)
def test_the_proof_fails_without_a_precondition(name, without, broken):
    claim = CLAIMS[name]
    # Z3 lets a division by 0 have any value, which would be a counterexample of no interest.
    defined = z3.And([Y[u] > 0 for u in VERTICES] + [c > 0 for c in L])
    # One counterexample is enough, and it is found much sooner if all clients are served alike.
    alike = [(X[u][v], X[u][0]) for u in VERTICES for v in VERTICES]
    failure = z3.And(defined, z3.Not(z3.And(claim.goals[broken])))
    assert claim.search(failure, without, replacing=alike) == z3.sat
