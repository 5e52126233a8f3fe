"""Why the kernel refuses a term. Errors carry terms; `tt.messages` finds the words."""

from __future__ import annotations

from typing import NamedTuple

from tt.kernel.terms import Abstraction, Term


class Fault(NamedTuple):
    """In `context`, the subterm `term` has the type `found`, which does not fit where it stands.

    It stands as child number `child` of `parent`, or is the whole term if there is no parent.
    """

    context: list[Abstraction]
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


class TooLarge(Exception):
    """A term has more than `normalize.MAX_SIZE` parts, so it is not written out."""
