"""Where a plain file's numbers start, and what its commas mean."""

import re

from analyses.motions.readers.limits import MAX_HEADER_CHARACTERS
from analyses.motions.readers.numbers import COMMENT, MISSING, NARROW, NUMBER, Numbers, is_numeric, read_numbers
from elements.errors import InputError

_DATE_OR_CLOCK = r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}|[0-9]{1,2}:[0-9]{2}(?::[0-9.]+)?"
_QUOTED_COMMA = re.compile(r'"([-+]?[0-9]+),([0-9]+(?:[eE][-+]?[0-9]+)?)"')
_SAMPLED = 200_000


def split_table(text: str) -> tuple[list[str], str, Numbers]:
    """The header's lines, the first row as typed, and the numbers."""
    header: list[str] = []
    start = 0
    for line in text[:MAX_HEADER_CHARACTERS].split("\n"):
        if is_numeric(line) and not re.fullmatch(_DATE_OR_CLOCK, line.strip(' \t",;')):
            break
        header.append(line)
        start += len(line) + 1
    else:
        _refuse_damaged_row(header, width=0)
        cause = "the file is empty" if not text[:MAX_HEADER_CHARACTERS].strip() else "found no rows of plain numbers"
        raise InputError(cause, "A record is a table of numbers alone, with any titles above it")
    pointed = _with_decimal_points(text, start, header)
    numbers = read_numbers(text, start) if pointed is None else read_numbers(pointed, first_line=len(header) + 1)
    _refuse_damaged_row(header, int(numbers.row_widths[0]))
    return header, line, numbers


def _refuse_damaged_row(header: list[str], width: int) -> None:
    """A first row with a gap or a typing error in it must not pass for a title."""
    rows = [(number, line) for number, line in enumerate(header, start=1) if line.strip(' \t",;')]
    for number, line in rows:
        if re.match(COMMENT, line, re.IGNORECASE):
            continue
        cells = re.findall(r'[^\s,;"|]+', line.translate(NARROW))
        is_last = number == rows[-1][0]
        starts_as_row = is_last and len(cells) == width and cells and re.fullmatch(NUMBER, cells[0])
        if starts_as_row or _is_all_but_numbers(cells):
            cause = f'"{line.strip()[:60]}" is neither a title nor a whole row of numbers'
            raise InputError(cause, "Correct it or fill its gap; put # before a line that is not data", line=number)


def _is_all_but_numbers(cells: list[str]) -> bool:
    present = [cell for cell in cells if not re.fullmatch(MISSING, cell, re.IGNORECASE)]
    rest = re.sub(_DATE_OR_CLOCK, "", " ".join(present))
    if re.search(r"[^\W\d_]{2}|[\u3040-\u9fff]|=", rest):
        return False
    return len(present) < len(cells) or bool(re.search(r"(?:^| )[-+]?[0-9]|\.[0-9]|^[^ ]?[0-9]{2}", rest))


def _with_decimal_points(text: str, start: int, header: list[str]) -> str | None:
    """The rows with points for their decimal commas; None if any commas there are separators."""
    first = text.find(",", start)
    if first < 0:
        return None
    begin = max(start, text.rfind("\n", start, first) + 1, first - 1000)
    sample = re.sub(rf"(?im)^{COMMENT}.*", "", text[begin : begin + _SAMPLED]).rstrip(",")
    line = text.count("\n", 0, first) + 1
    is_quoted = bool(_QUOTED_COMMA.search(sample))
    is_separated = ";" in sample or bool(re.search(r"[0-9][ \t|]+[-+.]?[0-9]", sample))
    if not is_quoted and ("," not in sample or re.search(r",(?![0-9])|,[0-9]+,", sample)):
        return None
    if "." in sample:
        if is_quoted or is_separated:
            raise _unclear_comma("the numbers have both points and commas", line)
        return None
    if not is_quoted and not is_separated and not re.search(r"-0,|,0[0-9]|,[0-9]+[eE]", sample):
        if header and re.search(r"\w[)\]\" ]*,[\" ]*\w", header[-1]):
            return None
        raise _unclear_comma("the commas could mark decimals or separate two columns", line)
    if not re.search(r"(?<![0-9])0,|,(?![0-9]{3}(?![0-9eE]))[0-9]", sample):
        raise _unclear_comma("the commas could mark decimals or thousands", line)
    if point := re.compile(r"\.(?<=[0-9]\.)[0-9]+(?:[,;\t\"]|$)", re.MULTILINE).search(text, start):
        raise _unclear_comma("the numbers have both points and commas", text.count("\n", 0, point.start()) + 1)
    return _replace_quoted(text, start) if is_quoted else text[start:].replace(",", ".")


def _replace_quoted(text: str, start: int) -> str:
    pieces = []
    while start < len(text):
        stop = text.find("\n", start + _SAMPLED) + 1 or len(text)
        pieces.append(_QUOTED_COMMA.sub(r"\1.\2", text[start:stop]))
        start = stop
    return "".join(pieces)


def _unclear_comma(cause: str, line: int) -> InputError:
    return InputError(cause, "Save the file with decimal points and no thousands separators", line=line)
