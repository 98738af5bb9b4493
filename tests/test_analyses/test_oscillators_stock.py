from math import pi

import numpy as np
import pytest

from analyses import Motion, read_record, time_history
from analyses.oscillators import run_oscillators
from analyses.work import running_work
from elements import Bilinear
from elements.hysteresis.rules import RULES
from femodels import Damping, Oscillator
from femodels.opensees.library import load_opensees

EL_CENTRO = read_record("el-centro")
STRONG = Motion(2.5 * EL_CENTRO.acceleration[:300], 0.02)


def stock_materials(oscillator):
    """Materials that in parallel are the oscillator's law."""
    skeleton = oscillator.hysteresis.skeleton
    first, second, third = skeleton.initial_stiffness, skeleton.cracked_stiffness, skeleton.post_yield_stiffness
    (crack_x, crack_y), yield_x, yield_y = skeleton.crack, skeleton.yield_deformation, skeleton.yield_force
    far_x, far_y = 1000 * yield_x, yield_y + 999 * yield_x * third
    side = np.array([yield_y, yield_x, far_y, far_x])
    return {
        "Bilinear": [("Steel01", yield_y, first, third / first)],
        "Masing": [("ElasticPP", first - second, crack_x), ("ElasticPP", second - third, yield_x), ("Elastic", third)],
        "ElastoplasticSlip": [
            ("ElasticPPGap", first, sign * yield_y, 0.0, third / first, "damage") for sign in (1, -1)
        ],
        "OriginOriented": [("OriginCentered", crack_y, crack_x, yield_y, yield_x, far_y, far_x)],
        "Clough": [("Hysteretic", *side, *-side, 1.0, 1.0, 0.0, 0.0, 0.0)],
    }[type(oscillator.rule).__name__]


def run_stock(oscillator, motion, step, ratio):
    ops, materials = load_opensees(), stock_materials(oscillator)
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    for tag, (name, *values) in enumerate(materials, start=1):
        ops.uniaxialMaterial(name, tag, *values)
    ops.uniaxialMaterial("Parallel", 9, *range(1, len(materials) + 1))
    ops.element("zeroLength", 1, 1, 2, "-mat", 9, "-dir", 1)
    ops.rayleigh(4 * pi * ratio / oscillator.period, 0.0, 0.0, 0.0)
    ops.timeSeries("Path", 1, "-dt", motion.time_step, "-values", *motion.acceleration.tolist(), 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    rows = [(0.0, 0.0)]
    for _ in range(round(motion.duration / step)):
        assert ops.analyze(1, step) == 0
        rows.append((ops.nodeDisp(2, 1), ops.eleForce(1)[1]))
    ops.wipe()
    return np.array(rows).T


@pytest.mark.parametrize("name", ["bilinear", "masing", "elastoplastic-slip", "origin-oriented", "clough"])
def test_stock_opensees_materials_agree(name):
    oscillator = Oscillator(period=0.4, yield_coefficient=0.25, rule=RULES[name](), hardening=0.02)
    motion = Motion(np.append(0, STRONG.acceleration), 0.02)
    displacement, force = run_stock(oscillator, motion, 0.002, 0.02)
    ours = run_oscillators([oscillator], motion, time_step=0.002, free_vibration=0, keep_histories=True)[0]
    assert ours.measures().ductility > 2
    assert np.abs(ours.displacement - displacement).max() < 0.005 * np.abs(displacement).max()
    work = ours.energy.elastic[-1] + ours.hysteretic_energy
    assert work == pytest.approx(running_work(force, displacement)[-1], rel=0.005)


@pytest.mark.parametrize("kind", ["element", "strain-energy", "modal"])
def test_damping_by_group_is_that_of_opensees(kind):
    oscillator = Oscillator(period=0.4, yield_coefficient=0.25, rule=Bilinear())
    damping = Damping(kind=kind, groups={"spring": 0.06})
    expected = time_history(oscillator.build(damping), STRONG, free_vibration=0).measures().peak_displacement
    assert run_oscillators([oscillator], STRONG, damping, free_vibration=0).peak_displacement == pytest.approx(expected)
