"""The tokens of `.ls`. Every symbol has a spelling in ASCII."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Final

from tt.dependent.syntax.lexer import MAX_DIGITS, SPACES, Token, marks_in, name_pattern, scan

COMMAND_WORDS: Final = {
    "System": "SYSTEM",
    **dict.fromkeys(("Sigma", "Normalize", "Whnf", "Length", "Binders", "Redexes"), "COMPUTE"),
    "Trace": "TRACE",
    "Step": "STEP",
    **dict.fromkeys(("Infer", "Check", "Equal", "Explain"), "ASK"),
    "Fail": "FAIL",
    **dict.fromkeys(("Set", "Unset"), "SET"),
    **dict.fromkeys(("Rules", "Undo", "Help", "Quit"), "DIRECTIVE"),
}
"""These are names, except where a command starts."""

RELATIONS: Final = {
    "∼": "∼", "~": "∼", "⇝": "⇝", "↝": "⇝", "~>": "⇝", "↔": "↔", "<->": "↔",
}  # fmt: skip

SPELLINGS: Final = {
    "λ": "LAMBDA", "\\": "LAMBDA", "Λ": "BIG_LAMBDA", "/\\": "BIG_LAMBDA",
    "∀": "FORALL", "forall": "FORALL", "→": "ARROW", "->": "ARROW",
    "·": "CONS", "⋅": "CONS", "∙": "CONS", "•": "CONS", ".": "DOT",
    "∘": "COMPOSE", "◦": "COMPOSE", "o": "COMPOSE",
    "⊢": "TURNSTILE", "|-": "TURNSTILE", "▷": "TRIANGLE", "⊳": "TRIANGLE", "|>": "TRIANGLE",
    **dict.fromkeys(RELATIONS, "RELATION"),
    "id": "ID", "nil": "NIL", "Ty": "TY", "subst": "SUBST", "env": "ENV",
    "let": "LET", "Let": "BIG_LET", "in": "IN", "=": "EQUALS",
    ":": "COLON", "::": "DOUBLE_COLON", ",": "COMMA", ";": "SEMICOLON", "/": "SLASH",
    "(": "LEFT", "[": "LEFT_SQUARE", "{": "LEFT_BRACE",
    ")": "RIGHT", "]": "RIGHT_SQUARE", "}": "RIGHT_BRACE",
}  # fmt: skip

KEYWORDS: Final = [word for word in SPELLINGS if word.isascii() and word.isalpha()]
SUPERSCRIPTS: Final = "⁰¹²³⁴⁵⁶⁷⁸⁹"


def tokenize(text: str) -> Iterator[Token]:
    """The tokens of a `.ls` text."""
    return scan(text, _token_pattern(marks_in(text)), SPELLINGS)


@lru_cache(maxsize=16)
def _token_pattern(marks: str) -> re.Pattern[str]:
    return re.compile(
        rf"""{SPACES}
        (?: (?P<NAME>          named-shift | subst (?= _?[0-9₀-₉] ) | (?!Λ) {name_pattern(marks)} )
          | (?P<META>          \? {name_pattern(marks)} )
          | (?P<LONG_NUMERAL>  [↑^]? [0-9{SUPERSCRIPTS}]{{{MAX_DIGITS + 1},}} )
          | (?P<NUMERAL>       [0-9]+ )
          | (?P<SHIFT>         [↑^] [0-9{SUPERSCRIPTS}]* )
          | (?P<OPEN_COMMENT>  \(\* )
          | (?P<STRAY>         <-> | -> | ~> | => | := | \|- | \|> | /\\ | :: | \*\) | . )
        )?""",
        re.VERBOSE,
    )
