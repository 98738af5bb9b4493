"""The array type used in annotations, and an array's peak."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def peak(values: Floats) -> float:
    """The largest size, of either sign."""
    return float(np.abs(values).max())
