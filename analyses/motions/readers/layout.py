"""Whether a plain file's numbers are columns, or one record that runs along the lines."""

import numpy as np

from analyses.motions.readers.channel import how_to_give, same_step
from analyses.motions.readers.numbers import Numbers
from analyses.motions.readers.timing import runs_one_way
from elements.arrays import Floats
from elements.errors import InputError

_MOST_COMPONENTS = 3
_FEWEST_ROWS = 20
_CLEARLY_SMALLER = 0.8


def drop_preamble(numbers: Numbers, time_step: float | None) -> tuple[Numbers, tuple[str, ...]]:
    """Without a first line such as "2688 0.02", which gives the count or the step and is not data."""
    widths = numbers.row_widths
    if len(widths) < 4 or widths[0] > 3:
        return numbers, ()
    first, rest = numbers.values[: widths[0]], numbers.without_first_row()
    line = int(numbers.lines[0])
    has_step = time_step is not None and any(same_step(value, time_step) for value in first)
    largest, following = first.max(), np.abs(rest.values[:10]).max()
    is_whole = largest % 1 == 0 and len(rest.values) >= _FEWEST_ROWS
    has_count = is_whole and largest in (len(rest.values), len(widths) - 1) and largest > following
    # A year, or a count that no longer fits: no record starts at its peak and falls away within one step.
    is_spike = is_whole and 0 < 10 * following < largest and largest > max(100, np.abs(rest.values).max())
    # Among two or three columns, a short first row is more likely one with a gap.
    stands_out = widths[0] != widths[1] == widths[2] and (widths[1] == 1 or widths[1] > widths[0] + 1)
    if not has_count and not stands_out and not is_spike:
        doubt = f"line {line} is read as a sample, though it equals the time step; put # before it if it is not one"
        return numbers, (doubt,) if has_step and len(first) == 1 else ()
    if has_step or (has_count and len(first) == 1):
        shown = " ".join(f"{value:g}" for value in first)
        return rest, (f'line {line}, "{shown}", is taken for part of the header, since it gives the step or count',)
    remedy = f"Put # before it if it is not data. If it holds the time step: {how_to_give('dt', '0.01 s')}"
    raise InputError("this line of numbers is unlike the rows below it", remedy, line=line)


def is_one_run(numbers: Numbers, count: tuple[int, int] | None, *, has_labels: bool) -> bool:
    """Whether the values are one record, to be read along each line in turn."""
    widths = numbers.row_widths
    width = numbers.width
    smoother = smoother_way(numbers.whole_rows)
    # In a few rows of shaking, the first column may well rise as time does.
    if count and count[0] == len(numbers.values) and len(widths) < _FEWEST_ROWS and not has_labels:
        return True
    if width > 1 and ((has_labels and smoother != "along") or runs_one_way(numbers.whole_rows[:, 0])):
        return False
    if count:
        return count[0] != len(widths) or width == widths.max() == 1
    numbers.require_width(width, last_may_be_short=True)
    if width == 1 or len(widths) == 1:
        return True
    if widths[-1] < width:
        return smoother == "along" or (smoother != "down" and width > _MOST_COMPONENTS)
    if smoother == "down" or (smoother != "along" and width <= _MOST_COMPONENTS):
        return False
    if smoother == "along" and width > _MOST_COMPONENTS:
        return True
    cause = f"the {width} values on each line could be {width} components, or one record that runs along the lines"
    remedy = f'Add a line of column names above them, or for one record the line "npts = {len(numbers.values)}"'
    raise InputError(cause, remedy, line=int(numbers.lines[0]))


def smoother_way(rows: Floats) -> str:
    """The way in which neighbors are clearly closer: "along" the lines, "down" the columns, or neither.

    In one record, the jump from a line's end to the next line's start is just like a jump within a line.
    """
    if len(rows) < _FEWEST_ROWS or rows.shape[1] < 2:
        return ""
    down = np.abs(np.diff(rows, axis=0)).mean()
    within = np.abs(np.diff(rows, axis=1)).mean()
    around = np.abs(rows[1:, 0] - rows[:-1, -1]).mean()
    if max(within, around) < _CLEARLY_SMALLER * down and within / 2 < around < within * 2:
        return "along"
    return "down" if down < _CLEARLY_SMALLER * min(within, around) else ""
