"""Piers that several tests share."""

import csv

from elements import Bars, CircularSection, Hoops, RectangularSection
from elements.units import CM, KN, MM, MPA
from femodels import Pier


def ibayashi_p1(**changes):
    section = RectangularSection(
        width=700 * CM,
        depth=190 * CM,
        concrete=23.5 * MPA,
        bars=Bars(count=180, size="D29", strength=343 * MPA, cover_to_center=15.5 * CM),
        hoops=Hoops(size="D16", spacing=15 * CM, strength=343 * MPA),
    )
    return Pier(**{"height": 10.0, "weight": 3567 * KN, "section": section} | changes)


def round_section(**changes):
    bars = Bars(count=72, size="D32", strength=345 * MPA, cover_to_center=12 * CM)
    hoops = Hoops(size="D19", spacing=12.5 * CM, strength=345 * MPA)
    return CircularSection(**{"diameter": 2.2, "concrete": 27 * MPA, "bars": bars, "hoops": hoops} | changes)


def round_pier(**changes):
    return Pier(**{"height": 10.0, "weight": 7000 * KN, "section": round_section()} | changes)


def laboratory_tests(data):
    with (data / "columns" / "tests.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def laboratory_pier(row, **changes):
    def number(key, unit):
        return float(row[key]) * unit if row[key] else None

    circular = row["shape"] != "rectangle"
    sides = (
        {} if circular else {"across_width": int(row["bars_across_width"]), "along_depth": int(row["bars_along_depth"])}
    )
    bars = Bars(
        count=int(row["bar_count"]) if circular else None,
        diameter=number("bar_diameter_mm", MM),
        strength=number("bar_yield_mpa", MPA),
        ultimate_strength=number("bar_ultimate_mpa", MPA),
        cover_to_center=number("cover_to_center_mm", MM),
        **sides,
    )
    hoops = Hoops(
        diameter=number("hoop_diameter_mm", MM),
        spacing=number("hoop_spacing_mm", MM),
        strength=number("hoop_yield_mpa", MPA),
        legs=round(number("hoop_legs", 1) or 2),
    )
    shared = {"concrete": number("concrete_mpa", MPA), "bars": bars, "hoops": hoops}
    if circular:
        section = CircularSection(diameter=number("depth_mm", MM), **shared)
    else:
        section = RectangularSection(width=number("width_mm", MM), depth=number("depth_mm", MM), **shared)
    return Pier(height=number("length_mm", MM), weight=number("axial_kn", KN), section=section, **changes)
