"""The LALR table that lark computes from a grammar.

Importing lark takes longer than checking a small file, so a wheel carries the table ready-made.
In a checkout, or once the grammar has been edited, it is computed at start-up.
"""

import json
import os
from functools import cache
from typing import TypedDict

STORED_TABLE = "grammar.json"  # beside its grammar


class Rule(TypedDict):
    """`symbol` is made from `length` symbols, by the function named `builder`."""

    symbol: str
    length: int
    builder: str | None


class Table(TypedDict):
    """`actions[state][symbol]` is a state to go to, or if negative, ~r for "reduce by rule r"."""

    grammar: str
    rules: list[Rule]
    actions: list[dict[str, int]]
    start: int
    accept: int


@cache
def load(path: str) -> Table:
    """The stored table if it was made from the grammar now at `path`, or else a new one."""
    with open(path, encoding="utf-8") as file:
        grammar = file.read()
    try:
        with open(os.path.join(os.path.dirname(path), STORED_TABLE), encoding="utf-8") as file:
            stored: Table = json.load(file)
    except FileNotFoundError:
        return compute(grammar)
    return stored if stored["grammar"] == grammar else compute(grammar)


def compute(grammar: str) -> Table:
    """Has lark analyse `grammar`."""
    from lark import Lark

    lark = Lark(grammar, parser="lalr", lexer="basic")
    parser = lark.parse_interactive("").parser_state.parse_conf
    return Table(
        grammar=grammar,
        rules=[
            Rule(symbol=str(r.origin.name), length=len(r.expansion), builder=r.alias)
            for r in lark.rules
        ],
        actions=[
            {
                str(symbol): target if isinstance(target, int) else ~lark.rules.index(target)
                for symbol, (_, target) in parser.states[state].items()
            }
            for state in range(len(parser.states))
        ],
        start=parser.start_state,
        accept=parser.end_state,
    )
