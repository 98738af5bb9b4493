"""Collects a model's parts while a builder works."""

from dataclasses import dataclass, field

from elements.units import GRAVITY
from femodels.damping import Damping
from femodels.model import Model
from femodels.parts import BeamSection, Gauge, Load, Mass, Member, Node, Spring, Support, Tie

_RIGID = 1000


@dataclass
class Assembly:
    nodes: dict[str, Node] = field(default_factory=dict)
    members: list[Member] = field(default_factory=list)
    springs: list[Spring] = field(default_factory=list)
    supports: list[Support] = field(default_factory=list)
    ties: list[Tie] = field(default_factory=list)
    masses: list[Mass] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    gauges: list[Gauge] = field(default_factory=list)

    def add_node(self, name: str, x: float, y: float) -> str:
        self.nodes[name] = Node(name=name, x=x, y=y)
        return name

    def add_weight(self, node: str, weight: float, *, rotary_inertia: float = 0.0) -> None:
        """A gravity load, and its mass in sway."""
        if weight:
            self.masses.append(Mass(node=node, x=weight / GRAVITY, rz=rotary_inertia))
            self.loads.append(Load(node=node, y=-weight))

    def add_rigid(self, start: str, end: str, like: BeamSection, group: str, *, p_delta: bool) -> None:
        """A member far stiffer than `like`. Stiffer still would drown the convergence test in round-off."""
        section = BeamSection(axial_rigidity=_RIGID * like.axial_rigidity, bending=_RIGID * like.flexural_rigidity)
        self.members.append(
            Member(name=end, start=start, end=end, section=section, group=group, p_delta=p_delta, damping_share=0)
        )

    def model(self, damping: Damping) -> Model:
        return Model(
            nodes=list(self.nodes.values()),
            members=self.members,
            springs=self.springs,
            supports=self.supports,
            ties=self.ties,
            masses=self.masses,
            loads=self.loads,
            gauges=self.gauges,
            damping=damping,
        )
