"""Why the kernel refuses a term. Errors carry terms; `tt.dependent.errors` finds the words."""

from __future__ import annotations

from typing import Literal

from tt.kernel.context import Context
from tt.kernel.equality import Clash
from tt.kernel.terms import Term


class IllTyped(Exception):
    """A premise of a typing rule fails: in `context`, `term` has the type `found`.

    The rule is the one for `within`, of which `term` is a part. There is none for a whole term.
    """

    def __init__(self, context: Context, term: Term, found: Term, within: Term | None) -> None:
        super().__init__()
        self.context = context
        self.term = term
        self.found = found
        self.within = within


class NotAType(IllTyped):
    """The type found is not a universe."""


class NotAFunction(IllTyped):
    """The type found is not a product."""


class Mismatch(IllTyped):
    """The type found does not fit `expected`, because of `clash`."""

    def __init__(
        self,
        context: Context,
        term: Term,
        found: Term,
        within: Term | None,
        expected: Term,
        clash: Clash | None,
    ) -> None:
        super().__init__(context, term, found, within)
        self.expected = expected
        self.clash = clash


Condition = Literal["arity", "result", "parameter", "index", "negative", "argument", "size"]
"""The conditions on an inductive family. `inductive.py` states each one."""


class BadInductive(Exception):
    """`term`, in constructor number `constructor` or else in the arity, breaks `condition`.

    For "size", `levels` are those of the field and of the family.
    """

    def __init__(
        self,
        condition: Condition,
        constructor: int | None,
        term: Term,
        levels: tuple[int, int] = (0, 0),
    ) -> None:
        super().__init__()
        self.condition = condition
        self.constructor = constructor
        self.term = term
        self.levels = levels


class IllFormed(Exception):
    """The input is nothing that a user could have written, so the code that sent it has a bug.

    It has an unbound variable, a metavariable, or an undeclared constant.
    """
