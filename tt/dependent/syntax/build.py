"""Makes a node of the input syntax for each rule of `grammar.lark` that is about terms.

A builder is given the values of the rule's symbols, tokens included, and the offsets that it spans.
"""

from collections.abc import Callable
from typing import Any, Final

from tt.dependent.syntax import tree
from tt.dependent.syntax.errors import Misread
from tt.dependent.syntax.lexer import Token
from tt.kernel.terms import ANONYMOUS

Values = list[Any]
Builder = Callable[[Values, int, int], object]

MAX_NUMERAL: Final = 1_000_000


def heading(values: Values, start: int, end: int) -> object:
    """The groups of parameters, and the type if there is one."""
    return values[0] if len(values) % 2 else [], values[-1] if len(values) > 1 else None


def definiens(values: Values, start: int, end: int) -> tree.Expr:
    """(x : A) : B := e   is   fun x : A => (e : B)"""
    (groups, type), _, body = values
    if type is not None:
        body = tree.Ascribed(type.start, end, body, type)
    return nest(tree.Fun, groups, body, start, end)


def arrow(values: Values, start: int, end: int) -> tree.Expr:
    group = tree.Group([tree.Name(start, end, ANONYMOUS)], values[0], False)
    return tree.Forall(start, end, group, values[2])


def product(values: Values, start: int, end: int) -> tree.Expr:
    return nest(tree.Forall, values[1], values[3], start, end)


def function(values: Values, start: int, end: int) -> tree.Expr:
    return nest(tree.Fun, values[1], values[3], start, end)


def let_in(values: Values, start: int, end: int) -> tree.Expr:
    return tree.LetIn(start, end, values[1], values[2], values[4])


def operation(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Operation(start, end, values[0], name_of(values[1]), values[2])


def application(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Apply(start, end, values[0], values[1])


def name(values: Values, start: int, end: int) -> tree.Expr:
    return name_of(values[0])


def explicit(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Name(start, end, values[1].text, True)


def universe(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Type(start, end, int(values[1].text) if len(values) > 1 else 0)


def numeral(values: Values, start: int, end: int) -> tree.Expr:
    value = int(values[0].text)
    if value > MAX_NUMERAL:
        message = f"this numeral is too large: the limit is {MAX_NUMERAL:,}"
        raise Misread(start, end, message, "a numeral is unary: `3` is `S (S (S O))`")
    return tree.Numeral(start, end, value)


def blank(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Blank(start, end, values[0].text[1:] or None)


def ascribed(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Ascribed(start, end, values[1], values[3])


def bracketed(values: Values, start: int, end: int) -> object:
    inner = values[1]
    if isinstance(inner, tree.Operation):
        inner.closed = True
    return inner


def group(values: Values, start: int, end: int) -> object:
    domain = values[3] if len(values) > 3 else None
    return tree.Group(values[1], domain, values[0].kind == "LEFT_BRACE")


def bare_group(values: Values, start: int, end: int) -> object:
    return tree.Group(values, None, False)


def one_group(values: Values, start: int, end: int) -> object:
    """x y : A"""
    groups: list[tree.Group] = values[0]
    if any(group.domain is not None or group.implicit for group in groups):
        colon = values[1]
        hint = "once one binder has brackets, each type needs them: `(x : A) (y : B)`"
        raise Misread(colon.start, colon.end, "this type needs brackets around its names", hint)
    return [tree.Group([group.names[0] for group in groups], values[2], False)]


def listed(values: Values, start: int, end: int) -> object:
    return values


def more(values: Values, start: int, end: int) -> object:
    values[0].append(values[-1])
    return values[0]


def nest(
    binder: type[tree.Binder], groups: list[tree.Group], body: tree.Expr, start: int, end: int
) -> tree.Expr:
    """One `binder` for each group, around the body."""
    for group in reversed(groups):
        body = binder(start, end, group, body)
    return body


def name_of(token: Token) -> tree.Name:
    return tree.Name(token.start, token.end, token.text)


TERM_BUILDERS: Final[dict[str, Builder]] = {
    "heading": heading, "definiens": definiens, "arrow": arrow, "product": product,
    "function": function, "let_in": let_in, "operation": operation, "application": application,
    "name": name, "explicit": explicit, "universe": universe, "numeral": numeral, "blank": blank,
    "ascribed": ascribed, "bracketed": bracketed, "group": group, "bare_group": bare_group,
    "one_group": one_group, "listed": listed, "more": more,
}  # fmt: skip
