"""Cuts a text into commands and parses each, so that one syntax error hides no other."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import takewhile
from typing import Final, cast

from tt.kernel.budget import Budget
from tt.syntax import table
from tt.syntax.build import BUILDERS
from tt.syntax.lalr import Automaton, Stuck
from tt.syntax.lexer import COMMAND_WORDS, Token, tokenize
from tt.syntax.mistakes import Mistake, describe
from tt.syntax.tree import Command

MAX_TOKENS: Final = 4_000_000
"""The most tokens in one command."""


@dataclass(frozen=True, eq=False, repr=False)
class Malformed:
    """A command that does not parse, and the names that it was going to declare."""

    mistake: Mistake
    names: list[str]


def parse(text: str, budget: Budget) -> Iterator[Command | Malformed]:
    """The commands of `text`, in order."""
    failed: Token | None = None  # the end of the command before, if that was malformed
    for tokens in _sentences(text, budget):
        first = tokens[0]
        if len(tokens) > MAX_TOKENS:
            message = f"this command is too long: the limit is {MAX_TOKENS:,} tokens"
            hint = "split it into definitions; nothing after it was checked"
            yield Malformed(Mistake(first.start, first.end, message, hint), [])
            return
        # In `fun x : A. x.` the mistaken period leaves `x.`, which is no second mistake.
        starts_anew = first.text in COMMAND_WORDS or first.kind == "OPEN_COMMENT"
        if failed is not None and _on_one_line(text, failed, first) and not starts_anew:
            failed = tokens[-1]
            continue
        for command in _commands(text, tokens, budget):
            failed = tokens[-1] if isinstance(command, Malformed) else None
            yield command


def _sentences(text: str, budget: Budget) -> Iterator[list[Token]]:
    """The tokens of `text`, cut after each period."""
    tokens: list[Token] = []
    for token in tokenize(text):
        budget.tick()
        tokens.append(token)
        if token.kind == "PERIOD" or len(tokens) > MAX_TOKENS:
            yield tokens
            tokens = []
    if tokens:
        yield tokens


def _commands(text: str, tokens: list[Token], budget: Budget) -> list[Command | Malformed]:
    """One command; or if `tokens` are not one, a command for each line that starts like one."""
    whole = _command(tokens, budget)
    if not isinstance(whole, Malformed):
        return [whole]
    starts = [
        i
        for i, token in enumerate(tokens)
        if i == 0 or (token.text in COMMAND_WORDS and not _on_one_line(text, tokens[i - 1], token))
    ]
    if len(starts) == 1:
        return [whole]
    ends = [*starts[1:], len(tokens)]
    return [_command(tokens[i:j], budget) for i, j in zip(starts, ends, strict=True)]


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


def _on_one_line(text: str, earlier: Token, later: Token) -> bool:
    return text.find("\n", earlier.end, later.start) < 0


@cache
def _automaton() -> Automaton:
    return Automaton(table.load(), BUILDERS)
