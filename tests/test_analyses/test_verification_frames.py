"""Two elastic frames from OpenSees' verification suite, in their own kips, feet and inches."""

from itertools import accumulate, product
from math import pi

import pytest

from analyses import modal, pushover
from femodels import BeamSection, Gauge, Load, Mass, Member, Model, Node, Support, Tie


def name(level, line):
    return f"{level}-{line}"


def member(start, end, modulus, area, inertia):
    section = BeamSection(axial_rigidity=modulus * area, bending=modulus * inertia)
    return Member(name=f"{start}/{end}", start=start, end=end, section=section)


def frame(heights, bays, span, modulus, column, beam):
    levels, lines = range(1, len(heights) + 1), range(bays + 1)
    places = product(enumerate([0, *accumulate(heights)]), lines)
    columns = [member(name(n - 1, m), name(n, m), modulus, *column(n, m)) for n in levels for m in lines]
    beams = [member(name(n, m - 1), name(n, m), modulus, *beam(n)) for n in levels for m in lines[1:]]
    lowest = [each.name for each in columns[: bays + 1]]
    return {
        "nodes": [Node(name=name(level, line), x=line * span, y=y) for (level, y), line in places],
        "supports": [Support(node=name(0, line)) for line in lines],
        "members": columns + beams,
        "gauges": [Gauge(name="roof", node=name(len(heights), 0), base=name(0, 0), elements=lowest)],
    }


def test_bathe_and_wilsons_ten_bay_frame():
    parts = frame([10] * 9, 10, 20, 432_000, lambda *_: (3, 1), lambda _: (3, 1))
    masses = []
    for each in parts["members"]:
        half = 3 * (20 if each.start[0] == each.end[0] else 10) / 2
        masses += [Mass(node=node, x=half, y=half) for node in (each.start, each.end)]
    squares = (2 * pi / modal(Model(masses=masses, **parts)).periods) ** 2
    assert squares == pytest.approx([0.589541, 5.52695, 16.5878], rel=1e-5)


def test_the_seven_story_frame_of_the_sap2000_manual():
    sizes = [(84.4, 3910), (72.3, 3230), (62.1, 2670), (51.7, 2150)]
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3

    def column(level, line):
        return sizes[(level > 3) + (level > 5) + (line != 1)]

    levels, loads = range(1, 8), [2.5, 5, 7.5, 10, 12.5, 15, 20]
    model = Model(
        masses=[Mass(node=name(level, 1), x=0.49) for level in levels],
        ties=[Tie(leader=name(n, 1), follower=name(n, m), directions=["x"]) for n in levels for m in (0, 2)],
        lateral_loads=[Load(node=name(level, 1), x=load) for level, load in zip(levels, loads, strict=True)],
        **frame([162] * 2 + [156] * 5, 2, 360, 29_500, column, lambda level: beams[level - 1]),
    )
    assert modal(model, 7).periods == pytest.approx([1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795], abs=1e-4)
    assert pushover(model, displacement=1.45076, steps=1).gauge().shear[-1] == pytest.approx(sum(loads), rel=1e-5)
