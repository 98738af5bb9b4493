from collections.abc import Hashable, Sequence
from typing import Any, Literal

from analyses.dynamic import time_history
from analyses.response import DynamicResponse
from analyses.time_grid import Integrator, check_steps
from cases.kinds.checks import damping_details, member_details
from cases.kinds.job import AnalysisTable, Job
from cases.kinds.recording import (
    DAMAGE_COLUMNS,
    energy_table,
    measures_row,
    motion_row,
    response_row,
    response_table,
)
from cases.schema.table import Time, key
from cases.store import StoredRun
from cases.workers import report_progress
from elements.errors import InputError
from femodels.builders.oscillator import Oscillator
from femodels.damping import Damping


class TimeHistoryTable(AnalysisTable):
    """Shakes the model with the motion."""

    needs_motion = True
    columns = (
        *("period_s", "peak_displacement_m", "residual_displacement_m", "ductility", *DAMAGE_COLUMNS),
        *("input_energy_j", "damping_energy_j", "hysteretic_energy_j", "energy_error"),
        *(
            "peak_acceleration_m_s2",
            "peak_force_n",
            "peak_moment_nm",
            "shear_ratio",
            "record",
            "pga_m_s2",
            "time_step_s",
        ),
    )
    responses = ("peak_displacement_m", "ductility", "hysteretic_energy_j", "park_ang")

    kind: Literal["time-history"]
    engine: Literal["opensees", "compiled"] = key("Only oscillators can be compiled.", "opensees")
    time_step: Time | None = key("By default a hundredth of the period. It is cut to divide the record's.", None)
    integrator: Integrator = key(
        "Newmark's beta of 1/4 or 1/6, or one of two that damp high modes.", "average-acceleration"
    )
    free_vibration: Time | None = key("After the record; 20 periods by default.", None)

    def check(self, job: Job) -> None:
        check_steps(job.unscaled_motion, self.time_step, self.free_vibration)
        if self.engine == "compiled" and not isinstance(job.structure, Oscillator):
            raise InputError("only an oscillator can be compiled", 'Use engine = "opensees"', "engine")

    def execute(self, job: Job) -> StoredRun:
        response = time_history(job.model, job.motion, progress=report_progress, **self.arguments("engine"))
        return stored_time_history(job, response)

    def batch_key(self, job: Job) -> Hashable | None:
        return (id(job.source), self.model_dump_json()) if self.engine == "compiled" else None

    def execute_batch(self, jobs: Sequence[Job]) -> list[StoredRun]:
        from analyses.oscillators import run_oscillators

        oscillators: list[Any] = [job.structure for job in jobs]
        results = run_oscillators(
            oscillators,
            jobs[0].unscaled_motion,
            [job.damping or Damping() for job in jobs],
            scales=[job.scale for job in jobs],
            keep_histories=jobs[0].keep_tables,
            **self.arguments("engine"),
        )
        return [_stored_oscillator(job, results[index]) for index, job in enumerate(jobs)]


def stored_time_history(job: Job, response: DynamicResponse) -> StoredRun:
    energy, row = response.energy, response_row(response) | motion_row(job.motion)
    row["time_step_s"] = response.time_step
    details: dict[str, Any] = {"motion_duration": response.motion_duration, "damping": damping_details(response)}
    details |= member_details(response)
    if response.status == "ok":
        row |= {f"{term}_energy_j": float(getattr(energy, term)[-1]) for term in ("input", "damping", "hysteretic")}
        row["energy_error"] = energy.error
        details["groups"] = {
            name: {term: float(history[-1]) for term, history in vars(group).items()}
            for name, group in energy.groups.items()
        }
    else:
        row["stopped_at_s"] = float(response.time[-1])
    if not job.keep_tables:
        return StoredRun(row, details)
    history = {"time_s": response.time, "ground_acceleration_m_s2": response.ground_acceleration}
    return StoredRun(row, details, {"history": history | response_table(response) | energy_table(energy)})


def _stored_oscillator(job: Job, result: Any) -> StoredRun:
    row = {"status": result.status, "reason": result.reason or None, "period_s": result.period}
    row |= motion_row(job.unscaled_motion, job.scale) | {"time_step_s": result.time_step}
    if result.status == "ok":
        row |= measures_row(result.measures()) | {"energy_error": result.energy_error}
        row |= {"input_energy_j": result.input_energy, "damping_energy_j": result.damping_energy}
    details = {"motion_duration": job.unscaled_motion.duration}
    if not job.keep_tables:
        return StoredRun(row, details)
    history = {
        "time_s": result.time,
        "ground_acceleration_m_s2": result.ground_acceleration,
        "displacement_m": result.displacement,
        "deformation_m": result.displacement,
        "shear_n": result.force,
        "acceleration_m_s2": result.acceleration,
    }
    return StoredRun(row, details, {"history": history | energy_table(result.energy)})
