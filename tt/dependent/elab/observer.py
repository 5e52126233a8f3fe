"""What the elaborator tells whoever watches it. An observer is set as `Metas.observer`."""

from typing import Protocol

from tt.dependent.syntax import surface
from tt.kernel.context import Context
from tt.kernel.terms import Term


class Observer(Protocol):
    """Each call that begins something has one that ends it, unless that thing fails."""

    def elaborate(self, context: Context, node: surface.Node, expected: Term | None) -> None:
        """The rule for `node` begins: to check it if a type is `expected`, and else to infer."""

    def elaborated(self, type: Term) -> None:
        """The latest rule ends, with this type."""

    def unify(self, context: Context, left: Term, right: Term, below: bool) -> None:
        """An equation is posed, or is taken up again."""

    def unified(self, is_postponed: bool, is_retry: bool) -> None:
        """The equation is solved, or some of it is left for later."""

    def depth(self) -> int:
        """How many things have begun and not ended."""

    def abandon(self, depth: int) -> None:
        """What began past this depth has failed, and was then done in another way, unobserved."""
