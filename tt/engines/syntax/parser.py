"""Parses a `.lam` text into terms with names."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Final, NamedTuple

from tt.engines.named.terms import App, Lam, Term, Var
from tt.parsing.grammar import Failure, Grammar, Wording, first_wanted
from tt.parsing.lalr import Builder, listed, more
from tt.parsing.recovery import parse_each
from tt.parsing.spelling import quote
from tt.parsing.tokens import Token, at, marks_in, scan
from tt.support.budget import Budget
from tt.support.source import SourceError, Unparsed

SPELLINGS: Final = {
    "\\": "LAMBDA", "λ": "LAMBDA", ".": "DOT", "(": "LEFT", ")": "RIGHT",
    "let": "LET", "in": "IN", "=": "EQUALS", ";": "SEMICOLON",
}  # fmt: skip

_ALPHABET: Final = (
    "there are only names (of letters, digits, `_` and `'`), functions `\\x.body`, brackets, "
    "`let`, and comments `-- like this`"
)

# A syntax error says "expected …" with the words for the first of these tokens that would fit.
_EXPECTED: Final = {
    "RIGHT": "`)`", "IN": "`;` or `in`", "END_OF_TERM": "the end of the line", "META": "a term",
    "DOT": "`.`", "EQUALS": "`=`", "NAME": "a name",
}  # fmt: skip


class Entry(NamedTuple):
    """A term of the file, from the offset `start` up to `end`."""

    term: Term
    start: int
    end: int


def parse(text: str, budget: Budget) -> Iterator[Entry | Unparsed]:
    """The terms of `text`, in order."""

    def parse_one(tokens: list[Token]) -> Entry | Unparsed:
        term = GRAMMAR.parse(tokens, budget)
        return term if isinstance(term, Unparsed) else Entry(term, tokens[0].start, tokens[-1].end)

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


def _unbalanced(failure: Failure) -> SourceError | None:
    """The error for a bracket or a `let` that is never closed, or a bracket that closes nothing."""
    tokens, index, _, _ = failure
    unclosed: list[Token] = []
    for earlier in tokens[:index]:
        _track(unclosed, earlier)
    if tokens[index].kind == "END_OF_TERM" and unclosed:
        what = "is never closed" if unclosed[-1].kind == "LEFT" else "has no `in`"
        hint = "so all the rest of the file was read as a part of it"
        return at(unclosed[-1], f"this {quote(unclosed[-1].text)} {what}", hint)
    if tokens[index].kind == "RIGHT" and not unclosed:
        return at(tokens[index], "this `)` closes no bracket")
    return None


def _hint(failure: Failure) -> str | None:
    kind = failure.tokens[failure.place].kind
    if kind == "END_OF_TERM":
        return "a term ends with its line, unless a bracket or a `let` is open"
    if kind == "EQUALS" or "EQUALS" in failure.expected:
        return "definitions are written `let f = \\x.a; y = b in c`"
    return _ALPHABET if kind == "STRAY" else None


def _function(start: int, end: int, names: list[Token], body: Term) -> Term:
    for name in reversed(names):
        body = Lam(name.text, body)
    return body


def _let(start: int, end: int, bindings: list[tuple[str, Term]], body: Term) -> Term:
    """let x = a; y = b in c  is  (λx. (λy. c) b) a"""
    for name, value in reversed(bindings):
        body = App(Lam(name, body), value)
    return body


_BUILDERS: Final[dict[str, Builder]] = {
    "apply": lambda start, end, function, argument: App(function, argument),
    "binding": lambda start, end, name, value: (name.text, value),
    "name": lambda start, end, name: Var(name.text),
    "function": _function, "let": _let, "listed": listed, "more": more,
}  # fmt: skip
_WORDING: Final = Wording("END_OF_TERM", "", partial(first_wanted, _EXPECTED), _hint, _unbalanced)

GRAMMAR: Final = Grammar(__file__, _BUILDERS.__getitem__, {"NAME", "META"}, _WORDING)
