"""Natural periods and shapes, about the state under gravity."""

from dataclasses import dataclass
from math import pi

import numpy as np

from elements.arrays import Floats
from elements.errors import located, require_count
from femodels.damping import Coefficients, coefficients
from femodels.model import Model
from femodels.opensees.simulation import Simulation, simulate

_USUAL_COUNT = 3
MOST_MODES = 200


@dataclass(frozen=True, eq=False)
class Modes:
    """`shapes` is mode by node by direction, each scaled to a largest translation of 1. Participation is in x."""

    model: Model
    periods: Floats
    shapes: Floats
    participation: Floats
    effective_mass_ratio: Floats


def modal(model: Model, modes: int | None = None) -> Modes:
    """The first three modes by default, or as many as the masses allow."""
    require_count(1, MOST_MODES, modes=modes)
    with simulate(model) as simulation:
        return modes_of(simulation, modes or min(_USUAL_COUNT, model.mode_count))


def modes_of(simulation: Simulation, count: int) -> Modes:
    frequencies, shapes = simulation.modes(count)
    masses = simulation.model.free_masses[:, 0]
    participation = shapes[:, :, 0] @ masses
    moves = shapes[:, :, :2].reshape(count, -1)
    largest = moves[np.arange(count), np.abs(moves).argmax(axis=1)]
    largest = np.where(largest == 0, 1.0, largest)
    return Modes(
        model=simulation.model,
        periods=2 * pi / frequencies,
        shapes=shapes / largest[:, None, None],
        participation=participation * largest,
        effective_mass_ratio=participation**2 / masses.sum(),
    )


def fit_damping(simulation: Simulation) -> Coefficients:
    damping, available = simulation.model.damping, simulation.model.mode_count
    wanted = sorted(damping.modes) if damping.kind == "rayleigh" and available > 1 else [1]
    with located(key="damping"):
        frequencies, shapes = simulation.modes(wanted[-1])
    shares = [
        simulation.damped_stiffness(shapes[mode - 1], tangent=damping.kind == "tangent") / frequencies[mode - 1] ** 2
        for mode in wanted
    ]
    return coefficients(damping, [float(frequencies[mode - 1]) for mode in wanted], [float(each) for each in shares])
