"""The step of a column of time stamps."""

import numpy as np

from analyses.motions.readers.numbers import Integers
from elements.arrays import Floats
from elements.errors import InputError

# A missing row moves some stamp by about half a step, so rounding is forgiven only well below that.
_MOST_ROUNDING = 0.2
_ALWAYS_FORGIVEN = 0.01


def runs_one_way(column: Floats) -> bool:
    """Whether a column behaves as time or a counter does, damaged or not, and as shaking never does."""
    changes = np.diff(column)
    rises, falls = np.count_nonzero(changes > 0), np.count_nonzero(changes < 0)
    if len(changes) < 10:
        return len(changes) > 1 and len(changes) in (rises, falls)
    return bool(
        max(rises, falls) >= min(20, 0.2 * len(changes)) and min(rises, falls) <= max(1, 0.02 * (rises + falls))
    )


def even_step(times: Floats, lines: Integers, expected: float | None = None) -> float:
    """The step that the stamps were rounded from; `expected` if they fit it."""
    step = float(times[-1] - times[0]) / (len(times) - 1)
    misfit = np.abs(times - times[0] - step * np.arange(len(times)))
    if step <= 0 or (misfit.max() > _ALWAYS_FORGIVEN * step and (misfit > _allowance(times, step)).any()):
        raise _uneven(times, lines, misfit)
    doubt = 2 * misfit.max() / (len(times) - 1) + 1e-9 * step
    simple = [expected, float(f"{step:.2g}"), 1 / max(1, round(1 / max(step, 1e-9))), float(f"{step:.9g}")]
    return next((candidate for candidate in simple if candidate and abs(candidate - step) <= doubt), step)


def _allowance(times: Floats, step: float) -> Floats:
    """The last printed digit of each stamp, found for each power of ten since some files keep significant digits."""
    decades = np.floor(np.log10(np.maximum(np.abs(times), step)))
    digit = np.zeros(len(times))
    for decade in np.unique(decades):
        stamps = times[decades == decade]
        fits = (10.0**-places for places in range(9) if np.allclose(stamps, stamps.round(places), rtol=0, atol=1e-10))
        digit[decades == decade] = next(fits, 0.0)
    # The line through the end stamps carries their rounding. A start at zero has none.
    rounding = 0.5001 * (digit + np.linspace(digit[0] if times[0] else 0, digit[-1], len(times)))
    return np.clip(rounding, _ALWAYS_FORGIVEN * step, _MOST_ROUNDING * step)


def _uneven(times: Floats, lines: Integers, misfit: Floats) -> InputError:
    changes = np.diff(times)
    usual = float(np.median(changes[:1001]))
    if usual <= 0:
        remedy = "Sort the rows by time, and write the stamps with enough decimals to differ"
        return InputError("time does not rise from row to row", remedy, line=int(lines[(changes <= 0).argmax() + 1]))
    deviation = np.abs(changes - usual)
    is_jump = deviation.max() > _ALWAYS_FORGIVEN * usual
    row = int((deviation >= 0.6 * deviation.max()).argmax()) + 1 if is_jump else max(1, int(misfit.argmax()))
    cause = f"the time step is uneven: {times[row]:.9g} follows {times[row - 1]:.9g}, where the step is {usual:.6g}"
    remedy = "Restore the missing rows, write the stamps with more decimals, or resample to an even step"
    return InputError(cause, remedy, line=int(lines[row]))
