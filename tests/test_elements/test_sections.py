from dataclasses import replace
from math import pi

import numpy as np
import pytest

from elements import Bars, FemodelsWarning, Hoops, InputError, RectangularSection, moment_curvature
from elements.layers import cut_into_layers
from elements.units import CM, GPA, KN, MM, MPA
from tests.piers import ibayashi_p1, round_section

BARS = Bars(across_width=5, along_depth=4, size="D25", strength=345 * MPA, cover_to_center=6 * CM)
HOOPS = Hoops(size="D13", spacing=10 * CM, strength=345 * MPA, legs=3)
RECTANGLE = RectangularSection(width=0.6, depth=0.8, concrete=30 * MPA, bars=BARS, hoops=HOOPS)


@pytest.mark.parametrize(
    ("section", "area", "second_moment"),
    [(RECTANGLE, 0.48, 0.6 * 0.8**3 / 12), (round_section(), pi * 1.1**2, pi * 1.1**4 / 4)],
)
def test_layers_add_up_to_the_section(section, area, second_moment):
    layers = cut_into_layers(section)
    assert sum(part.areas.sum() for part in layers) == pytest.approx(area, rel=1e-6)
    assert sum(part.areas @ part.offsets for part in layers) == pytest.approx(0, abs=1e-9)
    assert sum(part.areas @ part.offsets**2 for part in layers) == pytest.approx(second_moment, rel=0.006)
    assert layers[2].areas.sum() == pytest.approx(section.steel_area)


def test_a_bare_count_is_spread_evenly():
    section = ibayashi_p1().section
    assert section.bars_per_side(section.outer_bars) == (74, 18)
    assert len(np.unique(section.bar_positions(section.outer_bars).round(6), axis=0)) == 180


def test_hoshikuma_by_hand():
    core = round_section().core_concrete
    pressure = 4 * 286.5 / (125 * (2200 - 240 + 31.8 + 19.1)) * 345
    assert core.strength / MPA == pytest.approx(27 + 3.8 * pressure)
    assert core.peak_strain == pytest.approx(0.002 + 0.033 * pressure / 27)
    assert core.ultimate_strain == pytest.approx(core.peak_strain + 0.2 * core.strength / MPA * pressure / (11.2 * 729))
    at = core.stress(np.array([1e-7, core.peak_strain, core.ultimate_strain]))
    assert at == pytest.approx([1e-7 * 26.5 * GPA, core.strength, 0.8 * core.strength], rel=0.01)


def test_steel_has_a_plateau_and_hardens():
    strains = np.array([0.001, 0.004, 0.008, 0.1, -0.1])
    assert BARS.steel.stress(strains) / MPA == pytest.approx([200, 345, 345, 483, -483])


@pytest.mark.parametrize("section", [RECTANGLE, round_section(), round_section(confinement="mander")])
@pytest.mark.parametrize("load_ratio", [-0.03, 0, 0.1, 0.5])
def test_key_points_lie_on_the_curve(section, load_ratio):
    curve = moment_curvature(section, load_ratio * section.squash_load)
    points = np.array([curve.first_yield, curve.ultimate])
    assert curve.moment_at(points[:, 0]) == pytest.approx(points[:, 1], rel=1e-4)
    assert np.isfinite(curve.moment).all()
    assert curve.yield_cause == ("concrete" if load_ratio == 0.5 else "steel")


def test_equal_area_yield_keeps_the_area():
    curve = moment_curvature(round_section(), 7000 * KN)
    lines = [curve.skeleton("equal-area").force(each) for each in curve.curvature]
    assert np.trapezoid(lines, curve.curvature) == pytest.approx(np.trapezoid(curve.moment, curve.curvature), rel=2e-3)


def test_a_brittle_section_warns():
    section = replace(RECTANGLE, bars=replace(BARS, size="D6"))
    with pytest.warns(FemodelsWarning, match="brittle"):
        moment_curvature(section).skeleton()


@pytest.mark.parametrize(
    ("bars", "key"),
    [
        ({"cover_to_center": 5 * MM}, "cover_to_center"),
        ({"cover_to_center": 35 * CM}, "bars.cover_to_center"),
        ({"across_width": 60}, "bars.count"),
        ({"count": 20}, "count"),
        ({"size": "D30"}, "size"),
        ({"strength": 345.0}, "strength"),
        ({"ultimate_strength": 300 * MPA}, "ultimate_strength"),
    ],
)
def test_bad_bars_name_their_key(bars, key):
    with pytest.raises(InputError) as caught:
        replace(RECTANGLE, bars=replace(BARS, **bars))
    assert caught.value.key == key
    assert caught.value.remedy
