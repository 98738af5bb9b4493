"""Shear strength by code formulas, and by the modified compression field theory."""

from elements.shear.compression_field import ShearPath, ShearState, critical_span, shear_path
from elements.shear.cracked import SmearedBars
from elements.shear.formulas import ShearConstants, ShearMethod, ShearStrength, shear_strength
from elements.shear.membrane import MembranePath, membrane_path

__all__ = [
    "MembranePath",
    "ShearConstants",
    "ShearMethod",
    "ShearPath",
    "ShearState",
    "ShearStrength",
    "SmearedBars",
    "critical_span",
    "membrane_path",
    "shear_path",
    "shear_strength",
]
