"""Decides whether two terms are equal by reduction, and whether one type fits another.

The rule is `plain.equal`: reduce both terms to whnf, compare the heads, and go on with the parts.

The rest is a shortcut. `f a` equals `f b` if `a` equals `b`, and seeing that can be far cheaper
than unfolding `f`. It is only a guess, since `f` may ignore its argument. So it gets a bounded
number of steps, and the rule decides whenever it fails: no constant below can change a verdict.
"""

from __future__ import annotations

from typing import Final, final

from tt.kernel.machine import is_defined, parts, whnf
from tt.kernel.substitution import close, compose, lift, shift
from tt.kernel.switches import CUMULATIVITY, ETA, NONE, TYPE_IN_TYPE, Switches
from tt.kernel.terms import (
    App,
    Const,
    Dot,
    Lambda,
    Pi,
    Shift,
    Spine,
    Subst,
    Substitution,
    Term,
    Universe,
    Var,
    Whnf,
)
from tt.support.budget import Budget, OutOfSteps

# The steps that a guess may take. Each failure lowers them by half of what it wasted.
_FIRST_ALLOWANCE: Final = 200_000
_LEAST_ALLOWANCE: Final = 200
# Once they are at their least, a failure also pauses guessing inside that pair of terms, for this
# many times its waste.
_PAUSE: Final = 64
# Inside this many guesses, two uses of one name get no guess of their own.
_MAX_NESTING: Final = 12
# A comparison that has taken this many steps starts to remember which shared terms it has met.
_SHORT: Final = 500


def equal(a: Term, b: Term, budget: Budget, switches: Switches = NONE) -> bool:
    """Whether `a` and `b`, two well-typed terms in one context, are equal."""
    return _Comparison(budget, switches).equal(Spine(a, None), Spine(b, None))


def fits(found: Term, expected: Term, budget: Budget, switches: Switches) -> bool:
    """Whether a term of type `found` also has the type `expected`."""
    if equal(expected, found, budget, switches):
        return True
    # Cumulativity: Type i ≤ Type j if i ≤ j, and (forall x : A, B) ≤ (forall x : A, C) if B ≤ C
    while CUMULATIVITY in switches:
        u, v = whnf(found, budget), whnf(expected, budget)
        a, b = u.head, v.head
        if not (isinstance(a, Pi) and isinstance(b, Pi)):
            return isinstance(a, Universe) and isinstance(b, Universe) and a.level <= b.level
        if not equal(close(u.subst, a.domain), close(v.subst, b.domain), budget, switches):
            break
        found, expected = close(lift(u.subst), a.body), close(lift(v.subst), b.body)
    return False


def same_head(u: Whnf, v: Whnf, switches: Switches = NONE) -> bool:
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
        # TypeInType: there is only one universe
        return isinstance(b, Universe) and (a.level == b.level or TYPE_IN_TYPE in switches)
    if isinstance(a, Pi):
        return isinstance(b, Pi)
    if isinstance(a, Lambda):
        return isinstance(b, Lambda)
    if isinstance(a, Const) and a.rules is not None:
        return isinstance(b, Const) and a.rules is b.rules
    return a is b


def eta(a: Term, b: Term, u: Whnf, v: Whnf, switches: Switches) -> tuple[Spine, Spine] | None:
    """What to compare in place of `a` and `b`, whose whnfs `u` and `v` have different heads.

    If one of the heads is a `fun`, the new terms are under its binder. The unifier asks here too.
    """
    # Eta: f = fun x => f x
    if ETA in switches and (isinstance(u.head, Lambda) or isinstance(v.head, Lambda)):
        return Spine(App(shift(a, 1), Var(0)), None), Spine(App(shift(b, 1), Var(0)), None)
    return None


@final
class _Comparison:
    """One equality check, with what it may still spend on guesses."""

    def __init__(self, budget: Budget, switches: Switches) -> None:
        self.budget = budget
        self.switches = switches
        self.allowance = _FIRST_ALLOWANCE
        self.nesting = 0

    def equal(self, xs: Spine | None, ys: Spine | None) -> bool:
        """Whether two lists of the same length are equal term by term."""
        budget = self.budget
        pause = 0  # no guess is made before this step
        later: list[tuple[Spine | None, Spine | None, int]] = []
        long = budget.steps + _SHORT
        met: set[tuple[object, object]] | None = None
        while True:
            if xs is None or ys is None:
                if not later:
                    return True
                xs, ys, pause = later.pop()
                continue
            a, b, xs, ys = xs.first, ys.first, xs.rest, ys.rest
            if budget.observer is not None:
                budget.observer.compare(a, b)
            if identical(a, b):
                self._tell("Same")
                continue
            # A pair that was met before has been compared, or is waiting its turn.
            if budget.steps > long and is_sharing(a) and is_sharing(b):
                met = set() if met is None else met
                pair = identity(a), identity(b)
                if pair in met:
                    self._tell("Met")
                    continue
                met.add(pair)
            if xs is not None:
                later.append((xs, ys, pause))
                xs = ys = None

            # Reduce, keeping names folded unless guessing is paused.
            unfold = budget.steps < pause
            u, v = whnf(a, budget, unfold), whnf(b, budget, unfold)

            # The shortcut.
            if is_defined(u.head) and is_defined(v.head):
                if self.nesting >= _MAX_NESTING and same_head(u, v):
                    self._tell("Parts", u, v)
                    xs, ys = u.args, v.args  # if these differ, only the enclosing guess fails
                    continue
                start = budget.steps
                if self._meet(u, v):
                    continue
                pause = self._pay(budget.steps - start)

            # The rule. It starts from `a` and `b` again, so that their closures get their values.
            if is_defined(u.head):
                u = whnf(a, budget)
            if is_defined(v.head):
                v = whnf(b, budget)
            if same_head(u, v, self.switches):
                self._tell("Parts", u, v)
                xs, ys = parts(u), parts(v)
            elif (uses := eta(a, b, u, v, self.switches)) is not None:
                self._tell("Eta", u, v)
                xs, ys = uses
            else:
                self._tell("Differ", u, v)
                return False

    def _meet(self, u: Whnf, v: Whnf) -> bool:
        """Unfolds each side in turn, hoping to reach one name with equal arguments on both."""
        end = self.budget.steps + 2 * self.allowance
        # The forms that each side went through, by head. The sides swap at every turn.
        mine: dict[Term, Whnf] = {u.head: u}
        theirs: dict[Term, Whnf] = {v.head: v}
        while (is_defined(u.head) or is_defined(v.head)) and self.budget.steps < end:
            if is_defined(v.head) and v.head in mine and self._guess(mine[v.head], v):
                return True
            head = u.head
            if isinstance(head, Const) and head.definition is not None:
                self._tell("Unfold", u)
                u = whnf(head.definition, self.budget, False, u.args)
                mine[u.head] = u
            elif not (isinstance(v.head, Const) and v.head.definition is not None):
                break  # no definition is left on either side
            u, v, mine, theirs = v, u, theirs, mine
        return False

    def _guess(self, u: Whnf, v: Whnf) -> bool:
        """True if the arguments of `u` and `v` prove equal within the allowance."""
        budget = self.budget
        limit = budget.limit
        # An enclosing guess keeps an eighth of its steps, to go on with if this one fails.
        # That also bounds the recursion.
        budget.limit = budget.steps + min(self.allowance, (limit - budget.steps) * 7 // 8)
        self.nesting += 1
        self._tell("Guess", u, v)
        try:
            holds = same_head(u, v) and self.equal(u.args, v.args)
        except OutOfSteps:
            holds = False
        finally:
            budget.limit = limit
            self.nesting -= 1
        if budget.observer is not None:
            budget.observer.guessed(holds)
        return holds

    def _pay(self, wasted: int) -> int:
        """Accounts for a failed guess, and returns the step at which guessing may go on."""
        self.allowance = max(_LEAST_ALLOWANCE, self.allowance - wasted // 2)
        return self.budget.steps + _PAUSE * wasted if self.allowance == _LEAST_ALLOWANCE else 0

    def _tell(self, rule: str, u: Whnf | None = None, v: Whnf | None = None) -> None:
        if self.budget.observer is not None:
            self.budget.observer.decide(rule, u, v)


def identical(a: Term, b: Term) -> bool:
    """Whether `a` and `b` are one object, or closures of one object under one substitution."""
    if isinstance(a, Subst) and isinstance(b, Subst):
        a, b = _unshared(a), _unshared(b)
        return a.term is b.term and (a.free == 0 or same_substitution(a.subst, b.subst))
    return a is b


def same_substitution(s: Substitution, t: Substitution) -> bool:
    """Whether `s` and `t` are made of the same objects."""
    if isinstance(s, Dot):
        return isinstance(t, Dot) and s.term is t.term and s.rest is t.rest and s.shift == t.shift
    return isinstance(s, Shift) and isinstance(t, Shift) and s.count == t.count


def is_sharing(e: Term) -> bool:
    """Whether `e` is, or is a closure of, some a[↑ⁿ]: a subterm that may occur many times."""
    if isinstance(e, Subst) and isinstance(e.term, Subst):
        e = e.term
    return isinstance(e, Subst) and isinstance(e.subst, Shift)


def identity(e: Term) -> object:
    """A key that two closures have in common just if they are `identical`."""
    if not isinstance(e, Subst):
        return e
    e = _unshared(e)
    s = e.subst
    if isinstance(s, Dot) and e.free:
        return e.term, s.term, s.rest, s.shift
    return e.term, s.count if isinstance(s, Shift) and e.free else 0


def _unshared(e: Subst) -> Subst:
    """a[↑ⁿ][σ] = a[σ ∘ ↑ⁿ]."""
    inner = e.term
    while isinstance(inner, Subst) and isinstance(inner.subst, Shift):
        e = Subst(compose(e.subst, inner.subst), inner.term)
        inner = e.term
    return e
