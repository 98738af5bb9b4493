"""The indices of section 2.3 of the Kobe report, "Estimating mechanisms of damage and failure"."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf, pi, sqrt
from typing import Literal

from analyses.capacity.failure import FailureMode, first_failure, shear_strengths
from elements.bearings import FixedBearing
from elements.errors import InputError, require_between, require_one_of, warn
from elements.shear.formulas import SHEAR_METHODS, USUAL_CONSTANTS, MotionType, ShearConstants, ShearMethod
from elements.units import GAL, GRAVITY, KN
from femodels.builders.pier import Pier

Zone = Literal["A", "B", "C", "D"]
DESIGN_ACCELERATION = 200 * GAL
ALPHA_SU_LIMIT = 400 * GAL
ALPHA_MU_LIMIT = 800 * GAL
SAFE_STRENGTH_RATIO = 1.5
_OVERSTRENGTH = 1.2


@dataclass(frozen=True, kw_only=True)
class Screening:
    """Forces are lateral ones at the pier's height, each for its weakest section. The alphas are in m/s2.

    `strength_ratio` is the report's lambda, and `probable_strength_ratio` is lambda with Mu raised by 20%.
    `shear_strength` is its Su.
    """

    yield_force: float
    ultimate_force: float
    shear_strength: float
    yield_displacement: float
    ultimate_displacement: float
    equivalent_period: float
    strength_ratio: float
    probable_strength_ratio: float
    alpha_su: float
    alpha_my: float
    failure_mode: FailureMode
    failure_height: float
    failure_force: float

    @property
    def ultimate_ductility(self) -> float:
        """What bending would allow, if shear did not come first."""
        return self.ultimate_displacement / self.yield_displacement

    @property
    def alpha_mu(self) -> float:
        return self.alpha_my * sqrt(2 * self.ultimate_ductility - 1)

    @property
    def beta_su(self) -> float:
        return self.alpha_su / DESIGN_ACCELERATION

    @property
    def beta_my(self) -> float:
        return self.alpha_my / DESIGN_ACCELERATION

    @property
    def beta_mu(self) -> float:
        return self.alpha_mu / DESIGN_ACCELERATION

    @property
    def zone(self) -> Zone:
        """B is strong in both ways, A weak in bending, D weak in shear, and C weak in both."""
        if self.alpha_su > ALPHA_SU_LIMIT:
            return "B" if self.alpha_mu > ALPHA_MU_LIMIT else "A"
        return "D" if self.alpha_mu > ALPHA_MU_LIMIT else "C"

    @property
    def retrofit_group(self) -> int:
        """From 1, the most urgent, to 4."""
        if self.alpha_su <= ALPHA_SU_LIMIT:
            return 1 if self.probable_strength_ratio < 1 else 2
        return 3 if self.zone == "A" or self.strength_ratio < SAFE_STRENGTH_RATIO else 4


def screen_pier(
    pier: Pier,
    *,
    shear_method: ShearMethod | None = None,
    index_method: ShearMethod = "jra-1990",
    motion_type: MotionType = "II",
    eccentric_moment: float = 0.0,
    constants: ShearConstants = USUAL_CONSTANTS,
) -> Screening:
    """`shear_method`, or the pier's own, decides the failure mode.

    `index_method` gives Su; the report drew its limits with the default.

    `eccentric_moment` is the dead load's M0. It lowers the flexural forces and indices, and leaves the mode alone.
    """
    shear_method = shear_method or pier.shear_method
    require_one_of(SHEAR_METHODS, shear_method=shear_method, index_method=index_method)
    require_between(0, inf, eccentric_moment=eccentric_moment)
    cantilever = pier.cantilever
    curves = [segment.curve for segment in cantilever.segments]
    arms = [pier.height - segment.bottom for segment in cantilever.segments]
    weakest = min(min(curve.first_yield.moment, curve.ultimate.moment) for curve in curves)
    if eccentric_moment >= weakest:
        cause = f"the pier yields under its dead load alone, at {weakest / KN:,.0f} kN m"
        raise InputError(cause, "Check the moment and its unit", "eccentric_moment")

    def forces(moments: Iterable[float]) -> list[float]:
        return [(moment - eccentric_moment) / arm for moment, arm in zip(moments, arms, strict=True)]

    yielding = forces(curve.first_yield.moment for curve in curves)
    ultimate = min(forces(curve.ultimate.moment for curve in curves))
    shears = [shear.total for shear in shear_strengths(pier, index_method, motion_type, constants)]
    weights = [pier.swaying_weight(segment.bottom) for segment in cantilever.segments]
    carried = pier.swaying_weight(pier.column_height)
    if pier.bearing and not isinstance(pier.bearing, FixedBearing):
        warn("the indices and the static check take the bearing as fixed")
    largest = [curve.largest_moment for curve in curves]
    failure = first_failure(pier, largest, shear_strengths(pier, shear_method, motion_type, constants))
    return Screening(
        yield_force=min(yielding),
        ultimate_force=ultimate,
        shear_strength=min(shears),
        yield_displacement=cantilever.skeleton.yield_deformation,
        ultimate_displacement=cantilever.ultimate_displacement,
        equivalent_period=2 * pi * sqrt(pier.oscillator_mass / cantilever.skeleton.yield_stiffness),
        strength_ratio=min(shears) / ultimate,
        probable_strength_ratio=min(shears) / min(forces(_OVERSTRENGTH * curve.ultimate.moment for curve in curves)),
        alpha_su=GRAVITY * min(shear / weight for shear, weight in zip(shears, weights, strict=True)),
        alpha_my=GRAVITY * min(2 * force / (carried + weight) for force, weight in zip(yielding, weights, strict=True)),
        failure_mode=failure.mode,
        failure_height=failure.height,
        failure_force=failure.force,
    )


def retrofit_ranks(screenings: Iterable[Screening]) -> list[int]:
    """A rank for each pier in the order given, with 1 the first to retrofit. Equal piers share a rank.

    Piers go by `retrofit_group`, and within one by lambda times alpha_su.
    """
    keys = [(each.retrofit_group, each.strength_ratio * each.alpha_su) for each in screenings]
    ordered = sorted(keys)
    return [bisect_left(ordered, key) + 1 for key in keys]
