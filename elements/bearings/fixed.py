"""Bearings that hold the deck, for good or until they give way."""

from dataclasses import dataclass
from typing import Any, Literal, get_args

from elements.bearings.bearing import STEEL_GIVE, RatedBearing, Thresholds, elastoplastic
from elements.errors import require_one_of, require_plausible, require_positive
from elements.hysteresis.laws import Corners
from elements.hysteresis.path import Hysteresis
from elements.hysteresis.rules import Bilinear, Rule
from elements.hysteresis.skeleton import Skeleton
from elements.units import MM

OnceBroken = Literal["capped", "free"]
# A linear spring has no corner to step over, so it can be stiffer than the others.
_FIXED_GIVE = STEEL_GIVE / 10


@dataclass(frozen=True, kw_only=True)
class FixedBearing(RatedBearing):
    """A stiff linear spring. A strength is optional: it judges the force and does not limit it."""

    stiffness: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(stiffness=self.stiffness)

    def _law(self, reaction: float) -> float:
        return self.stiffness or reaction / _FIXED_GIVE

    def _force_thresholds(self, reaction: float) -> Thresholds:
        strength = self._strength(reaction)
        return {"overload": strength} if strength else {}


@dataclass(frozen=True, kw_only=True)
class YieldingBearing(RatedBearing):
    """A fixed bearing that is elastoplastic at its strength."""

    stiffness: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_strength()
        require_positive(stiffness=self.stiffness)

    def _skeleton(self, reaction: float) -> Skeleton:
        return elastoplastic(self._strength(reaction), self.stiffness or reaction / STEEL_GIVE)

    def _law(self, reaction: float) -> Hysteresis:
        return Hysteresis(Bilinear(), self._skeleton(reaction))

    def _deformation_thresholds(self, reaction: float) -> Thresholds:
        return {"yield": self._skeleton(reaction).yield_deformation}


@dataclass(frozen=True, kw_only=True)
class FuseBearing(YieldingBearing):
    """Breaks at its strength. It then slides at that force, or loses it all over a further `release_travel`."""

    once_broken: OnceBroken = "capped"
    release_travel: float = 5 * MM

    def __post_init__(self) -> None:
        super().__post_init__()
        require_one_of(get_args(OnceBroken), once_broken=self.once_broken)
        require_plausible(0.1, 500, MM, "mm", release_travel=self.release_travel)

    def _law(self, reaction: float) -> Hysteresis:
        rule = Bilinear() if self.once_broken == "capped" else Release(self.release_travel)
        return Hysteresis(rule, self._skeleton(reaction))

    def _deformation_thresholds(self, reaction: float) -> Thresholds:
        return {"breakage": self._skeleton(reaction).yield_deformation}


@dataclass(frozen=True)
class Release(Rule):
    """The force falls to zero over `travel` past yield. Part way down, it follows the secant in both directions."""

    travel: float
    max_corners = 2

    def turn(
        self, skeleton: Skeleton, memory: dict[str, Any], deformation: float, force: float, direction: int
    ) -> Corners:
        reach = memory["reach"] = max(memory.get("reach", skeleton.yield_deformation), abs(deformation))
        end = skeleton.yield_deformation + self.travel
        left = skeleton.yield_force * (end - reach) / self.travel
        corners = [(reach, left), (end, 0.0)] if left > 0 else []
        return [(direction * x, direction * y) for x, y in (*corners, (2 * max(reach, end), 0.0))]
