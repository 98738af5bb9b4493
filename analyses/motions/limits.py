"""The size limit on the motions that processing and synthesis make."""

import math

from elements.errors import InputError

MAX_SAMPLES = 10_000_000


def step_count(duration: float, time_step: float, key: str, *, round_up: bool = True) -> int:
    """Whole steps in `duration`, forgiving rounding error, and refused before anything is allocated if too many."""
    steps = duration / time_step
    if steps >= MAX_SAMPLES:
        cause = f"{duration:g} s at steps of {time_step:g} s is more than {MAX_SAMPLES:,} samples"
        raise InputError(cause, "Give a shorter time or a longer step, both in seconds", key)
    return math.ceil(steps - 1e-6) if round_up else math.floor(steps + 1e-6)
