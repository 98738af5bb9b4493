"""The exact step of an elastic oscillator under a ground acceleration g that is linear over the step.

Time is the angle w t, and the state is the force x = w^2 u and its rate x' = w du/dt, both in m/s2. Every period then
obeys the same equation, x'' + 2 h x' + x = -g.
"""

import cmath
import math

from analyses.compiling import kernel

State = tuple[float, float]  # force, rate
# The new force, then the new rate, per unit of: force, rate, g at the start, g at the end.
Transition = tuple[float, float, float, float, float, float, float, float]

_SERIES = tuple(1 / math.factorial(power + 2) for power in reversed(range(10)))


@kernel
def transition(angle: float, damping: float) -> Transition:
    """Solve in z = x' + (h + i sqrt(1 - h^2)) x, for which the equation is of the first order."""
    damped = math.sqrt(1 - damping**2)
    exponent = complex(-damping, damped) * angle
    if angle < 0.2:  # The closed forms below lose their digits at long periods.
        ramp = 0j
        for term in _SERIES:
            ramp = ramp * exponent + term
        constant = 1 + exponent * ramp
        free = 1 + exponent * constant
    else:
        free = cmath.exp(exponent)
        constant = (free - 1) / exponent
        ramp = (constant - 1) / exponent
    start, end = angle * (ramp - constant), -angle * ramp
    by_rate, by_start, by_end = free.imag / damped, start.imag / damped, end.imag / damped
    return (
        free.real + damping * by_rate,
        by_rate,
        by_start,
        by_end,
        -by_rate,
        free.real - damping * by_rate,
        start.real - damping * by_start,
        end.real - damping * by_end,
    )


@kernel(fast_math=True, inline=True)
def advance(by: Transition, state: State, start: float, end: float) -> State:
    force, rate = state
    return (
        by[2] * start + by[3] * end + by[0] * force + by[1] * rate,
        by[6] * start + by[7] * end + by[4] * force + by[5] * rate,
    )
