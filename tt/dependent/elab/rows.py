"""The rows of a `match`, as splitting changes them. This is the matrix of Maranget's algorithm."""

from typing import NamedTuple

from tt.dependent.syntax.surface import Clause, Pattern
from tt.kernel.constants import Const, Family
from tt.parsing.spelling import quote
from tt.support.source import SourceError


class Row(NamedTuple):
    """`clause` is chosen if each slot in `tests` fits its pattern. `written` is how the row began.

    `bound` has the slot for each variable of the clause that has been met so far.
    """

    clause: Clause
    written: list[Pattern]
    tests: dict[int, Pattern]
    bound: dict[int, int]

    def with_patterns(self, slots: range, patterns: list[Pattern], without: int = -1) -> "Row":
        """This row with one test fewer, and with a pattern for each of `slots`."""
        tests, bound = {n: p for n, p in self.tests.items() if n != without}, dict(self.bound)
        for slot, pattern in zip(slots, patterns, strict=False):
            bound |= dict.fromkeys(pattern.variables, slot)
            if pattern.constructor is not None or pattern.nth is not None:
                tests[slot] = pattern
        return Row(self.clause, self.written, tests, bound)


def first_rows(clauses: list[Clause]) -> list[Row]:
    """The rows before any split, when the slots are the subjects."""
    rows = [Row(clause, patterns, {}, {}) for clause in clauses for patterns in clause.rows]
    return [row.with_patterns(range(len(row.written)), row.written) for row in rows]


def by_constructor(rows: list[Row], slot: int, family: Family) -> dict[Const, list[Row]]:
    """For each constructor that `slot` may have, the rows that can then still be chosen."""
    groups: dict[Const, list[Row]] = {constructor: [] for constructor in family.constructors()}
    for row in rows:
        pattern = row.tests.get(slot)
        for constructor in groups if pattern is None else [_constructor(pattern, family)]:
            groups[constructor].append(row)
    return groups


def specialized(rows: list[Row], slot: int, fields: range) -> list[Row]:
    """`rows`, once `slot` is known to be their constructor applied to the slots `fields`."""
    return [
        row.with_patterns(fields, row.tests[slot].fields, slot) if slot in row.tests else row
        for row in rows
    ]


def nesting(rows: list[Row], slot: int) -> int:
    """How many constructors deep the patterns for `slot` go below their first."""
    depth, level = -1, [row.tests[slot] for row in rows if slot in row.tests]
    while level:
        depth, level = depth + 1, [p for pattern in level for p in pattern.fields if p.constructor]
    return max(depth, 0)


def _constructor(pattern: Pattern, family: Family) -> Const:
    t, nth = quote(family.constant.name), pattern.nth
    if nth is None:
        assert pattern.constructor is not None and pattern.constructor.makes is not None
        if pattern.constructor.makes is family:
            return pattern.constructor
        own = quote(pattern.constructor.makes.constant.name)
        message = (
            f"{quote(pattern.constructor.name)} is a constructor of {own}, but this is for {t}"
        )
    elif len(constructors := family.constructors()) != nth.count:
        form = "`if` needs a type with two constructors"
        form = form if nth.count == 2 else "this `let` needs a type with one constructor"
        message = f"{form}, and {t} has {len(constructors)}"
    elif nth.names and (arity := family.arity(constructors[0])) != len(nth.names):
        message = f"this needs one name for each field of {t}: {arity}, not {len(nth.names)}"
    else:
        return constructors[nth.number]
    names = ", ".join(quote(constructor.name) for constructor in family.constructors()[:8])
    hint = (
        f"its constructors include {names}"
        if len(family.constructors()) > 8
        else f"{t} has {names or 'no constructors'}"
    )
    raise SourceError(pattern.start, pattern.end, message, hint)
