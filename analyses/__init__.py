"""What is done to a model, and what comes of it."""

from analyses.dynamic import time_history
from analyses.modes import modal
from analyses.motions.motion import Motion
from analyses.motions.readers import read_components, read_record
from analyses.spectra.elastic import response_spectrum
from analyses.static import cyclic, pushover

__all__ = [
    "Motion",
    "cyclic",
    "modal",
    "pushover",
    "read_components",
    "read_record",
    "response_spectrum",
    "time_history",
]
