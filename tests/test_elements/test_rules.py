import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from elements.errors import InputError
from elements.hysteresis.path import Hysteresis, Path
from elements.hysteresis.rules import RULES, Clough, NonlinearElastic, Takeda, TakedaSlip
from elements.hysteresis.skeleton import Skeleton

TRILINEAR = Skeleton(
    crack_deformation=0.2, crack_force=0.4, yield_deformation=1, yield_force=1, post_yield_stiffness=0.05
)
FLAT = Skeleton(yield_deformation=1, yield_force=1)
ALL_RULES = [rule() for rule in RULES.values()] + [
    Clough(unloading_exponent=0.78),
    Takeda(unloading_exponent=0),
    Takeda(unloading_exponent=1),
    TakedaSlip(slip_stiffness_ratio=0.5),
    NonlinearElastic(),
]
every_rule = pytest.mark.parametrize("rule", ALL_RULES, ids=repr)
peaks = st.lists(st.integers(-800, 800).map(lambda value: value / 97), min_size=2, max_size=14)


@st.composite
def skeletons(draw, symmetric=False):
    def side(negative):
        force = draw(st.floats(0.7, 1.4))
        crack, secant = force * draw(st.floats(0.1, 0.8)), draw(st.floats(0.2, 0.7))
        second = (force - crack) / (force / secant - crack)
        return Skeleton(
            crack_deformation=crack,
            crack_force=crack,
            yield_deformation=force / secant,
            yield_force=force,
            post_yield_stiffness=second * draw(st.sampled_from([0, 0.02, 0.5])),
            negative=negative,
        )

    return side(None if symmetric or draw(st.booleans()) else side(None))


def refined(points, steps=40):
    return np.concatenate([np.linspace(a, b, steps + 1)[1:] for a, b in zip([0, *points], points, strict=False)])


@pytest.mark.parametrize("name", ["growing", "one-sided", "inner"])
def test_takeda_matches_an_independent_program(data, name):
    displacement, force = np.loadtxt(data / "takeda" / f"{name}.csv", delimiter=",", skiprows=1).T
    assert Hysteresis(Takeda(), TRILINEAR).forces(displacement) == pytest.approx(force, abs=0.01)


@pytest.mark.parametrize(
    ("name", "skeleton", "deformations", "forces"),
    [
        ("elastic", TRILINEAR, [3, -2], [6, -4]),
        ("bilinear", FLAT, [3, 2, 0, 0.5], [1, 0, -1, -0.5]),
        # Zero force at 2, then the line to (-1, -1); back from zero at -1 to (3, 1).
        ("clough", FLAT, [3, 2, 0.5, -2, -1, 1], [1, 0, -0.5, -1, 0, 0.5]),
        ("bilinear-takeda", FLAT, [4, 3, 4 - 4**0.4, -1], [1, 1 - 4**-0.4, 0, -1]),
        ("takeda-slip", FLAT, [4, -4, -1, 0, 2], [1, -1, 0, 0, 0.5]),
        ("elastoplastic-slip", FLAT, [3, 1, -0.5, -2, 0, 2.5, 4], [1, 0, -0.5, -1, 0, 0.5, 1]),
        ("masing", TRILINEAR, [3, 2.6, 1, 2, 0], [1.1, 0.3, -0.9, 0.35, -0.95]),
        ("origin-oriented", TRILINEAR, [3, 1.5, -0.1, -0.6, -0.3, 3], [1.1, 0.55, -0.2, -0.7, -0.35, 1.1]),
        # After (3, 1.1) the secant between the peaks is 0.525, and the steep line runs for 0.8.
        ("fukada", TRILINEAR, [0.6, 0.2, 3, 2.2, -1], [0.7, -0.1, 1.1, 1.1 - 0.84, -1]),
    ],
)
def test_loops_worked_out_by_hand(name, skeleton, deformations, forces):
    assert Hysteresis(RULES[name](), skeleton).forces(deformations) == pytest.approx(forces, abs=1e-12)


def test_fukada_has_its_closed_form_damping():
    skeleton = Skeleton(crack_deformation=0.2, crack_force=0.4, yield_deformation=1, yield_force=1)
    path = refined([4, -4, 4, -4], 2000)
    work = np.trapezoid(Hysteresis(RULES["fukada"](), skeleton).forces(path)[3999:], path[3999:])
    assert work / (2 * np.pi * 4) == pytest.approx(2 / np.pi * (1 - 0.5) * 0.4, rel=1e-4)


def test_takeda_reloads_to_exactly_an_earlier_peak():
    forces = Hysteresis(Takeda(), TRILINEAR).forces([3, -3, 3, -3, 3, 2, 3, 4])
    assert forces[[0, 2, 4, 6, 7]] == pytest.approx([1.1, 1.1, 1.1, 1.1, 1.15])


@every_rule
@given(skeleton=skeletons(), points=peaks)
def test_force_is_continuous_whatever_the_step(rule, skeleton, points):
    hysteresis, path = Hysteresis(rule, skeleton), refined(points)
    forces = hysteresis.forces(path)
    assert (np.abs(np.diff(forces)) <= np.abs(np.diff(path)) * (1 + 1e-6) + 1e-9).all()
    assert hysteresis.forces(points) == pytest.approx(forces[39::40], abs=1e-7)


@every_rule
@given(skeleton=skeletons(symmetric=True), points=peaks)
def test_mirror_symmetry(rule, skeleton, points):
    hysteresis = Hysteresis(rule, skeleton)
    assert hysteresis.forces(-np.array(points)) == pytest.approx(-hysteresis.forces(points), abs=1e-12)


def work_to(path, target):
    """Exact, since it stops at every corner."""
    start, force = path.deformation, path.force
    if target == start:
        return 0.0
    path.move_to(target)
    inside = [corner for corner in path.corners if min(start, target) < corner[0] < max(start, target)]
    deformations, forces = zip((start, force), *inside, (target, path.force), strict=True)
    return np.trapezoid(forces, deformations)


@every_rule
@given(skeleton=skeletons(), history=peaks, loop=peaks)
def test_no_energy_is_created(rule, skeleton, history, loop):
    path, total = Path(Hysteresis(rule, skeleton)), 0.0
    for target in history + loop * 2:
        total += work_to(path, target)
        assert total - path.recoverable_energy() > -1e-7
    before = path.force
    cycle = sum(work_to(path, target) for target in loop)
    assert cycle > -1e-7 or abs(path.force - before) > 1e-9


def test_recoverable_energy_follows_the_unloading_line():
    path = Path(Hysteresis(Takeda(), TRILINEAR))
    slope = 1.4 / 1.2 * 3**-0.4
    path.move_to(3)
    assert path.recoverable_energy() == pytest.approx(1.1**2 / (2 * slope))
    path.move_to(2.5)
    assert path.recoverable_energy() == pytest.approx((1.1 - 0.5 * slope) ** 2 / (2 * slope))


@pytest.mark.parametrize(
    "change", [{"crack_force": 1.2}, {"crack_deformation": 0.5}, {"post_yield_stiffness": 0.8}, {"crack_force": None}]
)
def test_a_skeleton_that_doubles_back_is_refused(change):
    values = {"crack_deformation": 0.2, "crack_force": 0.4, "yield_deformation": 1, "yield_force": 1}
    with pytest.raises(InputError):
        Skeleton(**values | change)
