"""Exact solutions of square integer systems, by Dixon's p-adic lifting."""

from collections.abc import Iterator
from fractions import Fraction
from math import isqrt, prod

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import NumericalTrouble


class ExactSystem:
    """A non-singular matrix. Its entries and its order stay below 2²⁰, so int64 suffices."""

    def __init__(self, matrix: Ints) -> None:
        self._matrix = matrix
        # Hadamard's bound on the determinant and on every minor.
        self._largest = prod(isqrt(square) + 1 for square in (matrix**2).sum(axis=1).tolist())
        tried = 1
        for prime in _primes():
            inverse = _inverse_modulo(matrix, prime)
            if inverse is not None:
                self._prime, self._inverse = prime, inverse
                return
            tried *= prime
            if tried > self._largest:
                break
        raise NumericalTrouble("the basis is singular")

    def solve(self, right: Ints, *, transposed: bool = False) -> list[Fraction]:
        matrix = self._matrix.T if transposed else self._matrix
        inverse = self._inverse.T if transposed else self._inverse
        largest = self._largest * (1 + sum(np.abs(right).tolist()))
        lifted, modulus = np.zeros(len(right), dtype=object), 1
        while modulus <= 2 * largest**2:
            checkpoint()
            digits = inverse @ (right % self._prime) % self._prime
            right = (right - matrix @ digits) // self._prime
            lifted += digits.astype(object) * modulus
            modulus *= self._prime
        solution, common = [], 1
        for residue in lifted.tolist():
            scaled = _reconstruct(residue * common % modulus, modulus, largest)
            solution.append(scaled / common)
            common *= scaled.denominator
        return solution


def _primes() -> Iterator[int]:
    return (n for n in range(2**21 - 1, 2, -2) if all(n % d for d in range(3, isqrt(n) + 1, 2)))


def _inverse_modulo(matrix: Ints, prime: int) -> Ints | None:
    size = len(matrix)
    work = np.hstack([matrix % prime, np.eye(size, dtype=np.int64)])
    for column in range(size):
        checkpoint()
        usable = np.flatnonzero(work[column:, column])
        if not len(usable):
            return None
        work[[column, column + usable[0]]] = work[[column + usable[0], column]]
        pivot = work[column] * pow(int(work[column, column]), -1, prime) % prime
        touched = np.flatnonzero(work[:, column])
        work[touched] = (work[touched] - work[touched, column, None] * pivot) % prime
        work[column] = pivot
    return work[:, size:]


def _reconstruct(residue: int, modulus: int, largest: int) -> Fraction:
    """The fraction with a numerator of at most `largest` that has this residue."""
    before, now = (modulus, 0), (residue, 1)
    while now[0] > largest:
        quotient = before[0] // now[0]
        before, now = now, (before[0] - quotient * now[0], before[1] - quotient * now[1])
    return Fraction(*now)
