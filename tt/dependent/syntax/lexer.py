"""The tokens of `.tt`. The words that start commands are names here: see `commands.py`."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Final

from tt.parsing.tokens import MAX_DIGITS, SPACES, Token, marks_in, name_pattern, scan

RESERVED: Final = ("match", "with", "end", "as", "return", "fix")
"""Words that are never names, though no term uses them."""

SPELLINGS: Final = {
    "fun": "FUN", "λ": "FUN",
    "forall": "FORALL", "∀": "FORALL", "Π": "FORALL",
    "->": "ARROW", "→": "ARROW",
    "=>": "DOUBLE_ARROW", "⇒": "DOUBLE_ARROW",
    "Type": "TYPE", "_": "UNDERSCORE", "(": "LEFT", ")": "RIGHT",
    ":": "COLON", ":=": "COLON_EQUAL", ",": "COMMA", ".": "PERIOD",
    "let": "LET", "in": "IN", "{": "LEFT_BRACE", "}": "RIGHT_BRACE", "|": "BAR", "@": "AT",
    **dict.fromkeys(RESERVED, "RESERVED"),
}  # fmt: skip

OPERATOR: Final = r"(?:(?![∀→⇒]|\*\))[-+*/\\<>=~!&|^%$:×÷±¬·•←-⋿⟀-⟿⤀-⫿])+"
"""A run of symbols. It is an operator, unless it is one of the `SPELLINGS`."""


def tokenize(text: str) -> Iterator[Token]:
    """The tokens of a `.tt` text. A number right after `Type` is its level."""
    previous = ""
    for token in scan(text, _token_pattern(marks_in(text)), SPELLINGS):
        if previous == "TYPE" and token.kind == "NUMERAL":
            token.kind = "LEVEL"
        previous = token.kind
        yield token


@lru_cache(maxsize=16)
def _token_pattern(marks: str) -> re.Pattern[str]:
    """After any space: one token, or the end of the text."""
    return re.compile(
        rf"""{SPACES}
        (?: (?P<NAME>          (?>{name_pattern(marks)}) (?!\#[0-9]) )
          | (?P<BRACKET>       \) | \( (?!\*) )
          | (?P<NUMBERED_NAME> {name_pattern(marks)} \#[0-9]+ )
          | (?P<LONG_NUMERAL>  [0-9]{{{MAX_DIGITS + 1},}} )
          | (?P<NUMERAL>       [0-9]+ )
          | (?P<OPEN_COMMENT>  \(\* )
          | (?P<GOAL>          \?{name_pattern(marks)} )
          | (?P<STRING>        "[^"\s]*" )
          | (?P<OPERATOR>      := | {OPERATOR} )
          | (?P<STRAY>         \*\) | . )
        )?""",
        re.VERBOSE,
    )
