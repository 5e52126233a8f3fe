"""The input syntax: terms with names, as the user wrote them, and the commands around them.

Expressions are slotted classes rather than dataclasses, as a long file makes millions of them.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, final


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
    """The variable with `level` binders outside it, whatever hides its name. It is explicit."""

    __slots__ = ("level",)

    def __init__(self, start: int, end: int, level: int) -> None:
        super().__init__(start, end, 1)
        self.level = level


@final
class Blank(Expr):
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
    """`left operator right`, as if all operators grouped to the left. The desugarer regroups them.

    One that is `closed` was in brackets, and so is not regrouped with what is around it.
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


@dataclass(frozen=True, eq=False, repr=False)
class Declaration:
    """`Parameter name : expr.`, or if `defines`, `Definition name := expr.`

    `Definition f (x : A) : B := e.` has the expression `fun x : A => (e : B)`.
    """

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
class Show:
    """`Explain expr with indices, 200 steps.` The `word` may also be `Trace` or `Stages`."""

    start: int
    end: int
    word: str
    expr: Expr
    text: tuple[int, int]  # the offsets of `expr`, with any brackets around it
    indices: bool
    steps: int | None


@dataclass(frozen=True, eq=False, repr=False)
class Directive:
    """A command of one word: `Context.`, `Undo.`, `Help.` or `Quit.`"""

    start: int
    end: int
    word: str


class Constructor(NamedTuple):
    """`name : type`, where `type` starts with the parameters of the family."""

    name: Name
    type: Expr


@dataclass(frozen=True, eq=False, repr=False)
class Inductive:
    """`Inductive name : arity := constructors.`, where `arity` starts with the `parameters`."""

    start: int
    end: int
    name: Name
    parameters: int
    arity: Expr
    constructors: list[Constructor]


@dataclass(frozen=True, eq=False, repr=False)
class Arguments:
    """`Arguments name {x y} z.` Each binder comes with whether it is implicit."""

    start: int
    end: int
    name: Name
    binders: list[tuple[Name, bool]]


@dataclass(frozen=True, eq=False, repr=False)
class Infix:
    """`Infix "symbol" := name (at level level, side associativity).`"""

    start: int
    end: int
    symbol: Name
    name: Name
    level: int
    side: str


@dataclass(frozen=True, eq=False, repr=False)
class Require:
    """`Require Import names.`"""

    start: int
    end: int
    names: list[Name]


@dataclass(frozen=True, eq=False, repr=False)
class Switch:
    """`Set name.`"""

    start: int
    end: int
    name: str


@dataclass(frozen=True, eq=False, repr=False)
class Print:
    """`Print name.`, or with `assumptions`, `Print Assumptions name.`"""

    start: int
    end: int
    name: Name
    assumptions: bool


@dataclass(frozen=True, eq=False, repr=False)
class Fail:
    """`Fail command`, with `count` times `Fail`."""

    start: int
    end: int
    count: int
    command: Command


Simple = Declaration | Query | Show | Directive | Inductive | Arguments | Infix | Switch | Print
"""A command that runs no others."""

Command = Simple | Require | Fail


def expressions(command: Command) -> list[Expr]:
    """The outermost expressions of `command`."""
    if isinstance(command, Inductive):
        return [command.arity, *(constructor.type for constructor in command.constructors)]
    return [command.expr] if isinstance(command, Declaration | Query | Show) else []


def named(command: Command) -> list[Name]:
    """The names that `command` declares, or is about."""
    if isinstance(command, Inductive):
        return [command.name, *(constructor.name for constructor in command.constructors)]
    if isinstance(command, Require):
        return command.names
    return [command.name] if isinstance(command, Declaration | Arguments | Infix | Print) else []
