import numpy as np
import pytest

from capcenter.model.errors import NumericalTrouble
from capcenter.relaxation.linear import ExactSystem


@pytest.mark.parametrize("size", [0, 1, 2, 7, 40])
def test_solutions_are_exact(size):
    random = np.random.default_rng(size)
    matrix = random.integers(0, 500, (size, size)) + np.eye(size, dtype=int)
    right = random.integers(-1000, 1000, size)
    system = ExactSystem(matrix)
    for transposed, used in ((False, matrix), (True, matrix.T)):
        solution = np.array(system.solve(right, transposed=transposed), dtype=object)
        assert (used.astype(object) @ solution).tolist() == right.tolist()


def test_a_determinant_that_the_first_prime_divides():
    prime = 2_097_143
    matrix = np.array([[1449, 2458], [1, 1449]])
    assert prime == 1449 * 1449 - 2458
    assert ExactSystem(matrix).solve(matrix @ [3, -2]) == [3, -2]


def test_a_singular_matrix_is_reported():
    with pytest.raises(NumericalTrouble, match="singular"):
        ExactSystem(np.array([[1, 2], [2, 4]]))
