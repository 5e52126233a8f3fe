"""Cuts text into tokens. It never fails: what it cannot read becomes a token that no rule takes."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Final, final

from tt.kernel import switches

COMMAND_WORDS: Final = {
    word: word.upper()
    for word in (
        "Parameter", "Definition", "Inductive", "Arguments", "Infix", "Require", "Set",
        "Check", "Eval", "Print", "Fail", "Context", "Undo", "Help", "Quit",
    )
} | {"Axiom": "PARAMETER", "Theorem": "DEFINITION", "Lemma": "DEFINITION"} | {
    "Explain": "SHOW", "Trace": "SHOW", "Stages": "SHOW"
}  # fmt: skip
"""These are names, except where a command starts."""

SWITCHES: Final = switches.ALL
"""The words that may follow `Set`."""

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

MAX_DIGITS: Final = 100
SPACES: Final = r"[\s\u200b\u2060\ufeff]*+"  # no-break and zero-width ones included
_COMMENT_BRACKET: Final = re.compile(r"\(\*|\*\)")


@final
class Token:
    """`kind` is a terminal of the grammar. `start` and `end` are offsets into the text."""

    __slots__ = ("end", "kind", "start", "text")

    def __init__(self, kind: str, text: str, start: int, end: int) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end


def tokenize(text: str) -> Iterator[Token]:
    """The tokens of a `.tt` text. A number right after `Type` is its level."""
    previous = ""
    for token in scan(text, _token_pattern(marks_in(text)), SPELLINGS):
        if previous == "TYPE" and token.kind == "NUMERAL":
            token.kind = "LEVEL"
        previous = token.kind
        yield token


def scan(text: str, pattern: re.Pattern[str], spellings: dict[str, str]) -> Iterator[Token]:
    """The tokens of `text`, each of the kind in `spellings`, or else of its group in `pattern`.

    A comment that is never closed ends them with an OPEN_COMMENT.
    """
    position = 0
    while True:
        match = pattern.match(text, position)
        if match is None or match.lastgroup is None:
            return
        kind = match.lastgroup
        word, position = match[kind], match.end()
        start = position - len(word)
        if kind == "OPEN_COMMENT":
            end = _comment_end(text, position)
            if end is None:
                yield Token(kind, word, start, position)
                return
            position = end
        else:
            if not word.isascii():
                # An é is one name whether it is stored as one character or as two.
                word = unicodedata.normalize("NFC", word)
            yield Token(spellings.get(word, kind), word, start, position)


def name_pattern(marks: str = "\u0300-\u036f") -> str:
    """A regular expression for a name, in which the given combining marks count as letters."""
    return rf"[^\W\dλΠ][\w'{marks}]*"


def marks_in(text: str) -> str:
    """The accents and vowel signs that occur in `text`. `re` has no class for all of them."""
    characters = set() if text.isascii() else set(text)
    return "".join(sorted(c for c in characters if unicodedata.category(c) in ("Mn", "Mc")))


@lru_cache(maxsize=16)
def _token_pattern(marks: str) -> re.Pattern[str]:
    """After any space: one token, or the end of the text."""
    return re.compile(
        rf"""{SPACES}
        (?: (?P<NUMBERED_NAME> (?>{name_pattern(marks)}) \#[0-9]+ )
          | (?P<NAME>          {name_pattern(marks)} )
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


def _comment_end(text: str, position: int) -> int | None:
    """Where the comment that is open at `position` ends, if it does. Comments nest."""
    depth = 1
    for bracket in _COMMENT_BRACKET.finditer(text, position):
        depth += 1 if bracket[0] == "(*" else -1
        if depth == 0:
            return bracket.end()
    return None
