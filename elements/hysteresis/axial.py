"""Rules for concrete and steel along a column's axis. Stretching is positive."""

from dataclasses import dataclass
from typing import Any

from elements.errors import require_between, require_positive
from elements.hysteresis.rules import Rule
from elements.hysteresis.skeleton import Skeleton

_SUDDEN = 1e-6  # of the deformation at rupture


@dataclass(frozen=True, kw_only=True)
class CrackingConcrete(Rule):
    """Elastoplastic in compression, by the skeleton's negative side. In tension it softens on a line from the
    skeleton's yield point to nothing at `open_deformation`, unloads along the secant, and bears again once closed.
    """

    open_deformation: float

    def __post_init__(self) -> None:
        require_positive(open_deformation=self.open_deformation)

    def turn(
        self, skeleton: Skeleton, memory: dict[str, Any], deformation: float, force: float, direction: int
    ) -> list[tuple[float, float]]:
        peak, strength, crushing = skeleton.yield_deformation, skeleton.yield_force, skeleton.side(-1)
        end = self.open_deformation
        closed = memory["closed"] = min(memory.get("closed", 0.0), deformation + crushing.yield_deformation)
        widest = memory["widest"] = max(memory.get("widest", peak), deformation - closed)
        if direction < 0:
            flat = closed - crushing.yield_deformation
            return [(closed, 0.0), (flat, -crushing.yield_force), (2 * flat, -crushing.yield_force)]
        left = strength * max(end - widest, 0) / (end - peak)
        return [(closed, 0.0), (closed + widest, left), (closed + end, 0.0), (closed + 2 * max(widest, end), 0.0)]


@dataclass(frozen=True, kw_only=True)
class RupturingSteel(Rule):
    """Bilinear with kinematic hardening, until it is stretched to `rupture_deformation`; then it carries nothing."""

    trilinear = False
    rupture_deformation: float

    def __post_init__(self) -> None:
        require_between(1e-12, 1e3, rupture_deformation=self.rupture_deformation)

    def turn(
        self, skeleton: Skeleton, memory: dict[str, Any], deformation: float, force: float, direction: int
    ) -> list[tuple[float, float]]:
        end, stiffness, slope = self.rupture_deformation, skeleton.initial_stiffness, skeleton.post_yield_stiffness
        memory["broken"] = memory.get("broken") or deformation > end
        if memory["broken"]:
            return [(deformation + direction * end * share, 0.0) for share in (_SUDDEN, 1)]
        offset = direction * (skeleton.yield_force - slope * skeleton.yield_deformation)
        knee = (offset - force + stiffness * deformation) / (stiffness - slope)
        if direction < 0:
            return [(place, offset + slope * place) for place in (knee, knee - end)]
        last = min(force + stiffness * (end - deformation), offset + slope * end)
        bend = [(knee, offset + slope * knee)] if knee < end else []
        return [*bend, (end, last), (end * (1 + _SUDDEN), 0.0), (2 * end, 0.0)]
