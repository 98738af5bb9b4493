"""Takes one step, retrying with other algorithms and smaller steps, and never with a looser standard."""

from collections.abc import Callable
from typing import Any

TOLERANCE = 1e-7
"""The largest unbalanced force that a step may leave, as a share of the model's weight."""
MOST_HALVINGS = 8
LAST_RESORTS = (3, MOST_HALVINGS)  # the halvings at which the slow algorithms are tried too
FIRST = (("Newton",), 25)
OTHERS = ((("KrylovNewton",), 60), (("NewtonLineSearch", "-type", "Bisection"), 40))
LAST = (
    (("KrylovNewton", "-iterate", "initial", "-increment", "initial"), 300),
    (("ModifiedNewton", "-initial"), 2000),
)


class Stepper:
    """`attempt(size)` tries one step and says whether it converged; `accept(position)` follows each that does."""

    def __init__(
        self, opensees: Any, weight: float, attempt: Callable[[float], bool], accept: Callable[[float], None]
    ) -> None:
        self._opensees, self._tolerance = opensees, TOLERANCE * weight
        self._attempt, self._accept = attempt, accept
        self.position = 0.0
        self.retried_steps = 0
        self._use(*FIRST)

    def advance_to(self, target: float) -> bool:
        """On failure the model is left at the last converged `position`."""
        if self._step(target):
            return True
        self.retried_steps += 1
        return self._recover(target, 0)

    def _step(self, target: float) -> bool:
        if not self._attempt(target - self.position):
            return False
        self.position = target
        self._accept(target)
        return True

    def _recover(self, target: float, halvings: int) -> bool:
        converged = False
        for algorithm in OTHERS + (LAST if halvings in LAST_RESORTS else ()):
            self._use(*algorithm)
            if converged := self._step(target):
                break
        self._use(*FIRST)
        if converged or halvings == MOST_HALVINGS:
            return converged
        ends = ((self.position + target) / 2, target)
        return all(self._step(end) or self._recover(end, halvings + 1) for end in ends)

    def _use(self, algorithm: tuple[str, ...], iterations: int) -> None:
        self._opensees.test("NormUnbalance", self._tolerance, iterations)
        self._opensees.algorithm(*algorithm)
