"""What a typing rule asks of the unifier."""

from typing import final

from tt.dependent.elab.metas import Meta
from tt.dependent.syntax import surface
from tt.kernel.context import Context
from tt.kernel.terms import Term


@final
class Constraint:
    """`node` was elaborated to `term`, which has the type `found` and must have `expected`."""

    __slots__ = ("context", "expected", "found", "node", "term")

    def __init__(
        self, context: Context, node: surface.Node, term: Term, found: Term, expected: Term
    ) -> None:
        self.context = context
        self.node = node
        self.term = term
        self.found = found
        self.expected = expected


@final
class Equation:
    """`context` ⊢ `left` = `right`. If `below`, they are types, and left ≤ right is enough."""

    __slots__ = ("below", "context", "left", "right", "unfoldings")

    def __init__(self, context: Context, left: Term, right: Term, below: bool = False) -> None:
        self.context = context
        self.left = left
        self.right = right
        self.below = below
        self.unfoldings = 0  # how often a side was unfolded to get here


@final
class Postponed:
    """An equation of `constraint`, to be tried again when one of `awaits` is solved."""

    def __init__(self, equation: Equation, constraint: Constraint, awaits: list[Meta]) -> None:
        self.equation = equation
        self.constraint = constraint
        self.awaits = awaits
