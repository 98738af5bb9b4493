"""What supports and ties hold, and whether anything is left free to move without resistance."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from elements.errors import InputError
from femodels.parts import DIRECTIONS, Member, Node, Spring, Support, Tie


@dataclass(frozen=True, eq=False)
class Restraint:
    """A row per node and a column per direction: whether it is fixed, and the node that it moves with."""

    fixed: NDArray[np.bool_]
    leaders: NDArray[np.intp]

    @classmethod
    def of(cls, nodes: Sequence[Node], supports: Sequence[Support], ties: Sequence[Tie]) -> "Restraint":
        """Chains of ties are resolved here, since OpenSees would follow only their first link."""
        index = {node.name: number for number, node in enumerate(nodes)}
        leaders = np.empty((len(nodes), len(DIRECTIONS)), dtype=np.intp)
        fixed = np.zeros(leaders.shape, dtype=bool)
        for column, direction in enumerate(DIRECTIONS):
            links = [(index[tie.leader], index[tie.follower]) for tie in ties if direction in tie.directions]
            roots = _roots(len(nodes), links)
            held = [roots[index[support.node]] for support in supports if direction in support.directions]
            fixed[:, column] = np.isin(roots, held)
            leaders[:, column] = np.where(fixed[:, column], np.arange(len(nodes)), roots)
        followed = {leader for number, row in enumerate(leaders.tolist()) for leader in row if leader != number}
        for number, row in enumerate(leaders.tolist()):
            others = set(row) - {number}
            if len(others) > 1 or (others and number in followed):
                cause = f'node "{nodes[number].name}" is tied to different nodes in different directions'
                raise InputError(cause, "Tie it to one node, and use a stiff spring for the other", "ties")
        return cls(fixed, leaders)


def check_stable(
    nodes: Sequence[Node], members: Sequence[Member], springs: Sequence[Spring], restraint: Restraint
) -> None:
    """Members join nodes into rigid bodies. Springs, ties and supports must leave those no motion."""
    index = {node.name: number for number, node in enumerate(nodes)}
    bodies = np.unique(_roots(len(nodes), [(index[m.start], index[m.end]) for m in members]), return_inverse=True)[1]
    places = np.array([(node.x, node.y) for node in nodes])
    places = (places - places.mean(axis=0)) / max(float(np.ptp(places, axis=0).max()), 1.0)
    size = 3 * (int(bodies.max()) + 1)

    def motion(node: int, direction: int) -> NDArray[np.float64]:
        row, first = np.zeros(size), 3 * bodies[node]
        row[first + 2] = (-places[node, 1], places[node, 0], 0)[direction]
        row[first + direction] = 1
        return row

    pairs = [(index[s.start], index[s.end], DIRECTIONS.index(s.direction)) for s in springs]
    pairs += [(node, int(leader), way) for (node, way), leader in np.ndenumerate(restraint.leaders) if leader != node]
    rows = [motion(first, way) - motion(second, way) for first, second, way in pairs]
    held = np.array([*rows, *(motion(node, way) for node, way in np.argwhere(restraint.fixed)), np.zeros(size)])
    stiffness, shapes = np.linalg.eigh(held.T @ held)
    if stiffness[0] < 1e-11:
        freedoms = list(np.ndindex(len(nodes), 3))
        node, way = max(freedoms, key=lambda freedom: abs(motion(*freedom) @ shapes[:, 0]))
        cause = f'nothing holds node "{nodes[node].name}" in direction {DIRECTIONS[way]}'
        raise InputError(cause, "Add a support, tie, spring or member there", "supports")


def _roots(count: int, links: Iterable[tuple[int, int]]) -> list[int]:
    """For each item, the one that stands for all those linked to it."""
    parent = list(range(count))

    def root(item: int) -> int:
        while parent[item] != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    for leader, follower in links:
        parent[root(follower)] = root(leader)
    return [root(item) for item in range(count)]
