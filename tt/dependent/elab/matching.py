"""The typing rules for `match`: what its goal is, with or without `return`."""

from collections.abc import Callable, Iterator
from functools import partial

from tt.dependent.elab.abstraction import universe_of
from tt.dependent.elab.backtrack import first_success
from tt.dependent.elab.case_tree import CaseTree
from tt.dependent.elab.judgements import Judgements
from tt.dependent.elab.metas import Origin
from tt.dependent.elab.problem import (
    Slot,
    as_data,
    first_problem,
    last_entries,
    motive_context,
    slots_of,
)
from tt.dependent.elab.subjects import elaborate_subjects, unaliased
from tt.dependent.syntax import surface, tree
from tt.kernel.context import Context
from tt.kernel.substitution import close, shift
from tt.kernel.terms import (
    ANONYMOUS,
    ID,
    Dot,
    Substitution,
    Term,
)


def check_match(elaborator: Judgements, context: Context, node: surface.Match, goal: Term) -> Term:
    """A `match` with no `return`, whose type is to be `goal`."""
    slots = [unaliased(context, s, goal) for s in elaborate_subjects(elaborator, context, node)]
    problem = first_problem(context, goal, universe_of(elaborator, context, goal, node), slots)

    def ways() -> Iterator[Callable[[], Term]]:
        first = CaseTree(elaborator, context, node)
        yield partial(first.run, problem)
        # The clauses may need to know more, such as that `S m = S n` makes m and n the same.
        if first.has_indices:
            yield partial(CaseTree(elaborator, context, node, always_inverts=True).run, problem)
        # Or less: they may use a variable whose type still speaks of the subject.
        if first.has_abstracted:
            yield partial(CaseTree(elaborator, context, node, abstracts=False).run, problem)

    return first_success(elaborator, ways())


def infer_match(elaborator: Judgements, context: Context, node: surface.Match) -> tuple[Term, Term]:
    """A `match` and its type. With no `return`, that is the same in every branch."""
    if node.returns is None:
        goal: Term = elaborator.metas.fresh_type(context, Origin(node, "T"))
        return check_match(elaborator, context, node, goal), goal

    # The `return` type is under new variables for each subject and its indices.
    slots, inner = elaborate_subjects(elaborator, context, node), context
    actual: Substitution = ID
    visible: list[tuple[tree.Name, Context]] = []
    generic: list[Slot] = []
    for subject, slot in zip(node.subjects, slots, strict=True):
        type = shift(slot.type, inner.size - context.size)
        names = [*subject.indices, subject.name]
        data = as_data(inner, type) if subject.family or len(slots) == 1 else None
        if data is None:
            inner, indices = inner.bind(subject.name.text, type), []
        else:
            unnamed = [ANONYMOUS] * (len(data.indices) - len(subject.indices))
            inner = motive_context(inner, data, [*unnamed, *(name.text for name in names)])
            indices = (as_data(context, slot.type) or data).indices
        for entry in [*indices, slot.term]:
            actual = Dot(entry, actual)
        visible += zip(names, last_entries(inner, len(names)), strict=True)
        generic += slots_of(inner, 1)
    elaborator.scopes.reveal(context, inner, visible)
    result, universe = elaborator.type(inner, node.returns)
    goal, compiler = close(actual, result), CaseTree(elaborator, context, node)
    if len(slots) == 1:
        stated = None if data is None else (inner, result)
        return compiler.run(first_problem(context, goal, universe, slots), stated), goal
    # We match on those variables, and then put the subjects in their place.
    return close(actual, compiler.run(first_problem(inner, result, universe, generic))), goal
