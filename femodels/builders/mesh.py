"""Where a member's elements and sections lie."""

from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

Stations = tuple[tuple[float, float], ...]
GAUSS: Stations = ((0.5 - 0.5 / sqrt(3), 0.5), (0.5 + 0.5 / sqrt(3), 0.5))
LOBATTO: Stations = ((0.0, 1 / 12), (0.5 - 0.5 / sqrt(5), 5 / 12), (0.5 + 0.5 / sqrt(5), 5 / 12), (1.0, 1 / 12))
HINGE_LENGTHS_PER_ELEMENT = 4
SHEAR_OVER_AXIAL_RIGIDITY = 5 / 6 / (2 * (1 + 1 / 6))  # A rectangle's shear area, and a Poisson's ratio of 1/6.
SPRING_SHARE = 0.1
"""An end spring needs some flexibility before cracking. It takes this share from its member."""


class Piece(NamedTuple):
    start: float
    end: float
    stations: Stations


def hinge_piece(start: float, end: float, hinge_length: float, *, at_end: bool = False) -> Piece:
    """An element whose end section stands for the hinge length, whatever the rest of the mesh.

    Over four hinge lengths this is two-point Radau integration, which is exact while the member is elastic.
    """
    weight = min(hinge_length / (end - start), 0.5)
    inner = 0.5 / (1 - weight)
    stations = ((1 - inner, 1 - weight), (1.0, weight)) if at_end else ((0.0, weight), (inner, 1 - weight))
    return Piece(start, end, stations)


def even_pieces(start: float, end: float, count: int, stations: Stations = GAUSS) -> list[Piece]:
    return [Piece(low, high, stations) for low, high in pairwise(np.linspace(start, end, count + 1).tolist())]


def joined_stations(pieces: list[Piece]) -> Stations:
    """Those of pieces that run from 0 to 1, for one element in their place."""
    return tuple(
        (min(start + at * (end - start), 1), weight * (end - start))
        for start, end, stations in pieces
        for at, weight in stations
    )
