"""Makes two terms equal by solving their holes, and postpones what cannot be decided yet.

It is `kernel/equality.py` with one more case: a flexible term. Two uses of one name are first
compared by their arguments. That is a guess, which is taken back if it fails.
"""

from __future__ import annotations

from typing import Final, final

from tt.dependent.elab.demand import Demand
from tt.dependent.elab.errors import Clash, NoUnifier, Obstacle, Unsolved
from tt.dependent.elab.holes import (
    TERM,
    UNKNOWN,
    Hole,
    Holes,
    blocker,
    force,
    is_let,
    is_universe,
    step,
)
from tt.dependent.elab.levels import Levels
from tt.dependent.elab.pattern import Escape, invert, lower, prune, solution_for
from tt.dependent.elab.readback import Expander
from tt.dependent.elab.retype import Retyper, TooSoon
from tt.kernel.context import Context
from tt.kernel.equality import equal, eta, fits, identical, identity, same_head
from tt.kernel.machine import is_defined, parts
from tt.kernel.normalize import unwind
from tt.kernel.substitution import close
from tt.kernel.switches import CUMULATIVITY
from tt.kernel.terms import Abstraction, Const, Pi, Subst, Term, Var, Whnf, listed
from tt.support.budget import OutOfSteps

# The steps that a guess may take. Within one demand, each failure lowers them by what it wasted.
_FIRST_ALLOWANCE: Final = 200_000
_LEAST_ALLOWANCE: Final = 100
# A problem that has taken this many steps starts to remember the pairs that it has met.
_SHORT: Final = 500
# A term whose type is postponed may be ill-typed and reduce for ever, so steps are then limited.
_STEPS_IN_DOUBT: Final = 30_000_000


@final
class Problem:
    """`context` ⊢ `left` = `right`. If `below`, they are types, and left ≤ right is enough."""

    __slots__ = ("below", "context", "left", "right")

    def __init__(self, context: Context, left: Term, right: Term, below: bool = False) -> None:
        self.context = context
        self.left = left
        self.right = right
        self.below = below


@final
class Postponed:
    """A part of `demand`, to be tried again when one of the holes that it `awaits` is solved."""

    def __init__(self, problem: Problem, demand: Demand, awaits: list[Hole]) -> None:
        self.problem = problem
        self.demand = demand
        self.awaits = awaits


@final
class Unifier:
    """Unifies for one command. `ages` orders the definitions: a later one is unfolded first."""

    def __init__(self, holes: Holes, levels: Levels, ages: dict[Const, int]) -> None:
        self.holes = holes
        self.levels = levels
        self.ages = ages
        self.retyper = Retyper(levels)
        self.budget = holes.empty.budget
        self.limit = self.budget.limit
        self.is_cumulative = CUMULATIVITY in holes.empty.switches
        self.postponed: list[Postponed] = []
        self.doubt: Demand | None = None  # the postponed demand that has limited the steps
        self.is_guessing = False
        self.allowance = _FIRST_ALLOWANCE
        self.next_ground_test = 0

    def require(self, demand: Demand, exactly: bool = False) -> None:
        """Makes the type found fit the type expected. Raises `NoUnifier`."""
        below = self.is_cumulative and not exactly
        self._start(Problem(demand.context, demand.found, demand.expected, below), demand)
        while self.postponed and self._retry(False):
            pass

    def conclude(self) -> None:
        """Solves what can be solved of the postponed problems."""
        is_assumed = False
        try:
            while self.postponed:
                if not self._retry(True):
                    if not (self._assume_independence(True) or self._assume_independence(False)):
                        return
                    is_assumed = True
        except NoUnifier as error:
            error.is_assumed = is_assumed
            raise

    def _start(self, problem: Problem, demand: Demand, is_retry: bool = False) -> None:
        self.allowance, self.next_ground_test = _FIRST_ALLOWANCE, 0
        observer, waiting = self.holes.observer, len(self.postponed)
        if observer is not None:
            observer.unify(problem.context, problem.left, problem.right, problem.below)
        try:
            self._unify([problem], demand)
        except Clash as clash:
            error = NoUnifier(demand.fault(), demand.expected)
            error.obstacle = clash.obstacle
            raise error from None
        if observer is not None:
            observer.unified(len(self.postponed) > waiting, is_retry)
        if self.postponed and self.doubt is None:
            self.doubt = demand
            self.budget.limit = min(self.limit, self.budget.steps + _STEPS_IN_DOUBT)

    def _retry(self, everything: bool) -> bool:
        """Tries postponed problems again, and returns whether that solved a hole."""
        length = len(self.holes.trail)
        for entry in [p for p in self.postponed if everything or _is_woken(p)]:
            self.postponed.remove(entry)
            self._start(entry.problem, entry.demand, True)
        if not self.postponed:
            self.doubt, self.budget.limit = None, self.limit
        return self.holes.has_solved(length)

    def _assume_independence(self, only_repeats: bool) -> bool:
        """The last resort: a hole does not use the variables that keep it from being a pattern.

        So ?P[n · id] n = Q n gives ?P := Q, and ?B[a · id] = nat gives ?B := nat. Nothing is
        assumed about arguments, as in ?F a = nat. Returns whether there was such a hole.
        """
        for entry in self.postponed:
            context = entry.problem.context
            for side in (entry.problem.left, entry.problem.right):
                form = force(context, side, False)
                hole, arguments = form.head, listed(form.args)
                if isinstance(hole, Hole):
                    inverse = invert(context, hole.context, form.subst, arguments)
                    useless = {place - len(arguments) for place in inverse.obstacles}
                    applies = (
                        useless and min(useless) >= 0 and (inverse.is_pattern or not only_repeats)
                    )
                    if applies and prune(self.holes, hole, useless):
                        return True
        return False

    def _unify(self, todo: list[Problem], demand: Demand) -> None:
        """Solves the problems, the last one first. Raises `Clash`."""
        self.budget.descend()
        long = self.budget.steps + _SHORT
        met: set[tuple[object, object, bool]] = set()
        previous: Problem | None = None  # one that comes straight back is not yet dealt with
        while todo:
            problem = todo.pop()
            a, b = self._closure(problem.left), self._closure(problem.right)
            if identical(a, b):
                continue
            if self.budget.steps > long and problem is not previous:
                key = identity(a), identity(b), problem.below
                if key in met:
                    continue
                met.add(key)
            todo += reversed(self._simplify(problem, demand))
            previous = problem
        self.budget.ascend()

    def _simplify(self, problem: Problem, demand: Demand) -> list[Problem]:
        """The problems, from left to right, that `problem` comes down to."""
        context = problem.context
        u, v = force(context, problem.left, False), force(context, problem.right, False)

        # Type i = Type j
        if is_universe(u.head) and is_universe(v.head):
            if not self.levels.relate(u.head, v.head, problem.below, demand):
                raise Clash()
            return []

        if _is_flexible(u) or _is_flexible(v):
            return self._flexible(problem, u, v, demand)

        if _computes(context, u) or _computes(context, v):
            if self._is_ground_and_holds(problem):
                return []
            if same_head(u, v) and self._guess(_pairs(context, u, v, False), demand):
                return []
            unfolded = self._unfold(problem, u, v)
            if unfolded is not None:
                return [unfolded]
            awaits = [h for h in (blocker(context, u), blocker(context, v)) if h is not None]
            if awaits:
                return self._postpone(problem, demand, awaits)

        # Both sides are rigid.
        if same_head(u, v):
            return _pairs(context, u, v, problem.below)
        uses = eta(problem.left, problem.right, u, v, context.switches)
        if uses is None:
            raise Clash()
        inner, rights = context.under(u, v), listed(uses[1])
        return [Problem(inner, left, rights[i]) for i, left in enumerate(listed(uses[0]))]

    def _flexible(self, problem: Problem, u: Whnf, v: Whnf, demand: Demand) -> list[Problem]:
        context = problem.context
        awaits = [head for head in (u.head, v.head) if isinstance(head, Hole)]
        if any(hole.kind == UNKNOWN for hole in awaits):
            return []
        if u.head is v.head:
            return self._same_hole(problem, u, v, demand)

        # ?A ≤ Type j says only that ?A is a universe, and so does Type i ≤ ?A.
        left, right, rest = problem.left, problem.right, []
        if problem.below and (is_universe(u.head) or is_universe(v.head)):
            left = right = self.holes.fresh_universe(awaits[0].origin)
            rest = [problem]

        # Of two holes, the one that sees more variables is solved first, as that needs no pruning.
        sides = [(u, right), (v, left)] if _reach(u) >= _reach(v) else [(v, left), (u, right)]
        sides = [side for side in sides if _is_flexible(side[0])]
        if len(sides) == 2:
            saved = self._save()
            try:
                if self._solve(context, *sides.pop(0), demand):
                    return rest
            except Clash:
                self._restore(saved)
        if self._solve(context, *sides[0], demand):
            return rest
        return self._postpone(problem, demand, awaits)

    def _solve(self, context: Context, flexible: Whnf, term: Term, demand: Demand) -> bool:
        """Solves `flexible` = `term`, unless it is too soon to. Raises `Clash` if nothing will."""
        hole, arguments = flexible.head, listed(flexible.args)
        assert isinstance(hole, Hole)
        if hole.solution is not None:  # it was pruned on the way here
            return False
        inverse = invert(context, hole.context, flexible.subst, arguments)
        if not inverse.is_pattern:
            return False
        room = self.budget.room
        try:
            solution, mentions = solution_for(
                self.holes, context, hole, inverse, len(arguments), term
            )
            if hole.solution is not None:
                return False
            type = self.retyper.type_of(hole.context, solution)
        except TooSoon:
            self.budget.room = room
            return False
        except Escape as escape:
            self.budget.room = room
            if not escape.certain:
                return False
            if escape.index is None:
                raise Clash(Obstacle("occurs", hole, context, term, hole)) from None
            raise Clash(Obstacle("scope", hole, context, term, Var(escape.index))) from None

        length = len(self.holes.trail)
        self.holes.assign(hole, solution, mentions)
        try:
            self._unify([Problem(hole.context, type, hole.type, self.is_cumulative)], demand)
        except Clash:
            self.holes.undo(length)
            raise Clash(Obstacle("type", hole, hole.context, solution, type)) from None
        return True

    def _same_hole(self, problem: Problem, u: Whnf, v: Whnf, demand: Demand) -> list[Problem]:
        """?m[σ] = ?m[τ]: ?m cannot use a variable for which σ and τ give different ones."""
        context, hole = problem.context, u.head
        assert isinstance(hole, Hole)
        if same_head(u, v):
            size = hole.context.size
            pairs = [
                Problem(context, close(u.subst, Var(k)), close(v.subst, Var(k)))
                for k in range(size)
            ]
            pairs += _pairs(context, u, v, False)
            if all(self._is_same(pair, demand) for pair in pairs):
                return []
            if all(
                invert(context, hole.context, w.subst, listed(w.args)).is_pattern for w in (u, v)
            ):
                different = {k for k in range(size) if not self._is_same(pairs[k], demand)}
                if prune(self.holes, hole, different) if different else lower(self.holes, hole):
                    return [problem]
        return self._postpone(problem, demand, [hole])

    def _is_same(self, problem: Problem, demand: Demand) -> bool:
        """Whether `problem` holds already, with no hole solved for it."""
        saved, length = self._save(), len(self.holes.trail)
        holds = self._guess([problem], demand) and not self.holes.has_solved(length)
        if not holds:
            self._restore(saved)
        return holds

    def _unfold(self, problem: Problem, u: Whnf, v: Whnf) -> Problem | None:
        """`problem` after a step on the side with the later head, or on both if they are level."""
        context = problem.context
        left, right = step(context, u), step(context, v)
        if left is None and right is None:
            return None
        if left is not None and right is not None and self._age(u) != self._age(v):
            left, right = (left, None) if self._age(u) > self._age(v) else (None, right)
        return Problem(context, left or problem.left, right or problem.right, problem.below)

    def _age(self, form: Whnf) -> int:
        head = form.head
        is_definition = isinstance(head, Const) and head.definition is not None
        return (
            self.ages.get(head, 0) if isinstance(head, Const) and is_definition else len(self.ages)
        )

    def _is_ground_and_holds(self, problem: Problem) -> bool:
        """Leaves a problem with no unsolved holes to the kernel, which is better at computing."""
        context, budget, start = problem.context, self.budget, self.budget.steps
        if start < self.next_ground_test:
            return False
        expander = Expander(self.holes)
        try:
            left = expander.expand(context.expand(problem.left))
            right = expander.expand(context.expand(problem.right))
        except Unsolved:
            # Looking for holes at every step would be quadratic.
            self.next_ground_test = budget.steps + 2 * (budget.steps - start)
            return False
        if not (fits if problem.below else equal)(left, right, budget, context.switches):
            raise Clash()
        return True

    def _guess(self, problems: list[Problem], demand: Demand) -> bool:
        """Solves `problems` in full within the allowance, or else changes nothing."""
        budget, saved = self.budget, self._save()
        limit, start, was_guessing = budget.limit, budget.steps, self.is_guessing
        budget.limit, self.is_guessing = min(limit, start + self.allowance), True
        try:
            problems.reverse()
            self._unify(problems, demand)
            return True
        except (Clash, OutOfSteps):
            self._restore(saved)
            self.allowance = max(_LEAST_ALLOWANCE, self.allowance - (budget.steps - start))
            return False
        finally:
            budget.limit, self.is_guessing = limit, was_guessing

    def _postpone(self, problem: Problem, demand: Demand, awaits: list[Hole]) -> list[Problem]:
        if any(hole.solution is not None for hole in awaits):
            return [problem]  # pruning has changed it, so it gets another look
        if self.is_guessing:
            raise Clash()
        self.postponed.append(Postponed(problem, demand, awaits))
        return []

    def _save(self) -> tuple[int, int, int, int]:
        return len(self.holes.trail), len(self.levels.bounds), len(self.postponed), self.budget.room

    def _restore(self, saved: tuple[int, int, int, int]) -> None:
        trail, bounds, postponed, self.budget.room = saved
        self.holes.undo(trail)
        self.retyper.known.clear()
        del self.levels.bounds[bounds:]
        del self.postponed[postponed:]

    def _closure(self, term: Term) -> Term:
        """`term`, and if it is a hole, in the one form ?m[σ] that `identical` can recognize."""
        form = unwind(term, self.budget)
        return (
            Subst(form.subst, form.head)
            if isinstance(form.head, Hole) and form.args is None
            else term
        )


def _pairs(context: Context, u: Whnf, v: Whnf, below: bool) -> list[Problem]:
    """The problems for the parts of two forms that have the same head."""
    lefts, rights = listed(parts(u)), listed(parts(v))
    binder = u.head
    if isinstance(binder, Abstraction):
        inner = context.bind(binder.name, lefts[0])
        bodies = Problem(inner, lefts[1], rights[1], below and isinstance(binder, Pi))
        return [Problem(context, lefts[0], rights[0]), bodies]
    return [Problem(context, left, rights[i]) for i, left in enumerate(lefts)]


def _is_flexible(form: Whnf) -> bool:
    return isinstance(form.head, Hole) and form.head.kind in (TERM, UNKNOWN)


def _reach(form: Whnf) -> int:
    return form.head.free + len(listed(form.args))


def _computes(context: Context, form: Whnf) -> bool:
    head = form.head
    return is_let(context, head.index) if isinstance(head, Var) else is_defined(head)


def _is_woken(entry: Postponed) -> bool:
    return any(hole.solution is not None for hole in entry.awaits)
