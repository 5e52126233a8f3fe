"""Makes a node of the input syntax for each rule of `grammar.lark`, during the parse.

A builder is given the values of the rule's symbols, tokens included, and the offsets that it spans.
"""

from collections.abc import Callable
from typing import Any, Final

from tt.kernel.terms import ANONYMOUS
from tt.syntax import tree
from tt.syntax.lexer import Token

Values = list[Any]
Builder = Callable[[Values, int, int], object]


def parameter(values: Values, start: int, end: int) -> tree.Command:
    return tree.Declaration(start, end, _name(values[1]), values[3], False)


def definition(values: Values, start: int, end: int) -> tree.Command:
    return tree.Declaration(start, end, _name(values[1]), values[3], True)


def check(values: Values, start: int, end: int) -> tree.Command:
    return tree.Query(start, end, values[1], False)


def evaluate(values: Values, start: int, end: int) -> tree.Command:
    return tree.Query(start, end, values[1], True)


def directive(values: Values, start: int, end: int) -> tree.Command:
    return tree.Directive(start, end, values[0].text)


def arrow(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Forall(start, end, [ANONYMOUS], values[0], values[2])


def product(values: Values, start: int, end: int) -> tree.Expr:
    return _nest(tree.Forall, values, start, end)


def function(values: Values, start: int, end: int) -> tree.Expr:
    return _nest(tree.Fun, values, start, end)


def application(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Apply(start, end, values[0], values[1])


def name(values: Values, start: int, end: int) -> tree.Expr:
    return _name(values[0])


def universe(values: Values, start: int, end: int) -> tree.Expr:
    return tree.Type(start, end, int(values[1].text))


def bracketed(values: Values, start: int, end: int) -> object:
    return values[1]


def group(values: Values, start: int, end: int) -> object:
    return [token.text for token in values[0]], values[2]


def one(values: Values, start: int, end: int) -> object:
    return values


def more(values: Values, start: int, end: int) -> object:
    values[0].append(values[-1])
    return values[0]


def _nest(binder: type[tree.Binder], values: Values, start: int, end: int) -> tree.Expr:
    """One `binder` for each group, around the body."""
    _, groups, _, body = values
    expr: tree.Expr = body
    for names, domain in reversed(groups):
        expr = binder(start, end, names, domain, expr)
    return expr


def _name(token: Token) -> tree.Name:
    return tree.Name(token.start, token.end, token.text)


BUILDERS: Final[dict[str, Builder]] = {
    "parameter": parameter, "definition": definition, "check": check, "evaluate": evaluate,
    "directive": directive, "arrow": arrow, "product": product, "function": function,
    "application": application, "name": name, "universe": universe, "bracketed": bracketed,
    "group": group, "one": one, "more": more,
}  # fmt: skip
