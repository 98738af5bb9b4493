"""An xlsx workbook as tab-separated text, whose line numbers are the sheet's row numbers."""

import io
import warnings
import zipfile
from pathlib import Path
from typing import Any

from analyses.motions.readers.limits import MAX_BYTES, MAX_UNPACKED_BYTES, check_numbers, check_samples
from elements.errors import InputError

_HEADER_ROWS = 1000
_LAST_ROW = 1 << 20
_SHORTEST_TABLE = 10


def read_sheets(path: Path) -> dict[str, tuple[str, int]]:
    """Each sheet's text, and how many of its rows have a number."""
    try:
        _check_size(path)
        return _sheets(path)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each raise their own
        raise InputError(f"the workbook is damaged ({error!s:.80})", "Save it again, as xlsx or CSV") from None


def workbook_text(path: Path) -> str:
    every = read_sheets(path)
    # A cover sheet has a few numbers too.
    fewest = max(1, min(_SHORTEST_TABLE, max((rows for _, rows in every.values()), default=0)))
    sheets = {title: text for title, (text, rows) in every.items() if rows >= fewest}
    if len(sheets) != 1:
        cause = f"several sheets have numbers: {', '.join(sheets)}" if sheets else "no sheet has rows of numbers"
        raise InputError(cause, "Save the record's sheet as a file of its own")
    return next(iter(sheets.values()))


def _check_size(path: Path) -> None:
    """Count in the raw XML, since openpyxl would take many seconds to reach a limit."""
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                "this is an archive, or a workbook that is not xlsx", "Unpack it, or save it as xlsx or CSV"
            )
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            cause = f"the workbook unpacks to {size:,} bytes, and the limit is {MAX_UNPACKED_BYTES:,}"
            raise InputError(cause, "Save the record as CSV")
        for name in archive.namelist():
            content = archive.read(name)
            check_numbers(content.count(b"</v>"))
            check_samples(content.count(b"</c></row>") - _HEADER_ROWS)


def _sheets(path: Path) -> dict[str, tuple[str, int]]:
    import openpyxl

    # An open file, since openpyxl judges a path by its extension.
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they are about styles and other features that hold no values
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        return {sheet.title: _sheet_text(sheet) for sheet in workbook.worksheets}


def _sheet_text(sheet: Any) -> tuple[str, int]:
    """The text, and how many of its rows have a number."""
    sheet.reset_dimensions()  # some programs store a wrong size, and rows past it would be dropped
    text, numeric_rows = io.StringIO(), 0
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        cells = ["" if cell is None else " ".join(str(cell).split()) for cell in row]
        text.write("\t".join(cells).rstrip("\t") + "\n")
        numeric_rows += any(map(_is_number, cells))
        if text.tell() > MAX_BYTES or number > _LAST_ROW:
            raise InputError("the sheet is past the limit on a record's size", "Keep only the record's cells")
    return text.getvalue(), numeric_rows


def _is_number(cell: str) -> bool:
    return cell.lstrip("+-.")[:1].isdigit() and cell[-1].isdigit()
