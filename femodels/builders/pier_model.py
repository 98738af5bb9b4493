"""The four ways to model one pier."""

from dataclasses import replace
from itertools import pairwise
from math import ceil, sqrt
from typing import TYPE_CHECKING

import numpy as np

from elements.cantilever import Segment
from elements.hysteresis.path import Hysteresis
from elements.hysteresis.rules import Elastic, NonlinearElastic
from elements.hysteresis.skeleton import Skeleton
from elements.sections import Section
from elements.units import GRAVITY
from femodels.builders.assembly import Assembly
from femodels.builders.foundation import add_foundation
from femodels.damping import Damping
from femodels.model import Model
from femodels.parts import BeamSection, Gauge, Load, Mass, Member, Spring, Tie

if TYPE_CHECKING:
    from femodels.builders.pier import Pier

Stations = tuple[tuple[float, float], ...]
_GAUSS: Stations = ((0.5 - 0.5 / sqrt(3), 0.5), (0.5 + 0.5 / sqrt(3), 0.5))
# An end spring needs some flexibility before cracking, which is taken from the column.
_SPRING_SHARE = 0.1


def pier_model(pier: "Pier", damping: Damping) -> Model:
    assembly = Assembly()
    section = pier.section
    elastic = BeamSection(axial_rigidity=section.axial_rigidity, bending=section.flexural_rigidity)
    base = assembly.add_node("base", 0.0, 0.0)
    if pier.formulation == "oscillator":
        _add_oscillator(assembly, pier, elastic)
    else:
        _add_column(assembly, pier, elastic)
    lowest = assembly.members[0].name
    add_foundation(assembly, base, pier.footing, pier.soil, elastic, p_delta=pier.p_delta)
    gauge = Gauge(
        name="pier",
        node="top",
        base=base,
        elements=[lowest],
        groups=["column"],
        capacity=pier.capacity,
        collapse_displacement=pier.collapse_drift * pier.height,
    )
    assembly.gauges.append(gauge)
    return assembly.model(damping)


def _add_oscillator(assembly: Assembly, pier: "Pier", elastic: BeamSection) -> None:
    """A rigid bar on a rotational spring is one mass on one spring, and has the true P-delta and base moment."""
    law = Hysteresis(pier.rule, _as_rotation(_skeleton(pier), pier.height, 0.0))
    start = _add_base_spring(assembly, "hinge", law, "column")
    stiffer = replace(elastic, bending=10 * elastic.flexural_rigidity)
    assembly.add_rigid(start, assembly.add_node("top", 0.0, pier.height), stiffer, "column", p_delta=pier.p_delta)
    assembly.masses.append(Mass(node="top", x=pier.oscillator_mass))
    assembly.loads.append(Load(node="top", y=-pier.oscillator_mass * GRAVITY))


def _add_column(assembly: Assembly, pier: "Pier", elastic: BeamSection) -> None:
    start, pull_out = "base", pier.cantilever.pull_out
    if pier.formulation == "hinge":
        skeleton = _skeleton(pier)
        flexibility = (1 - _SPRING_SHARE) / skeleton.initial_stiffness
        elastic = replace(elastic, bending=(pier.height**3 - (pier.height - pier.column_height) ** 3) / 3 / flexibility)
        law = Hysteresis(pier.rule, _as_rotation(skeleton, pier.height, flexibility))
        # Damped as the whole pier would be, and not by its own far higher stiffness.
        start = _add_base_spring(assembly, "hinge", law, "column", _SPRING_SHARE)
    elif pull_out:
        start = _add_base_spring(assembly, "pull-out", _pull_out_law(pier, pull_out), "pull-out")
    pieces = [(segment, *piece) for segment in pier.cantilever.segments for piece in _mesh(pier, segment)]
    for number, (segment, bottom, top, stations) in enumerate(pieces, start=1):
        is_top = number == len(pieces) and not pier.cap
        end = assembly.add_node("top" if is_top else f"column.{number}", 0.0, top)
        member = Member(
            name=f"column.{number}",
            start=start,
            end=end,
            section=elastic if pier.formulation == "hinge" else _section(pier, segment),
            stations=_GAUSS if pier.formulation == "hinge" else stations,
            group="column",
            p_delta=pier.p_delta,
        )
        assembly.members.append(member)
        _share_weight(assembly, start, end, pier.weight_per_height * (top - bottom))
        start = end
    if pier.cap:
        assembly.add_rigid(start, assembly.add_node("top", 0.0, pier.height), elastic, "cap", p_delta=pier.p_delta)
        _share_weight(assembly, start, "top", pier.cap.weight)
    assembly.add_weight("top", pier.weight)


def _pull_out_law(pier: "Pier", spring: Skeleton) -> float | Hysteresis:
    """It softens at cracking only where the column does."""
    if type(pier.rule) is Elastic:
        return spring.initial_stiffness
    if pier.formulation == "sectional" and not pier.rule.trilinear:
        moment = pier.cantilever.segments[0].skeleton.yield_force
        return moment / (spring.yield_deformation + (moment - spring.yield_force) / spring.post_yield_stiffness)
    return Hysteresis(NonlinearElastic(), spring)


def _share_weight(assembly: Assembly, lower: str, upper: str, weight: float) -> None:
    for node in (lower, upper):
        assembly.add_weight(node, weight / 2)


def _skeleton(pier: "Pier") -> Skeleton:
    """As the rule sees it."""
    return Hysteresis(pier.rule, pier.cantilever.skeleton).skeleton


def _section(pier: "Pier", segment: Segment) -> Section | BeamSection:
    section = segment.curve.section
    if pier.formulation == "fiber" and type(pier.rule) is not Elastic:
        return section
    return BeamSection(axial_rigidity=section.axial_rigidity, bending=Hysteresis(pier.rule, segment.skeleton))


def _add_base_spring(
    assembly: Assembly, name: str, law: float | Hysteresis, group: str, damping_share: float = 1
) -> str:
    above = assembly.add_node("column.0", 0.0, 0.0)
    assembly.ties.append(Tie(leader="base", follower=above, directions=("x", "y")))
    assembly.springs.append(
        Spring(name=name, start="base", end=above, direction="rz", law=law, group=group, damping_share=damping_share)
    )
    return above


def _as_rotation(skeleton: Skeleton, height: float, column_flexibility: float) -> Skeleton:
    """The base spring that gives `skeleton` at the top of an elastic column."""

    def rotation(displacement: float, force: float) -> float:
        return (displacement - force * column_flexibility) / height

    hardening = skeleton.post_yield_stiffness
    return Skeleton(
        crack_deformation=rotation(*skeleton.crack) if skeleton.cracks else None,
        crack_force=skeleton.crack[1] * height if skeleton.cracks else None,
        yield_deformation=rotation(skeleton.yield_deformation, skeleton.yield_force),
        yield_force=skeleton.yield_force * height,
        post_yield_stiffness=hardening * height / rotation(1.0, hardening),
    )


def _mesh(pier: "Pier", segment: Segment) -> list[tuple[float, float, Stations]]:
    """A hinge element whose first section stands for the hinge length, whatever the mesh; then ordinary ones.

    Over four hinge lengths that is two-point Radau integration, which is exact while the column is elastic.
    """
    length, hinge = segment.top - segment.bottom, pier.cantilever.hinge_length
    span = length if length < 4.1 * hinge else 4 * hinge
    weight = min(hinge / span, 0.5)
    pieces = [(segment.bottom, segment.bottom + span, ((0.0, weight), (0.5 / (1 - weight), 1 - weight)))]
    count = min(pier.elements, ceil(2 * pier.elements * (length - span) / pier.column_height))
    levels = np.linspace(segment.bottom + span, segment.top, count + 1).tolist()
    return [*pieces, *((bottom, top, _GAUSS) for bottom, top in pairwise(levels))]
