"""Makes the `Motion` that a `[motion]` table describes."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

from analyses.motions import processing
from analyses.motions.motion import Motion
from analyses.motions.readers import read_record
from analyses.motions.site import effective_input
from analyses.motions.synthetic import synthetic_motion
from analyses.spectra.arguments import MAX_DAMPING
from cases.schema.motion import SCALINGS, ComponentTable, MotionTable, VerticalTable
from elements.errors import InputError, located, require_between, require_positive, warn
from elements.units import GRAVITY

BUNDLED_RECORD = "el-centro"
_MOTIONS_KEPT = 64
_HIGHEST_LIKELY_PEAK = 5  # g


def home_expanded(path: str | Path) -> Path:
    """A name such as "~old.csv" is a file's, where there is no such user."""
    with suppress(RuntimeError, ValueError):
        return Path(path).expanduser()
    return Path(path)


class MotionLibrary:
    """Reads and processes each motion once. Scaling is left to the run, since it may need the model's period."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._cached = lru_cache(_MOTIONS_KEPT)(self._load)
        self.digests: dict[str, str] = {}
        self.files: set[str | Path] = set()

    def load(self, table: ComponentTable) -> tuple[Motion, str]:
        """The motion, and a hash of its name and values."""
        for name in SCALINGS[1:]:
            require_positive(**{name: getattr(table, name)})
        require_between(0, MAX_DAMPING, spectral_damping=table.spectral_damping)
        if not table.pulse and (peak := (table.peak_acceleration or 0) / GRAVITY) > _HIGHEST_LIKELY_PEAK:
            warn(f"the motion is scaled to {peak:.3g} g, which no earthquake has reached; check the unit")
        return self._cached(_Source(table))

    def load_vertical(self, table: MotionTable | None) -> tuple[Motion | None, str]:
        """Nothing where there is none, or where it is made from the horizontal motion."""
        if not (table and table.vertical and table.vertical.has_source):
            return None, ""
        # Trimming only one of the two would put them out of step.
        shared = {name: getattr(table, name) for name in {"start", "end", "pad"} - table.vertical.model_fields_set}
        with located(key="vertical"):
            return self.load(table.vertical.model_copy(update=shared))

    def _load(self, source: "_Source") -> tuple[Motion, str]:
        table = source.table
        motion = self._source(table)
        label = " ".join(filter(None, (table.record or motion.name, motion.component)))
        self.digests[label] = _digest(motion)
        motion = _process(motion, table)
        return motion, sha256(f"{_digest(motion)} {motion.name} {motion.component}".encode()).hexdigest()

    def _source(self, table: ComponentTable) -> Motion:
        if table.synthetic:
            with located(key="synthetic"):
                arguments = table.synthetic.arguments()
                return synthetic_motion(arguments.pop("spectrum"), **arguments)
        if table.pulse:
            with located(key="pulse"):
                return table.pulse.make()
        motion = self._read(str(table.record), table.component, table)
        if turn := table.rotate:
            second = self._read(turn.record or str(table.record), turn.component, table)
            with located(key="rotate"):
                return processing.rotate(motion, second, turn.angle)
        return motion

    def _read(self, record: str, component: str | int | None, table: ComponentTable) -> Motion:
        path = record if record == BUNDLED_RECORD else self._folder / home_expanded(record)
        self.files.add(path)
        return read_record(path, unit=table.unit, time_step=table.dt, component=component)


class _Source:
    """A table that compares equal whatever its scaling."""

    def __init__(self, table: ComponentTable) -> None:
        self.table = table
        self._text = table.model_dump_json(
            exclude={*SCALINGS, "spectral_period", "spectral_damping", "vertical", "ratio"}
        )

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Source) and self._text == other._text


def _digest(motion: Motion) -> str:
    return sha256(motion.acceleration.tobytes() + repr(motion.time_step).encode()).hexdigest()


def _process(motion: Motion, table: ComponentTable) -> Motion:
    if table.start or table.end is not None:
        motion = processing.trim(motion, start=table.start, end=table.end)
    if table.pad:
        motion = _under_key("pad", lambda: processing.pad(motion, before=table.pad, after=table.pad))
    if table.low_frequency is not None or table.high_frequency is not None:
        motion = processing.band_pass(motion, low_frequency=table.low_frequency, high_frequency=table.high_frequency)
    if table.correct_baseline:
        motion = processing.correct_baseline(motion)
    if (step := table.resample) is not None:
        motion = _under_key("resample", lambda: processing.resample(motion, step))
    if isinstance(table, MotionTable) and table.effective_input:
        with located(key="effective_input"):
            motion = effective_input(motion, **table.effective_input.arguments())
    return motion


def _under_key(key: str, step: Callable[[], Motion]) -> Motion:
    try:
        return step()
    except InputError as error:
        raise InputError(error.cause, error.remedy, key) from None


def scale_factor(motion: Motion, table: ComponentTable, model_period: Callable[[], float]) -> float:
    targets = {name: value for name in SCALINGS[1:] if (value := getattr(table, name)) is not None}
    if not targets:
        return 1.0 if table.scale is None else table.scale
    period = (table.spectral_period or model_period()) if table.spectral_acceleration else None
    scaled = processing.scale_to(motion, period=period, damping=table.spectral_damping, **targets)
    return scaled.peak_acceleration / motion.peak_acceleration


def vertical_motion(table: VerticalTable, source: Motion | None, horizontal: Motion, scale: float) -> Motion:
    """`horizontal` has been scaled, by `scale`."""
    if source is None:
        return horizontal.scaled(table.ratio or 0.0)
    if table.ratio is not None:
        if not source.peak_acceleration:
            raise InputError("a motion of zeros cannot be scaled", "Check the record", "ratio")
        return source.scaled(table.ratio * horizontal.peak_acceleration / source.peak_acceleration)
    if any(getattr(table, name) is not None for name in SCALINGS):
        scale = scale_factor(source, table, lambda: table.spectral_period or 0.0)
    return source.scaled(abs(scale) if table.scale is None else scale)
