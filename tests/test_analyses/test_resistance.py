"""The forces and the collapses that a run reports are the structure's own."""

import numpy as np
import pytest

from analyses import Motion, pushover, read_record, time_history
from elements import FemodelsWarning, InputError, Rule, TakedaSlip
from femodels import Oscillator
from tests.piers import round_pier, round_section

STRONG = Motion(3 * read_record("el-centro").acceleration[:200], 0.02)


@pytest.mark.filterwarnings("ignore:damping forces")
@pytest.mark.parametrize("formulation", ["fiber", "sectional"])
def test_a_weightless_cantilevers_shear_is_its_base_moment_over_its_height(formulation):
    pier = round_pier(formulation=formulation, p_delta=False, unit_weight=0.0)
    response = time_history(pier.build(), STRONG, free_vibration=0.0)
    history, measures = response.gauge(), response.measures()
    assert measures.ductility > 2
    assert np.abs(history.shear * pier.height - history.moment).max() < 0.01 * measures.peak_moment
    for check in response.shear_checks:
        assert check.demand * pier.height == pytest.approx(measures.peak_moment, rel=0.01)


class Pump(Rule):
    """Unloads above its loading line, so that every swing gains energy."""

    trilinear = False

    def turn(self, skeleton, memory, deformation, force, direction):
        return [(deformation / 2, force), (0.0, 0.0), (direction, direction * skeleton.initial_stiffness)]


def test_a_run_that_blows_up_has_not_collapsed():
    model = Oscillator(period=0.5, yield_coefficient=0.3, rule=Pump(), collapse_ductility=10).build()
    response = time_history(model, Motion(np.zeros(10), 0.02), initial_velocity=0.1)
    assert (response.status, "unstable" in response.reason) == ("not-converged", True)


@pytest.mark.parametrize("way", [1, -1])
def test_holding_a_pier_back_from_falling_is_not_its_strength(way):
    model = round_pier(formulation="sectional", height=30.0).build()
    near, far = (pushover(model, drift=way * drift) for drift in (0.05, 0.5))
    assert -way * far.gauge().shear[-1] > near.measures().peak_force
    assert far.measures().peak_force == pytest.approx(near.measures().peak_force, rel=0.02)


def test_python_callers_are_warned_of_shear_and_of_the_ultimate_point():
    pier = round_pier(formulation="hinge", height=5.0, section=round_section(hoops=None))
    with pytest.warns(FemodelsWarning) as caught:
        pushover(pier.build(), drift=0.03)
    assert [str(each.message)[:11] for each in caught] == ["shear fails", "pier passes"]


def test_sections_that_slip_with_no_stiffness_are_refused():
    with pytest.raises(InputError, match="hinge"):
        round_pier(formulation="sectional", rule=TakedaSlip())
