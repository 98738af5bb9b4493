"""The check on an axis of an inelastic spectrum."""

import numpy as np
from numpy.typing import ArrayLike

from analyses.spectra.arguments import MAX_PERIODS
from elements.arrays import Floats
from elements.errors import InputError, require_between


def checked_row(values: ArrayLike, low: float, high: float, key: str) -> Floats:
    """A copy of one number or several, as a row in the order given."""
    try:
        row = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        row = np.empty(0)
    if row.ndim != 1 or not 0 < len(row) <= MAX_PERIODS:
        raise InputError("this is not one row of numbers", f"Give a number, or a list of up to {MAX_PERIODS:,}", key)
    for extreme in (row.min(), row.max()):
        require_between(low, high, **{key: extreme})
    return row
