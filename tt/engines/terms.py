"""Untyped terms on de Bruijn indices, which count from 0. Every engine takes and gives these.

    t ::= c | ?v | #i | t t | λ t | t[σ]

Every free index of a term is below its `free`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from tt.support.counts import COUNTS


class Var:
    __slots__ = ("free", "index")

    def __init__(self, index: int) -> None:
        COUNTS.terms += 1
        self.index = index
        self.free = index + 1


class Const:
    """A free name."""

    __slots__ = ("name",)
    free = 0

    def __init__(self, name: str) -> None:
        self.name = name


class Meta:
    """A meta-variable, or logic variable. One from a `.lam` file stands for a closed term.

    The generic reducer alone allows more: a caller may give it any `value`, as a unifier would.
    """

    __slots__ = ("name", "value")
    free = 0

    def __init__(self, name: str) -> None:
        self.name = name
        self.value: Term | None = None


class App:
    __slots__ = ("argument", "free", "function")

    def __init__(self, function: Term, argument: Term) -> None:
        COUNTS.terms += 1
        self.function = function
        self.argument = argument
        self.free: int = max(function.free, argument.free)


class Lam:
    """The name is the user's, and is for printing."""

    __slots__ = ("body", "free", "name")

    def __init__(self, name: str, body: Term) -> None:
        COUNTS.terms += 1
        self.name = name
        self.body = body
        self.free: int = max(0, body.free - 1)


class Clos:
    """t[σ], with σ in any representation. It is in no engine's input or answer."""

    __slots__ = ("subst", "term")
    free = 1 << 40  # it is not known

    def __init__(self, term: Term, subst: Any) -> None:
        COUNTS.terms += 1
        self.term = term
        self.subst = subst


Term = Var | Const | Meta | App | Lam | Clos


def same(left: Term, right: Term, tick: Callable[[], None] = lambda: None) -> bool:
    """Whether two terms without closures differ at most in the names of their binders."""
    pending = [(left, right)]
    while pending:
        tick()
        s, t = pending.pop()
        if isinstance(s, App) and isinstance(t, App):
            pending += [(s.function, t.function), (s.argument, t.argument)]
        elif isinstance(s, Lam) and isinstance(t, Lam):
            pending.append((s.body, t.body))
        elif isinstance(s, Var) and isinstance(t, Var):
            if s.index != t.index:
                return False
        elif not (isinstance(s, Const | Meta) and isinstance(t, Const | Meta) and s.name == t.name):
            return False
    return True
