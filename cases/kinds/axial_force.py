"""The axial force in a structure's columns during a time history. Compression is positive."""

import numpy as np

from analyses.motions.motion import Motion
from analyses.response import DynamicResponse
from cases.store.runs import Row, Table
from elements.arrays import Floats


def _forces(response: DynamicResponse) -> list[Floats]:
    """In each member at which the first gauge takes its shear."""
    members = {member.name for member in response.model.members}
    names = [name for name in response.model.gauges[0].elements if name in members]
    return [-response.member(name)[:, 0] for name in names]


def axial_row(response: DynamicResponse) -> Row:
    forces = _forces(response)
    return {"least_axial_force_n": float(np.min(forces)), "peak_axial_force_n": float(np.max(forces))} if forces else {}


def vertical_table(response: DynamicResponse, vertical: Motion) -> Table:
    """The axial force is that of the column in which it varies most."""
    table = {
        "ground_vertical_acceleration_m_s2": np.interp(response.time, vertical.time, vertical.acceleration, right=0)
    }
    forces = _forces(response)
    return table | ({"axial_force_n": max(forces, key=lambda force: float(np.ptp(force)))} if forces else {})
