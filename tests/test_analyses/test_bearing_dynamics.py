import numpy as np
import pytest

from analyses import Motion, read_record, time_history
from elements import bearings
from elements.units import GRAVITY
from femodels.damping import Damping
from femodels.model import Model
from femodels.opensees.library import load_opensees
from femodels.parts import Gauge, Mass, Node, Spring, Support

REACTION = 5e6
MASS = REACTION / GRAVITY
STRONG = Motion(3 * read_record("el-centro").acceleration[:500], 0.02)
UNDAMPED = Damping(ratio=0)


def deck(*laws, on_pier=False, damping=UNDAMPED):
    """The first law's spring is named "0". The pier is elastic, with a quarter of the deck's mass."""
    seat, moving = ("pier", {"deck": MASS, "pier": MASS / 4}) if on_pier else ("ground", {"deck": MASS})
    springs = [
        Spring(name=str(index), start=seat, end="deck", direction="x", law=law, damping_share=0)
        for index, law in enumerate(laws)
    ]
    if on_pier:
        springs.append(Spring(name="pier", start="ground", end="pier", direction="x", law=2e8, dashpot=1e6))
    return Model(
        nodes=[Node(name=name) for name in ("ground", *moving)],
        supports=[Support(node="ground"), *(Support(node=name, directions=("y", "rz")) for name in moving)],
        masses=[Mass(node=name, x=mass) for name, mass in moving.items()],
        springs=springs,
        gauges=[Gauge(name="deck", node="deck", base="ground", elements=["0"])],
        damping=damping,
    )


def test_sliding_block_under_a_rectangular_pulse():
    # Newmark's block slides by A t^2 (A / (friction g) - 1) / 2.
    pulse, duration, friction = 0.5 * GRAVITY, 0.5, 0.1
    motion = Motion(np.r_[np.full(500, pulse), pulse / 2, np.zeros(2500)], 0.001)
    response = time_history(deck(bearings.FrictionBearing(friction=friction).law(REACTION)), motion, free_vibration=0)
    slide = pulse * duration**2 * (pulse / (friction * GRAVITY) - 1) / 2
    assert response.measures().peak_displacement == pytest.approx(slide, rel=0.005)
    assert response.energy.hysteretic[-1] == pytest.approx(friction * REACTION * slide, rel=0.005)


def native_history(materials, time_step, steps):
    opensees = load_opensees()
    opensees.wipe()
    opensees.model("basic", "-ndm", 1, "-ndf", 1)
    opensees.node(1, 0.0)
    opensees.node(2, 0.0, "-mass", MASS)
    opensees.fix(1, 1)
    for tag, (kind, *values) in enumerate(materials, start=1):
        opensees.uniaxialMaterial(kind, tag, *values)
        opensees.element("zeroLength", tag, 1, 2, "-mat", tag, "-dir", 1)
    opensees.timeSeries("Path", 1, "-dt", STRONG.time_step, "-values", *STRONG.acceleration.tolist(), 0.0)
    opensees.pattern("UniformExcitation", 1, 1, "-accel", 1)
    opensees.setNodeAccel(2, 1, -float(STRONG.acceleration[0]), "-commit")
    opensees.constraints("Plain")
    opensees.numberer("Plain")
    opensees.system("BandGeneral")
    opensees.test("NormUnbalance", 0.01, 30)
    opensees.algorithm("Newton")
    opensees.integrator("Newmark", 0.5, 0.25)
    opensees.analysis("Transient")
    history = [0.0]
    for _ in range(steps):
        assert opensees.analyze(1, time_step) == 0
        history.append(opensees.nodeDisp(2, 1))
    opensees.wipe()
    return np.array(history)


FRICTION = ("ElasticPP", 5e9, 5e-5)
GAPS = [("ElasticPPGap", 5e9, sign * 1e15, sign * 0.1) for sign in (1, -1)]


@pytest.mark.parametrize(
    ("laws", "materials", "seconds"),
    [
        ([bearings.FrictionBearing().law(REACTION)], [FRICTION], 10),
        # Rattling between elastic stoppers is chaotic: later on, the native run differs from itself at another step.
        ([bearings.StopperBearing(travel=0.1).law(REACTION)], [FRICTION, *GAPS], 4),
        ([2e7, bearings.pounding_law(0.1, 5e9)], [("Elastic", 2e7), GAPS[1]], 10),
    ],
    ids=["friction", "stopper", "pounding"],
)
def test_equal_to_native_materials(laws, materials, seconds):
    ours = time_history(deck(*laws), STRONG, time_step=0.0005, free_vibration=0).displacement("deck")
    native = native_history(materials, 0.0005, len(ours) - 1)
    assert native.min() < -0.1
    assert np.abs(ours).max() == pytest.approx(np.abs(native).max(), rel=1e-3)
    assert np.abs(ours - native)[: seconds * 2000].max() < 1e-3 * np.abs(native).max()


def test_stopper_forces_equal_native_materials_on_a_random_path():
    sweep = np.clip(0.12 * np.sin(np.arange(3000) / 100), -0.1, 0.1)
    path = sweep + np.random.default_rng(1).normal(0, 1e-4, len(sweep))
    opensees, native = load_opensees(), np.zeros(len(path))
    opensees.wipe()
    for tag, (kind, *values) in enumerate([FRICTION, *GAPS], start=1):
        opensees.uniaxialMaterial(kind, tag, *values)
        opensees.testUniaxialMaterial(tag)
        for index, deformation in enumerate(path.tolist()):
            opensees.setStrain(deformation)
            native[index] += opensees.getStress()
    opensees.wipe()
    assert bearings.StopperBearing(travel=0.1).law(REACTION).forces(path) == pytest.approx(native, abs=1e-6 * REACTION)


@pytest.mark.parametrize(
    ("bearing", "kinds"),
    [
        (bearings.FixedBearing(), []),
        (bearings.FrictionBearing(), ["slip"]),
        (bearings.StopperBearing(travel=0.1), ["slip", "stopper-hit"]),
        (bearings.LockingStopperBearing(travel=0.1, seismic_coefficient=0.2), ["slip", "stopper-hit", "breakage"]),
        (bearings.SlidingStopperBearing(travel=0.1, seismic_coefficient=0.2), ["slip", "stopper-hit", "breakage"]),
        (bearings.YieldingBearing(seismic_coefficient=0.2), ["yield"]),
        (bearings.FuseBearing(seismic_coefficient=0.2), ["breakage"]),
        (bearings.FuseBearing(seismic_coefficient=0.2, once_broken="free"), ["breakage"]),
        (bearings.Isolator(characteristic_strength=7e5, stiffness=1.2e8, post_yield_stiffness=2.5e7), ["yield"]),
        (bearings.RubberBearing(stiffness=2e7), []),
    ],
    ids=lambda value: type(value).__name__,
)
def test_converges_under_three_times_el_centro(bearing, kinds):
    model = deck(bearing.law(REACTION), on_pier=True)
    coarse, fine = (time_history(model, STRONG, time_step=step, free_vibration=0) for step in (0.002, 0.001))
    assert (coarse.status, coarse.retried_steps) == ("ok", 0)
    assert coarse.energy.error < 1e-6
    assert coarse.measures().peak_displacement == pytest.approx(fine.measures().peak_displacement, rel=0.02)
    assert coarse.measures().peak_force == pytest.approx(fine.measures().peak_force, rel=0.02)
    assert [event.kind for event in bearing.events(REACTION, coarse.time, *coarse.spring("0"))] == kinds
