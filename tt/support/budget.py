"""Counts steps and depth, so that any computation can be bounded or stopped."""

from collections.abc import Callable
from typing import Final, final

from tt.kernel.observer import Observer

_POLL_EVERY: Final = 512  # a power of two
_UNLIMITED: Final = 1 << 56


class OutOfSteps(Exception):
    """The budget's limit was reached."""


@final
class Budget:
    """Every loop that can run long calls `tick`.

    `poll` is called every few hundred steps, and stops the work by raising. Compiled code runs no
    signal handler until it calls into Python, so this is also what lets Ctrl-C through.
    """

    __slots__ = ("limit", "observer", "poll", "room", "steps")

    def __init__(self, poll: Callable[[], None] = lambda: None, limit: int = _UNLIMITED) -> None:
        self.steps = 0
        self.limit = limit
        self.poll = poll
        self.room = _UNLIMITED  # how many more levels of recursion the stack can hold
        self.observer: Observer | None = None  # here, as the budget goes wherever work is done

    def tick(self) -> None:
        """Spends one step."""
        self.steps += 1
        if self.steps > self.limit:
            raise OutOfSteps
        if self.steps & (_POLL_EVERY - 1) == 0:
            self.poll()

    def portion(self, steps: int) -> "Budget":
        """A budget for a side job that may be given up, on the same stack as this one."""
        budget = Budget(self.poll, steps)
        budget.room = self.room
        return budget

    def descend(self) -> None:
        """Spends one step, and one level until `ascend`. Compiled code has no check of its own."""
        self.tick()
        self.room -= 1
        if self.room < 0:
            raise RecursionError

    def ascend(self) -> None:
        """Gives back the level that `descend` took."""
        self.room += 1
