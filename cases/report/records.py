"""The plot of a ground motion."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from analyses.motions.fourier import fourier_spectrum
from analyses.motions.measures import ground_displacement, ground_velocity
from analyses.motions.motion import Motion
from cases.display import quantity
from cases.report.charts import PALE, RED, chart, label, shortened, thin

_BANDWIDTH = 0.4  # Hz
_LOWEST_FREQUENCY = 0.05


def save_record_plot(motion: Motion, path: Path) -> None:
    histories = (
        ("Acceleration", "acceleration", motion.acceleration),
        ("Velocity", "velocity", ground_velocity(motion)),
        ("Displacement", "length", ground_displacement(motion)),
    )
    with chart(4, height=8.6) as drawn:
        drawn.figure.suptitle(shortened([f"{motion.name} {motion.component}"], 90)[0])
        for axes, (words, dimension, values) in zip(drawn.axes, histories, strict=False):
            peak = int(np.abs(values).argmax())
            when = peak * motion.time_step
            axes.plot(*thin(motion.time, values, 8000), linewidth=0.7)
            axes.plot(when, values[peak], "o", color=RED, clip_on=False)
            how = "" if dimension == "acceleration" else ", integrated with no correction"
            title = f"Peak {quantity(abs(values[peak]), dimension)} at {quantity(when, 'time', 6)}{how}"
            axes.set(xlim=(0, motion.duration), title=title)
            label(axes, ("Time", "time"), (words, dimension))
        _draw_fourier(drawn.axes[3], motion)
        drawn.save(path)


def _draw_fourier(axes: Axes, motion: Motion) -> None:
    plain, smoothed = fourier_spectrum(motion), fourier_spectrum(motion, _BANDWIDTH)
    shown = plain.frequencies >= min(_LOWEST_FREQUENCY, plain.frequencies[-1] / 100)
    axes.plot(plain.frequencies[shown], plain.amplitude[shown], color=PALE, linewidth=0.7)
    axes.plot(smoothed.frequencies[shown], smoothed.amplitude[shown])
    title = f"Fourier spectrum, plain (gray) and smoothed by a Parzen window of {_BANDWIDTH:g} Hz"
    axes.set(xscale="log", xlim=plain.frequencies[shown][[0, -1]], ylim=(0, None), title=title)
    label(axes, ("Frequency", "frequency"), ("Amplitude", "velocity"))
