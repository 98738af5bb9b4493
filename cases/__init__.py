"""Studies that people run: case files, sweeps, workers, result folders and reports."""

# Workers import this package before they limit their threads, so it must not import NumPy.
from cases.api import read_history, read_results, run_case

__all__ = ["read_history", "read_results", "run_case"]
