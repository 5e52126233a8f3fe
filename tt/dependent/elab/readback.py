"""Carries out the substitutions in a term, and keeps what was shared in it shared.

The type of `id id ... id` doubles with each `id`, unless the solutions of its holes stay one object
each. Such an object e is written e[↑ⁿ] wherever it occurs, and the kernel checks it once.
"""

from collections.abc import Callable

from tt.dependent.elab.errors import Unsolved
from tt.dependent.elab.holes import Hole, Holes, as_term, force, uncover
from tt.kernel.eliminator import at_level
from tt.kernel.equality import identity
from tt.kernel.substitution import close, compose, lift, lookup, shift
from tt.kernel.terms import (
    ID,
    Abstraction,
    App,
    Const,
    Dot,
    Lambda,
    Let,
    Pi,
    Shift,
    Subst,
    Substitution,
    Term,
    Universe,
    Var,
)


class Readback:
    """The walk that `Expander` and `pattern.Renamer` share. They differ at variables and holes.

    `depth` counts the binders that the walk has gone under.
    """

    def __init__(self, holes: Holes) -> None:
        self.holes = holes
        self.budget = holes.empty.budget
        self.renames = False  # whether `variable` can change a variable
        self.seen: dict[object, Term] = {}

    def read(self, term: Term, s: Substitution, depth: int) -> Term:
        """term[s], with no closures but those of holes and of shared terms."""
        self.budget.descend()
        result = self.node(term, s if term.free else ID, depth)
        self.budget.ascend()
        return result

    def variable(self, variable: Var, depth: int) -> Term:
        """What a variable becomes."""
        return variable

    def hole(self, hole: Hole, s: Substitution, depth: int) -> Term:
        """What hole[s] becomes."""
        raise NotImplementedError

    def node(self, term: Term, s: Substitution, depth: int) -> Term:
        """What `read` gives."""
        if isinstance(term, Var):
            if s is ID:
                return self.variable(term, depth)
            entry, pending = lookup(s, term.index)
            return self.shared(entry, pending, depth)
        if isinstance(term, Const):
            return term if term.rules is None else self._eliminator(term)
        if isinstance(term, App):
            # A `fun` that was put in for a head is applied. One that the user wrote there is not.
            head = self._inferred_head(term, s)
            if isinstance(head, Lambda):
                return self.read(as_term(force(self.holes.empty, Subst(s, term), False)), ID, depth)
            return self.call(term, s, depth, head if isinstance(head, Hole) else None)
        if isinstance(term, Abstraction):
            domain, body = (
                self.read(term.domain, s, depth),
                self.read(term.body, lift(s), depth + 1),
            )
            if isinstance(term, Pi):
                return Pi(term.name, domain, body, term.implicit)
            return Lambda(term.name, domain, body, term.implicit)
        if isinstance(term, Let):
            type, value = self.read(term.type, s, depth), self.read(term.value, s, depth)
            return Let(term.name, type, value, self.read(term.body, lift(s), depth + 1))
        if isinstance(term, Subst):
            walk = self.shared if isinstance(term.subst, Shift) else self.read
            return walk(term.term, compose(s, term.subst), depth)
        return self.hole(term, s, depth) if isinstance(term, Hole) else term

    def call(self, term: App, s: Substitution, depth: int, flexible: Hole | None) -> Term:
        """What an application becomes. `flexible` is its head, if that is an unsolved hole."""
        head, arguments = spine(term)
        result = self.read(head, s, depth)
        for argument in arguments:
            result = App(result, self.read(argument, s, depth))
        return result

    def shared(self, term: Term, s: Substitution, depth: int) -> Term:
        """term[s], read only once however often it is met, and under whatever shift."""
        if isinstance(term, (Var, Const, Universe, Hole)):
            return self.read(term, s, depth)
        s, count = _without_shift(s if term.free else ID, depth if self.renames else None)
        key = identity(Subst(s, term)), depth - count if self.renames and term.free else 0
        result = self.seen.get(key)
        if result is None:
            result = self.seen[key] = self.read(term, s, depth - count)
        return sharing(result, count)

    def _inferred_head(self, call: App, s: Substitution) -> Term | None:
        head: Term = call
        while isinstance(head, App):
            head = head.function
        if isinstance(head, (Const, Lambda)) or (isinstance(head, Var) and isinstance(s, Shift)):
            return None
        form = uncover(self.holes.empty, close(s, head))
        return None if isinstance(form.head, Lambda) and form.args is not None else form.head

    def _eliminator(self, eliminator: Const) -> Term:
        """The kernel's own constant, once the universe of the motive is known."""
        type = eliminator.type
        assert eliminator.rules is not None
        if not isinstance(type, Subst):  # its type does not mention the universe
            return eliminator.rules.levels[0]
        universe = self.read(lookup(type.subst, 0)[0], ID, 0)
        if isinstance(universe, Universe):
            return at_level(eliminator.name, eliminator.rules, universe.level)
        return eliminator


class Expander(Readback):
    """Replaces every hole by its solution, or else by what `unsolved` gives for it."""

    def __init__(self, holes: Holes, unsolved: Callable[[Hole], Term] | None = None) -> None:
        super().__init__(holes)
        self.unsolved = unsolved
        # If this is set, it is asked instead, and also told the closure's entries and depth.
        self.closure: Callable[[Hole, list[Term], int], Term] | None = None

    def expand(self, term: Term) -> Term:
        """`term`, ground. Raises `Unsolved` if there is nothing to put for some hole."""
        room = self.budget.room
        try:
            return self.read(term, ID, 0)
        finally:
            self.budget.room = room

    def hole(self, hole: Hole, s: Substitution, depth: int) -> Term:
        solution = hole.solution
        if solution is None:
            if self.unsolved is None:
                raise Unsolved(hole)
            if self.closure is None:
                return self.unsolved(hole)
            entries = [self.read(Var(k), s, depth) for k in range(hole.context.size)]
            return self.closure(hole, entries, depth)
        if hole.mentions:
            if self.unsolved is not None:
                return self.shared(solution, s, depth)
            solution = self.read(solution, ID, 0)
            self.holes.assign(hole, solution, [])
        return (
            sharing(solution, s.count) if isinstance(s, Shift) else self.shared(solution, s, depth)
        )


def sharing(term: Term, count: int) -> Term:
    """term[↑ⁿ], as a closure even if n is 0, unless `term` is too small to be worth sharing."""
    if isinstance(term, Subst) and isinstance(term.subst, Shift):
        return sharing(term.term, term.subst.count + count)
    if isinstance(term, (App, Abstraction, Let)):
        return Subst(Shift(count) if count and term.free else ID, term)
    return shift(term, count)


def spine(term: Term) -> tuple[Term, list[Term]]:
    """The head of `term` and its arguments, in order."""
    arguments = []
    while isinstance(term, App):
        arguments.append(term.argument)
        term = term.function
    arguments.reverse()
    return term, arguments


def _without_shift(s: Substitution, most: int | None) -> tuple[Substitution, int]:
    """A τ and the largest n, up to `most`, for which s is plainly ↑ⁿ ∘ τ."""
    pending = s.shift if isinstance(s, Dot) else s.count if isinstance(s, Shift) else 0
    count = pending if most is None else min(pending, most)
    if isinstance(s, Dot):
        return Dot(s.term, s.rest, pending - count) if count else s, count
    return Shift(pending - count) if pending > count else ID, count
