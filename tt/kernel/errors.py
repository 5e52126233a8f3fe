"""Why the kernel refuses a term. Errors carry terms; `tt.dependent.errors` finds the words."""

from __future__ import annotations

from typing import Literal, NamedTuple

from tt.kernel.context import Context
from tt.kernel.terms import Term


class Fault(NamedTuple):
    """In `context`, the subterm `term` has the type `found`, which does not fit where it stands.

    It stands as child number `child` of `parent`, or is the whole term if there is no parent.
    """

    context: Context
    term: Term
    found: Term
    parent: Term | None
    child: int


class IllTyped(Exception):
    """A premise of a typing rule does not hold."""

    def __init__(self, fault: Fault) -> None:
        super().__init__()
        self.fault = fault


class NotAType(IllTyped):
    """The type found is not a universe."""


class NotAFunction(IllTyped):
    """The type found is not a product."""


class Mismatch(IllTyped):
    """The type found is not equal to `expected`."""

    def __init__(self, fault: Fault, expected: Term) -> None:
        super().__init__(fault)
        self.expected = expected


Flaw = Literal["arity", "result", "parameter", "index", "negative", "argument", "size"]


class BadInductive(Exception):
    """`term`, in the type of constructor number `constructor` or else in the arity, has a flaw.

    `inductive.py` says what each flaw is. For "size", `levels` are the field's and the type's.
    """

    def __init__(
        self, flaw: Flaw, constructor: int | None, term: Term, levels: tuple[int, int] = (0, 0)
    ) -> None:
        super().__init__()
        self.flaw = flaw
        self.constructor = constructor
        self.term = term
        self.levels = levels


class NotATerm(Exception):
    """The input has a hole or an unbound variable in it. That is its sender's fault."""


class TooLarge(Exception):
    """A term has more than `normalize.MAX_SIZE` parts, so it is not written out."""
