"""What the kernel tells whoever watches it. `Explain` and `Trace` are written from these calls.

An observer is set as `Budget.observer`. It is only ever told, so it cannot change a verdict.
"""

from tt.kernel.context import Context
from tt.kernel.errors import Call
from tt.kernel.frames import Frame
from tt.kernel.terms import Spine, Substitution, Term, Whnf


class Observer:
    """Ignores everything. If a typing rule fails, the `infer` calls that led to it never end."""

    def infer(self, context: Context, term: Term) -> None:
        """The rule for `term` begins."""

    def inferred(self, type: Term) -> None:
        """It ends."""

    def guarded(self, context: Context, calls: list[Call]) -> None:
        """The rule for `fix` has found that each of its recursive `calls` is on a part."""

    def fit(self, context: Context, found: Term, expected: Term) -> None:
        """A rule begins to ask whether one type fits another."""

    def enter(self, product: Whnf) -> None:
        """Cumulativity goes on under the binder of `product`, which is the type found."""

    def fitted(self, holds: bool) -> None:
        """The rule has its answer."""

    def compare(self, a: Term, b: Term) -> None:
        """Equality turns to a pair of terms. The parts of a pair come right after it."""

    def decide(self, rule: str, form: Whnf | None = None, other: Whnf | None = None) -> None:
        """Equality applies `rule` to that pair, whose sides have these forms."""

    def guessed(self, holds: bool) -> None:
        """The latest use of the rule "Guess" ends."""

    def step(
        self, rule: str, term: Term, subst: Substitution, args: Spine | None, frame: Frame | None
    ) -> None:
        """The machine has come to this state by `rule`, which is "Start" for its first."""
