"""The rules of friction beside a stopper. The skeleton is the friction's own."""

from dataclasses import dataclass
from typing import Any

from elements.hysteresis.laws import Corners
from elements.hysteresis.rules import Rule
from elements.hysteresis.skeleton import Skeleton


@dataclass(frozen=True)
class Stopper(Rule):
    travel: float
    stiffness: float
    max_corners = 3

    def turn(
        self, skeleton: Skeleton, memory: dict[str, Any], deformation: float, force: float, direction: int
    ) -> Corners:
        corners = self._ahead(skeleton, memory, direction * deformation, direction * force)
        return [(direction * x, direction * y) for x, y in corners]

    def _ahead(self, skeleton: Skeleton, memory: dict[str, Any], x: float, y: float) -> Corners:
        """Mirrored, so that the motion is toward positive x."""
        limit, sticking = skeleton.yield_force, skeleton.initial_stiffness
        slip = x + (limit - y + self._push(x)) / sticking
        places = sorted([slip, -self.travel, self.travel, max(slip, x, self.travel) + self.travel])
        return [(place, limit - sticking * max(slip - place, 0) + self._push(place)) for place in places]

    def _push(self, x: float) -> float:
        return self.stiffness * (max(x - self.travel, 0) + min(x + self.travel, 0))


@dataclass(frozen=True)
class BreakingStopper(Stopper):
    """Once broken it has the stopper's stiffness, with no limit if it `locks` and up to `strength` if not."""

    strength: float
    locks: bool
    max_corners = 4

    def breaking_deformation(self, skeleton: Skeleton) -> float:
        """Friction is always sliding at a new peak, so the past does not matter."""
        return self.travel + (self.strength - skeleton.yield_force) / self.stiffness

    def _ahead(self, skeleton: Skeleton, memory: dict[str, Any], x: float, y: float) -> Corners:
        breakage = self.breaking_deformation(skeleton)
        memory["broken"] = memory.get("broken") or abs(x) >= breakage
        if memory["broken"]:
            return self._broken(x, y)
        intact = [corner for corner in super()._ahead(skeleton, memory, x, y) if corner[0] < breakage]
        return [*intact, (breakage, self.strength), self._broken(breakage, self.strength)[-1]]

    def _broken(self, x: float, y: float) -> Corners:
        if self.locks:
            return [(x + self.travel, y + self.stiffness * self.travel)]
        slip = x + (self.strength - y) / self.stiffness
        return [(slip, self.strength), (slip + self.travel, self.strength)]
