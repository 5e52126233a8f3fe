"""Finds the place where two unequal types differ, for an error message."""

from typing import NamedTuple

from tt.kernel.budget import Budget, OutOfSteps
from tt.kernel.equality import equal, same_head
from tt.kernel.machine import is_defined, parts, whnf
from tt.kernel.substitution import close
from tt.kernel.terms import ANONYMOUS, Abstraction, Const, Dot, Term, listed

_SEARCH_STEPS = 3_000_000


class Difference(NamedTuple):
    """Unequal subterms at the same place in two terms, and the two subterms just around them."""

    left: Term
    right: Term
    around: tuple[Term, Term] | None


def first_difference(a: Term, b: Term, budget: Budget) -> Difference | None:
    """The leftmost difference between two closed terms, unless it is hard to find."""
    search = Budget(budget.poll, _SEARCH_STEPS)
    todo = [Difference(a, b, None)]
    try:
        while todo:
            place = todo.pop()
            u, v = whnf(place.left, search, False), whnf(place.right, search, False)
            alike = same_head(u, v)
            # Under a definition, unequal arguments need not make unequal terms.
            if (not alike or is_defined(u.head)) and equal(place.left, place.right, search):
                continue
            if is_defined(u.head) != is_defined(v.head):
                # One side may be the other's definition, written out and then changed.
                u, v = whnf(place.left, search), whnf(place.right, search)
                alike = same_head(u, v)
            if not alike:
                return place
            lefts, rights = listed(parts(u)), listed(parts(v))
            if isinstance(u.head, Abstraction) and isinstance(v.head, Abstraction):
                # A new constant for the bound variable keeps the bodies closed.
                name = v.head.name if u.head.name == ANONYMOUS else u.head.name
                variable = Const(name, lefts[0])
                lefts[1] = close(Dot(variable, u.subst), u.head.body)
                rights[1] = close(Dot(variable, v.subst), v.head.body)
            pairs = zip(reversed(lefts), reversed(rights), strict=True)
            todo.extend(Difference(x, y, (place.left, place.right)) for x, y in pairs)
    except OutOfSteps:
        pass
    return None
