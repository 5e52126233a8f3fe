"""Records the steps of a run. Each is the text of the whole term, with its redex marked."""

from collections.abc import Callable
from typing import Final, TypeVar

from tt.results import Step

T = TypeVar("T")

MAX_STEPS: Final = 200
MAX_CHARACTERS: Final = 10_000


class Trace:
    """Recording stops after `MAX_STEPS` steps, or at a term longer than `MAX_CHARACTERS`."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.is_complete = True

    def record(self, rule: str, root: T, redex: T, pieces: Callable[[T], list[T | str]]) -> None:
        """Adds a step. `pieces` gives the text and the children of a node, in written order."""
        self.is_complete &= len(self.steps) < MAX_STEPS
        text, span = "", (0, 0)
        # A number stands at the end of the redex, and is the offset at which the redex began.
        pending: list[T | str | int] = [root]
        while pending and self.is_complete:
            item = pending.pop()
            if isinstance(item, str):
                text += item
            elif isinstance(item, int):
                span = (item, len(text))
            else:
                if item is redex and span == (0, 0):
                    pending.append(len(text))
                pending += reversed(pieces(item))
            self.is_complete = len(text) + len(pending) <= MAX_CHARACTERS
        if self.is_complete:
            self.steps.append(Step(rule, text, span))
