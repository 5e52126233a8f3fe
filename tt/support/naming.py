"""Chooses names for bound variables: the user's own, unless that would capture something."""

from bisect import bisect_left
from typing import final


@final
class Variable:
    """A variable or a constant in a list of words, by the positions at which it stands."""

    __slots__ = ("binder", "end", "implicits", "name", "start", "uses")

    def __init__(self, name: str) -> None:
        self.name = name
        self.implicits: tuple[bool, ...] = ()  # which of its arguments are implicit
        self.binder = 0  # where it is bound
        self.start = 0  # its scope is from `start` up to `end`
        self.end = 0
        self.uses: list[int] = []  # in order


def choose_names(words: list[str], bound: list[Variable], constants: list[Variable]) -> None:
    """Writes into `words` a name for each of `bound`, which are in the order their scopes start."""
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
        words[variable.binder] = name
        for position in variable.uses:
            words[position] = name


def fresh_name(name: str, taken: set[str], counters: dict[str, int]) -> str:
    """A name like `name` that was not `taken`, and now is. `counters` saves searching twice."""
    stem = name.rstrip("0123456789")
    number = counters.get(stem, 0)
    while f"{stem}{number}" in taken:
        number += 1
    counters[stem] = number
    taken.add(f"{stem}{number}")
    return f"{stem}{number}"


def _is_used(variable: Variable, start: int, end: int) -> bool:
    return bisect_left(variable.uses, start) < bisect_left(variable.uses, end)
