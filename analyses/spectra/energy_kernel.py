"""Input energy of elastic oscillators. Units are those of `recurrence`, and energies are per mass, times w^2."""

import math

import numpy as np

from analyses.compiling import kernel
from analyses.spectra.recurrence import State, Transition, advance, transition
from elements.arrays import Floats

# The window is moved on by pieces of a step, short beside both the oscillator's cycle and the record's detail.
_PIECES_PER_CYCLE = 64
_LEAST_PIECES = 4


@kernel
def input_energies(ground: Floats, angles: Floats, damping: float, energies: Floats) -> None:
    """Fill a row of `energies` for each of `angles`: the total, and the most in any quarter of a cycle."""
    for lane in range(len(angles)):
        energies[lane, 0], energies[lane, 1] = _energies(ground, angles[lane], damping)


@kernel(fast_math=True)
def _energies(ground: Floats, step: float, damping: float) -> tuple[float, float]:
    pieces = max(_LEAST_PIECES, math.ceil(step / (2 * math.pi) * _PIECES_PER_CYCLE))
    piece = step / pieces
    # A window is `whole` pieces and `part` of one more. `earlier` is a ring of the energies at the last piece starts.
    whole = int(math.pi / 2 / piece)
    part = max(math.pi / 2 - whole * piece, 0.0)
    earlier = np.zeros(min(whole, pieces * len(ground)) + 1)
    by_piece, by_part = transition(piece, damping), transition(part, damping)
    state, total, most, slot = (0.0, 0.0), 0.0, 0.0, 0
    for sample in range(len(ground) - 1):
        slope = (ground[sample + 1] - ground[sample]) / step
        for index in range(pieces):
            start = ground[sample] + slope * piece * index
            earlier[slot] = total
            slot = slot + 1 if slot + 1 < len(earlier) else 0
            most = max(most, total + _input(by_part, state, part, damping, start, slope)[1] - earlier[slot])
            state, gained = _input(by_piece, state, piece, damping, start, slope)
            total += gained
    # Windows that run past the end of the record gain nothing there.
    earlier[slot] = total
    return total, max(most, total - earlier.min())


@kernel(fast_math=True, inline=True)
def _input(
    by: Transition, state: State, angle: float, damping: float, start: float, slope: float
) -> tuple[State, float]:
    """The next state, and the integral of -g x' by parts, with that of x taken from the equation of motion."""
    end = start + slope * angle
    after = advance(by, state, start, end)
    area = -(start + end) / 2 * angle - (after[1] - state[1]) - 2 * damping * (after[0] - state[0])
    return after, start * state[0] - end * after[0] + slope * area
