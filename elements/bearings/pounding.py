"""Contact across a joint."""

from dataclasses import dataclass
from typing import Any

from elements.errors import require_plausible, require_positive
from elements.hysteresis.laws import Corners
from elements.hysteresis.path import Hysteresis
from elements.hysteresis.rules import Rule
from elements.hysteresis.skeleton import Skeleton
from elements.units import CM, MM

# A gap has no yield point. This only sets the scale of its polyline.
_SCALE = 1 * CM


@dataclass(frozen=True)
class Contact(Rule):
    width: float
    max_corners = 1

    def turn(
        self, skeleton: Skeleton, memory: dict[str, Any], deformation: float, force: float, direction: int
    ) -> Corners:
        beyond = direction * (max(direction * deformation, self.width) + _SCALE)
        return [(-self.width, 0.0), (beyond, skeleton.initial_stiffness * min(beyond + self.width, 0))]


def pounding_law(gap: float, stiffness: float) -> Hysteresis:
    """Elastic once the spring has shortened by `gap`, and slack otherwise.

    Start the spring on the left of the joint, end it on the right, and give it `damping_share=0`.
    """
    require_plausible(0, 5000, MM, "mm", gap=gap)
    require_positive(stiffness=stiffness)
    return Hysteresis(Contact(gap), Skeleton(yield_deformation=_SCALE, yield_force=stiffness * _SCALE))
