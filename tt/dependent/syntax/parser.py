"""Parses the commands of a `.tt` text."""

import os
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, takewhile
from typing import cast

from tt.dependent.syntax.build_commands import BUILDERS
from tt.dependent.syntax.errors import Misread, describe
from tt.dependent.syntax.lexer import COMMAND_WORDS, SWITCHES, Token, tokenize
from tt.dependent.syntax.tree import Command
from tt.kernel.eliminator import eliminator_name
from tt.parsing import table
from tt.parsing.lalr import Automaton, Stuck
from tt.parsing.recovery import Malformed, parse_each
from tt.support.budget import Budget

GRAMMAR = os.path.join(os.path.dirname(__file__), "grammar.lark")


def parse(text: str, budget: Budget) -> Iterator[Command | Malformed]:
    """The commands of `text`, in order."""

    def parse_one(tokens: list[Token]) -> Command | Malformed:
        return _command(tokens, budget)

    return parse_each(text, tokenize(text), "PERIOD", _opens, parse_one, budget)


def _opens(tokens: list[Token], index: int) -> bool:
    if tokens[index].text == "Set":  # which is also a type
        return any(token.text in SWITCHES for token in tokens[index + 1 : index + 2])
    return tokens[index].text in COMMAND_WORDS


def _command(tokens: list[Token], budget: Budget) -> Command | Malformed:
    for token in tokens:
        token.kind = COMMAND_WORDS.get(token.text, token.kind)
        if token.kind == "SHOW":
            for later in tokens:
                later.kind = "WITH" if later.text == "with" else later.kind
        if token.kind != "FAIL":
            break
    try:
        return cast(Command, _automaton().parse(tokens, budget))
    except Stuck as stuck:
        return Malformed(describe(tokens, stuck.index, stuck.expected), _declared_names(tokens))
    except Misread as misread:
        return Malformed(misread.mistake, _declared_names(tokens))


def _declared_names(tokens: list[Token]) -> list[str]:
    """The names that a malformed command was to declare, even if its first word is misspelt."""
    match [token.kind for token in tokens[:3]]:
        case ["PARAMETER", *_]:
            return [token.text for token in takewhile(lambda t: t.kind == "NAME", tokens[1:])]
        case ["INDUCTIVE", "NAME", *_]:
            starts = ("COLON_EQUAL", "BAR")
            later = [b.text for a, b in pairwise(tokens) if a.kind in starts or a.text == "with"]
            return [tokens[1].text, eliminator_name(tokens[1].text), *later]
        case ["INFIX", "STRING", *_]:
            return [tokens[1].text[1:-1]]
        case ["DEFINITION", "NAME", *_]:
            return [tokens[1].text]
        case ["NAME", "NAME", after] if (
            after.startswith(("COLON", "LEFT")) or tokens[0].text == "Fixpoint"
        ):
            return [tokens[1].text]
    return []


@cache
def _automaton() -> Automaton:
    return Automaton(table.load(GRAMMAR), BUILDERS)
