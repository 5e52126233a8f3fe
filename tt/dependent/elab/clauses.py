"""Elaborates the body of a clause at a leaf of the case tree, with its variables in scope."""

from collections.abc import Callable, Iterator
from functools import partial

from tt.dependent.elab.abstraction import is_well_typed
from tt.dependent.elab.backtrack import first_success
from tt.dependent.elab.errors import NoMotive, TypingError
from tt.dependent.elab.judgements import Judgements
from tt.dependent.elab.problem import Problem, Split, last_entries
from tt.dependent.elab.readback import sharing
from tt.dependent.elab.reduce import force
from tt.dependent.elab.rows import Row
from tt.dependent.syntax.tree import Name
from tt.kernel.constants import Const
from tt.kernel.context import Context
from tt.kernel.identity import identity
from tt.kernel.substitution import shift
from tt.kernel.telescope import given
from tt.kernel.terms import Let, Term, Var, applied, unapplied
from tt.parsing.spelling import is_slip


class Clauses:
    """The leaves of a `match` that stands in `outer`. It adds to `names`: see `Splitter`."""

    def __init__(self, elaborator: Judgements, outer: Context, names: dict[Context, str]) -> None:
        self.elaborator = elaborator
        self.outer = outer
        self.names = names
        self.done: dict[object, Term] = {}

    def body(self, problem: Problem, row: Row) -> Term:
        """The term for the clause of `row`, which has no test left."""
        if row.bound:
            return first_success(self.elaborator, self._ways(problem, row))
        # A default clause is often the same at hundreds of leaves.
        key = row.clause, problem.context, identity(problem.goal)
        if key not in self.done:
            self.done[key] = sharing(self._body(problem, row, False), 0)
        return self.done[key]

    def _ways(self, problem: Problem, row: Row) -> Iterator[Callable[[], Term]]:
        """In `S k as m`, m is the value that was split, which the guard knows to be a part. But the
        goal may speak of `S k`, so if that fails then m is `S k`.
        """
        yield partial(self._body, problem, row, False)
        if any(number not in problem.slots for number in row.bound.values()):
            yield partial(self._body, problem, row, True)

    def _body(self, problem: Problem, row: Row, rebuilds: bool) -> Term:
        """A variable names a field if it can, and is otherwise bound by a `let`."""
        names, size = row.clause.names, problem.context.size
        fields: dict[int, int] = {}  # the variable for the last entry of the context of each size
        for variable, number in row.bound.items():
            self._note_spelling(names[variable], problem.type(number))
            term = problem.term(number)
            is_rebuilt = rebuilds and number not in problem.slots
            if isinstance(term, Var) and size - term.index > self.outer.size and not is_rebuilt:
                fields.setdefault(size - term.index, variable)

        context, entries = self._renamed(problem, {n: names[v].text for n, v in fields.items()})
        places = {variable: entries[n] for n, variable in fields.items()}
        for variable, number in row.bound.items():
            if variable not in places:
                value, type = self._aliased(problem, row, number, rebuilds)
                value, type = shift(value, context.size - size), shift(type, context.size - size)
                context = places[variable] = context.bind(names[variable].text, type, value)
        visible = [(name, places[variable]) for variable, name in enumerate(names)]
        self.elaborator.scopes.reveal(self.outer, context, visible)
        term = self.elaborator.check(
            context, row.clause.body, shift(problem.goal, context.size - size)
        )
        for entry in reversed(last_entries(context, context.size - size)):
            assert entry.value is not None
            term = Let(entry.name, entry.type, entry.value, term)
        return term

    def _aliased(
        self, problem: Problem, row: Row, number: int, rebuilds: bool
    ) -> tuple[Term, Term]:
        """The value and the type of a variable that a `let` binds to slot `number`."""
        context, place = problem.context, row.clause.body
        value, type = _value(problem, problem.splits() if rebuilds else {}, number)
        if rebuilds and not is_well_typed(self.elaborator, context, value, place):
            raise TypingError(place, NoMotive(context, value, type, None))
        return value, type

    def _note_spelling(self, name: Name, type: Term) -> None:
        """A misspelt constructor is read as a variable, which fits everything."""
        head = force(self.outer, type, False).head
        if isinstance(head, Const) and (family := head.family) is not None:
            for constructor in family.constructors():
                if is_slip(name.text, constructor.name) and family.arity(constructor) == 0:
                    self.elaborator.misspelt[name] = constructor

    def _renamed(
        self, problem: Problem, names: dict[int, str]
    ) -> tuple[Context, dict[int, Context]]:
        """The context of `problem` with these names for its fields, and its entries by size."""
        old = last_entries(problem.context, problem.context.size + 1 - min(names)) if names else []
        context, entries = problem.context.without(len(old)), {}
        for entry in old:
            if entry.size in names:
                self.names.setdefault(entry, names[entry.size])
            context = entries[entry.size] = context.bind(
                names.get(entry.size, entry.name), entry.type
            )
        return context, entries


def _value(problem: Problem, splits: dict[int, Split], number: int) -> tuple[Term, Term]:
    """The term and the type of a slot, written with the constructors that `splits` have found."""
    if number not in splits:
        return problem.term(number), problem.type(number)
    split, budget = splits[number], problem.context.budget
    constructor, parameters = unapplied(split.made)
    assert isinstance(constructor, Const)
    arguments = [shift(p, problem.context.size - split.slot.size) for p in parameters]
    with budget.deeper():
        arguments += [_value(problem, splits, field)[0] for field in split.fields]
    return applied(constructor, *arguments), given(constructor.type, arguments, budget)
