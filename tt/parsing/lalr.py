"""Runs an LALR table over a list of tokens. Nesting costs no recursion."""

from collections.abc import Callable
from typing import Final, final

from tt.parsing.table import Table
from tt.parsing.tokens import Token
from tt.support.budget import Budget

END: Final = "$END"

Builder = Callable[..., object]
"""Makes the value of a rule. It is given the offsets `start` and `end`, and then the children."""

_PUNCTUATION: Final = object()  # the value of a token that no builder is given


class Stuck(Exception):
    """No rule takes token number `index`. The kinds of token in `expected` would have done."""

    def __init__(self, index: int, expected: set[str]) -> None:
        super().__init__()
        self.index = index
        self.expected = expected


@final
class _Entry:
    """A cell of the stack: a symbol's value, where its text starts, and the state after it."""

    __slots__ = ("below", "start", "state", "value")

    def __init__(self, value: object, start: int, state: int, below: "_Entry | None") -> None:
        self.value = value
        self.start = start
        self.state = state
        self.below: _Entry = self if below is None else below


@final
class Automaton:
    """A table, with a builder for each of its named rules. A rule with no name is its only child.

    The children of a rule are the values of its nonterminals, and its tokens of the kinds `kept`.
    """

    def __init__(self, table: Table, builder_for: Callable[[str], Builder], kept: set[str]) -> None:
        rules = table["rules"]
        self.actions = table["actions"]
        self.symbols = [rule["symbol"] for rule in rules]
        self.lengths = [rule["length"] for rule in rules]
        self.builders = [builder_for(r["builder"]) if r["builder"] else None for r in rules]
        self.kept = kept
        self.bottom = _Entry(None, 0, table["start"], None)
        self.accept = table["accept"]

    def parse(self, tokens: list[Token], budget: Budget) -> object:
        """What the builders make of `tokens`. Raises `Stuck` if the grammar does not take them."""
        top, end = self.bottom, 0
        for index, token in enumerate(tokens):
            budget.tick()
            reduced = self._reduce(top, token.kind, end, True)
            if reduced is None:
                raise Stuck(index, self._expected(top))
            value = token if token.kind in self.kept else _PUNCTUATION
            top = _Entry(value, token.start, self.actions[reduced.state][token.kind], reduced)
            end = token.end
        reduced = self._reduce(top, END, end, True)
        if reduced is None:
            raise Stuck(len(tokens), self._expected(top))
        return reduced.value

    def _reduce(self, top: _Entry, kind: str, end: int, build: bool) -> _Entry | None:
        """The stack on which a token of this kind can be shifted, if there is one."""
        while top.state != self.accept:
            action = self.actions[top.state].get(kind)
            if action is None:
                return None
            if action >= 0:
                break
            rule = ~action
            builder = self.builders[rule]
            children: list[object] = []
            value: object = None
            start = end
            for _ in range(self.lengths[rule]):
                if top.value is not _PUNCTUATION:
                    value = top.value
                    if builder is not None:
                        children.append(value)
                start, top = top.start, top.below
            if build and builder is not None:
                children.append(end)
                children.append(start)
                children.reverse()
                value = builder(*children)
            top = _Entry(value, start, self.actions[top.state][self.symbols[rule]], top)
        return top

    def _expected(self, top: _Entry) -> set[str]:
        """The tokens that can come next. LALR merges states, so each candidate has to be tried."""
        kinds = [symbol for symbol in self.actions[top.state] if symbol.isupper()]
        return {kind for kind in kinds if self._reduce(top, kind, 0, False) is not None}


def listed(start: int, end: int, *items: object) -> list[object]:
    """The builder for the start of a list."""
    return list(items)


def more(start: int, end: int, items: list[object], item: object) -> list[object]:
    """The builder for one more item of a list."""
    items.append(item)
    return items
