"""Loads OpenSeesPy, the only place that does."""

import atexit
import ctypes
import importlib.util
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

# Each needs those before it.
BUNDLED_LIBRARIES = ("libquadmath", "libgfortran", "libgomp", "libblas", "liblapack")


@cache
def load_opensees() -> Any:
    _load_bundled_libraries()
    from openseespy import opensees

    atexit.register(_mute_farewell)
    return opensees


def _load_bundled_libraries() -> None:
    """The Linux wheel of 3.7 ships its own BLAS but cannot find it."""
    package = importlib.util.find_spec("openseespylinux")
    if package is None or package.origin is None:
        return
    for name in BUNDLED_LIBRARIES:
        for path in (Path(package.origin).parent / "lib").glob(f"{name}*.so*"):
            ctypes.CDLL(str(path), ctypes.RTLD_GLOBAL)


def _mute_farewell() -> None:
    """OpenSees prints "Process 0 Terminating" after Python has ended. Python keeps a stream of its own until then."""
    with suppress(OSError, ValueError, AttributeError):
        sys.stderr.flush()
        sys.stderr = os.fdopen(os.dup(2), "w", encoding=sys.stderr.encoding, errors="backslashreplace")
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
