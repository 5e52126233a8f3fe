"""Finds the words that are keywords only in some places, and are names everywhere else."""

from typing import Final, final

from tt.dependent.syntax.commands import COMMAND_WORDS
from tt.parsing.tokens import Token

CONDITIONAL: Final = ("if", "then", "else")


@final
class _Level:
    """What has been met between one pair of brackets, or between `match` and `end`."""

    def __init__(self) -> None:
        self.conditionals: list[list[Token]] = []  # the words of each that is not yet complete
        self.has_fix = False
        self.has_mutual_fix = False


def mark_keywords(tokens: list[Token]) -> list[Token]:
    """Marks the keywords in one command, except those of each `if`, which it returns."""
    for token in tokens:  # the first word, and one that follows `Fail`
        token.kind = COMMAND_WORDS.get(token.text, token.kind)
        if token.kind == "SHOW":
            _mark_options(tokens)
        if token.kind != "FAIL":
            break
    found: list[Token] = []
    if any(token.text == "else" or token.text == "for" for token in tokens):
        levels = [_Level()]
        for token in tokens:
            if token.kind.startswith("LEFT") or token.kind == "MATCH":
                levels.append(_Level())
            elif (token.kind.startswith("RIGHT") or token.kind == "END") and len(levels) > 1:
                levels.pop()
            else:
                found += _read(token, levels[-1])
    return found


def _read(token: Token, level: _Level) -> list[Token]:
    """The three words of an `if`, if `token` is its `else`."""
    level.has_fix |= token.kind == "FIX"
    level.has_mutual_fix |= level.has_fix and token.kind == "WITH"
    started = level.conditionals
    if token.text == "for" and level.has_mutual_fix:
        token.kind = "FOR"
    elif token.text == "if":
        started.append([token])
    elif started and token.text == CONDITIONAL[len(started[-1])]:
        started[-1].append(token)
        if token.text == "else":
            return started.pop()
    return []


def _mark_options(tokens: list[Token]) -> None:
    """A last `with` that belongs to no `match` and no `fix` starts the options of the command."""
    for token in reversed(tokens):
        if token.kind == "WITH":
            token.kind = "OPTIONS"
        if token.kind in ("OPTIONS", "END", "COLON_EQUAL"):
            break
