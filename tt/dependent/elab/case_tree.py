"""Compiles a `match` to a tree of single case splits.

While the first row has a test left, we split the leftmost slot that any row tests, and go on in
each branch with the rows that fit. As in Coq, the fields of a slot come before the next subject.
A branch with no row is a missing case, and a row that reaches no leaf can never be chosen.
"""

from tt.dependent.elab.clauses import Clauses
from tt.dependent.elab.errors import MissingCase, TypingError
from tt.dependent.elab.inversion import Index, cannot_fit, inverted
from tt.dependent.elab.judgements import Judgements
from tt.dependent.elab.problem import (
    Data,
    Problem,
    Split,
    as_data,
    variants,
)
from tt.dependent.elab.rows import Row, by_constructor, first_rows, nesting, specialized
from tt.dependent.elab.split import Splitter
from tt.dependent.elab.subjects import data_of
from tt.dependent.syntax import surface
from tt.kernel.constants import Const, Family
from tt.kernel.context import Context
from tt.kernel.terms import (
    Term,
    Universe,
    applied,
    unapplied,
)
from tt.support.budget import Budget
from tt.support.source import SourceError

_ANY = Const("_", Universe(0))  # in the pattern for a missing case
# How much deeper than the patterns a second try inverts an index. For `fsucc j` of the type
# `fin 1`, a clause may need to know that j is a `fin 0`.
_DEEPER = 8


class CaseTree:
    """One try at compiling `node`. Only a case with no row is inverted, unless `always_inverts`."""

    def __init__(
        self,
        elaborator: Judgements,
        context: Context,
        node: surface.Match,
        always_inverts: bool = False,
        abstracts: bool = True,
    ) -> None:
        self.elaborator = elaborator
        self.node = node
        self.always_inverts = always_inverts
        self.abstracts = abstracts
        self.splitter = Splitter(elaborator, node)
        self.clauses = Clauses(elaborator, context, self.splitter.names)
        self.used: set[int] = set()  # the rows that were chosen, by the `id` of their patterns
        self.has_indices = self.has_abstracted = False

    def run(self, problem: Problem, stated: tuple[Context, Term] | None = None) -> Term:
        """The tree. The motive of its first split may be `stated`, as a context and a type."""
        rows = first_rows(self.node.clauses)
        term = self._compile(problem, rows, list(range(len(problem.slots))), stated)
        for row in rows:
            if id(row.written) not in self.used:
                message = "this pattern can never be chosen"
                hint = "every value that it fits is taken by an earlier one, or has another type"
                raise SourceError(row.written[0].start, row.written[-1].end, message, hint)
        return term

    def _compile(
        self,
        problem: Problem,
        rows: list[Row],
        columns: list[int],
        stated: tuple[Context, Term] | None = None,
    ) -> Term:
        """The tree for `rows`. `columns` has the slots that are not split, from left to right."""
        if rows and not rows[0].tests:
            self.used.add(id(rows[0].written))
            return self.clauses.body(problem, rows[0])
        context = problem.context
        number, data = self._choose(problem, rows, columns)
        groups = by_constructor(rows, number, data.family)
        cases = variants(context, data, self.elaborator.notation)

        indices = [Index(index) for index in data.indices]
        if indices and (self.always_inverts or not all(groups.values())):
            more = nesting(rows, number) + (_DEEPER if self.always_inverts else 0)
            rivals = [[(v.context, v.indices[i]) for v in cases] for i in range(len(indices))]
            indices = [
                inverted(context, index, rivals[i], more) for i, index in enumerate(data.indices)
            ]
        if stated is None:
            motive = self.splitter.motives.find(problem, number, data, indices, self.abstracts)
        else:
            motive = self.splitter.motives.stated(problem, *stated, indices)
        self.has_indices |= bool(indices)
        self.has_abstracted |= not motive.is_constant

        def branch(rest: Problem, constructor: Const, fields: range) -> Term:
            place = columns.index(number)
            later = [*columns[:place], *fields, *columns[place + 1 :]]
            with context.budget.deeper():
                return self._compile(rest, specialized(groups[constructor], number, fields), later)

        return self.splitter.split(problem, number, data, motive, cases, branch)

    def _choose(self, problem: Problem, rows: list[Row], columns: list[int]) -> tuple[int, Data]:
        """The slot to split. With no row left, it must be one that can have no constructor."""
        context, subjects = problem.context, self.node.subjects

        def chosen(number: int, family: Family | None, place: surface.Node) -> tuple[int, Data]:
            term, type = problem.term(number), problem.type(number)
            return number, data_of(self.elaborator, context, term, type, family, place)

        for number in columns:
            pattern = next((row.tests[number] for row in rows if number in row.tests), None)
            if pattern is not None:
                place = surface.Node(pattern.start, pattern.end)
                place = subjects[number].term if number < len(subjects) else place
                return chosen(number, pattern.constructor and pattern.constructor.makes, place)
        if len(subjects) == 1 and 0 in problem.slots:  # as in `match p with end`
            return chosen(0, None, subjects[0].term)
        for number in columns:
            data = as_data(context, problem.type(number))
            if data and all(
                cannot_fit(context, data.indices, v)
                for v in variants(context, data, self.elaborator.notation)
            ):
                return number, data
        missing = [
            _pattern(problem.splits(), number, context.budget) for number in range(len(subjects))
        ]
        raise TypingError(self.node, MissingCase(context, missing))


def _pattern(splits: dict[int, Split], number: int, budget: Budget) -> Term:
    """What is known of a slot, as a closed term."""
    if number not in splits:
        return _ANY
    constructor, parameters = unapplied(splits[number].made)
    with budget.deeper():
        fields = [_pattern(splits, field, budget) for field in splits[number].fields]
    return applied(constructor, *[_ANY] * len(parameters), *fields)
