"""Parses the commands of a `.tt` text."""

import os
from collections.abc import Iterator
from functools import cache
from itertools import takewhile
from typing import cast

from tt.kernel.budget import Budget
from tt.syntax import table
from tt.syntax.build import BUILDERS
from tt.syntax.lalr import Automaton, Stuck
from tt.syntax.lexer import COMMAND_WORDS, Token, tokenize
from tt.syntax.mistakes import describe
from tt.syntax.sentences import Malformed, parse_each
from tt.syntax.tree import Command

GRAMMAR = os.path.join(os.path.dirname(__file__), "grammar.lark")


def parse(text: str, budget: Budget) -> Iterator[Command | Malformed]:
    """The commands of `text`, in order."""

    def parse_one(tokens: list[Token]) -> Command | Malformed:
        return _command(tokens, budget)

    return parse_each(text, tokenize(text), "PERIOD", COMMAND_WORDS, parse_one, budget)


def _command(tokens: list[Token], budget: Budget) -> Command | Malformed:
    first = tokens[0]
    first.kind = COMMAND_WORDS.get(first.text, first.kind)
    try:
        return cast(Command, _automaton().parse(tokens, budget))
    except Stuck as stuck:
        return Malformed(describe(tokens, stuck.index, stuck.expected), _declared_names(tokens))


def _declared_names(tokens: list[Token]) -> list[str]:
    """The names that a malformed command was to declare, even if its first word is misspelt."""
    match [token.kind for token in tokens[:3]]:
        case ["PARAMETER", *_]:
            return [token.text for token in takewhile(lambda t: t.kind == "NAME", tokens[1:])]
        case ["DEFINITION", "NAME", *_] | ["NAME", "NAME", "COLON" | "COLON_EQUAL"]:
            return [tokens[1].text]
    return []


@cache
def _automaton() -> Automaton:
    return Automaton(table.load(GRAMMAR), BUILDERS)
