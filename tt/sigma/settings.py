"""The state that `.ls` commands share. `tt` imports this at every start, so keep it small."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Final

from tt.sigma.systems import UNTYPED

if TYPE_CHECKING:
    from tt.sigma.terms import Expr

STRATEGIES: Final = ("sigma", "normal", "weak", "whnf", "machine")
SETTINGS: Final = ("Steps", "ExtraRules", "Dynamic")

DEFAULT_STEPS: Final = 1_000_000
DEFAULT_TRACE_STEPS: Final = 1_000


class Settings:
    """`steps` is the step limit, if the user has set one."""

    def __init__(self, steps: int | None = None) -> None:
        self.system = UNTYPED
        self.steps = steps
        self.switches: set[str] = set()
        self.history: list[Expr] = []  # the term given to `Redexes`, and its reduct by each `Step`

    def copy(self) -> "Settings":
        """An independent copy."""
        other = Settings(self.steps)
        other.system, other.switches, other.history = self.system, {*self.switches}, [*self.history]
        return other

    def snapshot(self) -> Callable[[], "Settings"]:
        """A function that makes copies of these settings as they are now."""
        return self.copy().copy
