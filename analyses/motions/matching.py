"""Shape random noise under an envelope until its response spectrum meets a target.

A few rounds scale the Fourier amplitude by the misfit. Then, since each peak response is linear in the ground
acceleration, damped Gauss-Newton steps add the smallest change that moves all peaks to the target at once.

The envelope acts on the displacement, and the acceleration is its second difference. So the ground ends at rest where
it began, and does not wander on the way as it would with the envelope on the acceleration.
"""

import math
from collections.abc import Iterator

import numpy as np

from analyses.motions.least_change import least_change
from analyses.motions.motion import Motion
from analyses.spectra.elastic import response_spectrum
from elements.arrays import Floats

_FOURIER_ROUNDS = 6
_NEWTON_ROUNDS = 30
_RIVAL_PEAKS = 100  # at most, besides the highest peak of each oscillator
_STIFFENING = 0.02  # keeps neighboring periods, whose peaks move almost together, from asking for wild changes


class Matcher:
    def __init__(self, envelope: Floats, step: float, periods: Floats, target: Floats, damping: float) -> None:
        from scipy.fft import next_fast_len, rfft, rfftfreq

        self.envelope, self.step, self.periods, self.target, self.damping = envelope, step, periods, target, damping
        self.size = next_fast_len(2 * len(envelope), real=True)
        self.frequencies = np.maximum(rfftfreq(self.size, step), 1e-9)
        impulses = _impulse_responses(periods, damping, step, len(envelope)) / target[:, None]
        # Single precision is plenty for choosing a direction; the misfit itself is always exact.
        self.transfers = rfft(impulses.astype(np.float32), self.size)
        backward = np.pad(impulses[:, ::-1], ((0, 0), (0, len(envelope))))
        self.influences = _second_difference(backward).astype(np.float32)
        self.shape = self._fourier_shape()

    def trials(self, generator: np.random.Generator) -> Iterator[Floats]:
        """Ever closer accelerations from one draw of random phases."""
        transform = self.shape * np.exp(2j * np.pi * generator.random(len(self.shape)))
        for _ in range(_FOURIER_ROUNDS):
            ground = self._acceleration(transform)
            transform /= self._at_frequencies(self._ratios(ground))
        for _ in range(_NEWTON_ROUNDS):
            ground = ground + self._correction(ground)
            yield ground

    def _ratios(self, ground: Floats) -> Floats:
        spectrum = response_spectrum(Motion(ground, self.step), self.periods, self.damping, threads=1)
        return spectrum.pseudo_acceleration / self.target

    def _at_frequencies(self, values: Floats) -> Floats:
        return np.interp(-np.log(self.frequencies), np.log(self.periods), values)

    def _fourier_shape(self) -> Floats:
        """The displacement's amplitude as random vibration suggests it, fading outside the periods to be matched."""
        inside = self._at_frequencies(self.target * np.sqrt(self.periods))
        below, above = 0.8 / (self.periods[-1] * self.frequencies), self.frequencies * self.periods[0] / 1.2
        return inside / inside.max() * below**2 / np.sqrt((1 + below**12) * (1 + above**8))

    def _acceleration(self, transform: np.ndarray) -> Floats:
        return _second_difference(self.envelope * np.fft.irfft(transform, self.size)[: len(self.envelope)])

    def _correction(self, ground: Floats) -> Floats:
        from scipy.fft import rfft

        lanes, samples, changes = self._peaks(ground)
        # Far above the stiffest oscillator a change moves no peak, and would only cost time.
        band = int(np.searchsorted(self.frequencies, 2 / self.periods[0]))
        count, shape, envelope = len(ground), self.shape[:band].astype(np.float32), self.envelope.astype(np.float32)
        windows = np.lib.stride_tricks.sliding_window_view(self.influences, count, axis=1)
        # How each peak depends on the white noise that, shaped and put under the envelope, makes the change.
        gradients = rfft(windows[lanes, count - 1 - samples] * envelope, self.size)[:, :band] * shape
        noise = least_change(gradients.view(np.float32), changes * (self.size / 2), _STIFFENING).view(np.complex64)
        return self._acceleration(noise * self.shape[:band])

    def _peaks(self, ground: Floats) -> tuple[np.ndarray, np.ndarray, Floats]:
        """Oscillator, sample and wanted change of each highest peak, and of its rivals that are above the target."""
        from scipy.fft import irfft, rfft

        responses = irfft(self.transfers * rfft(ground.astype(np.float32), self.size), self.size)[:, : len(ground)]
        sizes = np.abs(responses)
        sizes *= (self._ratios(ground) / sizes.max(axis=1)).astype(np.float32)[:, None]
        lanes, samples = np.arange(len(sizes)), sizes.argmax(axis=1)
        inner = sizes[:, 1:-1]
        rival_lanes, rival_samples = np.nonzero((inner > 1.02) & (inner > sizes[:, :-2]) & (inner >= sizes[:, 2:]))
        heights = inner[rival_lanes, rival_samples] * (rival_samples + 1 != samples[rival_lanes])
        chosen = np.argsort(-heights, kind="stable")[: min(_RIVAL_PEAKS, np.count_nonzero(heights))]
        lanes, samples = np.append(lanes, rival_lanes[chosen]), np.append(samples, rival_samples[chosen] + 1)
        return lanes, samples, responses[lanes, samples] * (1 / sizes[lanes, samples].astype(float) - 1)


def _impulse_responses(periods: Floats, damping: float, step: float, count: int) -> Floats:
    """Pseudo-acceleration after one unit sample, nearly: the sinc is what linear interpolation takes away."""
    omegas, damped = 2 * np.pi / periods[:, None], math.sqrt(1 - damping**2)
    angles = omegas * step * np.arange(count)
    scale = omegas * step / damped * np.sinc(step / periods[:, None]) ** 2
    return scale * np.exp(-np.minimum(damping * angles, 25)) * np.sin(damped * angles) * (damping * angles < 25)


def _second_difference(values: Floats) -> Floats:
    return np.diff(values, 2, prepend=0, append=0)
