"""The Japan Road Association's 1996 check of lateral capacity. It was not checked against the standard."""

from dataclasses import dataclass, replace
from math import pi, sqrt
from typing import Literal, get_args

from analyses.capacity.failure import FailureMode, first_failure, shear_strengths
from elements.bending import MomentCurvature, Point
from elements.errors import require_between, require_one_of, require_positive
from elements.shear.formulas import USUAL_CONSTANTS, MotionType, ShearConstants
from elements.soil import Ground
from femodels.builders.pier import Pier

BridgeClass = Literal["A", "B"]
_SAFETY_FACTORS = {("A", "I"): 2.4, ("A", "II"): 1.2, ("B", "I"): 3.0, ("B", "II"): 1.5}
# The factor of the rising branch, the plateau, and the factor of the falling branch.
_COEFFICIENTS = {
    "I": {"I": (0.0, 0.7, 0.876), "II": (1.51, 0.85, 1.16), "III": (1.51, 1.0, 1.59)},
    "II": {"I": (4.46, 2.0, 1.24), "II": (3.22, 1.75, 2.23), "III": (2.38, 1.5, 2.57)},
}
_TYPE_I_FLOOR = 0.7
_LEAST_COEFFICIENT = 0.4


@dataclass(frozen=True, kw_only=True)
class StaticCheck:
    """In the standard's symbols, `capacity` is Pa, `seismic_coefficient` khc and `equivalent_coefficient` khe.

    The displacements are those of its bilinear pier. Class A has no `allowable_residual_displacement`.
    """

    failure_mode: FailureMode
    capacity: float
    yield_displacement: float
    ultimate_displacement: float
    allowable_ductility: float
    period: float
    weight: float
    seismic_coefficient: float
    equivalent_coefficient: float
    response_ductility: float
    residual_displacement: float
    allowable_residual_displacement: float | None

    @property
    def demand(self) -> float:
        return self.equivalent_coefficient * self.weight

    @property
    def strength_passes(self) -> bool:
        return self.demand <= self.capacity

    @property
    def residual_passes(self) -> bool:
        limit = self.allowable_residual_displacement
        return limit is None or self.residual_displacement <= limit

    @property
    def passes(self) -> bool:
        return self.strength_passes and self.residual_passes


def static_check(
    pier: Pier,
    *,
    ground: Ground = "II",
    motion_type: MotionType = "II",
    bridge_class: BridgeClass = "B",
    zone_factor: float = 1.0,
    standard_coefficient: float | None = None,
    safety_factor: float | None = None,
    residual_factor: float = 0.6,
    allowable_residual_drift: float = 0.01,
    constants: ShearConstants = USUAL_CONSTANTS,
) -> StaticCheck:
    """Class B is the important bridges. `standard_coefficient` replaces khc0, and `safety_factor` that on ductility."""
    require_one_of(get_args(Ground), ground=ground)
    require_one_of(get_args(MotionType), motion_type=motion_type)
    require_one_of(get_args(BridgeClass), bridge_class=bridge_class)
    require_between(0.1, 2, zone_factor=zone_factor)
    require_between(1, 10, safety_factor=safety_factor)
    require_positive(standard_coefficient=standard_coefficient, residual_factor=residual_factor)
    require_positive(allowable_residual_drift=allowable_residual_drift)
    pier = _as_the_standard_takes_it(pier)
    ultimates = [_ultimate(segment.curve, motion_type) for segment in pier.cantilever.segments]
    shears = shear_strengths(pier, "jra-1996", motion_type, constants)
    failure = first_failure(pier, [point.moment for point in ultimates], shears)
    yielded, ultimate = _displacements(pier, ultimates)
    safety_factor = safety_factor or _SAFETY_FACTORS[bridge_class, motion_type]
    ductility = 1 + (ultimate - yielded) / (safety_factor * yielded) if failure.mode == "flexure" else 1.0
    carried = pier.swaying_weight(pier.column_height)
    weight = carried + (1.0 if failure.mode == "shear" else 0.5) * (pier.swaying_weight(0) - carried)
    period = _period(pier)
    coefficient = zone_factor * (standard_coefficient or _standard_coefficient(period, ground, motion_type))
    elastic_ratio = coefficient * weight / failure.force
    response = (elastic_ratio**2 + 1) / 2 if elastic_ratio > 1 else elastic_ratio
    return StaticCheck(
        failure_mode=failure.mode,
        capacity=failure.force,
        yield_displacement=yielded,
        ultimate_displacement=ultimate,
        allowable_ductility=ductility,
        period=period,
        weight=weight,
        seismic_coefficient=coefficient,
        equivalent_coefficient=max(coefficient / sqrt(2 * ductility - 1), _LEAST_COEFFICIENT * zone_factor),
        response_ductility=response,
        residual_displacement=residual_factor * max(response - 1, 0) * yielded,
        allowable_residual_displacement=allowable_residual_drift * pier.height if bridge_class == "B" else None,
    )


def _as_the_standard_takes_it(pier: Pier) -> Pier:
    """Bars that neither harden nor pull out, in concrete confined as Hoshikuma et al. have it."""
    section = replace(
        pier.cantilever.segments[0].curve.section,
        bars=[
            replace(bars, ultimate_strength=bars.strength)
            for bars in pier.cantilever.segments[0].curve.section.bar_layers
        ],
        confinement="hoshikuma" if pier.cantilever.segments[0].curve.section.is_confined else "none",
    )
    return replace(pier, section=section, pull_out=False, yield_point="first-yield")


def _ultimate(curve: MomentCurvature, motion_type: MotionType) -> Point:
    """The many cycles of a type I motion leave the core nothing beyond its peak."""
    return curve.at_compression_bars(curve.section.core_concrete.peak_strain) if motion_type == "I" else curve.ultimate


def _displacements(pier: Pier, ultimates: list[Point]) -> tuple[float, float]:
    """Yield lies on the secant through first yield, at the ultimate force."""
    cantilever = pier.cantilever
    pairs = zip(cantilever.segments, ultimates, strict=True)
    segment, ultimate = min(pairs, key=lambda pair: pair[1].moment / (pier.height - pair[0].bottom))
    arm, first = pier.height - segment.bottom, segment.curve.first_yield
    yielded = ultimate.moment / arm / cantilever.skeleton.yield_stiffness
    plastic_curvature = max(ultimate.curvature - first.curvature * ultimate.moment / first.moment, 0)
    length = min(cantilever.hinge_length, arm)
    return yielded, yielded + plastic_curvature * length * (arm - length / 2)


def _period(pier: Pier) -> float:
    """From the secant to yield, in series with the soil."""
    flexibility, soil = 1 / pier.cantilever.skeleton.yield_stiffness, pier.soil
    if soil and soil.sway:
        flexibility += 1 / soil.sway
    if soil and soil.rocking:
        flexibility += (pier.height + (pier.footing.thickness if pier.footing else 0.0)) ** 2 / soil.rocking
    return 2 * pi * sqrt(pier.oscillator_mass * flexibility)


def _standard_coefficient(period: float, ground: Ground, motion_type: MotionType) -> float:
    rising, plateau, falling = _COEFFICIENTS[motion_type][ground]
    if motion_type == "I":
        return min(max(rising * period ** (1 / 3), _TYPE_I_FLOOR), plateau, falling * period ** (-2 / 3))
    return min(rising * period ** (2 / 3), plateau, falling * period ** (-4 / 3))
