"""Holes, their solutions, and reduction that looks through them.

The kernel's machine knows nothing of solutions: it stops at a hole as it does at a variable. So no
value that it keeps depends on one, and a solution can be taken back.
"""

from __future__ import annotations

from typing import Final, final

from tt.dependent.elab.observer import Observer
from tt.kernel.context import Context
from tt.kernel.machine import iota, subject_of, whnf
from tt.kernel.normalize import unwind
from tt.kernel.substitution import close
from tt.kernel.terms import App, Const, Term, Universe, Var, Whnf

# The kinds of hole.
TERM: Final = 0
UNIVERSE: Final = 1  # stands for some `Type k`
UNKNOWN: Final = 2  # stands for a name whose declaration failed: it fits anything, unsolved


@final
class Site:
    """A place in a desugared term: child number `child` of `parent`, or with no parent the root."""

    __slots__ = ("child", "parent")

    def __init__(self, parent: Term | None, child: int) -> None:
        self.parent = parent
        self.child = child


@final
class Origin:
    """Why a hole was made: `term` is a `Blank`, or a head with the implicit argument `name`."""

    __slots__ = ("name", "site", "term")

    def __init__(self, site: Site, term: Term, name: str) -> None:
        self.site = site
        self.term = term
        self.name = name


@final
class Hole(Term):
    """?m, where `context` ⊢ ?m : `type`. Anywhere else it stands as a closure ?m[σ].

    `mentions` are the holes in `solution`, so a solution with none is ground.
    """

    __slots__ = ("context", "kind", "mentions", "origin", "solution", "type")

    def __init__(self, context: Context, type: Term, origin: Origin, kind: int) -> None:
        self.free = context.size
        self.context = context
        self.type = type
        self.origin = origin
        self.kind = kind
        self.solution: Term | None = None
        self.mentions: list[Hole] = []


@final
class Holes:
    """The holes of one command, and a trail of the changes to them, by which to go back."""

    def __init__(self, empty: Context) -> None:
        self.empty = empty
        self.universes: list[Hole] = []
        self.trail: list[tuple[Hole, Term | None, list[Hole]]] = []
        self.observer: Observer | None = None

    def fresh_universe(self, origin: Origin) -> Hole:
        """A new hole for a `Type k`. Its own type is for `Levels` to say."""
        self.universes.append(Hole(self.empty, Universe(0), origin, UNIVERSE))
        return self.universes[-1]

    def fresh_type(self, context: Context, origin: Origin) -> Hole:
        """A new hole for a type, in a universe that is yet to be found."""
        return Hole(context, self.fresh_universe(origin), origin, TERM)

    def assign(self, hole: Hole, solution: Term, mentions: list[Hole]) -> None:
        """?m := solution."""
        self.trail.append((hole, hole.solution, hole.mentions))
        hole.solution, hole.mentions = solution, mentions

    def has_solved(self, length: int) -> bool:
        """Whether an unsolved hole was solved since the trail had this length."""
        return any(before is None for _, before, _ in self.trail[length:])

    def undo(self, length: int) -> None:
        """Takes back what was assigned since the trail had this length."""
        while len(self.trail) > length:
            hole, solution, mentions = self.trail.pop()
            hole.solution, hole.mentions = solution, mentions


def force(context: Context, term: Term, unfold: bool = True) -> Whnf:
    """The whnf of `term`, with solved holes replaced; and if `unfold`, `let` variables too."""
    form = whnf(term, context.budget, unfold)
    while True:
        head = form.head
        reduct: Term | None = None
        if isinstance(head, Hole) and head.solution is not None:
            reduct = _applied(close(form.subst, head.solution), form)
        elif unfold:
            reduct = step(context, form)
        if reduct is None:
            return form
        form = whnf(reduct, context.budget, unfold)


def step(context: Context, form: Whnf) -> Term | None:
    """`form` after one unfolding of a name or of a `let` variable, or one ι, if there is one."""
    head = form.head
    if isinstance(head, Var):
        return _applied(context.expand(head), form) if is_let(context, head.index) else None
    if not isinstance(head, Const):
        return None
    if head.definition is not None:
        return _applied(head.definition, form)
    subject = subject_of(head, form.args)
    if subject is None:
        return None
    context.budget.descend()
    inner = force(context, subject)
    context.budget.ascend()
    reduct = iota(head, form.args, inner.head, inner.args)
    return None if reduct is None else as_term(reduct)


def blocker(context: Context, form: Whnf) -> Hole | None:
    """The unsolved hole that keeps `form`, which takes no `step`, from being rigid."""
    head = form.head
    while isinstance(head, Const) and (subject := subject_of(head, form.args)) is not None:
        form = force(context, subject)
        head = form.head
    return head if isinstance(head, Hole) and head.kind != UNIVERSE else None


def uncover(context: Context, term: Term) -> Whnf:
    """The head and arguments of `term` as it stands, but for solved holes."""
    form = unwind(term, context.budget)
    while isinstance(head := form.head, Hole) and head.solution is not None:
        form = unwind(_applied(close(form.subst, head.solution), form), context.budget)
    return form


def is_open(hole: Hole) -> bool:
    """Whether nothing is known of `hole`, except perhaps that it is the same as another."""
    return isinstance(force(hole.context, hole, False).head, Hole)


def is_let(context: Context, index: int) -> bool:
    """Whether a variable of `context` has a value."""
    value = context.expand(Var(index))
    return not (isinstance(value, Var) and value.index == index)


def is_universe(head: Term) -> bool:
    """Whether `head` is `Type k`, for a k that may not be known yet."""
    return isinstance(head, Universe) or (isinstance(head, Hole) and head.kind == UNIVERSE)


def as_term(form: Whnf) -> Term:
    """`head[subst] args`."""
    return _applied(close(form.subst, form.head), form)


def _applied(function: Term, form: Whnf) -> Term:
    args = form.args
    while args is not None:
        function, args = App(function, args.first), args.rest
    return function
