"""The command line without the second or two that a new process takes."""

import io
import shlex
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from unittest.mock import patch

import pytest

from cases.cli import main


def femodels(folder, line):
    """The exit status, standard output and standard error of a command run in `folder`."""
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    arguments = patch.object(sys, "argv", ["femodels", *shlex.split(line)])
    with chdir(folder), arguments, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stop:
        main()
    return stop.value.code or 0, out.buffer.getvalue().decode(), err.buffer.getvalue().decode()
