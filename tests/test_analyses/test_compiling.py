import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

from analyses.compiling import run_lanes, thread_count
from elements.errors import InputError

ROOT = Path(__file__).parents[2]
MODULE = """
import sys
from analyses.compiling import kernel

@kernel(inline=True)
def double(value):
    return 2 * value

@kernel
def answer(value):
    return double(value) + 2

print("numba" in sys.modules, answer(20), len(answer.compiled.stats.cache_hits), answer.compiled.stats.cache_path)
"""


def run_module(folder, home):
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("NUMBA_", "XDG_"))}
    environment |= {"HOME": str(home), "PYTHONPATH": str(ROOT)}
    command = [sys.executable, str(folder / "module.py")]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout.split()


def test_a_kernel_is_compiled_on_first_use_and_then_cached(tmp_path):
    (tmp_path / "module.py").write_text(MODULE, "utf-8")
    assert run_module(tmp_path, tmp_path)[:3] == ["False", "42", "0"]
    assert run_module(tmp_path, tmp_path)[:3] == ["False", "42", "1"]


def test_a_kernel_runs_where_no_cache_can_be_written(tmp_path):
    (tmp_path / "module.py").write_text(MODULE, "utf-8")
    # Root ignores permissions, so files also stand where the cache folders would go.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "home").touch()
    tmp_path.chmod(0o555)
    try:
        assert run_module(tmp_path, tmp_path / "home") == ["False", "42", "0", "None"]
    finally:
        tmp_path.chmod(0o755)


def test_importing_motions_and_spectra_loads_no_heavy_library():
    script = """
import importlib, pkgutil, sys
for name in ("analyses.motions", "analyses.spectra"):
    for module in pkgutil.walk_packages(importlib.import_module(name).__path__, name + "."):
        importlib.import_module(module.name)
print(sorted({"numba", "scipy", "pandas"} & set(sys.modules)))
"""
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert result.stdout.strip() == "[]"


@pytest.mark.parametrize("count", [0, 1, 31, 32, 33, 5000])
@pytest.mark.parametrize("threads", [1, 3])
def test_every_lane_runs_once(count, threads):
    visits = np.zeros(count)

    def task(part):
        assert part.start % 8 == 0
        visits[part] += 1

    run_lanes(task, count, threads=threads, chunk=8)
    assert (visits == 1).all()


def test_lanes_run_at_the_same_time():
    meeting = threading.Barrier(2, timeout=30)
    arrivals = []
    run_lanes(lambda part: arrivals.append(meeting.wait()), 2, threads=2)
    assert sorted(arrivals) == [0, 1]


def test_an_error_on_a_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_lanes(lambda part: 1 / (part.start - 3), 8, threads=2)


@pytest.mark.parametrize("name", ["OMP_NUM_THREADS", "NUMBA_NUM_THREADS"])
@pytest.mark.parametrize(("value", "expected"), [("3", 3), ("2,1", 2), ("64", 8), ("0", 8), ("many", 8), ("", 8)])
def test_the_environment_limits_the_default_only(monkeypatch, name, value, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(8)), raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)
    monkeypatch.setenv(name, value)
    assert (thread_count(), thread_count(5)) == (expected, 5)


@pytest.mark.parametrize("threads", [0, -1, 1.5, "2"])
def test_a_bad_thread_count_is_refused(threads):
    with pytest.raises(InputError, match="threads"):
        thread_count(threads)
