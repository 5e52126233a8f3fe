"""Counts steps and depth, so that any computation can be bounded or stopped."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final, final

MAX_SIZE: Final = 3_000_000
"""The most names, universes and binders in a term that is written out."""

_POLL_EVERY: Final = 512  # a power of two
_UNLIMITED: Final = 1 << 56


class TooLarge(Exception):
    """A term has more than `MAX_SIZE` parts, so it is not written out. Any arguments say why."""


class OutOfSteps(Exception):
    """The budget's limit was reached."""


@final
class Budget:
    """Every loop that can run long calls `tick`, and every recursive function uses `deeper`.

    `poll` is called every few hundred steps, and stops the work by raising. Compiled code runs no
    signal handler until it calls into Python, so this is also what lets Ctrl-C through.
    """

    __slots__ = ("limit", "observer", "poll", "room", "steps")

    def __init__(
        self,
        poll: Callable[[], None] = lambda: None,
        limit: int = _UNLIMITED,
        room: int = _UNLIMITED,
    ) -> None:
        self.steps = 0
        self.limit = limit
        self.poll = poll
        self.room = room  # how many more levels of recursion the stack can hold
        # The kernel's `Observer`, if there is one. It is here since a budget goes wherever work is.
        self.observer: Any = None

    def tick(self) -> None:
        """Spends one step."""
        self.steps += 1
        if self.steps > self.limit:
            raise OutOfSteps
        if self.steps & (_POLL_EVERY - 1) == 0:
            self.poll()

    def separate(self, steps: int = _UNLIMITED) -> Budget:
        """A new budget for a side job on the same stack. Its steps are not charged to this one."""
        return Budget(self.poll, steps, self.room)

    def at_most(self, steps: int) -> _Limit:
        """Inside `with budget.at_most(n):`, step n + 1 raises `OutOfSteps`."""
        return _Limit(self, min(self.limit, self.steps + steps))

    def deeper(self) -> Budget:
        """`with budget.deeper():` spends one step, and holds one level of the stack meanwhile.

        Compiled code has no recursion check of its own, and would crash when the stack ran out.
        """
        return self

    def __enter__(self) -> None:
        self.tick()
        if self.room == 0:
            raise RecursionError
        self.room -= 1

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.room += 1


@final
class _Limit:
    def __init__(self, budget: Budget, limit: int) -> None:
        self.budget = budget
        self.inner = limit
        self.outer = budget.limit

    def __enter__(self) -> None:
        self.budget.limit = self.inner

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.budget.limit = self.outer
