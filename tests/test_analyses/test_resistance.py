"""The force that a run reports is the one that the structure resists with."""

import numpy as np
import pytest

from analyses import Motion, read_record, time_history
from tests.piers import round_pier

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
