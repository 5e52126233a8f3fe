"""Makes a command for each rule of `grammar.lark` that `build.py` leaves."""

from typing import Final

from tt.dependent.syntax import tree
from tt.dependent.syntax.build import TERM_BUILDERS, Builder, Values, name_of, nest
from tt.dependent.syntax.errors import FORM_OF_COMMAND, Misread
from tt.dependent.syntax.lexer import SWITCHES, Token, tokenize
from tt.dependent.syntax.notation import ARROW_LEVEL
from tt.kernel.terms import ANONYMOUS
from tt.parsing.spelling import did_you_mean, quote

MAX_STEPS_SHOWN: Final = 10_000


def parameter(values: Values, start: int, end: int) -> tree.Command:
    return tree.Declaration(start, end, name_of(values[1]), values[3], False)


def definition(values: Values, start: int, end: int) -> tree.Command:
    return tree.Declaration(start, end, name_of(values[1]), values[2], True)


def inductive(values: Values, start: int, end: int) -> tree.Command:
    _, token, (groups, arity), _, variants, _ = values
    # The eliminator and the messages speak of a parameter by its name.
    parameters = [name for group in groups for name in group.names]
    for name in parameters:
        if name.text == ANONYMOUS:
            raise Misread(name.start, name.end, "a parameter of an inductive type needs a name")

    constructors = []
    types = {token.text, *(name.text for name in parameters)}
    for name, (fields, result) in variants:
        for field in fields:
            if field.domain is None and not field.implicit and (x := field.names[0]).text in types:
                message = f"this would name a field {quote(x.text)}, and hide that name"
                raise Misread(x.start, x.end, message, f"a field is written `(x : {x.text})`")
        if result is None and isinstance(arity, tree.Forall):
            message = "a constructor of a family with indices needs its type"
            hint = f"write `{name.text} : {token.text} ...`, with the indices that it chooses"
            raise Misread(name.start, name.end, message, hint)
        if result is None:
            result = tree.Outer(name.start, name.end, 0)
            for level in range(1, len(parameters) + 1):
                argument = tree.Outer(name.start, name.end, level)
                result = tree.Apply(name.start, name.end, result, argument)
        type = nest(tree.Forall, [*groups, *fields], result, name.start, max(name.end, result.end))
        constructors.append(tree.Constructor(name_of(name), type))
    arity = arity or tree.Blank(token.start, token.end, None)
    arity = nest(tree.Forall, groups, arity, token.start, arity.end)
    return tree.Inductive(start, end, name_of(token), len(parameters), arity, constructors)


def arguments(values: Values, start: int, end: int) -> tree.Command:
    for group in values[2]:
        if group.domain is not None:
            message = "`Arguments` takes names without their types"
            raise Misread(
                group.domain.start, group.domain.end, message, FORM_OF_COMMAND["ARGUMENTS"]
            )
    binders = [(name, group.implicit) for group in values[2] for name in group.names]
    return tree.Arguments(start, end, name_of(values[1]), binders)


def infix(values: Values, start: int, end: int) -> tree.Command:
    _, string, _, name, _, modifiers, _, _ = values
    symbol = string.text[1:-1]
    if [(token.kind, token.text) for token in tokenize(symbol)] != [("OPERATOR", symbol)]:
        hint = "an operator is made of symbols, such as `+`, `<=` or `∘`, and is not punctuation"
        raise Misread(string.start, string.end, f"{quote(symbol)} cannot be an operator", hint)
    level, side = None, None
    for modifier in modifiers:
        match [token.text for token in modifier]:
            case ["at", "level", digits] if level is None:
                level = int(digits)
                if level >= ARROW_LEVEL:
                    message = (
                        f"the level of an operator is below {ARROW_LEVEL}, which is that of `->`"
                    )
                    raise Misread(modifier[2].start, modifier[2].end, message)
            case ["left" | "right" | "no" as word, "associativity"] if side is None:
                side = word
            case _:
                message = "expected one level and at most one associativity"
                raise Misread(
                    modifier[0].start, modifier[-1].end, message, FORM_OF_COMMAND["INFIX"]
                )
    if level is None:
        raise Misread(start, end, "an operator needs a level", FORM_OF_COMMAND["INFIX"])
    return tree.Infix(
        start, end, tree.Name(string.start, string.end, symbol), name, level, side or "no"
    )


def require(values: Values, start: int, end: int) -> tree.Command:
    # There is one flat namespace, so every import is also an export.
    _expect(values[1], "REQUIRE", "Import", "Export")
    return tree.Require(start, end, [name_of(token) for token in values[2]])


def switch(values: Values, start: int, end: int) -> tree.Command:
    word = values[1]
    if word.text not in SWITCHES:
        hint = did_you_mean(word.text, SWITCHES) or FORM_OF_COMMAND["SET"]
        raise Misread(word.start, word.end, f"there is no switch {quote(word.text)}", hint)
    return tree.Switch(start, end, word.text)


def check(values: Values, start: int, end: int) -> tree.Command:
    expr = values[1]
    if len(values) > 3:
        expr = tree.Ascribed(expr.start, values[3].end, expr, values[3])
    return tree.Query(start, end, expr, False)


def evaluate(values: Values, start: int, end: int) -> tree.Command:
    return tree.Query(start, end, values[1], True)


def show(values: Values, start: int, end: int) -> tree.Command:
    word, expr, after = values[:3]
    indices, steps = word.text == "Stages", None
    for choice in values[3] if len(values) > 3 else []:
        match [token.text for token in choice]:
            case ["names" | "indices" as which]:
                indices = which == "indices"
            case [digits, "steps" | "step"] if 0 < int(digits) <= MAX_STEPS_SHOWN:
                steps = int(digits)
            case _:
                message = f"expected `names`, `indices`, or from 1 to {MAX_STEPS_SHOWN} `steps`"
                raise Misread(choice[0].start, choice[-1].end, message, FORM_OF_COMMAND["SHOW"])
    return tree.Show(start, end, word.text, expr, (word.end, after.start), indices, steps)


def print_name(values: Values, start: int, end: int) -> tree.Command:
    return tree.Print(start, end, values[1], False)


def print_assumptions(values: Values, start: int, end: int) -> tree.Command:
    _expect(values[1], "PRINT", "Assumptions")
    return tree.Print(start, end, values[2], True)


def fail(values: Values, start: int, end: int) -> tree.Command:
    inner = values[1]
    if isinstance(inner, tree.Fail):
        return tree.Fail(start, end, inner.count + 1, inner.command)
    return tree.Fail(start, end, 1, inner)


def directive(values: Values, start: int, end: int) -> tree.Command:
    return tree.Directive(start, end, values[0].text)


def _expect(token: Token, command: str, *words: str) -> None:
    if token.text not in words:
        message = f"expected `{words[0]}`, found {quote(token.text)}"
        raise Misread(token.start, token.end, message, FORM_OF_COMMAND[command])


BUILDERS: Final[dict[str, Builder]] = TERM_BUILDERS | {
    builder.__name__: builder
    for builder in (
        parameter, definition, inductive, arguments, infix, require, switch,
        check, evaluate, show, print_name, print_assumptions, fail, directive,
    )
}  # fmt: skip
