"""Sets blocks as one HTML file."""

import re
from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from cases.report.blocks import Block, Picture, TextTable

_NUMBER = re.compile(r"[-−+]?\d[\d,.e+-]*%?( \S+){0,3}")


def render(title: str, blocks: Sequence[Block], footer: str) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"kind": lambda block: type(block).__name__, "source": _source, "numeric": _numeric}
    template = environment.from_string(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.render(title=title, blocks=blocks, footer=footer)


def _source(picture: Picture) -> str:
    """In an image, an SVG can neither run a script nor clash with another's ids."""
    return f"data:image/svg+xml;base64,{b64encode(picture.svg.encode()).decode()}"


def _numeric(table: TextTable) -> set[int]:
    wordy = {index for row in table.rows for index, cell in enumerate(row) if cell and not _NUMBER.fullmatch(cell)}
    return {index for row in table.rows for index, cell in enumerate(row) if cell} - wordy
