"""A run's warnings, as one cell of the summary."""

from collections.abc import Iterable

_SEPARATOR = " | "


def joined(messages: Iterable[str]) -> str | None:
    return _SEPARATOR.join(messages) or None


def separated(cell: object) -> list[str]:
    return cell.split(_SEPARATOR) if isinstance(cell, str) and cell else []
