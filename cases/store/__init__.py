"""A study's result folder: written run by run, safe to interrupt, and read back with pandas."""

from cases.store.csv_writer import write_csv
from cases.store.files import StoreError
from cases.store.folder import FORMAT_VERSION
from cases.store.reading import read_history, read_results
from cases.store.runs import StoredRun
from cases.store.store import ResultStore

__all__ = ["FORMAT_VERSION", "ResultStore", "StoreError", "StoredRun", "read_history", "read_results", "write_csv"]
