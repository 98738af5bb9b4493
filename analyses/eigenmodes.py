"""The modes that matter for shaking along a model's axis."""

from dataclasses import dataclass
from math import pi

import numpy as np

from elements.arrays import Floats
from femodels.opensees.simulation import Simulation

MOST_MODES = 200
_FIRST_COUNT = 8
_ENOUGH_MASS = 0.9
_NOTABLE_MASS = 0.05
_ANY_MASS = 1e-6
_LOOSE_FREQUENCY = 2 * pi / 200  # no structure is as slow: this is a deck on free bearings


@dataclass(frozen=True, eq=False)
class Eigenmodes:
    """Circular frequencies, and shapes of unit modal mass. Damping is fitted to the first `leading` alone."""

    frequencies: Floats
    shapes: Floats
    participation: Floats
    effective_mass_ratio: Floats
    leading: int

    @property
    def held_mass_ratio(self) -> Floats:
        """The effective mass ratios among the modes that strain something."""
        loose = self.frequencies < _LOOSE_FREQUENCY
        held = 1 - self.effective_mass_ratio[loose].sum()
        return np.where(loose, 0.0, self.effective_mass_ratio / max(held, _ANY_MASS))

    @property
    def fundamental(self) -> int:
        """The lowest mode that moves a notable share of the mass, and so not the bounce of one beam."""
        return int(np.argmax(self.held_mass_ratio >= min(_NOTABLE_MASS, self.held_mass_ratio.max())))

    @property
    def fundamental_period(self) -> float:
        return 2 * pi / float(self.frequencies[self.fundamental])

    @property
    def main_pair(self) -> list[int]:
        """The fundamental mode and the other with most effective mass, or the one twice if the rest have none."""
        others = np.where(np.arange(len(self.frequencies)) == self.fundamental, _ANY_MASS, self.held_mass_ratio)
        return sorted([self.fundamental, int(others[: self.leading].argmax())])


def leading_modes(simulation: Simulation, at_least: int = 1) -> Eigenmodes:
    """Enough of them to move nine tenths of the mass."""
    model = simulation.model
    masses, limit = model.free_masses[:, model.axis], min(model.mode_count, MOST_MODES)
    count = max(min(_FIRST_COUNT, limit), *(model.damping.modes or [1]) if limit > 1 else [1])
    while True:
        frequencies, shapes = simulation.modes(max(count, at_least))
        participation = shapes[:, :, model.axis] @ masses
        found = Eigenmodes(frequencies, shapes, participation, participation**2 / masses.sum(), count)
        if count >= limit or found.held_mass_ratio[:count].sum() >= _ENOUGH_MASS:
            return found
        count = min(2 * count, limit)
