"""What a structure is made of. All values are SI; `elements.units` has the multipliers."""

from elements import units
from elements.bars import Bars, Hoops
from elements.bending import moment_curvature
from elements.capacity import Capacity
from elements.errors import FemodelsWarning, InputError
from elements.hysteresis.path import Hysteresis
from elements.hysteresis.rules import (
    Bilinear,
    BilinearTakeda,
    Clough,
    Elastic,
    ElastoplasticSlip,
    Fukada,
    Masing,
    OriginOriented,
    Rule,
    Takeda,
    TakedaSlip,
)
from elements.hysteresis.skeleton import Skeleton
from elements.sections import CircularSection, RectangularSection

__all__ = [
    "Bars",
    "Bilinear",
    "BilinearTakeda",
    "Capacity",
    "CircularSection",
    "Clough",
    "Elastic",
    "ElastoplasticSlip",
    "FemodelsWarning",
    "Fukada",
    "Hoops",
    "Hysteresis",
    "InputError",
    "Masing",
    "OriginOriented",
    "RectangularSection",
    "Rule",
    "Skeleton",
    "Takeda",
    "TakedaSlip",
    "moment_curvature",
    "units",
]
