"""Reads terms with names as the oracle's tuples, so that a test need not count binders.

It is the language with nothing left out: every binder has a type, and nothing is checked or
inferred. `#3` is the index 3, bound or not, and `nat_rect@2` is an eliminator at level 2.
"""

import re
from functools import cache

from oracle import apply, bind

_ENDS = {")", ",", ":", ":=", "=>", "->", "|", "in", ""}


@cache
def read(text, scope=()):
    """The term for `text`. `scope` has the names of its free variables, outermost first."""
    reader = _Reader(text)
    return reader.until("", list(scope))


@cache
def read_declaration(text):
    reader = _Reader(text)
    keyword, name = reader.take(), reader.take()
    if keyword == "Definition":
        type = reader.until(":=", []) if reader.take() == ":" else None
        return ("definition", name, reader.until("", []), type)
    scope, domains = reader.binders([])
    reader.take(":")
    if keyword == "Axiom":
        return ("axiom", name, reader.until("", []))
    arity, constructors = bind("pi", domains, reader.until(":=", scope)), []
    while (constructor := reader.take()) != "":
        if constructor != "|":
            reader.take(":")
            constructors.append((constructor, reader.term([name, *scope])))
    return ("family", name, arity, len(domains), tuple(constructors))


class _Reader:
    def __init__(self, text):
        self.tokens = ["", *reversed(re.findall(r"[\w@#]+|:=|=>|->|\S", text))]

    def take(self, expected=None):
        token = self.tokens.pop()
        assert expected in (None, token), f"expected {expected!r}, found {token!r}"
        return token

    def until(self, end, scope):
        term = self.term(scope)
        self.take(end)
        return term

    def term(self, scope):
        if self.tokens[-1] in ("fun", "forall"):
            tag, separator = ("fun", "=>") if self.take() == "fun" else ("pi", ",")
            scope, domains = self.binders(scope) if self.tokens[-1] == "(" else self.group(scope)
            self.take(separator)
            return bind(tag, domains, self.term(scope))
        if self.tokens[-1] == "let":
            _, name, _ = self.take(), self.take(), self.take(":")
            type, value = self.until(":=", scope), self.until("in", scope)
            return ("let", type, value, self.term([*scope, name]))
        term = self.atom(scope)
        while self.tokens[-1] not in _ENDS:
            term = apply(term, self.atom(scope))
        if self.tokens[-1] == "->":
            self.take()
            return ("pi", term, self.term([*scope, None]))
        return term

    def binders(self, scope):
        """`(x y : A) (z : B)`: the longer scope, and the domains."""
        domains = []
        while self.tokens[-1] == "(":
            self.take()
            scope, more = self.group(scope)
            self.take(")")
            domains += more
        return scope, domains

    def group(self, scope):
        """`x y : A`."""
        names = list(iter(self.take, ":"))
        start, domains = self.tokens, []
        for i in range(len(names)):
            self.tokens = list(start)
            domains.append(self.term([*scope, *[None] * i]))
        return [*scope, *names], domains

    def atom(self, scope):
        token = self.take()
        if token == "(":
            return self.until(")", scope)
        if token == "Type":
            return ("type", int(self.take()))
        if token.startswith("#"):
            return ("var", int(token[1:]))
        return ("var", scope[::-1].index(token)) if token in scope else ("const", token)
