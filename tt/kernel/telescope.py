"""Takes binders off a term and puts them back on, with a placeholder constant for each variable.

That keeps every term closed, so that the rules of inductive types can be written with no shifts.
A placeholder is in no signature, so a term that still holds one cannot be typed.
"""

from collections.abc import Container

from tt.kernel.constants import Const
from tt.kernel.identity import identity
from tt.kernel.machine import parts, whnf
from tt.kernel.normalize import substitute, unwind
from tt.kernel.substitution import close, instantiate
from tt.kernel.terms import Abstraction, App, Dot, Let, Pi, Term, Universe, Var, listed, no_case
from tt.support.budget import Budget


def open_products(type: Term, budget: Budget, most: int | None = None) -> tuple[list[Const], Term]:
    """The variables xs and the type B for which `type` is `forall xs, B`, with up to `most` xs."""
    variables: list[Const] = []
    while len(variables) != most and isinstance((form := whnf(type, budget)).head, Pi):
        variables.append(Const(form.head.name, close(form.subst, form.head.domain)))
        type = close(Dot(variables[-1], form.subst), form.head.body)
    return variables, type


def given(type: Term, arguments: list[Term], budget: Budget) -> Term:
    """The type of `f arguments`, for an f of this `type`."""
    for argument in arguments:
        form = whnf(type, budget)
        if isinstance(form.head, Pi):
            type = instantiate(form.head.body, argument, form.subst)
    return type


def names_any(term: Term, constants: Container[Term], budget: Budget) -> bool:
    """Whether one of `constants` is in `term` as it stands."""
    todo, seen = [term], set[object]()
    while todo:
        term = todo.pop()
        if (key := identity(term)) not in seen:
            seen.add(key)
            form = unwind(term, budget)
            if form.head in constants:
                return True
            todo += listed(parts(form))
    return False


def bind(binder: type[Abstraction], variables: list[Const], body: Term, budget: Budget) -> Term:
    """`forall variables, body` or `fun variables => body`."""
    levels = {variable: i for i, variable in enumerate(variables)}
    body = abstract(variables, body, budget)
    for i, variable in reversed(list(enumerate(variables))):
        domain = _replace(substitute(variable.type, budget), levels, i, budget)
        body = binder(variable.name, domain, body)
    return body


def abstract(variables: list[Const], body: Term, budget: Budget) -> Term:
    """`body` with an index for each of `variables`: 0 for the last."""
    levels = {variable: i for i, variable in enumerate(variables)}
    return _replace(substitute(body, budget), levels, len(variables), budget)


def _replace(term: Term, levels: dict[Const, int], depth: int, budget: Budget) -> Term:
    """`term`, which is under `depth` binders, with an index for each constant in `levels`."""

    def inside(part: Term, binders: int = 0) -> Term:
        with budget.deeper():
            return _replace(part, levels, depth + binders, budget)

    match term:
        case Const() if term in levels:
            return Var(depth - 1 - levels[term])
        case App(function, argument):
            return App(inside(function), inside(argument))
        case Abstraction(_, domain, body):
            return term.with_parts(inside(domain), inside(body, 1))
        case Let(x, of, value, body):
            return Let(x, inside(of), inside(value), inside(body, 1))
        case Const() | Var() | Universe():
            return term
    raise no_case(term)
