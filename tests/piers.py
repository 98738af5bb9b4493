"""Piers that several tests share."""

from cases.verification.specimens import round_pier, round_section
from elements import Bars, Hoops, RectangularSection
from elements.units import CM, KN, MPA
from femodels import Pier

__all__ = ["ibayashi_p1", "round_pier", "round_section"]


def ibayashi_p1(**changes):
    section = RectangularSection(
        width=700 * CM,
        depth=190 * CM,
        concrete=23.5 * MPA,
        bars=Bars(count=180, size="D29", strength=343 * MPA, cover_to_center=15.5 * CM),
        hoops=Hoops(size="D16", spacing=15 * CM, strength=343 * MPA),
    )
    return Pier(**{"height": 10.0, "weight": 3567 * KN, "section": section} | changes)
