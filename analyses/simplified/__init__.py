"""Quick estimates of damage, and how they compare with the full analysis."""

from analyses.simplified.building import BuildingCapacity, building_capacity
from analyses.simplified.comparison import agreement, full_analysis, quick_estimates
from analyses.simplified.damage_spectra import DamageSpectrum, damage_spectrum
from analyses.simplified.energy import EnergyEstimate, EnergyMethod
from analyses.simplified.indices import DamageIndices, damage_category
from analyses.simplified.strength import DesignStrength, MirandaReduction, Pre1981Strength, site_class, strength_factor

__all__ = [
    "BuildingCapacity",
    "DamageIndices",
    "DamageSpectrum",
    "DesignStrength",
    "EnergyEstimate",
    "EnergyMethod",
    "MirandaReduction",
    "Pre1981Strength",
    "agreement",
    "building_capacity",
    "damage_category",
    "damage_spectrum",
    "full_analysis",
    "quick_estimates",
    "site_class",
    "strength_factor",
]
