"""Runs an LALR table over a list of tokens. Nesting costs no recursion."""

from typing import Final, final

from tt.dependent.syntax.build import Builder
from tt.dependent.syntax.lexer import Token
from tt.parsing.table import Table
from tt.support.budget import Budget

END: Final = "$END"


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
    """A table, with a builder for each of its named rules."""

    def __init__(self, table: Table, builders: dict[str, Builder]) -> None:
        self.actions = table["actions"]
        self.symbols = [rule["symbol"] for rule in table["rules"]]
        self.lengths = [rule["length"] for rule in table["rules"]]
        self.builders = [builders[r["builder"]] if r["builder"] else None for r in table["rules"]]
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
            top = _Entry(token, token.start, self.actions[reduced.state][token.kind], reduced)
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
            values: list[object] = []
            start = end
            for _ in range(self.lengths[rule]):
                values.append(top.value)
                start, top = top.start, top.below
            values.reverse()
            builder, value = self.builders[rule], None
            if build:
                value = values[0] if builder is None else builder(values, start, end)
            top = _Entry(value, start, self.actions[top.state][self.symbols[rule]], top)
        return top

    def _expected(self, top: _Entry) -> set[str]:
        """The tokens that can come next. LALR merges states, so each candidate has to be tried."""
        kinds = [symbol for symbol in self.actions[top.state] if symbol.isupper()]
        return {kind for kind in kinds if self._reduce(top, kind, 0, False) is not None}
