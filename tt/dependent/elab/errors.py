"""Why the elaborator refuses a term, where the kernel's errors do not say it."""

from typing import Literal, NamedTuple

from tt.dependent.elab.holes import Hole
from tt.kernel.context import Context
from tt.kernel.errors import Mismatch
from tt.kernel.terms import Term


class Obstacle(NamedTuple):
    """Why `hole` cannot be `term`, which stands in `context`.

    "occurs": it would contain itself. "scope": it would use the variable `culprit`, which it
    cannot see. "type": it would have the type `culprit`, and not its own.
    """

    why: Literal["occurs", "scope", "type"]
    hole: Hole
    context: Context
    term: Term
    culprit: Term


class Clash(Exception):
    """Two terms have no unifier."""

    def __init__(self, obstacle: Obstacle | None = None) -> None:
        super().__init__()
        self.obstacle = obstacle


class Unsolved(Exception):
    """Nothing determines `hole`."""

    def __init__(self, hole: Hole) -> None:
        super().__init__()
        self.hole = hole


class NoUnifier(Mismatch):
    """The type found and the type expected cannot be made equal.

    If `is_assumed`, that is once a hole has been assumed not to use some variable.
    """

    obstacle: Obstacle | None = None
    is_assumed = False


class Undecided(Mismatch):
    """Whether the two types are equal depends on a hole that is never solved."""


class LevelsClash(Mismatch):
    """For the two types to be equal, `Type levels[0]` would have to be `Type levels[1]`."""

    levels: tuple[int, int] = (0, 0)
