"""Folds a stuck eliminator back into the definition that it came from, for goals and errors.

To unify `S k + 0` with `S ?n`, the elaborator unfolds `+`, and finds ?n := nat_rect _ 0 _ k. That
reads better as `k + 0`. Nothing here can change a verdict, or the meaning of what is printed.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from tt.dependent.syntax.notation import Notation
from tt.kernel.constants import Const
from tt.kernel.equality import equal
from tt.kernel.machine import parts, whnf
from tt.kernel.normalize import unwind
from tt.kernel.substitution import close
from tt.kernel.terms import ID, Abstraction, Dot, Lambda, Term, Universe, Whnf, applied, listed
from tt.support.budget import Budget, OutOfSteps
from tt.support.limits import COSMETIC_STEPS

_BOUND = Const("bound", Universe(0))  # stands for any variable that is bound inside the call


def by_name(form: Whnf, notation: Notation) -> Whnf:
    """`form`; or if it is `fix (fun …) args` and that has a name, `name args`."""
    if form.args is None or form.head not in notation.fixpoints:
        return form
    return Whnf(notation.fixpoints[form.head], ID, form.args.rest, True)


class _Unfolding(NamedTuple):
    """`definition variables` reduces to `form`, whose head is an eliminator."""

    definition: Const
    variables: list[Const]
    form: Whnf


class Refolder:
    """Folds to the first of `definitions` that fits."""

    def __init__(self, definitions: Iterable[Const], budget: Budget) -> None:
        self.definitions = list(definitions)
        self.budget = budget

    def add(self, definition: Const) -> None:
        """Makes `definition` the last that is tried."""
        if definition not in self.definitions:
            self._unfoldings.extend(self._unfold([definition]))
            self.definitions.append(definition)

    def refold(self, form: Whnf) -> Whnf:
        """`form`, or an equal one whose head is one of the definitions."""
        head = form.head
        if isinstance(head, Const) and head.rules is not None:
            for unfolding in self._unfoldings:
                other = unfolding.form.head
                if isinstance(other, Const) and other.rules is head.rules:
                    with suppress(OutOfSteps):
                        if folded := _fold(unfolding, form, self.budget.separate(COSMETIC_STEPS)):
                            return folded
        return form

    @cached_property
    def _unfoldings(self) -> list[_Unfolding]:
        return self._unfold(self.definitions)

    def _unfold(self, definitions: list[Const]) -> list[_Unfolding]:
        found = []
        for definition in definitions:
            variables, body = [], definition.definition and definition.definition.term
            while isinstance(body, Lambda):
                variables.append(Const(body.name, Universe(0)))
                body = body.body
            with suppress(OutOfSteps):
                if variables:
                    form = whnf(
                        applied(definition, *variables), self.budget.separate(COSMETIC_STEPS)
                    )
                    found.append(_Unfolding(definition, variables, form))
        return found


def _fold(unfolding: _Unfolding, form: Whnf, budget: Budget) -> Whnf | None:
    """`form` as a call of the definition, if it is an instance of `unfolding`."""
    patterns, arguments = listed(unfolding.form.args), listed(form.args)
    values = _match(list(zip(patterns, arguments, strict=False)), unfolding.variables, budget)
    if len(arguments) < len(patterns) or len(values) < len(unfolding.variables):
        return None
    call = applied(unfolding.definition, *(values[x] for x in unfolding.variables))
    if not equal(call, applied(form.head, *arguments[: len(patterns)]), budget):
        return None
    return unwind(applied(call, *arguments[len(patterns) :]), budget)


def _match(
    pairs: list[tuple[Term, Term]], variables: list[Const], budget: Budget
) -> dict[Term, Term]:
    """Matches each pattern with its term. A variable takes the first value that is found for it."""
    values: dict[Term, Term] = {}
    for pattern, term in pairs:
        u, v = whnf(pattern, budget, False), whnf(term, budget, False)
        xs, ys = _parts(u), _parts(v)
        if u.head in variables and not xs:
            value = term
        elif u.head in variables and not isinstance(v.head, Abstraction):
            value = applied(v.head, *ys[: len(ys) - len(xs)])
        else:
            pairs += zip(xs, ys, strict=False)
            continue
        if u.head not in values and not _is_captured(value, budget):
            values[u.head] = value
    return values


def _parts(form: Whnf) -> list[Term]:
    head = form.head
    if isinstance(head, Abstraction):
        return [close(form.subst, head.domain), close(Dot(_BOUND, form.subst), head.body)]
    return listed(form.args)


def _is_captured(term: Term, budget: Budget) -> bool:
    """Whether `term` uses a variable that is bound around it."""
    todo = [term]
    while todo:
        form = whnf(todo.pop(), budget, False)
        if form.head is _BOUND:
            return True
        todo += listed(parts(form))
    return False
