"""Run ordinary code on Z3 terms, along every path that its comparisons allow."""

import operator
from contextlib import suppress

import numpy as np
import z3

from capcenter import InputError, VerificationError

_LEAST, _MOST = z3.IntVal(-(2**63)), z3.IntVal(2**63 - 1)


class Path:
    """One run. It repeats the given decisions, and then notes the turns that it does not take."""

    current = None

    def __init__(self, assumptions, decisions):
        self.solver = z3.SimpleSolver()
        self.solver.set(rlimit=20_000)  # a turn that is not soon ruled out is taken
        self.solver.add(assumptions)
        self.given, self.taken, self.untaken = decisions, [], []
        self.known = {}  # the conditions decided so far
        self.words = {}  # every term that was held in 64 bits

    def decide(self, condition):
        if condition.get_id() not in self.known:
            self.known[condition.get_id()] = condition, self._choose(condition)
        return self.known[condition.get_id()][1]

    def _choose(self, condition):
        if len(self.taken) < len(self.given):
            choice = self.given[len(self.taken)]
        else:
            choice = self.solver.check(condition) != z3.unsat
            if choice and self.solver.check(z3.Not(condition)) != z3.unsat:
                self.untaken.append([*self.taken, False])
        self.taken.append(choice)
        self.solver.add(condition if choice else z3.Not(condition))
        return choice


def term(value):
    if isinstance(value, Number):
        return value.term
    return value if z3.is_expr(value) else z3.IntVal(int(value))


def _arithmetic(operation):
    def method(self, other):
        if isinstance(other, np.ndarray):
            return NotImplemented
        dtypes = self.held_as, getattr(other, "held_as", None)
        dtype = next((dtype for dtype in (object, np.int64) if dtype in dtypes), None)
        return Number(operation(self.term, term(other)), dtype)

    return method


def _comparison(operation):
    return lambda self, other: Path.current.decide(operation(self.term, term(other)))


class Number:
    """A number of unknown value, alone or in an array of this dtype. Results follow NumPy's."""

    def __init__(self, value, held_as=None):
        self.term, self.held_as = term(value), held_as
        if held_as is np.int64:
            Path.current.words[self.term.get_id()] = self.term

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __bool__(self):
        return self != 0

    def __neg__(self):
        return self * -1

    def __abs__(self):
        return Number(z3.Abs(self.term), self.held_as)

    def __divmod__(self, divisor):
        quotient, rest = z3.FreshInt(), z3.FreshInt()
        Path.current.solver.add(self.term == quotient * divisor + rest, rest >= 0, rest < divisor)
        return Number(quotient), Number(rest)


class _Array(np.ndarray):
    def astype(self, dtype):
        return NumPy().asarray(self, dtype)


class NumPy:
    """NumPy, but an array of unknowns remembers the dtype that was asked for."""

    def __getattr__(self, name):
        return getattr(np, name)

    def asarray(self, numbers, dtype=None):
        if dtype is None:
            return np.asarray(numbers)
        held = [Number(number, dtype) for number in numbers]
        return np.array(held, object).view(_Array)

    def zeros(self, count, dtype):
        return np.zeros(count, dtype).view(_Array)


def kind_of(value):
    """`type`, for the checker's test that a number is whole."""
    if isinstance(value, Number):
        return int if value.term.is_int() else float
    return type(value)


def counterexample(run, assumptions=()):
    """Values for which `run` returns claims that are not all true; `None` if there are none.

    A path on which the checker refuses its input claims nothing. No int64 may overflow.
    """
    pending, accepted = [[]], False
    while pending:
        path = Path.current = Path(list(assumptions), pending.pop())
        claims = []
        with suppress(InputError, VerificationError):
            claims = run()
            accepted = accepted or (claims and path.solver.check() == z3.sat)
        pending += path.untaken
        fits = [z3.And(word >= _LEAST, word <= _MOST) for word in path.words.values()]
        for claim in [*claims, z3.And(fits)]:
            found = _falsify(claim, path.solver.assertions())
            if found is not None:
                return found
    assert accepted, "no path makes a claim, so nothing was proved"
    return None


def _falsify(claim, facts):
    expand = z3.With("simplify", som=True)
    solver = z3.Then(expand, "solve-eqs", expand, "smt").solver()
    solver.set(timeout=300_000)
    solver.add(facts, z3.Not(claim))
    verdict = solver.check()
    assert verdict != z3.unknown, f"Z3 could not decide {claim}"
    return solver.model() if verdict == z3.sat else None
