"""What a pier can take, how it would fail, and which piers to retrofit first."""

from analyses.capacity.failure import FailureMode
from analyses.capacity.pier import PierCapacity, SectionCapacity, pier_capacity
from analyses.capacity.screening import Screening, retrofit_ranks, screen_pier
from analyses.capacity.static_check import StaticCheck, static_check

__all__ = [
    "FailureMode",
    "PierCapacity",
    "Screening",
    "SectionCapacity",
    "StaticCheck",
    "pier_capacity",
    "retrofit_ranks",
    "screen_pier",
    "static_check",
]
