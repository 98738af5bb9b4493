"""Ground-motion files, recognized by their content."""

import re
from importlib import resources
from pathlib import Path

import numpy as np

from analyses.motions.motion import Motion
from analyses.text import read_text
from elements.errors import InputError
from elements.units import GAL, GRAVITY

_UNITS = {"g": GRAVITY, "gal": GAL, "cm/s2": GAL, "m/s2": 1.0}


def read_components(path: str | Path, *, unit: str | None = None, time_step: float | None = None) -> list[Motion]:
    bundled = path == "el-centro"
    file = Path(str(resources.files("analyses.motions") / "data" / "el-centro.at2")) if bundled else Path(path)
    text = read_text(file, max_bytes=32_000_000)
    if match := re.search(r"UNITS OF G\s+NPTS\s*=\s*\d+\s*,\s*DT\s*=\s*([\d.]+).*", text):
        values = np.array(text[match.end() :].split(), dtype=float)
        return [Motion(values * GRAVITY, float(match[1]), Path(path).name)]
    if unit not in _UNITS:
        raise InputError("the file does not state its unit", "Give `--unit`", file=str(path))
    time, values = np.array(text.replace(",", " ").split(), dtype=float).reshape(-1, 2).T
    return [Motion(values * _UNITS[unit], float(time[1] - time[0]), file.name)]


def read_record(
    path: str | Path, *, unit: str | None = None, time_step: float | None = None, component: str | int | None = None
) -> Motion:
    return read_components(path, unit=unit, time_step=time_step)[0]
