"""The input syntax: terms with names, as the user wrote them, and the commands around them.

Expressions are slotted classes rather than dataclasses, as a long file makes millions of them.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import final


class Expr:
    """An expression from offset `start` up to `end`, whose term is nested `depth` deep."""

    __slots__ = ("depth", "end", "start")

    def __init__(self, start: int, end: int, depth: int) -> None:
        self.start = start
        self.end = end
        self.depth = depth


@final
class Name(Expr):
    """A variable or a constant."""

    __slots__ = ("text",)

    def __init__(self, start: int, end: int, text: str) -> None:
        super().__init__(start, end, 1)
        self.text = text


@final
class Type(Expr):
    """`Type level`."""

    __slots__ = ("level",)

    def __init__(self, start: int, end: int, level: int) -> None:
        super().__init__(start, end, 1)
        self.level = level


@final
class Apply(Expr):
    """`function argument`."""

    __slots__ = ("argument", "function")

    def __init__(self, start: int, end: int, function: Expr, argument: Expr) -> None:
        super().__init__(start, end, 1 + max(function.depth, argument.depth))
        self.function = function
        self.argument = argument


class Binder(Expr):
    """Binds a group of `names` in `body`. Their type, `domain`, is read outside the group."""

    __slots__ = ("body", "domain", "names")

    def __init__(self, start: int, end: int, names: list[str], domain: Expr, body: Expr) -> None:
        super().__init__(start, end, len(names) + max(domain.depth, body.depth))
        self.names = names
        self.domain = domain
        self.body = body


@final
class Forall(Binder):
    """`forall names : domain, body`. An arrow is one of these with an anonymous name."""

    __slots__ = ()


@final
class Fun(Binder):
    """`fun names : domain => body`."""

    __slots__ = ()


@dataclass(frozen=True, eq=False, repr=False)
class Declaration:
    """`Parameter name : expr.`, or if `defines`, `Definition name := expr.`"""

    start: int
    end: int
    name: Name
    expr: Expr
    defines: bool


@dataclass(frozen=True, eq=False, repr=False)
class Query:
    """`Check expr.`, or if `evaluates`, `Eval expr.`"""

    start: int
    end: int
    expr: Expr
    evaluates: bool


@dataclass(frozen=True, eq=False, repr=False)
class Directive:
    """A command of one word: `Context.`, `Undo.`, `Help.` or `Quit.`"""

    start: int
    end: int
    word: str


Command = Declaration | Query | Directive
