"""How reading a record scales with its length, and what refusing an oversized file costs.

Run `python -m benchmarks.reading` from the project's root, on Linux. It exits with 1 if a target is missed.
"""

import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

from analyses.motions.readers import read_record
from tests.test_analyses import record_writers as write

SHORT, LONG = 36_000, 360_000
REPEATS = 3
HIGHEST_RATIO = 15  # linear is 10 and quadratic 100
MOST_SECONDS, MOST_MEGABYTES = 1.0, 200

# A first line, a piece and its repeats. But for the first, each is under the limit on bytes and must be looked into.
OVERSIZED = {
    "33 MB": ("", "0.1\n", 8_250_000),
    "count in the header": (
        "ACCELERATION TIME SERIES IN UNITS OF G\nNPTS=2000000, DT=.01\n",
        " .1234567E-02\n",
        2_000_000,
    ),
    "one column": ("", "-123.456\n", 2_900_000),
    "one line of integers": ("", "12 ", 10_000_000),
    "three columns": ("NS,EW,UD\n", "-123.456,-123.456,-12.456\n", 1_000_001),
    "decimal commas": ("", "0,01;-1,2345\n", 2_400_000),
    "quoted decimal commas": ("", '"0,01","-1,2345"\n', 1_400_000),
    "touching numbers": ("", write.wrap(write.shaking(1000) - 500, "{:8.3f}", 10), 2900),
    "fixed width, no signs": ("", write.wrap(write.shaking(1000) + 2000, "{:8.3f}", 10), 2900),
    "Japanese title, CRLF": ("時刻,加速度\r\n", "0.0100,-123.456789\r\n", 1_490_000),
    "emoji in the title, CRLF": ("\U0001f309 bridge\r\n", "0.0100,-123.456789\r\n", 1_590_000),
}
# A new process, so that the high-water mark is this file's alone.
REFUSE = """
import re, sys, time
from analyses.motions.readers import read_record
start = time.process_time()
try:
    read_record(sys.argv[1], unit="gal", time_step=0.01)
except ValueError as error:
    assert "limit" in str(error), error
    print(time.process_time() - start, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def seconds(path: Path, count: int) -> float:
    """Each length is timed about as long, or a short one would catch a quiet moment that a long one cannot."""
    start = time.process_time()
    for _ in range(LONG // count):
        read_record(path, component=1)
    return (time.process_time() - start) / (LONG // count)


def megabytes(path: Path) -> float:
    tracemalloc.start()
    read_record(path, component=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def save(path: Path, writer, count: int) -> Path:
    values = write.shaking(count)
    if writer is write.workbook:
        return writer(path, [["t (s)", "acc (gal)"], *([index / 100, value] for index, value in enumerate(values))])
    path.write_text(writer(values, 0.01), encoding="utf-8")
    return path


def scaling(folder: Path) -> bool:
    print(f"| Format | s, {SHORT:,} | s, {LONG:,} | Ratio | MB, {SHORT:,} | MB, {LONG:,} | Ratio |\n{'|---' * 7}|")
    ratios = []
    for writer in (*write.TEXT_FORMATS, write.workbook):
        paths = [save(folder / str(count), writer, count) for count in (SHORT, LONG)]
        rounds = [list(map(seconds, paths, (SHORT, LONG))) for _ in range(REPEATS)]
        short, long = map(min, zip(*rounds, strict=True))
        small, large = map(megabytes, paths)
        ratios += [long / short, large / small]
        times = f"{short:.3f} | {long:.3f} | {long / short:.1f}"
        print(f"| {writer.__name__} | {times} | {small:.1f} | {large:.1f} | {large / small:.1f} |", flush=True)
    return max(ratios) <= HIGHEST_RATIO


def refusals(folder: Path) -> bool:
    print("| Oversized file | s | MB, whole process |\n|---|---|---|")
    path, passed = folder / "oversized", True
    for name, (first, piece, count) in OVERSIZED.items():
        path.write_bytes((first + piece * count).encode())
        output = subprocess.check_output([sys.executable, "-c", REFUSE, str(path)]).split()
        spent, peak = float(output[0]), int(output[1]) * 1024 / 1e6
        passed &= spent <= MOST_SECONDS and peak <= MOST_MEGABYTES
        print(f"| {name} | {spent:.2f} | {peak:.0f} |", flush=True)
    return passed


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        is_linear = scaling(Path(folder))
        print()
        return 0 if refusals(Path(folder)) and is_linear else 1


if __name__ == "__main__":
    sys.exit(main())
