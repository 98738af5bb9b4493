import json
import os
import subprocess
import sys
from dataclasses import replace
from math import nan
from pathlib import Path

import pytest

from cases.verification import catalog, findings
from cases.verification.catalog import CHECKS
from cases.verification.check import Check, DataFile
from cases.verification.findings import close
from cases.verification.running import run_check

DOCS = Path(__file__).parents[2] / "docs"
PASSING = Check(topic="Trial", name="passing", source="Arithmetic", compute=lambda: close(1.005, 1, 0.01))
OUTSIDE = replace(PASSING, name="outside", compute=lambda: close(1.02, 1, 0.01))


def documented_verdict(check):
    page = (DOCS / "verification.md").read_text(encoding="utf-8")
    rows = [line for line in page.splitlines() if line.startswith(f"| {check.name} |")]
    assert rows, "run `python -m cases.verification`"
    return rows[0].split(" | ")[-1].split(" (")[0].strip("*| ")


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.name)
def test_check(check, request):
    result = run_check(request.getfixturevalue("data") if check.needs else None, check)
    assert result.status == ("compared" if check.compared else "pass"), result
    # A comparison cannot fail, so this is what shows that one has stopped meeting its aim.
    assert result.verdict == documented_verdict(check)


def test_names_tell_the_checks_apart():
    assert len({check.name for check in CHECKS}) == len(CHECKS)


def test_the_picture_is_small():
    assert (DOCS / "images" / "column-loops.png").stat().st_size < 200_000


@pytest.mark.parametrize(
    "finding",
    [
        close([1] * 9 + [1.02], 1, 0.01),
        close(1e-9, 0),
        close(0.6, 0, margin=0.5),
        findings.same_curve([0, 10.2], [0, 10], 0.01),
        findings.table_errors([1, 1, 1.1], 1, median=0.02, worst=0.07),
        findings.table_errors([1, 1.03, 1.03], 1, median=0.02, worst=0.07),
        findings.small([0, -0.2], 0.1),
        findings.small(nan, 0.1),
        findings.between(nan, 0, 1),
        findings.between(1.2, 0, 1),
    ],
)
def test_what_is_outside_does_not_meet(finding):
    assert finding.met is False


@pytest.mark.parametrize(("ours", "expected"), [([1, nan], 1), (None, 1), ([], 1), (1, [1, 1])])
def test_a_missing_value_fails_even_a_comparison(ours, expected):
    check = replace(PASSING, compute=lambda: close(ours, expected, 0.1), compared="Assumed.")
    assert run_check(None, check).status == "fail"


def test_a_comparison_never_passes_and_says_when_it_misses():
    results = [run_check(None, replace(check, compared="Assumed.")) for check in (PASSING, OUTSIDE)]
    assert [result.status for result in results] == ["compared"] * 2
    assert [result.verdict for result in results] == ["compared, meets the aim", "compared, misses the aim"]


def test_no_check_stops_the_others(command, monkeypatch, tmp_path):
    checks = [
        replace(PASSING, name="raising", compute=lambda: 1 / 0),
        replace(PASSING, name="exiting", compute=lambda: os._exit(3)),
        OUTSIDE,
        replace(PASSING, name="hungry", needs=[DataFile("absent.csv", "from its maker")]),
        replace(PASSING, compute=lambda: os.write(2, b"chatter") and close(1, 1)),
    ]
    monkeypatch.setattr(catalog, "CHECKS", checks)
    status, out, err = command("verify", "--json", "--data", tmp_path, "--jobs", 1)
    results = json.loads(out)
    assert (status, err) == (1, "")
    assert [each["status"] for each in results] == ["fail", "fail", "fail", "skipped", "pass"]
    assert "ZeroDivisionError" in results[0]["note"]
    assert "status 3" in results[1]["note"]
    assert "absent.csv (from its maker)" in results[3]["note"]


def test_without_data_the_rest_run_and_the_origin_is_named(command, monkeypatch):
    monkeypatch.delenv("FEMODELS_DATA", raising=False)
    status, out, err = command("verify", "--only", "SASAKI", "--jobs", 1)
    assert (status, err) == (0, "")
    assert "records/kobe1995_JMA_NS_0.02s.txt" in out
    assert "https://github.com/" in out
    assert "2 passed, 0 failed, 3 skipped" in out


@pytest.mark.parametrize(
    ("variable", "arguments", "key"),
    [
        ("", ["--data", "nowhere"], "--data"),
        ("", ["--data", ""], "--data"),
        ("nowhere", [], "FEMODELS_DATA"),
        ("", ["--only", "no such thing"], "--only"),
        ("", ["--jobs", "0"], "jobs"),
    ],
)
def test_bad_input(command, monkeypatch, variable, arguments, key):
    monkeypatch.setenv("FEMODELS_DATA", variable)
    status, out, err = command("verify", "--json", *arguments)
    assert (status, out) == (2, "")
    assert key in err


def test_the_list_loads_no_optional_program():
    script = (
        "import sys, cases.verification.catalog; print({'obspy', 'pystrata', 'concreteproperties'} & {*sys.modules})"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "set()"
