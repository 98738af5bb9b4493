"""Moment-curvature against concreteproperties, which meshes the real outline and solves in its own way."""

import numpy as np
import pytest

from elements import Bars, CircularSection, Hoops, RectangularSection, moment_curvature
from elements.units import CM, KN, MM, MPA

pytest.importorskip("concreteproperties")
from benchmarks.rival_section import rival_section

BARS = Bars(count=8, size="D25", strength=345 * MPA, cover_to_center=6 * CM)
HOOPS = Hoops(size="D13", spacing=15 * CM, strength=345 * MPA)


@pytest.mark.parametrize(
    "section",
    [
        RectangularSection(width=0.5, depth=0.7, concrete=30 * MPA, bars=BARS, hoops=HOOPS),
        CircularSection(diameter=0.6, concrete=24 * MPA, bars=BARS),
    ],
    ids=["confined rectangle", "plain circle"],
)
def test_moments_agree_within_two_percent(section):
    ours = moment_curvature(section, 900 * KN)
    step = ours.ultimate.curvature * MM / 2.5
    theirs = rival_section(section).moment_curvature_analysis(
        n=900 * KN,
        kappa0=ours.first_yield.curvature * MM / 2,
        kappa_inc=step,
        kappa_mult=1,
        kappa_inc_max=step,
        progress_bar=False,
    )
    curvatures, moments = np.array(theirs.kappa) / MM, np.array(theirs.m_xy) * MM
    assert len(moments) >= 3
    assert ours.moment_at(curvatures) == pytest.approx(moments, rel=0.02)
    assert ours.ultimate.moment == pytest.approx(moments[-1], rel=0.02)
