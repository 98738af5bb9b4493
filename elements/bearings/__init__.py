"""Bridge bearings, as the horizontal spring between a deck and what carries it."""

from collections.abc import Mapping
from types import MappingProxyType

from elements.bearings.bearing import Bearing, Event
from elements.bearings.fixed import FixedBearing, FuseBearing, YieldingBearing
from elements.bearings.flexible import Isolator, RubberBearing
from elements.bearings.movable import (
    FreeBearing,
    FrictionBearing,
    LockingStopperBearing,
    SlidingStopperBearing,
    StopperBearing,
)
from elements.bearings.pounding import pounding_law

BEARINGS: Mapping[str, type[Bearing]] = MappingProxyType(
    {
        "fixed": FixedBearing,
        "free": FreeBearing,
        "friction": FrictionBearing,
        "stopper": StopperBearing,
        "stopper-locks": LockingStopperBearing,
        "stopper-slides": SlidingStopperBearing,
        "yielding": YieldingBearing,
        "fuse": FuseBearing,
        "isolator": Isolator,
        "rubber": RubberBearing,
    }
)

__all__ = [
    "BEARINGS",
    "Bearing",
    "Event",
    "FixedBearing",
    "FreeBearing",
    "FrictionBearing",
    "FuseBearing",
    "Isolator",
    "LockingStopperBearing",
    "RubberBearing",
    "SlidingStopperBearing",
    "StopperBearing",
    "YieldingBearing",
    "pounding_law",
]
