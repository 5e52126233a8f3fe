"""Decides whether two terms are equal by β and the unfolding of definitions.

The rule is `Comparison.equal`: reduce both terms to weak head normal form, compare the heads, and
go on with the parts. The rest of the file is a shortcut. `f a` equals `f b` if `a` equals `b`, and
seeing that can be far cheaper than unfolding `f`. It is only a guess, since `f` may ignore its
argument, so it gets a bounded number of steps, and the rule decides whenever it fails.
"""

from typing import Final, final

from tt.kernel.budget import Budget, OutOfSteps
from tt.kernel.machine import is_defined, parts, whnf
from tt.kernel.terms import Const, Lambda, Pi, Shift, Subst, Term, Universe, Var, Whnf

# The steps that a guess may take. Each failure lowers them by half of what it wasted.
_FIRST_ALLOWANCE: Final = 200_000
_LEAST_ALLOWANCE: Final = 100
# Guesses nested deeper than this stand or fall with the guess around them.
_MAX_NESTING: Final = 12


def equal(a: Term, b: Term, budget: Budget) -> bool:
    """Whether `a` and `b`, two well-typed terms in one context, are equal."""
    return Comparison(budget).equal([a], [b])


def same_head(u: Whnf, v: Whnf) -> bool:
    """Whether `u` and `v` can differ only in their parts."""
    xs, ys = u.args, v.args
    while xs is not None and ys is not None:
        xs, ys = xs.rest, ys.rest
    if xs is not ys:
        return False
    a, b = u.head, v.head
    if isinstance(a, Var):
        return isinstance(b, Var) and a.index == b.index
    if isinstance(a, Universe):
        return isinstance(b, Universe) and a.level == b.level
    if isinstance(a, Pi):
        return isinstance(b, Pi)
    if isinstance(a, Lambda):
        return isinstance(b, Lambda)
    return a is b


@final
class Comparison:
    """One equality check, with what it may still spend on guesses."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.allowance = _FIRST_ALLOWANCE
        self.nesting = 0

    def equal(self, lefts: list[Term], rights: list[Term]) -> bool:
        """Whether the two lists are equal term by term. They are used up as stacks."""
        budget = self.budget
        while lefts:
            a, b = lefts.pop(), rights.pop()
            if _identical(a, b):
                continue
            u, v = whnf(a, budget, False), whnf(b, budget, False)
            if self.nesting < _MAX_NESTING or not same_head(u, v):
                if is_defined(u.head) and is_defined(v.head) and self._meet(u, v):
                    continue
                if is_defined(u.head):
                    u = whnf(a, budget)
                if is_defined(v.head):
                    v = whnf(b, budget)
                if not same_head(u, v):
                    return False
            _push_parts(u, lefts)
            _push_parts(v, rights)
        return True

    def _meet(self, u: Whnf, v: Whnf) -> bool:
        """Unfolds each side in turn, hoping to reach one name with equal arguments on both."""
        start = self.budget.steps
        end = start + 2 * self.allowance
        # The forms that each side went through, by head. The sides swap at every turn.
        mine: dict[Term, Whnf] = {u.head: u}
        theirs: dict[Term, Whnf] = {v.head: v}
        while (is_defined(u.head) or is_defined(v.head)) and self.budget.steps < end:
            if is_defined(v.head) and v.head in mine and self._guess(mine[v.head], v):
                return True
            head = u.head
            if isinstance(head, Const) and head.definition is not None:
                u = whnf(head.definition, self.budget, False, u.args)
                mine[u.head] = u
            u, v, mine, theirs = v, u, theirs, mine
        wasted = self.budget.steps - start
        self.allowance = max(_LEAST_ALLOWANCE, self.allowance - wasted // 2)
        return False

    def _guess(self, u: Whnf, v: Whnf) -> bool:
        """True if the arguments of `u` and `v` prove equal within the allowance."""
        if not same_head(u, v):
            return False
        budget = self.budget
        limit = budget.limit
        # An enclosing guess keeps an eighth of its steps, to go on with if this one fails.
        budget.limit = budget.steps + min(self.allowance, (limit - budget.steps) * 7 // 8)
        self.nesting += 1
        try:
            return self.equal(parts(u)[::-1], parts(v)[::-1])
        except OutOfSteps:
            return False
        finally:
            budget.limit = limit
            self.nesting -= 1


def _push_parts(form: Whnf, stack: list[Term]) -> None:
    """Leaves the leftmost part on top, so a type is compared before the terms of that type."""
    for part in reversed(parts(form)):
        stack.append(part)


def _identical(a: Term, b: Term) -> bool:
    """Whether `a` and `b` are one object, or closures of one object under one substitution."""
    if isinstance(a, Subst) and isinstance(b, Subst) and a.term is b.term:
        s, t = a.subst, b.subst
        return s is t or (isinstance(s, Shift) and isinstance(t, Shift) and s.count == t.count)
    return a is b
