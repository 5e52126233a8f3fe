"""Untyped terms on de Bruijn indices, which count from 0. Every engine takes and gives these.

    t ::= c | ?v | #i | t t | λ t | t[σ]

The field `free` of a term is an upper bound: every free index in the term is less than it.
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
    """A logic variable. One from a `.lam` file stands for a closed term.

    The engines in representations/ also let a caller give it an open `value`, as a unifier would.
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
    """λ body. `name` is what the user called the variable, and is used only for printing."""

    __slots__ = ("body", "free", "name")

    def __init__(self, name: str, body: Term) -> None:
        COUNTS.terms += 1
        self.name = name
        self.body = body
        self.free: int = max(0, body.free - 1)


class Clos:
    """t[σ], with σ in any representation. It occurs only while an engine is running."""

    __slots__ = ("subst", "term")
    free = 1 << 40  # the true bound is not known, so this one is above every index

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
        elif type(s) is not type(t):
            return False
        elif not (isinstance(s, Const | Meta) and isinstance(t, Const | Meta)):
            raise TypeError(f"no case for {type(s)}")
        elif s.name != t.name:
            return False
    return True
