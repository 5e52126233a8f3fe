"""Tells the highlighters where a word that could be a name, such as `if`, is a keyword."""

import re
from collections.abc import Iterator
from typing import Final

from tt.dependent.syntax.commands import COMMANDS, Command
from tt.dependent.syntax.keywords import CONDITIONAL, mark_keywords
from tt.dependent.syntax.lexer import tokenize
from tt.dependent.syntax.parser import parse
from tt.dependent.syntax.scopes import occurrences
from tt.parsing.tokens import Token
from tt.support.budget import Budget

SOFT_KEYWORDS: Final = (*CONDITIONAL, "for", "struct")
"""Those that stand in a term. The other is the strategy in `Eval simpl in`."""

_DECLARING: Final = {row.token for row in COMMANDS if row.declares}


def soft_keywords(text: str) -> Iterator[Token]:
    """Each such keyword in `text`, which may be unfinished. No library is read."""
    if not re.search(rf"{'|'.join(SOFT_KEYWORDS)}|Eval|Compute", text):
        return
    declared: set[str] = set()
    for tokens in _commands(text):
        if words := mark_keywords(tokens):
            start = tokens[0].start
            names = _name_offsets(text[start : tokens[-1].end], declared)
            yield from (word for word in words if word.start - start not in names)
        for i, token in enumerate(tokens[1:], 1):
            before, after = tokens[i - 1].kind, [later.kind for later in tokens[i + 1 : i + 3]]
            if before in _DECLARING:
                declared.add(token.text)
            is_strategy = before == "EVAL" and token.kind == "NAME" and after[:1] == ["IN"]
            is_braced = [before, *after] == ["LEFT_BRACE", "NAME", "RIGHT_BRACE"]
            is_struct = token.text == "struct" and is_braced and _in_fix_heading(tokens[:i])
            if token.kind == "FOR" or is_strategy or is_struct:
                yield token


def _commands(text: str) -> Iterator[list[Token]]:
    tokens: list[Token] = []
    for token in tokenize(text):
        tokens.append(token)
        if token.kind == "PERIOD":
            yield tokens
            tokens = []
    yield tokens


def _name_offsets(text: str, declared: set[str]) -> set[int]:
    """Where the parser finds names in the command `text`."""
    command = next(parse(text, Budget(), declared.__contains__))
    return {o.name.start for o in occurrences(command)} if isinstance(command, Command) else set()


def _in_fix_heading(tokens: list[Token]) -> bool:
    """Whether the bracket that ends `tokens` follows a recursive function and its binders."""
    depth = 0
    for token in reversed(tokens[:-1]):
        depth += token.kind.startswith("RIGHT")
        if depth == 0 and token.kind not in ("NAME", "UNDERSCORE"):
            return token.kind in ("FIXPOINT", "FIX", "WITH")
        depth -= token.kind.startswith("LEFT")
    return False
