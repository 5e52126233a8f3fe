"""Takes binders off a term and puts them back on, with a new constant for each variable.

That keeps every term closed, so that the rules of inductive types can be written with no shifts.
"""

from functools import reduce

from tt.kernel.machine import whnf
from tt.kernel.normalize import substitute
from tt.kernel.substitution import close
from tt.kernel.terms import Abstraction, App, Const, Dot, Let, Pi, Term, Var
from tt.support.budget import Budget


def open_products(type: Term, budget: Budget, most: int | None = None) -> tuple[list[Const], Term]:
    """The variables xs and the type B for which `type` is `forall xs, B`, with all that it has."""
    variables: list[Const] = []
    while len(variables) != most and isinstance((form := whnf(type, budget)).head, Pi):
        variables.append(Const(form.head.name, close(form.subst, form.head.domain)))
        type = close(Dot(variables[-1], form.subst), form.head.body)
    return variables, type


def applied(function: Term, *arguments: Term) -> Term:
    """`function arguments`."""
    return reduce(App, arguments, function)


def bind(binder: type[Abstraction], variables: list[Const], body: Term, budget: Budget) -> Term:
    """`forall variables, body` or `fun variables => body`."""
    levels = {variable: i for i, variable in enumerate(variables)}
    body = abstract(variables, body, budget)
    for i, variable in reversed(list(enumerate(variables))):
        body = binder(
            variable.name, _replace(substitute(variable.type, budget), levels, i, budget), body
        )
    return body


def abstract(variables: list[Const], body: Term, budget: Budget) -> Term:
    """`body` with an index for each of `variables`: 0 for the last."""
    levels = {variable: i for i, variable in enumerate(variables)}
    return _replace(substitute(body, budget), levels, len(variables), budget)


def _replace(term: Term, levels: dict[Const, int], depth: int, budget: Budget) -> Term:
    """`term`, which is under `depth` binders, with an index for each constant in `levels`."""
    budget.descend()
    match term:
        case Const() if term in levels:
            term = Var(depth - 1 - levels[term])
        case App(f, a):
            term = App(_replace(f, levels, depth, budget), _replace(a, levels, depth, budget))
        case Abstraction(x, domain, body):
            domain = _replace(domain, levels, depth, budget)
            term = type(term)(x, domain, _replace(body, levels, depth + 1, budget), term.implicit)
        case Let(x, of, value, body):
            of, value = _replace(of, levels, depth, budget), _replace(value, levels, depth, budget)
            term = Let(x, of, value, _replace(body, levels, depth + 1, budget))
    budget.ascend()
    return term
