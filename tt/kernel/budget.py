"""Counts steps, so that any computation can be bounded or stopped."""

from collections.abc import Callable
from typing import Final, final

_POLL_EVERY: Final = 512  # a power of two


class OutOfSteps(Exception):
    """The budget's limit was reached."""


@final
class Budget:
    """Every loop that can run long calls `tick`.

    `poll` is called every few hundred steps, and stops the work by raising. Compiled code runs no
    signal handler until it calls into Python, so this is also what lets Ctrl-C through.
    """

    __slots__ = ("limit", "poll", "steps")

    def __init__(self, poll: Callable[[], None] = lambda: None, limit: int = 1 << 56) -> None:
        self.steps = 0
        self.limit = limit
        self.poll = poll

    def tick(self) -> None:
        """Spends one step."""
        self.steps += 1
        if self.steps > self.limit:
            raise OutOfSteps
        if self.steps & (_POLL_EVERY - 1) == 0:
            self.poll()
