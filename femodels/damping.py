"""Viscous damping as an engineer asks for it, and the coefficients that give it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isclose
from typing import Literal, get_args

from elements.errors import InputError, require_between, require_count, require_one_of
from femodels.parts import Member, Spring

DampingKind = Literal["mass", "stiffness", "tangent", "rayleigh"]


@dataclass(frozen=True, kw_only=True)
class Damping:
    """`ratio` holds in the first mode under gravity, or for Rayleigh damping in the two `modes`.

    "stiffness" and "rayleigh" use the initial stiffness; "tangent" uses that of the last converged step.
    """

    kind: DampingKind = "stiffness"
    ratio: float = 0.02
    modes: Sequence[int] = (1, 2)

    def __post_init__(self) -> None:
        require_one_of(get_args(DampingKind), kind=self.kind)
        if not 0 <= self.ratio < 1:
            raise InputError(f"{self.ratio:g} is not a damping ratio", "Give a fraction: 0.02 for 2%", "ratio")
        object.__setattr__(self, "modes", tuple(self.modes))
        require_between(2, 2, modes=len(self.modes))
        for mode in self.modes:
            require_count(1, 200, modes=mode)


@dataclass(frozen=True, kw_only=True)
class Coefficients:
    """C = mass M + stiffness K, with K over the damped elements only."""

    mass: float = 0.0
    stiffness: float = 0.0
    tangent: bool = False

    def on(self, element: Member | Spring) -> float:
        """The tangent softens with the element, so only the initial stiffness is cut to its share."""
        return self.stiffness * (element.damping_share > 0 if self.tangent else element.damping_share)


def coefficients(damping: Damping, frequencies: Sequence[float], damped_shares: Sequence[float]) -> Coefficients:
    """For one mode, or two under Rayleigh damping: its circular frequency and the damped share of its stiffness.

    Undamped hinges and P-delta move that share off 1, and it is allowed for so that free decay returns the ratio.
    """
    ratio, first, last = damping.ratio, frequencies[0], frequencies[-1]
    if damping.kind == "mass" or ratio == 0:
        return Coefficients(mass=2 * ratio * first)
    if min(damped_shares) < 0.05:
        cause = "nearly all the model's flexibility is in parts that take no stiffness-proportional damping"
        raise InputError(cause, 'Use kind = "mass", or raise their damping_share', "damping.kind")
    low, high = damped_shares[0] * first**2, damped_shares[-1] * last**2
    if damping.kind != "rayleigh":
        return Coefficients(stiffness=2 * ratio * first / low, tangent=damping.kind == "tangent")
    stiffness = ratio * first / low if isclose(first, last, rel_tol=1e-6) else 2 * ratio * (last - first) / (high - low)
    return Coefficients(mass=2 * ratio * first - stiffness * low, stiffness=stiffness)
