"""Terms of the suspension notation (§2.3.1), as graphs that are rewritten in place.

    t ::= c | X | #i | t t | λ t | ⟦t, ol, nl, e⟧        e ::= nil | @l :: e | (t, l) :: e

⟦t, ol, nl, e⟧ is t, moved from under ol binders to under nl, with e for its first ol indices.
"""

from __future__ import annotations

from typing import Generic, TypeVar

from tt.engines import terms
from tt.support.counts import COUNTS

T = TypeVar("T")


class Node:
    """A node is overwritten by setting `forward`, so every term that shares it sees the change."""

    __slots__ = ("forward",)
    forward: Node | None


class Atom(Node):
    """A constant; or a logic variable, which stands for a closed term and is bound by `forward`."""

    __slots__ = ("symbol",)

    def __init__(self, symbol: terms.Const | terms.Meta) -> None:
        self.forward = None
        self.symbol = symbol


class Var(Node):
    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        COUNTS.terms += 1
        self.forward = None
        self.index = index


class App(Node):
    __slots__ = ("argument", "function")

    def __init__(self, function: Node, argument: Node) -> None:
        COUNTS.terms += 1
        self.forward = None
        self.function = function
        self.argument = argument


class Lam(Node):
    __slots__ = ("body", "name")

    def __init__(self, name: str, body: Node) -> None:
        COUNTS.terms += 1
        self.forward = None
        self.name = name
        self.body = body


class Susp(Node):
    __slots__ = ("env", "nl", "ol", "term")

    def __init__(self, term: Node, ol: int, nl: int, env: Env[Node] | None) -> None:
        COUNTS.terms += 1
        self.forward = None
        self.term = term
        self.ol = ol
        self.nl = nl
        self.env = env


class Env(Generic[T]):
    """(value, level) :: rest; or with no value, @level :: rest, for a binder that remains."""

    __slots__ = ("level", "rest", "value")

    def __init__(self, value: T | None, level: int, rest: Env[T] | None) -> None:
        COUNTS.cells += 1
        self.value = value
        self.level = level
        self.rest = rest


def current(t: Node) -> Node:
    """The node at the end of the chain of `forward` pointers that starts at t."""
    latest = t
    while latest.forward is not None:
        latest = latest.forward
    if latest is not t:
        t.forward = latest
    return latest
