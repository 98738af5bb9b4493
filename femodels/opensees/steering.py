"""Runs any piecewise-linear rule in stock OpenSees.

OpenSees holds the path ahead as a nonlinear elastic polyline, f(d) = K0 (d + shift) + sum of dK min(0, d - corner),
and it is rewritten whenever the spring turns round. The initial tangent stays K0 throughout.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from elements.errors import InputError
from elements.hysteresis.laws import Corners
from elements.hysteresis.path import Hysteresis, Path

# The last corner lies this many times further out than the spring has been. Further still would cost precision.
_FAR = 1e3
# Less than this share of the cracking deformation is round-off, not a reversal.
_NOISE = 1e-9


@dataclass(frozen=True)
class Steered:
    """Where a steered material is: in a spring, or at `station` (from 1) of a member.

    Its parameters run from `first_parameter`: the shift, then each corner's place and change of slope.
    """

    hysteresis: Hysteresis
    element: int
    station: int | None
    first_parameter: int


def resting_corners(hysteresis: Hysteresis) -> Corners:
    """The path both ways from rest, so that the first motion needs no steering."""
    backward, forward = (Path(hysteresis).corners_toward(direction, {}) for direction in (-1, 1))
    return backward[:0:-1] + forward


def resting_polyline(hysteresis: Hysteresis) -> list[float]:
    corners = resting_corners(hysteresis)
    return polyline(corners, hysteresis, max(hysteresis.rule.max_corners, len(_kinks(corners)[0])), 0.0)


def polyline(corners: Corners, hysteresis: Hysteresis, slots: int, reach: float) -> list[float]:
    """The parameters' values for corners in rising order."""
    skeleton = hysteresis.skeleton
    stiffness = skeleton.initial_stiffness
    kinks, last_slope = _kinks(corners)
    if len(kinks) > slots:
        cause = f"{type(hysteresis.rule).__name__} gave a path with {len(kinks)} corners, and has room for {slots}"
        raise InputError(cause, "Raise its max_corners", "rule")
    x, y = corners[-1]
    far = _FAR * max(reach, skeleton.yield_deformation, abs(x), abs(corners[0][0]))
    values = [(y + last_slope * (far - x)) / stiffness - far, -far, last_slope - stiffness]
    for place, change in kinks:
        values += -place, change
    return values + [0.0] * (2 * (slots - len(kinks)))


def _kinks(corners: Corners) -> tuple[Corners, float]:
    """Each place where the slope changes, with the slope on its left less that on its right; and the last slope."""
    slopes = [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(corners)]
    kinks = [
        (corner[0], left - right)
        for corner, (left, right) in zip(corners[1:], pairwise(slopes), strict=False)
        if abs(left - right) > 1e-9 * (abs(left) + abs(right))
    ]
    return kinks, slopes[-1]


class Steersman:
    """Follows one steered material from step to step."""

    def __init__(self, steered: Steered, write: Callable[[int, float], object]) -> None:
        self._steered, self._write = steered, write
        self._path = Path(steered.hysteresis)
        self._values = resting_polyline(steered.hysteresis)
        self._noise = _NOISE * steered.hysteresis.skeleton.crack[0]
        self._safe = -self._values[1] / 10

    def steer(self, deformation: float) -> None:
        """Call after each converged step. A reversal is seen a step late, but the rule turns at the true peak."""
        path = self._path
        advance = (deformation - path.deformation) * path.direction
        if advance > 0:
            path.deformation = deformation
            if deformation > self._safe:
                self._rewrite()
        elif abs(deformation - path.deformation) > self._noise:
            path.move_to(deformation)
            self._rewrite()

    def _rewrite(self) -> None:
        path, held = self._path, self._values
        values = polyline(path.corners[:: path.direction], path.hysteresis, (len(held) - 3) // 2, abs(path.deformation))
        for offset, (new, old) in enumerate(zip(values, held, strict=True)):
            if new != old:
                self._write(self._steered.first_parameter + offset, new)
        self._values, self._safe = values, -values[1] / 10
