"""Vertical shock: the one-mass estimate, waves and ring cracks in an axial column, and similitude."""

from analyses.vertical.estimate import OneMass
from analyses.vertical.shock import Crack, ShockResponse, vertical_shock
from analyses.vertical.similitude import Similitude
from analyses.vertical.threshold import CrackingVelocities, cracking_velocities

__all__ = [
    "Crack",
    "CrackingVelocities",
    "OneMass",
    "ShockResponse",
    "Similitude",
    "cracking_velocities",
    "vertical_shock",
]
