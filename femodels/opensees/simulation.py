"""A model alive in OpenSees: gravity, modes, and steps in time or in displacement."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from elements.arrays import Floats
from elements.errors import InputError
from femodels.damping import Coefficients
from femodels.geometry import at_ends
from femodels.model import Model
from femodels.opensees.chatter import Chatter, caught_chatter
from femodels.opensees.commands import emit
from femodels.opensees.library import load_opensees
from femodels.opensees.recorder import Recorder
from femodels.opensees.steering import Steered, Steersman
from femodels.opensees.stepping import Stepper

_GRAVITY_STEPS = 10
_LATERAL_PATTERN = 2
_ONE_AT_A_TIME = threading.Lock()  # OpenSees has one global model


@contextmanager
def simulate(model: Model) -> Iterator["Simulation"]:
    """The model standing under gravity."""
    opensees = load_opensees()
    with _ONE_AT_A_TIME, caught_chatter() as chatter:
        opensees.wipe()
        try:
            yield Simulation(model, chatter)
        finally:
            opensees.wipe()


class Simulation:
    def __init__(self, model: Model, chatter: Chatter) -> None:
        self.model, self.chatter = model, chatter
        self._opensees, self._program = load_opensees(), emit(model)
        for name, *arguments in self._program.commands:
            getattr(self._opensees, name)(*arguments)
        write = self._opensees.updateParameter
        self._steersmen = [Steersman(each, self._reader(each), write).steer for each in self._program.steered]
        self._apply_gravity()

    def _reader(self, steered: Steered) -> Callable[[], float]:
        if steered.station:
            return partial(self._opensees.sectionDeformation, steered.element, steered.station, 2)
        deformation, tag = self._opensees.basicDeformation, steered.element
        return lambda: deformation(tag)[0]

    def sway_reader(self, node: str) -> Callable[[], float]:
        return partial(self._opensees.nodeDisp, self.model.node_index[node] + 1, 1)

    def _prepare(self, attempt: Callable[[float], bool], recorder: Recorder | None) -> Stepper:
        opensees, steersmen = self._opensees, self._steersmen

        def accept(position: float) -> None:
            # Read first: steering changes the forces of the state that has just converged.
            if recorder:
                recorder.read(position)
            for steer in steersmen:
                steer()

        opensees.wipeAnalysis()
        opensees.constraints("Transformation" if self.model.ties else "Plain")
        opensees.numberer("RCM")
        opensees.system("BandGeneral")
        return Stepper(opensees, self.model.weight, attempt, accept)

    def _apply_gravity(self) -> None:
        opensees = self._opensees

        def attempt(share: float) -> bool:
            opensees.integrator("LoadControl", share)
            return bool(opensees.analyze(1) == 0)

        stepper = self._prepare(attempt, None)
        opensees.integrator("LoadControl", 0.0)
        opensees.analysis("Static")
        for step in range(1, _GRAVITY_STEPS + 1) if self.model.loads else ():
            if not stepper.advance_to(step / _GRAVITY_STEPS):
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
        solver = "-genBandArpack" if available > 2 * count + 20 else "-fullGenLapack"
        squares = np.array(self._opensees.eigen(solver, count))
        if not (np.isfinite(squares).all() and squares.min() > 0 and squares.max() < 1e30):
            raise InputError("the model buckles under its own weight", "Stiffen it, or check the loads", "model")
        tags = range(1, len(self.model.nodes) + 1)
        shapes = np.array([[self._opensees.nodeEigenvector(tag, mode + 1) for tag in tags] for mode in range(count)])
        shapes /= np.sqrt((shapes**2 * self.model.free_masses).sum(axis=(1, 2)))[:, None, None]
        return np.sqrt(squares), shapes

    def damped_stiffness(self, shape: Floats, *, tangent: bool) -> float:
        """The modal stiffness that stiffness-proportional damping will act on, as OpenSees itself forms it."""
        self._set_damping(Coefficients(stiffness=1.0, tangent=tangent))
        self._set_each_node(self._opensees.setNodeVel, shape)
        total = 0.0
        for tag, element in enumerate(self.model.elements, start=1):
            if element.damping_share:
                ends = at_ends(self.model, element, shape)
                total += float(ends @ self._opensees.eleResponse(tag, "dampingForces"))
        self._set_each_node(self._opensees.setNodeVel, 0 * shape)
        return total

    def _set_each_node(self, setter: Callable[..., object], values: Floats) -> None:
        for (node, direction), value in np.ndenumerate(values):
            setter(node + 1, direction + 1, float(value), "-commit")

    def _set_damping(self, damping: Coefficients) -> None:
        self._opensees.rayleigh(damping.mass, 0.0, 0.0, 0.0)
        for tag, element in enumerate(self.model.elements, start=1):
            factors = (0.0, damping.on(element)) if damping.tangent else (damping.on(element), 0.0)
            self._opensees.setElementRayleighDampingFactors(tag, 0.0, 0.0, *factors)

    def shake(self, ground: Floats, step: float, damping: Coefficients, beta: float) -> tuple[Stepper, Recorder]:
        """Start a time history under ground acceleration in x. The stepper's position is time."""
        opensees, analyze = self._opensees, self._opensees.analyze
        self._set_damping(damping)
        opensees.timeSeries("Path", _LATERAL_PATTERN, "-dt", step, "-values", *ground.tolist())
        opensees.pattern("UniformExcitation", _LATERAL_PATTERN, 1, "-accel", _LATERAL_PATTERN)
        # OpenSees would start with no acceleration, which is out of balance unless the record starts at zero.
        self._set_each_node(opensees.setNodeAccel, ~self.model.restraint.fixed * np.array([-ground[0], 0, 0]))
        recorder = Recorder(opensees, self.model, self._program, damping)
        stepper = self._prepare(lambda size: analyze(1, size) == 0, recorder)
        opensees.integrator("Newmark", 0.5, beta)
        opensees.analysis("Transient")
        recorder.read(0.0)
        return stepper, recorder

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
        recorder.read(0.0)
        return stepper, recorder

    def _add_actuator(self, node: int, stiffness: float) -> None:
        opensees, anchor, tag = self._opensees, len(self.model.nodes) + 1, self._program.new_tag()
        opensees.node(anchor, *opensees.nodeCoord(node))
        opensees.fix(anchor, 1, 1, 1)
        opensees.uniaxialMaterial("Elastic", tag, stiffness)
        opensees.element("zeroLength", tag, anchor, node, "-mat", tag, "-dir", 1)
