"""What the analyses that need only a motion share."""

from typing import TYPE_CHECKING, Annotated

from cases.kinds.job import AnalysisTable, Job
from cases.schema.table import OneOrMore
from cases.store.runs import Table
from elements.errors import warn

if TYPE_CHECKING:
    import pandas as pd

Numbers = Annotated[list[float], OneOrMore]


class MotionAnalysisTable(AnalysisTable):
    """Needs only a motion."""

    needs_model = False
    needs_motion = True

    def check(self, job: Job) -> None:
        for name, table in (("model", job.model_table), ("damping", job.damping_table)):
            if table:
                warn(f"this analysis has oscillators of its own, and no use for the [{name}] table")


def stored_table(frame: "pd.DataFrame") -> Table:
    from pandas.api.types import is_numeric_dtype

    return {
        name: column.to_numpy() if is_numeric_dtype(column) else column.fillna("").to_numpy(dtype=str)
        for name, column in frame.items()
    }
