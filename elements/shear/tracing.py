"""Follow a compression field as its principal tensile strain grows."""

from collections.abc import Callable
from math import pi
from typing import NamedTuple

import numpy as np

from elements.arrays import Floats
from elements.shear.cracked import Field
from elements.shear.roots import rising_root

LARGEST_STRAIN = 0.05
BALANCE = 1e-9  # the residual stress that counts as none, over the concrete's strength
_ANGLES = np.linspace(1e-3, pi / 2 - 1e-3, 19)
_POINTS = 64
_REFINEMENTS = 2
_POINTS_PER_REFINEMENT = 20


class Trace(NamedTuple):
    """States in equilibrium, and the first beyond them that is not, unless the largest strain was reached."""

    field: Field
    beyond: Field | None


def solve_angle(excess_x: Callable[[Floats, Floats], Floats], strains: Floats) -> Floats:
    """The steepest angle at which the excess compression along x, a function of strains and angles, falls to zero.

    Cracks start steep and flatten as they open, so a second and flatter root is not on the path.
    """
    excess = excess_x(np.repeat(strains, len(_ANGLES)), np.tile(_ANGLES, len(strains))).reshape(len(strains), -1)
    last = ((excess[:, :-1] > 0) * np.arange(len(_ANGLES) - 1)).max(axis=1)
    return rising_root(lambda angles: -excess_x(strains, angles), _ANGLES[last], _ANGLES[last + 1])


def trace(solve: Callable[[Floats], tuple[Field, Floats]], cracking_strain: float, yield_strain: float) -> Trace | None:
    """`solve` gives the fields at some strains, and 1 for each in equilibrium. None means that none is.

    Points are added round the peak, the yield of the bars along y and the end.
    """
    uncracked = cracking_strain * np.array([0.01, 0.1, 0.25, 0.5, 0.75, 1])
    strains = np.concatenate([uncracked, np.geomspace(1.001 * cracking_strain, LARGEST_STRAIN, _POINTS)])
    rows = np.empty((len(Field._fields) + 1, 0))
    for _ in range(_REFINEMENTS + 1):
        field, balanced = solve(strains)
        rows = np.hstack([rows, [*field, balanced]])
        rows = rows[:, np.unique(rows[0], return_index=True)[1]]
        if not rows[-1].any():
            return None
        start, stop = _first_run(rows[-1] > 0)
        path = Field(*rows[:-1, start:stop])
        peak = start + int(path.shear_stress.argmax())
        yielded = start + np.flatnonzero(path.strain_y >= yield_strain)[:1]
        ends = [index for index in {peak, peak + 1, stop, *yielded} if 0 < index < rows.shape[1]]
        strains = np.linspace(rows[0, np.subtract(ends, 1)], rows[0, ends], _POINTS_PER_REFINEMENT)[1:-1].ravel()
    return Trace(path, Field(*rows[:-1, stop : stop + 1]) if stop < rows.shape[1] else None)


def _first_run(flags: np.ndarray) -> tuple[int, int]:
    start = int(flags.argmax())
    return start, start + int(np.append(flags[start:], False).argmin())
