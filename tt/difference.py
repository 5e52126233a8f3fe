"""Finds the place where two unequal types differ, for an error message."""

from functools import reduce
from typing import NamedTuple

from tt.kernel.budget import Budget, OutOfSteps
from tt.kernel.equality import equal, same_head
from tt.kernel.machine import is_defined, parts, whnf
from tt.kernel.substitution import close
from tt.kernel.terms import ANONYMOUS, Abstraction, App, Const, Dot, Term, Whnf, listed

_SEARCH_STEPS = 3_000_000


class Difference(NamedTuple):
    """Subterms at the same place in two terms. If `left` is an argument, it is one in `call`.

    `unfolded` says whether a definition was unfolded on the way there.
    """

    left: Term
    right: Term
    call: Term | None = None
    unfolded: bool = False


Binders = dict[Const, str]
"""The constants that stand for bound variables, each with its name on the right-hand side."""


def first_difference(a: Term, b: Term, binders: Binders, budget: Budget) -> Difference | None:
    """The leftmost difference between two closed terms, unless it is hard to find."""
    search = Budget(budget.poll, _SEARCH_STEPS)
    todo = [Difference(a, b)]
    try:
        while todo:
            place = todo.pop()
            u, v = whnf(place.left, search, False), whnf(place.right, search, False)
            # Different names, or different arguments to a defined one, may yet be equal.
            doubtful = is_defined(u.head) or is_defined(v.head)
            if doubtful and equal(place.left, place.right, search):
                continue
            unfolds = is_defined(u.head) != is_defined(v.head)
            if unfolds:
                # One side may be the other's definition, written out and then changed.
                u, v = whnf(place.left, search), whnf(place.right, search)
            if not same_head(u, v):
                return place
            inside = _places_inside(place.left, u, v, binders, search)
            todo += [p._replace(unfolded=place.unfolded or unfolds) for p in reversed(inside)]
    except OutOfSteps:
        pass
    return None


def _places_inside(
    left: Term, u: Whnf, v: Whnf, binders: Binders, budget: Budget
) -> list[Difference]:
    """Where to look next in `u`, which is a form of `left`, and `v`, which has the same head."""
    lefts, rights = listed(parts(u)), listed(parts(v))
    if isinstance(u.head, Abstraction) and isinstance(v.head, Abstraction):
        # A new constant for the bound variable keeps the bodies closed.
        variable = Const(v.head.name if u.head.name == ANONYMOUS else u.head.name, lefts[0])
        binders[variable] = v.head.name
        bodies = (
            close(Dot(variable, u.subst), u.head.body),
            close(Dot(variable, v.subst), v.head.body),
        )
        return [Difference(lefts[0], rights[0]), Difference(*bodies)]

    def matters(i: int) -> bool:
        """Whether `left` changes when it takes just argument i from the other side."""
        changed = reduce(App, [*lefts[:i], rights[i], *lefts[i + 1 :]], u.head)
        return not equal(left, changed, budget)

    places = [Difference(x, y, left) for x, y in zip(lefts, rights, strict=True)]
    if is_defined(u.head) and len(places) > 1:
        return [place for i, place in enumerate(places) if matters(i)] or places
    return places
