"""Cuts text into tokens, for all three languages.

This never fails: what cannot be read becomes a token that no rule of the grammar takes.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import Final, final

from tt.support.source import SourceError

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


def scan(text: str, pattern: re.Pattern[str], spellings: dict[str, str]) -> Iterator[Token]:
    """The tokens of `text`, each of the kind in `spellings`, or else of its group in `pattern`.

    A comment that is never closed ends them with an OPEN_COMMENT.
    """
    is_ascii = text.isascii()
    position: int | None = 0
    while position is not None:
        matches, position = pattern.finditer(text, position), None
        for match in matches:
            kind = match.lastgroup
            if kind is None:  # only space was left
                return
            word, end = match[kind], match.end()
            start = end - len(word)
            if kind == "OPEN_COMMENT":
                position = _comment_end(text, end)
                if position is None:
                    yield Token(kind, word, start, end)
                break
            if not (is_ascii or word.isascii()):
                # An é is one name whether it is stored as one character or as two.
                word = unicodedata.normalize("NFC", word)
            yield Token(spellings.get(word, kind), word, start, end)


def name_pattern(marks: str = "\u0300-\u036f") -> str:
    """A regular expression for a name, in which the given combining marks count as letters."""
    return rf"[^\W\dλΠ][\w'{marks}]*"


def marks_in(text: str) -> str:
    """The combining marks, such as accents, in `text`. `re` has no class for all of them."""
    characters = set() if text.isascii() else set(text)
    return "".join(sorted(c for c in characters if unicodedata.category(c) in ("Mn", "Mc")))


def _comment_end(text: str, position: int) -> int | None:
    """Where the comment that is open at `position` ends, if it does. Comments nest."""
    depth = 1
    for bracket in _COMMENT_BRACKET.finditer(text, position):
        depth += 1 if bracket[0] == "(*" else -1
        if depth == 0:
            return bracket.end()
    return None


def at(token: Token, message: str, hint: str | None = None) -> SourceError:
    """An error that lies in `token`."""
    return SourceError(token.start, token.end, message, hint)
