"""The energy balance of a time history, relative to the ground. Each term is integrated on its own."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analyses.work import element_work, running_work
from elements.arrays import Floats
from femodels.model import Model
from femodels.opensees.recorder import States


@dataclass(frozen=True, eq=False)
class GroupEnergy:
    elastic: Floats
    hysteretic: Floats
    damping: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Energy:
    """Histories in joules: input + gravity = kinetic + damping + elastic + hysteretic.

    `gravity` is the work of the weights, P-delta included. Mass-proportional damping belongs to no group.
    """

    input: Floats
    gravity: Floats
    kinetic: Floats
    damping: Floats
    elastic: Floats
    hysteretic: Floats
    groups: Mapping[str, GroupEnergy]

    @property
    def error(self) -> float:
        """The largest imbalance, as a share of the largest input."""
        imbalance = self.input + self.gravity - self.kinetic - self.damping - self.elastic - self.hysteretic
        supplied = float(np.abs(self.input).max())
        return float(np.abs(imbalance).max()) / supplied if supplied else 0.0


def group_energies(model: Model, states: States) -> tuple[dict[str, GroupEnergy], Floats]:
    """And the work of gravity."""
    sums = {group: np.zeros((3, len(states.time))) for group in model.groups}
    gravity = ((states.displacement - states.displacement[0]) * model.per_node(model.loads)).sum(axis=(1, 2))
    for element in model.elements:
        work = element_work(model, states, element)
        sums[element.group] += work.strain - work.hysteretic, work.hysteretic, work.damping
        gravity -= work.geometric
    return {group: GroupEnergy(*rows) for group, rows in sums.items()}, gravity


def energy_balance(model: Model, states: States, ground_acceleration: Floats, mass_damping: float) -> Energy:
    groups, gravity = group_energies(model, states)
    masses = model.free_masses
    momentum = states.velocity * masses
    return Energy(
        input=running_work(-ground_acceleration, states.displacement[:, :, 0] @ masses[:, 0]),
        gravity=gravity,
        kinetic=(momentum * states.velocity).sum(axis=(1, 2)) / 2,
        damping=mass_damping * running_work(momentum, states.displacement) + sum(g.damping for g in groups.values()),
        elastic=np.sum([group.elastic for group in groups.values()], axis=0),
        hysteretic=np.sum([group.hysteretic for group in groups.values()], axis=0),
        groups=groups,
    )
