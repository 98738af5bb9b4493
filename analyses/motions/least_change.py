"""The damped least-norm solution of a few linear conditions on many unknowns.

BLAS would round differently for each number of threads, and one seed would then give different motions.
"""

import numpy as np

from analyses.compiling import kernel
from elements.arrays import Floats

_COLUMNS = 512  # at a time, so that all rows stay in the processor's cache


@kernel(fast_math=True)
def least_change(gradients: np.ndarray, changes: Floats, stiffening: float) -> np.ndarray:
    """The shortest x with `gradients @ x` near `changes`; each condition gives way by the share `stiffening`."""
    gram = _upper_gram(gradients)
    for row in range(len(gram)):
        gram[row, row] *= 1 + stiffening
    weights = _solve_in_place(gram, changes.copy())
    result = np.zeros(gradients.shape[1], np.float32)
    for row in range(len(weights)):
        _add_multiple(result, np.float32(weights[row]), gradients[row])
    return result


@kernel(fast_math=True)
def _upper_gram(rows: np.ndarray) -> Floats:
    gram = np.zeros((len(rows), len(rows)))
    for first in range(0, rows.shape[1], _COLUMNS):
        for row in range(len(rows)):
            left = rows[row, first : first + _COLUMNS]
            for column in range(row, len(rows)):
                gram[row, column] += _dot(left, rows[column, first : first + _COLUMNS])
    return gram


@kernel(fast_math=True)
def _solve_in_place(upper: Floats, loads: Floats) -> Floats:
    """Elimination on the upper triangle of a positive definite matrix, which needs no pivoting."""
    for pivot in range(len(loads)):
        for row in range(pivot + 1, len(loads)):
            factor = upper[pivot, row] / upper[pivot, pivot]
            _add_multiple(upper[row, row:], -factor, upper[pivot, row:])
            loads[row] -= factor * loads[pivot]
    for row in range(len(loads) - 1, -1, -1):
        loads[row] = (loads[row] - _dot(upper[row, row + 1 :], loads[row + 1 :])) / upper[row, row]
    return loads


@kernel(fast_math=True, inline=True)
def _dot(left: np.ndarray, right: np.ndarray) -> float:
    total = left.dtype.type(0)
    for index in range(len(left)):
        total += left[index] * right[index]
    return total


@kernel(fast_math=True, inline=True)
def _add_multiple(values: np.ndarray, factor: float, others: np.ndarray) -> None:
    for index in range(len(values)):
        values[index] += factor * others[index]
