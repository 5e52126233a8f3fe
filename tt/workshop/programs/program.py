"""A program is a sequence of declarations, each with indices for the names before it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tt.dependent.syntax import commands
from tt.dependent.syntax.parser import parse
from tt.support.budget import Budget
from tt.support.source import SourceError, Unparsed
from tt.workshop import named, plain
from tt.workshop.plain import Context, Term
from tt.workshop.programs.terms import carried_out
from tt.workshop.running.checker import TYPING_ERRORS
from tt.workshop.running.dialect import Reader
from tt.workshop.running.printing import text_of


class Declaration(NamedTuple):
    """`Parameter name : term.`, or if `defines`, `Definition name := term.`"""

    name: str
    term: Term
    defines: bool

    def added_to(self, context: Context) -> Context:
        """The context after this declaration. Raises if the plain checker refuses it."""
        if not self.defines:
            return plain.assume(context, self.name, self.term)
        type = carried_out(plain.infer(context, self.term))  # so that it is easy to read
        return plain.extend(context, self.name, type, self.term)


Program = tuple[Declaration, ...]


def read_expression(text: str) -> named.Expr:
    """The named syntax of `text`. Raises `SourceError` if it is no expression of the dialect."""
    text = f"Eval {text}."
    match list(parse(text, Budget())):
        case [commands.Query(expr=expr)]:
            return Reader(text).read(expr)
        case [Unparsed(error), *_]:
            raise error
    raise SourceError(0, len(text), "this is more than one expression")


def read_program(text: str) -> Program:
    """The program for a text of declarations whose names are all in scope."""
    program: Program = ()
    for command in parse(text, Budget()):
        assert isinstance(command, commands.Declare)
        term = plain.desugar(names_of(program), Reader(text).read(command.expr))
        program += (Declaration(command.name.text, term, command.defines),)
    return program


def write_program(program: Program) -> str:
    """The text of `program`: one command to a line, in ASCII if its names are."""
    lines = []
    for i, (name, term, defines) in enumerate(program):
        start = f"Definition {name} :=" if defines else f"Parameter {name} :"
        lines.append(f"{start} {text_of(names_of(program[:i]), term)}.\n")
    return "".join(lines)


def names_of(program: Sequence[Declaration]) -> list[str]:
    """The names in scope after `program`, newest first."""
    return [declaration.name for declaration in reversed(program)]


def contexts(program: Program) -> Iterator[Context]:
    """The context before each declaration and after the last, as far as they are accepted."""
    context: Context = ()
    yield context
    for declaration in program:
        try:
            context = declaration.added_to(context)
        except TYPING_ERRORS:
            return
        yield context


def accepted(program: Program) -> int:
    """How many declarations the plain checker accepts before it refuses one."""
    return len(list(contexts(program))) - 1
