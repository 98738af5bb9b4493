"""Notes the commands that a simulation gives, so that a script can give the same."""

from collections.abc import Callable
from typing import Any

from femodels.opensees.commands import Command

_QUERIES = ("node", "ele", "basic", "section", "get")


class Transcript:
    """Stands in for the OpenSees module."""

    def __init__(self, opensees: Any) -> None:
        self._opensees = opensees
        self._commands: list[Command] = []

    def __getattr__(self, name: str) -> Callable[..., Any]:
        command = getattr(self._opensees, name)
        if name.startswith(_QUERIES) and name not in ("node", "element", "section"):
            return command

        def noted(*arguments: Any) -> Any:
            self._commands.append((name, *arguments))
            return command(*arguments)

        return noted

    def take(self) -> list[Command]:
        """Those since it was last asked."""
        taken, self._commands = self._commands, []
        return taken
