"""What the elaborator tells whoever watches it. An observer is set as `Holes.observer`."""

from typing import Protocol

from tt.kernel.context import Context
from tt.kernel.terms import Term


class Observer(Protocol):
    """If a rule or a problem fails, the calls that led to it never end."""

    def elaborate(self, context: Context, term: Term, expected: Term | None) -> None:
        """The rule for `term` begins: to check it if a type is `expected`, and else to infer."""

    def elaborated(self, type: Term) -> None:
        """It ends."""

    def unify(self, context: Context, left: Term, right: Term, below: bool) -> None:
        """A problem is posed, or is taken up again."""

    def unified(self, is_postponed: bool, is_retry: bool) -> None:
        """It is solved, or some of it is left for later."""
