"""Bounds on an oscillator's response between two samples, and the search for its peaks there.

Units are those of `recurrence`; a slope is the change of ground acceleration per radian.
"""

import math

from analyses.compiling import kernel
from analyses.spectra.recurrence import State, Transition, advance, transition

Peaks = tuple[float, float, float]  # force, rate, absolute acceleration
Pieces = tuple[int, float, Transition]  # count, angle of each, step over each

_LONGEST_PIECE = 0.6  # radians, over which a cubic misses a sine by at most 0.6^4 / 384


@kernel(fast_math=True, inline=True)
def magnitudes(state: State, damping: float) -> Peaks:
    return abs(state[0]), abs(state[1]), abs(_acceleration(state, damping))


@kernel(fast_math=True, inline=True)
def larger(first: Peaks, second: Peaks) -> Peaks:
    return max(first[0], second[0]), max(first[1], second[1]), max(first[2], second[2])


@kernel(fast_math=True, inline=True)
def swing_squared(state: State, damping: float, ground: float, slope: float) -> float:
    """Within a step the response is a straight line plus a free vibration, whose amplitude is the swing."""
    relative = _acceleration(state, damping) - ground
    return relative**2 + (damping * relative + state[1] + slope) ** 2 * (1 / (1 - damping**2))


@kernel(fast_math=True, inline=True)
def bounds(sampled: Peaks, angle: float, damping: float, swing: float, ground: float, slope: float) -> Peaks:
    """The lesser of: the samples plus what curvature can add between them; the line plus the vibration.

    `swing`, `ground` and `slope` are the largest magnitudes over the steps in question.
    """
    sag = angle**2 / 8
    curvature = min(swing, sampled[2] + ground + swing * sag)
    return (
        min(sampled[0] + curvature * sag, ground + 2 * damping * slope + swing),
        min(sampled[1] + swing * sag, slope + swing),
        min(sampled[2] + swing * sag, ground + swing),
    )


@kernel
def divide_step(angle: float, damping: float) -> Pieces:
    """Pieces that cover a step, or only one cycle of a step that holds more than two."""
    cycle = 2 * math.pi / math.sqrt(1 - damping**2)
    span = angle if angle < 2 * cycle else cycle
    count = math.ceil(span / _LONGEST_PIECE)
    return count, span / count, transition(span / count, damping)


@kernel(fast_math=True)
def search_step(
    state: State, angle: float, damping: float, ground: float, slope: float, pieces: Pieces, peaks: Peaks
) -> Peaks:
    """The response touches its convex envelope once a cycle, so it peaks in the first or the last cycle of a step."""
    peaks = _search_pieces(state, damping, ground, slope, pieces, peaks)
    rest = angle - pieces[0] * pieces[1]
    if rest < pieces[1]:
        return peaks
    later = ground + slope * rest
    state = advance(transition(rest, damping), state, ground, later)
    return _search_pieces(state, damping, later, slope, pieces, peaks)


@kernel(fast_math=True)
def _search_pieces(state: State, damping: float, ground: float, slope: float, pieces: Pieces, peaks: Peaks) -> Peaks:
    count, angle, by = pieces
    before = _values_and_rates(state, damping, ground)
    for _ in range(count):
        state = advance(by, state, ground, ground + slope * angle)
        ground += slope * angle
        after = _values_and_rates(state, damping, ground)
        peaks = (
            _cubic_peak(before[0], after[0], angle, peaks[0]),
            _cubic_peak(before[1], after[1], angle, peaks[1]),
            _cubic_peak(before[2], after[2], angle, peaks[2]),
        )
        before = after
    return peaks


@kernel(fast_math=True, inline=True)
def _values_and_rates(state: State, damping: float, ground: float) -> tuple[State, State, State]:
    absolute = _acceleration(state, damping)
    derivative = (state[1], absolute - ground)
    return state, derivative, (absolute, _acceleration(derivative, damping))


@kernel(fast_math=True, inline=True)
def _cubic_peak(before: State, after: State, angle: float, peak: float) -> float:
    """The larger of `peak` and the peak of the cubic that has the given value and rate at each end."""
    start, end, linear, last = before[0], after[0], before[1] * angle, after[1] * angle
    peak = max(peak, abs(start), abs(end))
    if max(abs(start + linear / 3), abs(end - last / 3)) <= peak:  # A cubic stays within its control points.
        return peak
    square, cube = 3 * (end - start) - 2 * linear - last, 2 * (start - end) + linear + last
    root = -square - math.copysign(math.sqrt(max(square**2 - 3 * cube * linear, 0.0)), square)
    for above, below in ((root, 3 * cube), (linear, root)):
        if abs(above) < abs(below):
            time = max(above / below, 0.0)
            peak = max(peak, abs(start + time * (linear + time * (square + time * cube))))
    return peak


@kernel(fast_math=True, inline=True)
def _acceleration(state: State, damping: float) -> float:
    return -state[0] - 2 * damping * state[1]
