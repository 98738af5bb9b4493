"""Many oscillators at once, in compiled code."""

from analyses.oscillators.results import OscillatorResult, OscillatorResults
from analyses.oscillators.run import run_oscillators

__all__ = ["OscillatorResult", "OscillatorResults", "run_oscillators"]
