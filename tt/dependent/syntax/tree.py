"""Named syntax: expressions as the user wrote them.

They are slotted classes rather than dataclasses, as a long file makes millions of them.
"""

from __future__ import annotations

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
    """A variable, a constant or an operator. With `@` before it, it is `explicit`."""

    __slots__ = ("explicit", "text")

    def __init__(self, start: int, end: int, text: str, explicit: bool = False) -> None:
        super().__init__(start, end, 1)
        self.text = text
        self.explicit = explicit


@final
class Outer(Expr):
    """The variable that has `level` binders outside it, even if its name is hidden.

    The parser makes this for the result type that a constructor leaves out. It gets no implicit
    arguments.
    """

    __slots__ = ("level",)

    def __init__(self, start: int, end: int, level: int) -> None:
        super().__init__(start, end, 1)
        self.level = level


@final
class Hole(Expr):
    """`_`, or if it has a name, the goal `?name`."""

    __slots__ = ("name",)

    def __init__(self, start: int, end: int, name: str | None) -> None:
        super().__init__(start, end, 1)
        self.name = name


@final
class Numeral(Expr):
    """`S (S ... O)`, with `value` uses of `S`."""

    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: int) -> None:
        super().__init__(start, end, value + 1)
        self.value = value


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


@final
class Operation(Expr):
    """`left operator right`, parsed as if all operators grouped to the left.

    `precedence.py` regroups them. One that is `closed` was in brackets, and so stays together.
    """

    __slots__ = ("closed", "left", "operator", "right")

    def __init__(self, start: int, end: int, left: Expr, operator: Name, right: Expr) -> None:
        super().__init__(start, end, 2 + max(left.depth, right.depth))
        self.left = left
        self.operator = operator
        self.right = right
        self.closed = False


@final
class Ascribed(Expr):
    """`(term : type)`."""

    __slots__ = ("term", "type")

    def __init__(self, start: int, end: int, term: Expr, type: Expr) -> None:
        super().__init__(start, end, 1 + max(term.depth, type.depth))
        self.term = term
        self.type = type


@final
class LetIn(Expr):
    """`let name := value in body`. A stated type is an ascription on the value."""

    __slots__ = ("body", "name", "value")

    def __init__(self, start: int, end: int, name: Name, value: Expr, body: Expr) -> None:
        super().__init__(start, end, 1 + max(value.depth, body.depth))
        self.name = name
        self.value = value
        self.body = body


@final
class Group:
    """`(names : domain)`, or in braces if `implicit`. The domain is read outside the group."""

    __slots__ = ("domain", "implicit", "names")

    def __init__(self, names: list[Name], domain: Expr | None, implicit: bool) -> None:
        self.names = names
        self.domain = domain
        self.implicit = implicit


class Binder(Expr):
    """Binds the names of `group` in `body`."""

    __slots__ = ("body", "group")

    def __init__(self, start: int, end: int, group: Group, body: Expr) -> None:
        depth = body.depth if group.domain is None else max(group.domain.depth, body.depth)
        super().__init__(start, end, len(group.names) + depth)
        self.group = group
        self.body = body


@final
class Forall(Binder):
    """`forall group, body`. An arrow is one of these with an anonymous name."""

    __slots__ = ()


@final
class Fun(Binder):
    """`fun group => body`."""

    __slots__ = ()
