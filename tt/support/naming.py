"""Chooses names for bound variables: the user's own, unless that would capture something."""

from bisect import bisect_left
from typing import final


@final
class Variable:
    """A variable or a constant, with its positions in a list of words."""

    __slots__ = ("end", "name", "start", "uses")

    def __init__(self, name: str) -> None:
        self.name = name
        self.start = 0  # its scope is from `start` up to `end`
        self.end = 0
        self.uses: list[int] = []  # where its name is written, also at its binder, in order


def choose_names(words: list[str], bound: list[Variable], constants: list[Variable]) -> None:
    """Names each of `bound` in `words`. They must be in the order in which their scopes start."""
    taken = {variable.name for variable in bound + constants}
    # For each name, the variables that have it, innermost last.
    holders = {constant.name: [constant] for constant in constants}
    for constant in constants:
        constant.end = len(words)
    counters: dict[str, int] = {}
    for variable in bound:
        name = variable.name
        outer = holders.setdefault(name, [])
        while outer and outer[-1].end <= variable.start:
            outer.pop()
        if outer and _is_used(outer[-1], variable.start, variable.end):
            name = fresh_name(name, taken, counters)
        else:
            outer.append(variable)
        for position in variable.uses:
            words[position] = name


def fresh_name(name: str, taken: set[str], counters: dict[str, int]) -> str:
    """`name` with a number that makes it new, which is then added to `taken`.

    `counters` remembers the last number for each stem, so that the next search starts there.
    """
    stem = name.rstrip("0123456789")
    number = counters.get(stem, 0)
    while f"{stem}{number}" in taken:
        number += 1
    counters[stem] = number
    taken.add(f"{stem}{number}")
    return f"{stem}{number}"


def _is_used(variable: Variable, start: int, end: int) -> bool:
    return bisect_left(variable.uses, start) < bisect_left(variable.uses, end)
