from typing import Literal

from cases.models.structure import Fact, ModelTable
from cases.schema.foundation import FootingTable, SoilTable
from cases.schema.hysteresis import RuleTable
from cases.schema.section import SectionTable
from cases.schema.table import Force, Length, Table, UnitWeight, key
from elements.bending import YieldPoint
from elements.cantilever import UltimateMethod
from femodels.builders.pier import Cap, Formulation, Pier


class CapTable(Table):
    """The rigid top of the pier."""

    makes = Cap
    depth: Length = key("Counted within the pier's height.")
    weight: Force = key("Its own.", Cap.weight)


class PierTable(ModelTable):
    """A single RC column that carries a weight."""

    kind: Literal["pier"]
    formulation: Formulation = key("How the column is modeled.", Pier.formulation)
    height: Length = key("From the column's base to where the carried weight acts.")
    weight: Force = key("Carried from above. The pier's own weight is added.")
    section: SectionTable = key("At the base.")
    hysteresis: RuleTable = key('Fibers heed only "elastic".', RuleTable())
    cap: CapTable | None = key("The rigid top of the pier.", None)
    footing: FootingTable | None = key("A rigid block under the column.", None)
    soil: SoilTable | None = key("Without it the base is fixed.", None)
    p_delta: bool = key("Whether the weight's sway adds to the moment.", Pier.p_delta)
    pull_out: bool = key("Whether the bars slip out of the footing.", Pier.pull_out)
    hinge_length: Length | None = key("By default 0.2 h - 0.1 D, within 0.1 D and 0.5 D.", None)
    yield_point: YieldPoint = key("Where the skeleton's second corner lies.", Pier.yield_point)
    ultimate_displacement: UltimateMethod = key("How curvature becomes displacement.", Pier.ultimate_displacement)
    unit_weight: UnitWeight = key("Of the column.", Pier.unit_weight)
    park_ang_beta: float | None = key("By default from Park and Ang's formula.", None)
    collapse_drift: float = key("A time history ends as collapsed beyond it.", Pier.collapse_drift)
    elements: int = key("Above the plastic hinge.", Pier.elements)

    def make(self) -> Pier:
        arguments = self.arguments()
        return Pier(rule=arguments.pop("hysteresis"), **arguments)

    def facts(self) -> list[Fact]:
        return pier_facts(self.make())


def pier_facts(pier: Pier) -> list[Fact]:
    cantilever, section = pier.cantilever, pier.section
    skeleton, curve, ultimate = cantilever.skeleton, cantilever.critical.curve, cantilever.ultimate_displacement
    return [
        ("Axial force at the base", pier.axial_force(0), "force"),
        ("Axial force over squash load", pier.axial_force(0) / section.squash_load, ""),
        ("Longitudinal steel ratio", section.steel_area / section.area, ""),
        ("Hoop ratio", section.hoop_ratio, ""),
        ("Concrete modulus", section.cover_concrete.modulus, "stress"),
        ("Concrete tensile strength", section.cover_concrete.tensile_strength, "stress"),
        ("Core strength", section.core_concrete.strength, "stress"),
        ("Core ultimate strain", section.core_concrete.ultimate_strain, ""),
        ("Bar tensile strength", section.outer_bars.steel.ultimate_strength, "stress"),
        ("Critical section above the base", cantilever.critical.bottom, "length"),
        ("Cracking moment", curve.cracking.moment, "moment"),
        (f"First-yield moment ({curve.yield_cause})", curve.first_yield.moment, "moment"),
        (f"Ultimate moment ({curve.ultimate_cause})", curve.ultimate.moment, "moment"),
        ("Plastic hinge length", cantilever.hinge_length, "length"),
        ("Yield force", skeleton.yield_force, "force"),
        ("Yield displacement", skeleton.yield_deformation, "length"),
        ("Ultimate displacement", ultimate, "length"),
        ("Ultimate ductility", ultimate / skeleton.yield_deformation, ""),
        ("Park-Ang beta", pier.capacity.park_ang_beta, ""),
    ]
