"""A model alive in OpenSees: gravity, modes, and steps in time or in displacement."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from elements.arrays import Floats
from elements.errors import InputError
from femodels.damping import Coefficients
from femodels.geometry import at_ends, compatibility
from femodels.model import Model
from femodels.opensees.chatter import Chatter, caught_chatter
from femodels.opensees.commands import emit, equation_solver
from femodels.opensees.library import load_opensees
from femodels.opensees.recorder import Recorder, curvature_reader
from femodels.opensees.shaking import INTEGRATORS, Shaking
from femodels.opensees.steering import Steersman, needs_bracing
from femodels.opensees.stepping import Stepper
from femodels.opensees.stiffness import equations, starting_velocity
from femodels.parts import DIRECTIONS, Gauge, Spring

GRAVITY_STEPS = 10
_LATERAL_PATTERN = 2
_MOST_DENSE = 150
_TRACE_OF_MASS = 1e-10
_ONE_AT_A_TIME = threading.Lock()  # OpenSees has one global model


@contextmanager
def simulate(model: Model, stand_in: Any = None) -> Iterator["Simulation"]:
    """The model standing under gravity. Its commands go through `stand_in`, if there is one."""
    opensees = load_opensees()
    with _ONE_AT_A_TIME, caught_chatter() as chatter:
        opensees.wipe()
        try:
            yield Simulation(model, chatter, stand_in or opensees)
        finally:
            opensees.wipe()


class Simulation:
    def __init__(self, model: Model, chatter: Chatter, opensees: Any) -> None:
        self.model, self.chatter = model, chatter
        self._opensees, self._program = opensees, emit(model)
        for name, *arguments in self._program.commands:
            getattr(self._opensees, name)(*arguments)
        self._stations = [
            (tag, station)
            for tag, member in enumerate(model.members, start=1)
            for station in range(1, len(member.stations) + 1)
            if member.is_nonlinear
        ]
        write = self._opensees.updateParameter
        self._steersmen = {(each.element, each.station): Steersman(each, write) for each in self._program.steered}
        self._steer = {place: each.steer for place, each in self._steersmen.items()}
        self._apply_gravity()

    def deformation_reader(self, gauge: Gauge) -> Callable[[], float]:
        """The sway of its node past its base, rocking included."""
        read, way = self._opensees.nodeDisp, DIRECTIONS.index(gauge.direction) + 1
        top, base = (self.model.node_index[node] + 1 for node in (gauge.node, gauge.base))
        return lambda: read(top, way) - read(base, way)

    def _acceptor(self, recorder: Recorder | None) -> Callable[[float], None]:
        """What follows each converged step."""
        read_curvatures, stretch = curvature_reader(self._opensees, self.model), self._opensees.basicDeformation
        sections = [(self._steer[place], index) for index, place in enumerate(self._stations) if place in self._steer]
        springs = [(steer, tag) for (tag, station), steer in self._steer.items() if station is None]

        def accept(position: float) -> None:
            curvatures = read_curvatures()
            # Record first: steering changes the forces of the state that has just converged.
            if recorder:
                recorder.read(position, curvatures)
            for steer, index in sections:
                steer(curvatures[index])
            for steer, tag in springs:
                steer(stretch(tag)[0])

        return accept

    def _prepare(self, attempt: Callable[[float], bool], recorder: Recorder | None, *, full: bool = False) -> Stepper:
        opensees = self._opensees
        opensees.wipeAnalysis()
        # It gives tied nodes one equation. Under "Transformation" they drift apart after every failed step.
        opensees.constraints("Plain")
        opensees.numberer("RCM")
        opensees.system("FullGeneral" if full else equation_solver(self.model))
        return Stepper(opensees, self.model.weight, attempt, self._acceptor(recorder))

    def _apply_gravity(self) -> None:
        opensees = self._opensees

        def attempt(share: float) -> bool:
            opensees.integrator("LoadControl", share)
            return bool(opensees.analyze(1) == 0)

        stepper = self._prepare(attempt, None)
        opensees.integrator("LoadControl", 0.0)
        opensees.analysis("Static")
        for step in range(1, GRAVITY_STEPS + 1) if self.model.loads else ():
            if not stepper.advance_to(step / GRAVITY_STEPS):
                cause = f"the model cannot carry more than {stepper.position:.0%} of its own weight"
                raise InputError(cause, "Check the loads, the sections and their units", "model")
        opensees.loadConst("-time", 0.0)

    def modes(self, count: int) -> tuple[Floats, Floats]:
        """Circular frequencies, and shapes as mode by node by direction, scaled to unit modal mass."""
        available = self.model.mode_count
        if count > available:
            cause = f"{count} modes were asked for, and the masses allow {available}"
            raise InputError(cause, f"Ask for {available} or fewer", "modes")
        # The sparse solver needs many more masses than modes, and the dense one is slow on large models.
        if available > 2 * count + 20:
            squares = np.array(self._opensees.eigen("-genBandArpack", count))
        elif (~self.model.restraint.fixed).sum() > 4 * count + _MOST_DENSE:
            squares = self._squares_with_traces_of_mass(count)
        else:
            squares = np.array(self._opensees.eigen("-fullGenLapack", count))
        if not (np.isfinite(squares).all() and squares.min() > 0 and squares.max() < 1e30):
            raise InputError("the model buckles under its own weight", "Stiffen it, or check the loads", "model")
        tags = range(1, len(self.model.nodes) + 1)
        shapes = np.array([[self._opensees.nodeEigenvector(tag, mode + 1) for tag in tags] for mode in range(count)])
        shapes /= np.sqrt((shapes**2 * self.model.free_masses).sum(axis=(1, 2)))[:, None, None]
        return np.sqrt(squares), shapes

    def _squares_with_traces_of_mass(self, count: int) -> Floats:
        """For a large model with few masses, as under rigid floors. The traces are there only for the solve."""
        masses = self.model.free_masses
        traces = _TRACE_OF_MASS * masses[masses > 0].min() * ~self.model.restraint.fixed

        def place(table: Floats) -> None:
            for tag, row in enumerate(table.tolist(), start=1):
                self._opensees.mass(tag, *row)

        place(masses + traces)
        try:
            return np.array(self._opensees.eigen("-genBandArpack", count))
        finally:
            place(masses)

    def modal_stiffness(self, shape: Floats, *, tangent: bool) -> Floats:
        """Twice each element's strain energy in a shape, as OpenSees forms it. Zero for one that takes no damping."""
        opensees, energies = self._opensees, np.zeros(len(self.model.elements))
        self._set_each_node(opensees.setNodeVel, shape)
        for index, element in enumerate(self.model.elements):
            if element.damping_share:
                tag, scale = self._program.damped_by(index + 1, tangent=tangent)
                opensees.setElementRayleighDampingFactors(tag, 0.0, 0.0, scale * (not tangent), scale * tangent)
                energies[index] = at_ends(self.model, element, shape) @ opensees.eleResponse(tag, "dampingForces")
        self._set_each_node(opensees.setNodeVel, 0 * shape)
        return energies

    def _set_each_node(self, setter: Callable[..., object], values: Floats) -> None:
        for node, direction in np.argwhere(~self.model.restraint.fixed).tolist():
            setter(node + 1, direction + 1, float(values[node, direction]), "-commit")

    def _set_damping(self, damping: Coefficients) -> None:
        self._opensees.rayleigh(damping.mass, 0.0, 0.0, 0.0)
        for tag, element in enumerate(self.model.elements, start=1):
            damper, scale = self._program.damped_by(tag, tangent=damping.tangent)
            factors = (0.0, damping.on(element)) if damping.tangent else (scale * damping.on(element), 0.0)
            self._opensees.setElementRayleighDampingFactors(damper, 0.0, 0.0, *factors)

    def shake(self, shaking: Shaking) -> tuple[Stepper, Recorder]:
        """Start a time history. The stepper's position is time."""
        opensees, analyze, damping = self._opensees, self._opensees.analyze, shaking.damping
        self._set_damping(damping)
        for (tag, station), steersman in self._steersmen.items():
            if needs_bracing(self.model.elements[tag - 1], damping):
                self._steer[tag, station] = steersman.steer_braced
        for direction, (values, step) in shaking.grounds.items():
            tag = _LATERAL_PATTERN + direction
            opensees.timeSeries("Path", tag, "-dt", step, "-values", *values.tolist())
            opensees.pattern("UniformExcitation", tag, direction + 1, "-accel", tag)
        self._set_in_motion(shaking)
        recorder = Recorder(opensees, self.model, self._program, damping)
        # Modal damping couples every mass to every other.
        stepper = self._prepare(lambda size: analyze(1, size) == 0, recorder, full=bool(damping.modal_ratios))
        opensees.integrator(*INTEGRATORS[shaking.integrator])
        opensees.analysis("Transient")
        if damping.modal_ratios:
            self.modes(len(damping.modal_ratios))
            opensees.modalDamping(*damping.modal_ratios)
        self._acceptor(recorder)(0.0)
        return stepper, recorder

    def _set_in_motion(self, shaking: Shaking) -> None:
        """OpenSees would start with no acceleration, which is out of balance unless all starts from rest."""
        model, opensees = self.model, self._opensees
        velocity = starting_velocity(model, shaking.damping, shaking.initial_velocity)
        viscous = np.zeros(velocity.shape)
        self._set_each_node(opensees.setNodeVel, velocity)
        for tag, element in enumerate(model.elements if shaking.initial_velocity else (), start=1):
            ends = [model.node_index[element.start], model.node_index[element.end]]
            if shaking.damping.on(element):
                damper, _ = self._program.damped_by(tag, tangent=shaking.damping.tangent)
                viscous[ends] += np.reshape(opensees.eleResponse(damper, "dampingForces"), (2, 3))
            if isinstance(element, Spring):
                shape = compatibility(model, element)[0]
                viscous[ends] += (element.dashpot * shape * (shape @ velocity[ends].ravel())).reshape(2, 3)
        numbers = equations(model)
        viscous, masses = (np.bincount(numbers.ravel(), each.ravel())[numbers] for each in (viscous, model.free_masses))
        braking = np.divide(viscous, masses, out=0 * viscous, where=masses > 0)
        ground = shaking.ground_at(np.zeros(1))
        self._set_each_node(opensees.setNodeAccel, -ground - braking - shaking.damping.mass * velocity)

    def push(self, stiffness: float) -> tuple[Stepper, Recorder]:
        """Start a static analysis. The stepper's position is the sway of the first gauge's node from where it stands.

        A lone load acts beside a spring of `stiffness`, which lets the solver follow a flat or falling path.
        """
        opensees, model = self._opensees, self.model
        node = int(model.restraint.leaders[model.node_index[model.gauges[0].node], 0]) + 1
        opensees.timeSeries("Linear", _LATERAL_PATTERN)
        opensees.pattern("Plain", _LATERAL_PATTERN, _LATERAL_PATTERN)
        for load in model.lateral_loads:
            opensees.load(model.node_index[load.node] + 1, float(load.x), float(load.y), float(load.rz))
        if not model.lateral_loads:
            opensees.load(node, model.weight, 0.0, 0.0)
            self._add_actuator(node, stiffness)

        def attempt(size: float) -> bool:
            opensees.integrator("DisplacementControl", node, 1, size)
            return bool(opensees.analyze(1) == 0)

        recorder = Recorder(opensees, model, self._program, None)
        stepper = self._prepare(attempt, recorder)
        opensees.integrator("LoadControl", 0.0)
        opensees.analysis("Static")
        self._acceptor(recorder)(0.0)
        return stepper, recorder

    def _add_actuator(self, node: int, stiffness: float) -> None:
        opensees, anchor, tag = self._opensees, len(self.model.nodes) + 1, self._program.new_tag()
        opensees.node(anchor, *opensees.nodeCoord(node))
        opensees.fix(anchor, 1, 1, 1)
        opensees.uniaxialMaterial("Elastic", tag, stiffness)
        opensees.element("zeroLength", tag, anchor, node, "-mat", tag, "-dir", 1)
