"""Time the elastic spectrum beside sdof, gmspy and eqsig: python benchmarks/elastic_spectrum.py

Each library gets the same record, periods and damping on one thread, and finds the peak displacement, velocity and
acceleration. Times are the best of several calls, after compilation. The exit status is 1 if a target is missed.
"""

import argparse
import platform
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from hashlib import sha256
from importlib.metadata import version

import eqsig.sdof
import gmspy
import numpy as np
import sdof

from analyses.compiling import thread_count
from analyses.motions.motion import Motion
from analyses.motions.processing import resample
from analyses.motions.readers import read_record
from analyses.spectra.elastic import response_spectrum
from elements.arrays import Floats

DAMPING = 0.05
TARGET_RATIO = 10
TARGET_SCALING = 1.8


def with_femodels(motion: Motion, periods: Floats, threads: int = 1) -> Floats:
    return response_spectrum(motion, periods, DAMPING, threads=threads).displacement


def with_sdof(motion: Motion, periods: Floats) -> Floats:
    return sdof.spectrum(motion.acceleration, motion.time_step, DAMPING, periods=periods, threads=1)[0][1]


def with_gmspy(motion: Motion, periods: Floats) -> Floats:
    return gmspy.elas_resp_spec(motion.time_step, motion.acceleration.copy(), periods, DAMPING)[:, 4]


def with_eqsig(motion: Motion, periods: Floats) -> Floats:
    return eqsig.sdof.true_response_spectra(motion.acceleration, motion.time_step, periods, DAMPING)[0]


RIVALS = {"sdof": with_sdof, "gmspy": with_gmspy, "eqsig": with_eqsig}


def best_times(calls: dict[str, Callable[[], object]], repeats: int) -> dict[str, float]:
    """The calls take turns, so that a busy spell on the machine slows them all."""
    best = dict.fromkeys(calls, np.inf)
    for _ in range(repeats):
        for name, call in calls.items():
            spent = 0.0
            while spent < 0.02:
                start = time.perf_counter()
                call()
                elapsed = time.perf_counter() - start
                best[name], spent = min(best[name], elapsed), spent + elapsed
    return best


def compare(motion: Motion, count: int, repeats: int) -> bool:
    """Print a row of nanoseconds per oscillator and step."""
    periods = np.linspace(0.02, 10, count)  # sdof's compiled path takes only even spacing
    ours = with_femodels(motion, periods)
    for name, rival in RIVALS.items():
        if np.median(np.abs(rival(motion, periods) / ours - 1)) > 0.01:
            raise RuntimeError(f"{name} gives another spectrum, so the times would not compare")
    libraries = {"femodels": with_femodels, **RIVALS}
    times = best_times({name: partial(call, motion, periods) for name, call in libraries.items()}, repeats)
    ratio = min(times[name] for name in RIVALS) / times["femodels"]
    cells = " | ".join(f"{seconds / count / len(motion.acceleration) * 1e9:.2f}" for seconds in times.values())
    print(f"| {len(motion.acceleration):,} | {count:,} | {cells} | {verdict(ratio, TARGET_RATIO)} |")
    return ratio >= TARGET_RATIO


def scaling(motion: Motion, count: int, repeats: int) -> bool:
    """Print the gain from a second thread, beside that of hashing, which shows whether a second core was free."""
    periods = np.linspace(0.02, 10, count)
    calls: dict[str, Callable[[], object]] = {
        f"spectrum {threads}": partial(with_femodels, motion, periods, threads) for threads in (1, 2)
    }
    halves = [bytes(count * len(motion.acceleration) // 2)] * 2
    with ThreadPoolExecutor(2) as pool:
        calls["hash 1"] = lambda: list(map(sha256, halves))
        calls["hash 2"] = lambda: list(pool.map(sha256, halves))
        times = best_times(calls, repeats)
    ratio, control = (times[f"{name} 1"] / times[f"{name} 2"] for name in ("spectrum", "hash"))
    print(f"| {count:,} | {times['spectrum 1'] * 1e3:.1f} | {verdict(ratio, TARGET_SCALING)} | {control:.2f} |")
    return ratio >= TARGET_SCALING


def verdict(ratio: float, target: float) -> str:
    return f"{ratio:.2f}" if ratio >= target else f"{ratio:.2f}, below {target:g}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    coarse = read_record("el-centro")
    fine = resample(coarse, 0.005)
    print(", ".join(f"{name} {version(name)}" for name in ("numba", *RIVALS)), "on", platform.machine())
    print("\nNanoseconds per oscillator and step, on one thread\n")
    print("| Samples | Periods | femodels | sdof | gmspy | eqsig | Fastest other / femodels |\n" + "|---" * 7 + "|")
    met = [compare(motion, count, repeats) for motion in (coarse, fine) for count in (200, 1000)]
    if thread_count() < 2:
        print("\nOnly one core is available, so two threads were not timed.")
    else:
        print(f"\nTwo threads over one, {len(fine.acceleration):,} samples\n")
        print("| Periods | One thread, ms | Gain | Gain of hashing |\n" + "|---" * 4 + "|")
        met += [scaling(fine, count, 4 * repeats) for count in (1000, 5000, 20_000)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
