"""The pages of each kind of analysis and of model. A kind with no entry gets its row, a drawing and its inputs."""

from cases.report.view import AnalysisPage, ModelPage

ANALYSIS_PAGES: dict[str, AnalysisPage] = {}

MODEL_PAGES: dict[str, ModelPage] = {}
