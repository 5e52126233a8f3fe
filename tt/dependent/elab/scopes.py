"""Relates the variables that the user wrote to those of the context.

They are the same until a `match`. Its case tree binds every field, named or not and in its own
order, while a clause sees only the variables of its pattern.
"""

from typing import final

from tt.dependent.syntax import tree
from tt.kernel.context import Context
from tt.kernel.substitution import lift, lookup, then_shift
from tt.kernel.terms import ID, Dot, Substitution, Term, Var


@final
class Scopes:
    """`named` has the context under each binder, which is only for editors."""

    def __init__(self) -> None:
        self.named: list[tuple[tree.Name, Context]] = []
        self.renamings: dict[Context, Substitution] = {}  # where one is missing, it is id

    def enter(
        self, context: Context, name: tree.Name, type: Term, value: Term | None = None
    ) -> Context:
        """`context` with a variable that the user has bound."""
        inner = context.bind(name.text, type, value)
        self.named.append((name, inner))
        if context in self.renamings:
            self.renamings[inner] = lift(self.renamings[context])
        return inner

    def reveal(
        self, outer: Context, inner: Context, variables: list[tuple[tree.Name, Context]]
    ) -> None:
        """Of what `inner` adds to `outer`, the user sees only the last entry of each of these."""
        renaming = then_shift(self.renamings.get(outer, ID), inner.size - outer.size)
        for _, entry in variables:
            renaming = Dot(Var(inner.size - entry.size), renaming)
        self.renamings[inner] = renaming
        self.named += variables

    def index(self, context: Context, written: int) -> int:
        """The index in `context` of the variable that has the index `written` in surface syntax."""
        if context not in self.renamings:
            return written
        variable, pending = lookup(self.renamings[context], written)
        assert isinstance(variable, Var)
        return variable.index + pending.count
