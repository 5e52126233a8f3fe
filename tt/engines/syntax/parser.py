"""Parses a `.lam` text into terms with names."""

import os
import re
from collections.abc import Iterator
from functools import cache
from typing import Final, NamedTuple, cast

from tt.dependent.syntax import build
from tt.dependent.syntax.build import Builder, Values
from tt.dependent.syntax.errors import UNKNOWN_ENCODING, Mistake, at, found_in_words
from tt.dependent.syntax.lexer import Token, marks_in, scan
from tt.engines.named.terms import App, Lam, Term, Var
from tt.parsing import table
from tt.parsing.lalr import Automaton, Stuck
from tt.parsing.recovery import Malformed, parse_each
from tt.parsing.spelling import quote
from tt.support.budget import Budget

GRAMMAR: Final = os.path.join(os.path.dirname(__file__), "grammar.lark")

SPELLINGS: Final = {
    "\\": "LAMBDA", "λ": "LAMBDA", ".": "DOT", "(": "LEFT", ")": "RIGHT",
    "let": "LET", "in": "IN", "=": "EQUALS", ";": "SEMICOLON",
}  # fmt: skip

_ALPHABET: Final = (
    "there are only names (of letters, digits, `_` and `'`), functions `\\x.body`, brackets, "
    "`let`, and comments `-- like this`"
)

# What to ask for, by a kind of token that would fit. The first that applies is used.
_EXPECTED: Final = {
    "RIGHT": "`)`", "IN": "`;` or `in`", "END_OF_TERM": "the end of the line", "META": "a term",
    "DOT": "`.`", "EQUALS": "`=`", "NAME": "a name",
}  # fmt: skip


class Entry(NamedTuple):
    """A term of the file, from the offset `start` up to `end`."""

    term: Term
    start: int
    end: int


def parse(text: str, budget: Budget) -> Iterator[Entry | Malformed]:
    """The terms of `text`, in order."""

    def parse_one(tokens: list[Token]) -> Entry | Malformed:
        try:
            term = cast(Term, _automaton().parse(tokens, budget))
        except Stuck as stuck:
            return Malformed(_describe(tokens, stuck.index, stuck.expected), [])
        return Entry(term, tokens[0].start, tokens[-1].end)

    return parse_each(text, _tokenize(text), "END_OF_TERM", lambda *_: False, parse_one, budget)


def _tokenize(text: str) -> Iterator[Token]:
    """A term ends with its line, unless a bracket or a `let` is open."""
    marks = marks_in(text)
    pattern = re.compile(
        rf"""(?: [^\S\n] | [\u200b\u2060\ufeff] | --.* )*+
        (?: (?P<NAME> (?=[^\Wλ]) . [\w'{marks}]* ) | (?P<META> \? [\w'{marks}]+ )
          | (?P<NEWLINE> \n ) | (?P<STRAY> -> | => | . ) )?""",
        re.VERBOSE,
    )
    last: Token | None = None
    unclosed: list[Token] = []
    for token in scan(text, pattern, SPELLINGS):
        if token.kind != "NEWLINE":
            _track(unclosed, token)
            yield (last := token)
        elif last is not None and last.kind != "IN" and not unclosed:
            yield Token("END_OF_TERM", "", last.end, last.end)
            last = None
    if last is not None:
        yield Token("END_OF_TERM", "", last.end, last.end)


def _track(unclosed: list[Token], token: Token) -> None:
    """Keeps `unclosed`, the brackets and `let`s that are open, up to date."""
    if token.kind in ("LEFT", "LET"):
        unclosed.append(token)
    elif token.kind in ("RIGHT", "IN") and unclosed:
        unclosed.pop()


def _describe(tokens: list[Token], index: int, expected: set[str]) -> Mistake:
    token = tokens[index]
    unclosed: list[Token] = []
    for earlier in tokens[:index]:
        _track(unclosed, earlier)
    wanted = next(words for kind, words in _EXPECTED.items() if kind in expected)
    if token.kind == "END_OF_TERM" and unclosed:
        what = "is never closed" if unclosed[-1].kind == "LEFT" else "has no `in`"
        hint = "so all the rest of the file was read as a part of it"
        return at(unclosed[-1], f"this {quote(unclosed[-1].text)} {what}", hint)
    if token.kind == "END_OF_TERM":
        hint = "a term ends with its line, unless a bracket or a `let` is open"
        return at(tokens[index - 1], f"expected {wanted} after this", hint)
    if token.kind == "RIGHT" and not unclosed:
        return at(token, "this `)` closes no bracket")
    message = f"expected {wanted}, found {found_in_words(token)}"
    if token.text == "\ufffd":
        return at(token, message, UNKNOWN_ENCODING)
    if token.kind == "EQUALS" or "EQUALS" in expected:
        return at(token, message, "definitions are written `let f = \\x.a; y = b in c`")
    if token.kind == "STRAY":
        return at(token, message, _ALPHABET)
    return at(token, message)


def _function(values: Values, start: int, end: int) -> Term:
    body: Term = values[3]
    for name in reversed(values[1]):
        body = Lam(name.text, body)
    return body


def _let(values: Values, start: int, end: int) -> Term:
    """let x = a; y = b in c  is  (λx. (λy. c) b) a"""
    body: Term = values[-1]
    for name, value in reversed(values[1]):
        body = App(Lam(name, body), value)
    return body


_BUILDERS: Final[dict[str, Builder]] = {
    "whole": lambda values, start, end: values[0],
    "apply": lambda values, start, end: App(values[0], values[1]),
    "binding": lambda values, start, end: (values[0].text, values[2]),
    "name": lambda values, start, end: Var(values[0].text),
    "function": _function, "let": _let,
    "one": build.listed, "more": build.more, "bracketed": build.bracketed,
}  # fmt: skip


@cache
def _automaton() -> Automaton:
    return Automaton(table.load(GRAMMAR), _BUILDERS)
