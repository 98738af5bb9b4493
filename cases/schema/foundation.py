"""A footing and its soil springs."""

from cases.schema.table import Dashpot, Force, Length, RotationalDashpot, RotationalStiffness, Stiffness, Table, key
from femodels.builders.foundation import Footing, Soil


class FootingTable(Table):
    """A rigid block under the column. It matters only with `soil`."""

    makes = Footing
    thickness: Length = key("From the column's base down to the soil springs.")
    length: Length = key("Along the shaking.")
    weight: Force = key("With the soil that rides on it.")


class SoilTable(Table):
    """Linear springs under the footing. A direction with no stiffness is fixed."""

    makes = Soil
    sway: Stiffness | None = key("Horizontal stiffness.", None)
    rocking: RotationalStiffness | None = key("Rotational stiffness.", None)
    vertical: Stiffness | None = key("Vertical stiffness.", None)
    sway_dashpot: Dashpot = key("Added to the model's damping.", Soil.sway_dashpot)
    rocking_dashpot: RotationalDashpot = key("Added to the model's damping.", Soil.rocking_dashpot)
