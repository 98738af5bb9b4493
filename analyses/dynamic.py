"""The one time-history routine, for every structure."""

from collections.abc import Callable
from math import pi

import numpy as np

from analyses.energy import energy_balance
from analyses.modes import fit_damping
from analyses.motions.motion import Motion
from analyses.response import DynamicResponse, Status
from analyses.time_grid import Integrator, TimeGrid, check_stable, newmark_beta, time_grid
from elements.errors import InputError, warn
from femodels.model import Model
from femodels.opensees.simulation import Simulation, simulate
from femodels.opensees.stepping import Stepper

MOST_HISTORY_BYTES = 4e9
_WORST_ENERGY_ERROR = 0.01
_STEPS_PER_REPORT = 256


def time_history(
    model: Model,
    motion: Motion,
    *,
    time_step: float | None = None,
    integrator: Integrator = "average-acceleration",
    free_vibration: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> DynamicResponse:
    """Shake the model in x, after gravity.

    By default the step is a hundredth of the period, and 20 periods of free vibration follow the record so that the
    residual displacement can be found. `progress` is called now and then with the share done.
    """
    beta = newmark_beta(integrator)
    with simulate(model) as simulation:
        period = 2 * pi / float(simulation.modes(1)[0][0])
        grid = time_grid(motion, period, time_step, free_vibration)
        if beta < 1 / 4:
            check_stable(beta, grid.time_step, _shortest_period(simulation))
        damping = fit_damping(simulation)
        stepper, recorder = simulation.shake(grid.ground, motion.time_step, damping, beta)
        if grid.steps * recorder.row_bytes > MOST_HISTORY_BYTES:
            cause = f"{grid.steps:,} steps of this model would need {grid.steps * recorder.row_bytes / 1e9:.0f} GB"
            raise InputError(cause, "Give a longer time_step, or trim the record", "time_step")
        status, reason = _march(simulation, stepper, grid, progress)
        states = recorder.states()
    ground = np.interp(states.time, np.arange(len(grid.ground)) * motion.time_step, grid.ground)
    energy = energy_balance(model, states, ground, damping.mass)
    if status == "ok" and energy.error > _WORST_ENERGY_ERROR:
        warn(f"the energy balance is out by {energy.error:.1%}; shorten the time step before trusting this run")
    return DynamicResponse(
        model=model,
        status=status,
        reason=reason,
        period=period,
        retried_steps=stepper.retried_steps,
        log=simulation.chatter.text,
        time_step=grid.time_step,
        motion_duration=motion.duration,
        ground_acceleration=ground,
        energy=energy,
        _states=states,
    )


def _march(
    simulation: Simulation, stepper: Stepper, grid: TimeGrid, progress: Callable[[float], None] | None
) -> tuple[Status, str]:
    limits = [
        (simulation.sway_reader(gauge.node), gauge.collapse_displacement, gauge.name)
        for gauge in simulation.model.gauges
        if gauge.collapse_displacement
    ]
    advance, time_step, steps = stepper.advance_to, grid.time_step, grid.steps
    for step in range(1, steps + 1):
        converged = advance(step * time_step)
        for sway, limit, name in limits:
            if abs(sway()) > limit:
                return "collapsed", collapse_reason(name, stepper.position, limit)
        if not converged:
            return "not-converged", f"did not converge at {stepper.position:.4f} s, with any algorithm or sub-step"
        if progress and step % _STEPS_PER_REPORT == 0:
            progress(step / steps)
    return "ok", ""


def collapse_reason(name: str, time: float, limit: float) -> str:
    return f"collapsed at {time:.3f} s, when the {name} swayed past {limit:.3g} m"


def _shortest_period(simulation: Simulation) -> float:
    """Zero where something without mass can move."""
    model = simulation.model
    if (~model.restraint.fixed & (model.free_masses == 0)).any():
        return 0.0
    return 2 * pi / float(simulation.modes(model.mode_count)[0][-1])
