"""Structures as data: a description such as `Pier` builds a `Model`, which can also be put together by hand."""

from femodels.builders.axial_column import AxialColumn, AxialSteel, SectionStep
from femodels.builders.foundation import Footing, Soil
from femodels.builders.oscillator import Oscillator
from femodels.builders.pier import Cap, Pier
from femodels.builders.sway_rocking import SwayRocking
from femodels.builders.viaduct import DeckSupport, Viaduct
from femodels.damping import Damping
from femodels.model import Model
from femodels.parts import BeamSection, Gauge, Load, Mass, Member, Node, Spring, Support, Tie

__all__ = [
    "AxialColumn",
    "AxialSteel",
    "BeamSection",
    "Cap",
    "Damping",
    "DeckSupport",
    "Footing",
    "Gauge",
    "Load",
    "Mass",
    "Member",
    "Model",
    "Node",
    "Oscillator",
    "Pier",
    "SectionStep",
    "Soil",
    "Spring",
    "Support",
    "SwayRocking",
    "Tie",
    "Viaduct",
]
