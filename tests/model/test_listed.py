from math import inf

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from capcenter.model.distances.listed import ListedSpace
from capcenter.model.distances.space import MatrixSpace

shapes = st.tuples(st.integers(1, 4), st.integers(1, 4))


@given(arrays(float, shapes, elements=st.sampled_from([0, 1, 2.5, inf])), st.booleans())
def test_a_list_agrees_with_its_matrix(matrix, mirrored):
    is_square = matrix.shape[0] == matrix.shape[1]
    if is_square and mirrored:
        matrix = np.minimum(matrix, matrix.T)
        np.fill_diagonal(matrix, 0)
    rows, columns = np.nonzero(matrix < inf)
    listed = ListedSpace(matrix.shape, rows, columns, matrix[rows, columns], is_square)
    dense = MatrixSpace(matrix, same_points=is_square)
    clients, sites = (np.arange(count)[::-1] for count in matrix.shape)
    assert (listed.layout, listed.complete) == (dense.layout, dense.complete)
    assert np.array_equal(listed.table(clients, sites), dense.table(clients, sites))
    assert np.array_equal(listed.pairs(clients[:, None], sites), matrix[::-1, ::-1])
