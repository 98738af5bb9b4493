"""Shakes an axial column from below, and reads its stresses and ring cracks."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import inf, pi, sqrt
from typing import Any, Literal

import numpy as np

from analyses.dynamic import time_history
from analyses.motions.motion import Motion
from analyses.response import DynamicResponse
from analyses.time_grid import Integrator
from elements.arrays import Floats
from elements.errors import InputError, require_between, require_positive, warn
from elements.units import GRAVITY
from femodels.builders.axial_column import AxialColumn
from femodels.damping import Damping
from femodels.model import Model

Outcome = Literal["intact", "one-crack", "several-cracks", "severed"]
_FREE_PERIODS = 5
_STEPS_PER_PERIOD = 100


@dataclass(frozen=True, kw_only=True)
class Crack:
    """`height` is the middle of the segment where it began, at `time`. From `open_time` the concrete there carries
    no tension; a hairline never gets so far. `width` is its widest, and `final_width` that at the end of the run.
    """

    height: float
    time: float
    open_time: float | None
    width: float
    final_width: float
    severed: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class ShockResponse:
    """Histories have a row per step and a column per segment. Tension is positive, and dead load is included.

    `response` has the status, the motion of the top and the energies.
    """

    column: AxialColumn
    response: DynamicResponse = field(repr=False)

    @cached_property
    def heights(self) -> Floats:
        """The middle of each segment."""
        return np.array([(segment.bottom + segment.top) / 2 for segment in self.column.chain])

    @property
    def strain(self) -> Floats:
        return self._stretch / [segment.length for segment in self.column.chain]

    @cached_property
    def concrete_stress(self) -> Floats:
        chain = self.column.chain
        return np.column_stack([self._force(each.number, "concrete") / each.concrete_area for each in chain])

    @cached_property
    def steel_stress(self) -> Floats:
        """In the most stressed steel of each segment, and NaN where there is none."""
        table = np.full(self._stretch.shape, np.nan)
        for index, segment in enumerate(self.column.chain):
            for number, steel in segment.steel.items():
                stress = self._force(segment.number, f"steel{number}") / steel.area
                table[:, index] = np.where(np.abs(table[:, index]) > np.abs(stress), table[:, index], stress)
        return table

    @cached_property
    def cracks(self) -> list[Crack]:
        """In order of time. Bonded springs smear a crack, so segments within a transfer length of one belong to it."""
        self.require_finished()
        chain, times, heights = self.column.chain, self.cracking_times, self.heights
        cracked = [int(index) for index in np.argsort(times, kind="stable") if times[index] < inf]
        starts: list[int] = []
        for index in cracked:
            if (np.abs(heights[starts] - heights[index]) >= chain[index].transfer_length).all():
                starts.append(index)
        members: dict[int, list[int]] = {start: [] for start in starts}
        for index in cracked:
            members[starts[np.abs(heights[starts] - heights[index]).argmin()]].append(index)
        return [self._crack(start, indices) for start, indices in members.items()]

    @property
    def main_crack(self) -> Crack | None:
        """The one that severs the column, or else the first to open right through, or else the widest."""
        return min(self.cracks, key=lambda c: (not c.severed, c.open_time or inf, -c.width), default=None)

    @property
    def outcome(self) -> Outcome:
        if any(crack.severed for crack in self.cracks):
            return "severed"
        return "several-cracks" if len(self.cracks) > 1 else "one-crack" if self.cracks else "intact"

    @property
    def crushed(self) -> bool:
        """Whether the concrete reached its compressive strength anywhere."""
        self.require_finished()
        return bool(self.concrete_stress.min() <= -self.column.concrete * (1 - 1e-6))

    def require_finished(self) -> None:
        if self.response.status != "ok":
            raise InputError(f"the run has no outcome, as it {self.response.reason}", "Check `response.status` first")

    @cached_property
    def _stretch(self) -> Floats:
        return np.diff(self.response._states.displacement[:, :, 1], axis=1)

    def _force(self, segment: int, material: str) -> Floats:
        index = self.response.model.element_index[f"segment{segment}.{material}"]
        return self.response._states.force[:, index, 4]

    @cached_property
    def _openings(self) -> Floats:
        """The stretch of the concrete beyond its elastic share, from where any crushing left it."""
        column, lengths = self.column, np.array([segment.length for segment in self.column.chain])
        return self._unstressed_stretch - self.concrete_stress / column.modulus * lengths

    @cached_property
    def _unstressed_stretch(self) -> Floats:
        column, lengths = self.column, np.array([segment.length for segment in self.column.chain])
        crushing = np.minimum(self._stretch + column.concrete / column.modulus * lengths, 0)
        return self._stretch - np.minimum.accumulate(crushing, axis=0)

    @cached_property
    def cracking_times(self) -> Floats:
        """Of each segment, or infinity. They fall between steps, so that those of one step keep their order."""
        times = np.full(len(self.heights), inf)
        for index, segment in enumerate(() if self.column.elastic else self.column.chain):
            stretch, limit = self._unstressed_stretch[:, index], segment.cracking_deformation
            if step := int(np.argmax(stretch > limit)):
                times[index] = np.interp(limit, stretch[step - 1 : step + 1], self.response.time[step - 1 : step + 1])
        return times

    def _crack(self, start: int, indices: list[int]) -> Crack:
        """A column that parts does so at one segment, which is then the crack's place."""
        chain, width = self.column.chain, np.maximum(self._openings[:, indices].sum(axis=1), 0)
        parted = [index for index in indices if self._has_parted(index)]
        first = parted[0] if parted else start
        opened = (self._unstressed_stretch[:, indices] > [chain[each].open_deformation for each in indices]).any(axis=1)
        return Crack(
            height=(chain[first].bottom + chain[first].top) / 2,
            time=float(self.cracking_times[start]),
            open_time=float(self.response.time[opened.argmax()]) if opened.any() else None,
            width=float(width.max()),
            final_width=float(width[-1]),
            severed=bool(parted),
        )

    def _has_parted(self, index: int) -> bool:
        segment = self.column.chain[index]
        stretch = self._stretch if segment.steel else self._unstressed_stretch
        return bool(stretch[:, index].max() > segment.severing_deformation)


def shock_settings(
    column: AxialColumn, model: Model, motion: Motion | None, time_step: float | None, free_vibration: float | None
) -> tuple[Motion, dict[str, Any]]:
    """The motion and the timing that the time history is given."""
    period = _rough_period(column, model.weight / GRAVITY)
    step = time_step or min(period / _STEPS_PER_PERIOD, model.longest_step or inf)
    free = _FREE_PERIODS * period if free_vibration is None else free_vibration
    return motion or Motion(np.zeros(2), step, name="none"), {"time_step": time_step, "free_vibration": free}


def vertical_shock(
    column: AxialColumn,
    motion: Motion | None = None,
    *,
    initial_velocity: float = 0.0,
    damping: Damping | None = None,
    integrator: Integrator = "average-acceleration",
    time_step: float | None = None,
    free_vibration: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> ShockResponse:
    """Move the base by `motion`, or throw the column at `initial_velocity`, or both. Upward is positive.

    By default there is no damping, the step is a wave's time across one segment, and five periods follow the motion.
    """
    check_input(motion, initial_velocity, time_step, free_vibration)
    model = column.build(damping)
    ground, settings = shock_settings(column, model, motion, time_step, free_vibration)
    response = time_history(
        model, ground, initial_velocity=initial_velocity, integrator=integrator, progress=progress, **settings
    )
    shock = ShockResponse(column=column, response=response)
    if response.status == "ok" and not column.elastic:
        _warn_of_doubts(shock)
    return shock


def check_input(motion: Motion | None, velocity: float, time_step: float | None, free_vibration: float | None) -> None:
    require_between(-100, 100, initial_velocity=velocity)
    require_positive(time_step=time_step)
    require_between(0, inf, free_vibration=free_vibration)
    if motion is None and not velocity:
        raise InputError("nothing moves the column", "Give a motion or an initial_velocity", "initial_velocity")


def _rough_period(column: AxialColumn, mass: float) -> float:
    """With all the mass at the top and no steel, it errs on the long side."""
    return 2 * pi * sqrt(mass * sum(segment.length / (column.modulus * segment.area) for segment in column.chain))


def _warn_of_doubts(shock: ShockResponse) -> None:
    damping = shock.response.model.damping
    if shock.crushed:
        warn("the concrete reaches its compressive strength, and the model keeps that strength however far it crushes")
    if shock.cracks and (damping.ratio or any(damping.groups.values())):
        warn("damping forces reach across the open cracks and make them too narrow; compare with a ratio of 0")
    if shock.outcome != "severed" and any(0 < crack.width <= crack.final_width for crack in shock.cracks):
        warn("a crack is still opening when the run ends; give a longer free_vibration")
