"""Bearings that lengthen the period."""

from dataclasses import dataclass

from elements.bearings.bearing import Bearing, Thresholds
from elements.errors import InputError, require_plausible, require_positive
from elements.hysteresis.path import Hysteresis
from elements.hysteresis.rules import Bilinear
from elements.hysteresis.skeleton import Skeleton
from elements.units import MM, MPA


@dataclass(frozen=True, kw_only=True)
class Isolator(Bearing):
    """Bilinear. `characteristic_strength` is the force at which its loop crosses zero deformation."""

    characteristic_strength: float
    stiffness: float
    post_yield_stiffness: float

    def __post_init__(self) -> None:
        require_positive(
            characteristic_strength=self.characteristic_strength,
            stiffness=self.stiffness,
            post_yield_stiffness=self.post_yield_stiffness,
        )
        if self.post_yield_stiffness > 0.999 * self.stiffness:
            raise InputError("the isolator does not soften", "Give a value below stiffness", "post_yield_stiffness")

    @property
    def damping_share(self) -> float:
        """Damping on the initial stiffness would go on resisting after the isolator has yielded."""
        return self.post_yield_stiffness / self.stiffness

    @property
    def yield_deformation(self) -> float:
        return self.characteristic_strength / (self.stiffness - self.post_yield_stiffness)

    def _law(self, reaction: float) -> Hysteresis:
        skeleton = Skeleton(
            yield_deformation=self.yield_deformation,
            yield_force=self.stiffness * self.yield_deformation,
            post_yield_stiffness=self.post_yield_stiffness,
        )
        return Hysteresis(Bilinear(), skeleton)

    def _deformation_thresholds(self, reaction: float) -> Thresholds:
        return {"yield": self.yield_deformation}


@dataclass(frozen=True, kw_only=True)
class RubberBearing(Bearing):
    """Linear. Give its `stiffness`, or the `area` of all the pads and the `thickness` of the rubber in one."""

    stiffness: float | None = None
    area: float | None = None
    thickness: float | None = None
    shear_modulus: float = 1 * MPA

    def __post_init__(self) -> None:
        require_positive(stiffness=self.stiffness, area=self.area)
        require_plausible(1, 2000, MM, "mm", thickness=self.thickness)
        require_plausible(0.1, 10, MPA, "MPa", shear_modulus=self.shear_modulus)
        if not (self.stiffness is None) == (self.area is not None) == (self.thickness is not None):
            cause = "the stiffness is missing or given twice"
            raise InputError(cause, "Give stiffness alone, or both area and thickness", "stiffness")

    @property
    def damping_share(self) -> float:
        return 1.0

    def _law(self, reaction: float) -> float | None:
        return self.shear_modulus * self.area / self.thickness if self.area and self.thickness else self.stiffness
