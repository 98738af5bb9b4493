"""A steel jacket round an RC section."""

from dataclasses import dataclass, replace
from math import pi, sqrt
from typing import TypeVar

from elements.bars import Bars, Hoops
from elements.errors import InputError, located, require_count, require_plausible
from elements.materials import MOST_HOOP_RATIO
from elements.sections import RectangularSection, Section
from elements.units import MM, MPA

AnySection = TypeVar("AnySection", bound=Section)
_NOMINAL_SPACING = 50 * MM


@dataclass(frozen=True, kw_only=True)
class Jacket:
    """The plate stops short of the footing, so it confines and carries shear but no moment. Anchor bars add moment."""

    thickness: float
    strength: float = 235 * MPA
    anchor_count: int | None = None
    anchor_size: str = "D35"
    anchor_strength: float = 295 * MPA

    def __post_init__(self) -> None:
        require_plausible(1, 50, MM, "mm", thickness=self.thickness)
        require_plausible(100, 2000, MPA, "MPa", strength=self.strength)
        require_count(4, 1000, anchor_count=self.anchor_count)

    def around(self, section: AnySection) -> AnySection:
        """The same section, with the plate counted as hoops and the anchors as bars just inside the face."""
        pull, strength = self.thickness * self.strength, self.strength
        if old := section.hoops:
            pull += old.legs / 2 * old.bar_area * old.strength / old.spacing
            # Confinement is capped by volume, so a plate of weaker steel must not lower what the hoops gave.
            strength = max(strength, min(section.hoop_ratio / MOST_HOOP_RATIO, 1) * old.strength)
        diameter = sqrt(4 / pi * pull / strength * _NOMINAL_SPACING)
        hoops = Hoops(diameter=diameter, spacing=max(_NOMINAL_SPACING, diameter), strength=strength)
        if old and isinstance(section, RectangularSection):
            # The cross ties that were there still hold the core, so their share of the confinement is kept.
            pressure = 4 * self.thickness * self.strength / section.width + section.hoop_ratio * old.strength
            hoops = replace(hoops, effective_length=4 * hoops.bar_area * strength / (hoops.spacing * pressure))
        return replace(section, hoops=hoops, bars=[*section.bar_layers, *self._anchors(section)])

    def _anchors(self, section: Section) -> list[Bars]:
        """In a rectangle, half on each face across the shaking."""
        if self.anchor_count is None:
            return []
        rectangular = isinstance(section, RectangularSection)
        if rectangular and self.anchor_count % 2:
            raise InputError("the anchors cannot be shared by two faces", "Give an even count", "anchor_count")
        with located(key="anchor"):
            anchors = Bars(
                size=self.anchor_size,
                strength=self.anchor_strength,
                cover_to_center=30 * MM,
                count=self.anchor_count,
                across_width=self.anchor_count // 2 if rectangular else None,
                along_depth=2 if rectangular else None,
            )
        return [anchors]
