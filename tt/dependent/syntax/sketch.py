"""What a desugared term may hold besides the kernel's nodes. The elaborator removes all three."""

from typing import final

from tt.kernel.terms import ANONYMOUS, Let, Term, Var


@final
class Blank(Term):
    """Something to infer: `_`, the goal `?name`, or the type that `binder` was not given."""

    __slots__ = ("binder", "name")

    def __init__(self, name: str | None, binder: str | None = None) -> None:
        self.free = 0
        self.name = name
        self.binder = binder


@final
class Explicit(Term):
    """`@head`."""

    __slots__ = ("head",)

    def __init__(self, head: Term) -> None:
        self.free = head.free
        self.head = head


@final
class Ascription(Term):
    """`(term : type)`."""

    __slots__ = ("term", "type")

    def __init__(self, term: Term, type: Term) -> None:
        self.free = max(term.free, type.free)
        self.term = term
        self.type = type


def ascribed(term: Term, type: Term) -> Let:
    """`(term : type)` as the kernel takes it: `let _ : type := term in _`."""
    return Let(ANONYMOUS, type, term, Var(0))


def is_ascribed(term: Let) -> bool:
    """Whether `term` has the form that `ascribed` gives."""
    return term.name == ANONYMOUS and isinstance(term.body, Var) and term.body.index == 0
