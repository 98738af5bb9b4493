import shutil
import sys
from pathlib import Path

import pytest

from cases.cli import main


@pytest.fixture(scope="session")
def source(tmp_path_factory):
    """A copy of the packages. A run's key has a hash of the source, so an edit during a test would void its runs."""
    folder = tmp_path_factory.mktemp("source")
    for package in ("elements", "femodels", "analyses", "cases"):
        shutil.copytree(Path(__file__).parents[2] / package, folder / package)
    return folder


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `femodels` in this process and in `tmp_path`, and gives its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["femodels", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code or 0, *capsys.readouterr()

    return run
