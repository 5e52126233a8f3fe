"""What the tests do to the plain checker's terms: carry out closures, visit parts, renumber."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from tt.support.budget import TooLarge
from tt.workshop.plain import ID, App, Dot, Lambda, Pi, Shift, Subst, Term, Var, subst

_LARGEST = 20_000


def parts(term: Term) -> list[tuple[str, Term, int]]:
    """For each part of `term`: its field, itself, and how many binders it is under."""
    match term:
        case Pi(_, domain, body) | Lambda(_, domain, body):
            return [("domain", domain, 0), ("body", body, 1)]
        case App(function, argument):
            return [("function", function, 0), ("argument", argument, 0)]
    return []


def map_parts(term: Term, change: Callable[[Term, int], Term]) -> Term:
    """`term` with each part changed. `change` is also told how many binders that goes under."""
    changed: dict[str, Any] = {field: change(part, under) for field, part, under in parts(term)}
    return replace(term, **changed) if changed else term


def carried_out(term: Term) -> Term:
    """The term without closures that `term` stands for. Raises `TooLarge` if that is huge."""
    room = _LARGEST

    def visit(e: Term, _: int) -> Term:
        nonlocal room
        if (room := room - 1) < 0:
            raise TooLarge
        return map_parts(subst(e.substitution, e.term) if isinstance(e, Subst) else e, visit)

    return visit(term, 0)


def shifted(term: Term, count: int) -> Term:
    """term[↑ⁿ], with no closure."""
    return carried_out(Subst(Shift(count), term))


def instantiated(body: Term, argument: Term) -> Term:
    """body[argument · id], with no closure."""
    return carried_out(Subst(Dot(argument, ID), body))


def with_closures(term: Term) -> Term:
    """`term` with each redex (λ A. e) a written as the closure e[a · id]."""
    match term := map_parts(term, lambda part, _: with_closures(part)):
        case App(Lambda(_, _, body), argument):
            return Subst(Dot(argument, ID), body)
    return term


class Place(NamedTuple):
    """A `subterm` under `depth` binders. `put` gives the whole term with another in its place."""

    subterm: Term
    depth: int
    put: Callable[[Term], Term]


def places(
    term: Term, depth: int = 0, put: Callable[[Term], Term] = lambda e: e
) -> Iterator[Place]:
    """Every place in a term that has no closures, outermost first."""

    def put_in(field: str, new: Any) -> Term:
        return put(replace(term, **{field: new}))

    yield Place(term, depth, put)
    for field, part, under in parts(term):
        yield from places(part, depth + under, partial(put_in, field))


def mentions(term: Term, index: int) -> bool:
    """Whether `index` is free in a term that has no closures."""
    return term == Var(index) or any(mentions(e, index + under) for _, e, under in parts(term))


def size(term: Term) -> int:
    """The number of constructors in a term that has no closures."""
    return 1 + sum(size(part) for _, part, _ in parts(term))


def nameless(term: Term) -> Term:
    """A term that has no closures, with the same name on every binder."""
    term = map_parts(term, lambda part, _: nameless(part))
    return replace(term, name="x") if isinstance(term, Pi | Lambda) else term
