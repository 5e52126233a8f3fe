"""Holds what a checker prints for `Eval` to the normal form, up to the names of bound variables."""

import re
from contextlib import suppress

from tt.support.source import SourceError
from tt.workshop import plain
from tt.workshop.programs.program import contexts, names_of, read_expression, read_program
from tt.workshop.programs.terms import nameless

_EQUALS = re.compile(r"(?<![:=])=(?![>=])")
_COLOUR = re.compile("\x1b\\[[0-9;]*m")
_MOST_TRIES = 200


def prints_the_value(text: str, output: str) -> bool:
    """Whether `output` has the answer to the program `text`, if that ends with an `Eval`.

    The answer is what follows the last `=`. It ends with a line, or at the `:` before its type.
    """
    declarations, found, subject = text.partition("Eval ")
    if not found:
        return True
    program = read_program(declarations)
    *_, context = contexts(program)
    term = plain.desugar(names_of(program), read_expression(subject.rstrip().removesuffix(".")))
    *before, answer = _EQUALS.split(_COLOUR.sub("", output))
    ends = [match.start() for match in re.finditer(r"[:\n]|\Z", answer)] if before else []
    for end in reversed(ends[:_MOST_TRIES]):
        with suppress(SourceError, plain.UnknownName, RecursionError):
            printed = plain.desugar(names_of(program), read_expression(answer[:end].rstrip(" \n.")))
            if nameless(printed) == nameless(plain.normalize(context, term)):
                return True
    return False
