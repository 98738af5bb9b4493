"""The report: one HTML file that needs nothing else."""

from cases.findings import Findings
from cases.store import ResultStore
from cases.study import Study


def write_report(study: Study, store: ResultStore, findings: Findings) -> None:
    store.write_text("report.html", findings.summary.head(100).to_html())
