"""Design spectra. The formulas of the standards are second-hand, and were not checked against the standards."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from analyses.spectra.arguments import checked_damping, checked_periods
from elements.arrays import Floats
from elements.errors import InputError, require_one_of, require_positive
from elements.shear.formulas import MotionType
from elements.soil import Ground
from elements.units import GAL, GRAVITY

# In gal and seconds: factor of the rising branch, its end, the plateau, its end, factor of the falling branch.
_TYPE_I_1996 = {"I": (700, 0, 700, 1.4, 980), "II": (1505, 0.18, 850, 1.6, 1360), "III": (1511, 0.29, 1000, 2, 2000)}
_TYPE_I_2012 = {
    "I": (2579, 0.16, 1400, 0.6, 840),
    "II": (2153, 0.22, 1300, 0.9, 1170),
    "III": (1719, 0.34, 1200, 1.4, 1680),
}
_TYPE_II = {"I": (4463, 0.3, 2000, 0.7, 1104), "II": (3224, 0.4, 1750, 1.2, 2371), "III": (2381, 0.5, 1500, 1.5, 2948)}
_FLOOR_1996 = 700
_BUILDING_CORNER_PERIODS = {"I": 0.4, "II": 0.6, "III": 0.8}


class DesignSpectrum(Protocol):
    """What a motion can be matched to."""

    @property
    def name(self) -> str: ...

    @property
    def damping(self) -> float: ...

    def acceleration(self, periods: ArrayLike) -> Floats:
        """In m/s2."""
        ...


@dataclass(frozen=True, kw_only=True)
class JapanRoadSpectrum:
    """Level 2 of the Japan Road Association: type I is plate-boundary, type II inland and alike in both editions."""

    motion_type: MotionType
    ground: Ground
    edition: Literal[1996, 2012] = 2012
    zone_factor: float = 1.0
    damping: float = 0.05

    def __post_init__(self) -> None:
        require_one_of(("I", "II"), motion_type=self.motion_type)
        require_one_of(_TYPE_II, ground=self.ground)
        require_one_of((1996, 2012), edition=self.edition)
        require_positive(zone_factor=self.zone_factor)
        checked_damping(self.damping)

    @property
    def name(self) -> str:
        return f"JRA {self.edition} Level 2 type {self.motion_type}, ground {self.ground}"

    @property
    def damping_factor(self) -> float:
        return 1.5 / (40 * self.damping + 1) + 0.5

    def acceleration(self, periods: ArrayLike) -> Floats:
        values = checked_periods(periods)
        curves, rise, fall, floor = _TYPE_II, 2 / 3, 5 / 3, 0
        if self.motion_type == "I":
            curves, floor = (_TYPE_I_1996, _FLOOR_1996) if self.edition == 1996 else (_TYPE_I_2012, 0)
            rise, fall = 1 / 3, 1
        rising, start, plateau, end, falling = curves[self.ground]
        branches = [np.maximum(rising * values**rise, floor), falling / np.maximum(values, end) ** fall]
        standard = np.select([values < start, values > end], branches, plateau)
        return standard * (GAL * self.zone_factor * self.damping_factor)


@dataclass(frozen=True, kw_only=True)
class BuildingLawSpectrum:
    """Z Rt C0 g of Japan's Building Standard Law. C0 is 1 for the ultimate check, and 0.2 for allowable stress."""

    ground: Ground
    zone_factor: float = 1.0
    base_shear_coefficient: float = 1.0

    def __post_init__(self) -> None:
        require_one_of(_BUILDING_CORNER_PERIODS, ground=self.ground)
        require_positive(zone_factor=self.zone_factor, base_shear_coefficient=self.base_shear_coefficient)

    @property
    def name(self) -> str:
        return f"Building Standard Law, ground {self.ground}"

    @property
    def damping(self) -> float:
        """The law names none; 5% is the usual reading."""
        return 0.05

    def vibration_factor(self, periods: ArrayLike) -> Floats:
        """Rt."""
        ratio = np.maximum(checked_periods(periods) / _BUILDING_CORNER_PERIODS[self.ground], 1)
        return np.where(ratio < 2, 1 - 0.2 * (ratio - 1) ** 2, 1.6 / ratio)

    def acceleration(self, periods: ArrayLike) -> Floats:
        return self.vibration_factor(periods) * (self.zone_factor * self.base_shear_coefficient * GRAVITY)


@dataclass(frozen=True, eq=False, init=False)
class TableSpectrum:
    """Accelerations in m/s2 at rising periods, joined by straight lines on log-log axes (linear axes from period 0)."""

    periods: Floats
    accelerations: Floats
    damping: float
    name: str

    def __init__(
        self, periods: ArrayLike, accelerations: ArrayLike, damping: float = 0.05, name: str = "table"
    ) -> None:
        rows = checked_periods(periods)
        if len(rows) < 2 or (np.diff(rows) <= 0).any():
            raise InputError("a table needs two or more periods that rise", "Sort them and drop repeats", "periods")
        values = _checked_accelerations(accelerations, len(rows))
        rows.flags.writeable = values.flags.writeable = False
        vars(self).update(periods=rows, accelerations=values, damping=checked_damping(damping), name=name)

    def acceleration(self, periods: ArrayLike) -> Floats:
        values, first, last = checked_periods(periods), self.periods[0], self.periods[-1]
        outside = (values < first * (1 - 1e-9)) | (values > last * (1 + 1e-9))
        if outside.any():
            cause = f"{values[outside][0]:g} s is outside the table, which runs from {first:g} to {last:g} s"
            raise InputError(cause, "Add rows to the table, or ask only for periods inside it", "periods")
        result, rows = np.interp(values, self.periods, self.accelerations), self.periods > 0
        on_logs = values > self.periods[rows][0]
        logs = np.interp(np.log(values[on_logs]), np.log(self.periods[rows]), np.log(self.accelerations[rows]))
        result[on_logs] = np.exp(logs)
        return result


def _checked_accelerations(accelerations: ArrayLike, count: int) -> Floats:
    try:
        values = np.array(accelerations, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != (count,) or not (np.isfinite(values) & (values > 0)).all():
        cause = f"the table does not have a positive acceleration for each of its {count} periods"
        raise InputError(cause, "Give one for each, in m/s2", "accelerations")
    return values
