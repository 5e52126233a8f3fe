"""Solves ?m[σ] x y = t, where σ and the arguments are variables, by inverting them.

The solution is `fun x y => t[σ⁻¹]`. It exists if ?m is not in t (the occurs check), and if t uses
only variables that σ⁻¹ knows (the scope check). Another hole in t that could use more is pruned.
"""

from __future__ import annotations

from typing import Final, final

from tt.dependent.elab.holes import TERM, Hole, Holes, as_term, blocker, force, is_let, uncover
from tt.dependent.elab.readback import Readback, sharing, spine
from tt.kernel.context import Context
from tt.kernel.substitution import close, lift, then_shift
from tt.kernel.terms import ID, App, Dot, Lambda, Pi, Shift, Subst, Substitution, Term, Var

_MISSING: Final = -1
_TWICE: Final = -2
_NEVER: Final = 1 << 40


class Escape(Exception):
    """The term uses the variable `index`, or if there is none, the hole that is being solved.

    It is not `certain` if solving other holes might yet take that use away.
    """

    def __init__(self, index: int | None, certain: bool) -> None:
        super().__init__()
        self.index = index
        self.certain = certain


@final
class Inverse:
    """σ⁻¹: a `table` for some variables, and i + `offset` for every i from `start` on.

    `obstacles` are the indices at which σ has no variable, or one that it has further in too.
    """

    def __init__(self, start: int, offset: int) -> None:
        self.table: dict[int, int] = {}
        self.start = start
        self.offset = offset
        self.obstacles: list[int] = []
        self.is_pattern = True

    def image(self, index: int) -> int:
        """The variable for which σ gives this one, or else `_MISSING` or `_TWICE`."""
        if index in self.table:
            return self.table[index]
        return index + self.offset if index >= self.start else _MISSING


def invert(context: Context, domain: Context, s: Substitution, arguments: list[Term]) -> Inverse:
    """The inverse of `arguments · s`, where s takes terms in `domain` to terms in `context`."""
    entries = [(argument, False) for argument in reversed(arguments)]
    tail, pending = s, 0
    while domain.size and isinstance(tail, Dot):
        entries.append((close(s, Var(len(entries) - len(arguments))), domain.value is not None))
        pending += tail.shift
        tail, domain = tail.rest, domain.outer
    start = pending + tail.count if domain.size and isinstance(tail, Shift) else _NEVER
    inverse = Inverse(start, len(entries) - start)

    places: dict[int, int] = {}
    for position, (entry, has_value) in enumerate(entries):
        index = _variable(context, entry)
        if has_value:
            # A `let` variable is never needed, as its value can stand for it. So it is no obstacle.
            if index is not None and is_let(context, index) and inverse.image(index) == _MISSING:
                inverse.table[index] = position
            continue
        if index is not None and is_let(context, index):
            index = _variable(context, context.expand(entry))
        if index is None:
            inverse.is_pattern = False
            inverse.obstacles.append(position)
        elif inverse.image(index) == _MISSING:
            inverse.table[index] = places[index] = position
        else:
            inverse.obstacles.append(position if index in places else index + inverse.offset)
            inverse.table[index] = _TWICE
            places.setdefault(index, position)
    return inverse


def solution_for(
    holes: Holes, context: Context, hole: Hole, inverse: Inverse, count: int, term: Term
) -> tuple[Term, list[Hole]]:
    """`fun xs => term[inverse]`, with `count` binders, and the holes in it. Raises `Escape`."""
    room = context.budget.room
    try:
        renamer = Renamer(holes, context, inverse, hole)
        body = renamer.read(term, ID, 0)
    except Escape:
        # What is in the way may go when the term is reduced.
        context.budget.room = room
        renamer = Renamer(holes, context, inverse, hole)
        renamer.normalizes = True
        body = renamer.read(context.expand(term), ID, 0)
    if count == 0:
        return body, renamer.mentions

    # The types of the binders come from the type of the hole.
    types = Renamer(holes, hole.context, Inverse(0, 0), hole)
    binders: list[tuple[Pi, Term]] = []
    inner, type = hole.context, hole.type
    for depth in range(count):
        form = force(inner, type)
        product = form.head
        if not isinstance(product, Pi):
            raise Escape(None, False)
        binders.append((product, types.read(product.domain, form.subst, depth)))
        inner, type = (
            inner.bind(product.name, binders[-1][1]),
            close(lift(form.subst), product.body),
        )
    for product, domain in reversed(binders):
        body = _contracted(holes, inner, body) or Lambda(product.name, domain, body)
        inner = inner.outer
    return body, renamer.mentions + types.mentions


@final
class Renamer(Readback):
    """Reads back a term of `context` through `inverse`, making sure that `target` is not in it."""

    def __init__(
        self, holes: Holes, context: Context, inverse: Inverse, target: Hole | None
    ) -> None:
        super().__init__(holes)
        self.context = context
        self.inverse = inverse
        self.target = target
        self.renames = bool(inverse.start or inverse.offset or inverse.table)
        self.normalizes = False
        self.is_rigid = True  # false inside what a flexible term is given, as it may ignore that
        self.mentions: list[Hole] = []
        self.cleared: set[Hole] = set()  # solved holes that do not lead to the target

    def node(self, term: Term, s: Substitution, depth: int) -> Term:
        if not self.normalizes:
            return super().node(term, s, depth)
        form = force(self.holes.empty, close(s, term))
        term = as_term(form)
        if isinstance(term, App):
            return self.call(term, ID, depth, blocker(self.holes.empty, form))
        return super().node(form.head, form.subst if form.head.free else ID, depth)

    def variable(self, variable: Var, depth: int) -> Term:
        index = variable.index - depth
        if index < 0 or not self.renames:
            return variable
        image = self.inverse.image(index)
        if image >= 0:
            return Var(image + depth)
        if is_let(self.context, index):
            return self.shared(
                self.context.expand(Var(index)), Shift(depth) if depth else ID, depth
            )
        raise Escape(index, self.is_rigid and image == _MISSING)

    def hole(self, hole: Hole, s: Substitution, depth: int) -> Term:
        if hole is self.target:
            raise Escape(None, self.is_rigid)
        solution, count = hole.solution, self._shift_after_renaming(hole, s, depth)
        if solution is not None:
            if count is None or self._leads_to_target(hole):
                return self.shared(solution, s, depth)
            if not hole.mentions:
                return sharing(solution, count)
        elif count is None:
            return self._unsolved(hole, s, depth)
        self.mentions.append(hole)
        return sharing(hole, count)

    def call(self, term: App, s: Substitution, depth: int, flexible: Hole | None) -> Term:
        if flexible is None:
            return super().call(term, s, depth, None)
        head, arguments = spine(term)
        is_hole = uncover(self.holes.empty, close(s, head)).head is flexible
        escapes = any(self._escapes(close(s, argument), depth) for argument in arguments)
        if (
            is_hole
            and escapes
            and self.is_rigid
            and flexible is not self.target
            and lower(self.holes, flexible)
        ):
            return self.read(term, s, depth)
        result = self.read(head, s, depth)
        for argument in arguments:
            result = App(result, self._flexibly(close(s, argument), depth))
        return result

    def _unsolved(self, hole: Hole, s: Substitution, depth: int) -> Term:
        """hole[s], after pruning the variables for which s gives one that is out of scope."""
        entries = [close(s, Var(k)) for k in range(hole.context.size)]
        useless = {k for k, entry in enumerate(entries) if self._escapes(entry, depth)}
        # The value of a `let` may be out of scope in any way, and its variable is never needed.
        useless.update(k for k in range(len(entries)) if is_let(hole.context, k))
        if useless and self.is_rigid and prune(self.holes, hole, useless):
            return self.read(hole, s, depth)
        renamed: Substitution = ID
        for k, entry in enumerate(reversed(entries)):
            entry = self._flexibly(entry, depth)
            # Variables that come in order are a shift.
            if (
                isinstance(entry, Var)
                and isinstance(renamed, Shift)
                and (not k or renamed.count == entry.index + 1)
            ):
                renamed = Shift(entry.index) if entry.index else ID
            else:
                renamed = Dot(entry, renamed)
        self.mentions.append(hole)
        return close(renamed, hole)

    def _flexibly(self, term: Term, depth: int) -> Term:
        was_rigid, self.is_rigid = self.is_rigid, False
        result = self.read(term, ID, depth)
        self.is_rigid = was_rigid
        return result

    def _escapes(self, term: Term, depth: int) -> bool:
        """Whether `term` is a variable that the solution cannot mention."""
        index = _variable(self.holes.empty, term)
        if index is None or index < depth or is_let(self.context, index - depth):
            return False
        return self.inverse.image(index - depth) == _MISSING

    def _shift_after_renaming(self, hole: Hole, s: Substitution, depth: int) -> int | None:
        """The n for which hole[s] becomes hole[↑ⁿ], if that can be seen at once."""
        if not isinstance(s, Shift):
            return None
        if not (self.renames and hole.free):
            return s.count
        inverse, first = self.inverse, s.count - depth
        if first >= inverse.start and all(index < first for index in inverse.table):
            return s.count + inverse.offset
        return None

    def _leads_to_target(self, hole: Hole) -> bool:
        todo, seen = [hole], set[Hole]()
        while todo:
            self.budget.tick()
            hole = todo.pop()
            if hole is self.target:
                return True
            if hole not in seen and hole not in self.cleared:
                seen.add(hole)
                todo += hole.mentions
        self.cleared |= seen
        return False


def prune(holes: Holes, hole: Hole, useless: set[int]) -> bool:
    """Solves `hole` by one that lacks these variables, and those whose types need them."""
    if hole.kind != TERM:
        return False
    count = max(useless) + 1
    smaller = hole.context.without(count)
    weakening: Substitution = ID  # from `smaller` to the part of the old context that is done
    for index, entry in zip(range(count - 1, -1, -1), hole.context.entries()[-count:], strict=True):
        type = value = None
        if index not in useless:
            type = _strengthened(holes, entry.outer, smaller, weakening, entry.type)
            if entry.value is not None:
                value = _strengthened(holes, entry.outer, smaller, weakening, entry.value)
        if type is None or (value is None and entry.value is not None):
            weakening = then_shift(weakening, 1)
        else:
            smaller, weakening = smaller.bind(entry.name, type, value), lift(weakening)
    type = _strengthened(holes, hole.context, smaller, weakening, hole.type)
    if type is None:
        return False
    pruned = Hole(smaller, type, hole.origin, TERM)
    holes.assign(hole, close(weakening, pruned), [pruned])
    return True


def lower(holes: Holes, hole: Hole) -> bool:
    """?f := fun x => ?m, so that the argument of ?f becomes a variable that can be pruned."""
    form = force(hole.context, hole.type)
    product = form.head
    if hole.kind != TERM or not isinstance(product, Pi):
        return False
    renamer = Renamer(holes, hole.context, Inverse(0, 0), None)
    domain = renamer.read(product.domain, form.subst, 0)
    inner = hole.context.bind(product.name, domain)
    body = Hole(inner, close(lift(form.subst), product.body), hole.origin, TERM)
    holes.assign(hole, Lambda(product.name, domain, body), [*renamer.mentions, body])
    return True


def _strengthened(
    holes: Holes,
    context: Context,
    smaller: Context,
    weakening: Substitution,
    term: Term,
    prunes: bool = True,
) -> Term | None:
    """The term of `smaller` that `weakening` takes to `term`, if there is one."""
    renamer = Renamer(holes, context, invert(context, smaller, weakening, []), None)
    renamer.is_rigid = prunes
    room = context.budget.room
    try:
        return renamer.read(term, ID, 0)
    except Escape:
        context.budget.room = room
        return None


def _contracted(holes: Holes, context: Context, body: Term) -> Term | None:
    """f, if `body` is `f x` for the last variable x.

    Both solve ?F x = f x. With no η they differ, and f is the one that a user would have written.
    """
    while isinstance(body, Subst) and body.subst is ID:
        body = body.term
    if not (isinstance(body, App) and isinstance(body.argument, Var) and body.argument.index == 0):
        return None
    return _strengthened(holes, context, context.outer, Shift(1), body.function, False)


def _variable(context: Context, term: Term) -> int | None:
    """The index of `term`, if it is a variable."""
    if isinstance(term, Var):
        return term.index
    form = force(context, term, False)
    return form.head.index if isinstance(form.head, Var) and form.args is None else None
