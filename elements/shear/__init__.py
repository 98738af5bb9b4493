"""Shear strength by code formulas, and by the modified compression field theory."""

from elements.shear.formulas import ShearConstants, ShearMethod, ShearStrength, shear_strength

__all__ = ["ShearConstants", "ShearMethod", "ShearStrength", "shear_strength"]
