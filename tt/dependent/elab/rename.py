"""Applies σ⁻¹ to t, to solve ?m[σ] = t, with the occurs check, the scope check and pruning."""

from __future__ import annotations

from typing import final

from typing_extensions import override

from tt.dependent.elab.inverse import MISSING, Inverse, invert, variable_in
from tt.dependent.elab.metas import TERM, Meta, Metas
from tt.dependent.elab.readback import Readback, sharing
from tt.dependent.elab.reduce import as_term, blocker, force, is_let
from tt.kernel.constants import Const
from tt.kernel.context import Context
from tt.kernel.identity import identity
from tt.kernel.machine import is_defined
from tt.kernel.substitution import close, lift, then_shift
from tt.kernel.terms import (
    ID,
    App,
    Dot,
    Lambda,
    Let,
    Pi,
    Shift,
    Subst,
    Substitution,
    Term,
    Var,
    Whnf,
    listed,
    unapplied,
)


class Escape(Exception):
    """The term uses the variable `index`, or if there is no index, the target metavariable.

    It is not `certain` if reducing the term, or solving another metavariable, might drop that use.
    Only a certain one is reported, so for any other the index does not matter.
    """

    def __init__(self, index: int | None, certain: bool) -> None:
        super().__init__()
        self.index = index
        self.certain = certain


@final
class Renamer(Readback):
    """Reads back a term of `context` through `inverse`, making sure that `target` is not in it.

    A position is rigid if no reduction and no solution can remove it. Only there is the use of a
    variable certain, and only there may a metavariable be pruned: in `0 * ?m`, `?m` may use any
    variable, since the product drops it. A renamer that `is_eager` prunes there all the same. One
    that `unfolds` reduces a call if that cannot be read as it stands.
    """

    def __init__(
        self, metas: Metas, context: Context, inverse: Inverse, target: Meta | None
    ) -> None:
        super().__init__(metas)
        self.context = context
        self.inverse = inverse
        self.target = target
        self.renames = bool(inverse.start or inverse.offset or inverse.table)
        self.is_eager = False
        self.unfolds = False
        self.is_rigid = True  # whether the position that is being read is rigid
        self.mentions: list[Meta] = []
        self.cleared: set[Meta] = set()  # solved metavariables that do not lead to the target
        self.unreadable: set[tuple[object, int]] = set()  # calls that escape as they stand

    @override
    def node(self, term: Term, s: Substitution, depth: int) -> Term:
        if not (self.is_rigid or self.unfolds or self.unreadable) or self.is_eager:
            return super().node(term, s, depth)
        if not self._may_reduce(term, s, depth):
            return super().node(term, s, depth)
        state = self.is_rigid, self.unfolds
        self.is_rigid = self.unfolds = False
        try:
            if self.unreadable and (identity(Subst(s, term)), depth) in self.unreadable:
                raise Escape(None, False)
            return super().node(term, s, depth)
        except Escape:
            self.unreadable.add((identity(Subst(s, term)), depth))
            if not state[1]:
                raise
        finally:
            self.is_rigid, self.unfolds = state
        return self._reduced(force(self.metas.empty, close(s, term)), depth)

    def _may_reduce(self, term: Term, s: Substitution, depth: int) -> bool:
        if not isinstance(term, App):
            return isinstance(term, Let)
        head = self.head_of(term, s)
        if isinstance(head, Var):
            return head.index >= depth and is_let(self.context, head.index - depth)
        return isinstance(head, (Lambda, Let)) or is_defined(head)

    def _reduced(self, form: Whnf, depth: int) -> Term:
        """What a whnf becomes. Its arguments are closures, and may be met many times."""
        head = form.head
        if not isinstance(head, (Const, Var)):
            return self.read(as_term(form), ID, depth)
        was_rigid = self.is_rigid
        self.is_rigid = was_rigid and blocker(self.metas.empty, form) is None
        result = self.read(head, ID, depth)
        for argument in listed(form.args):
            result = App(result, self.shared(argument, ID, depth))
        self.is_rigid = was_rigid
        return result

    @override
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
        raise Escape(index, self.is_rigid and image == MISSING)

    @override
    def meta(self, meta: Meta, s: Substitution, depth: int) -> Term:
        if meta is self.target:
            raise Escape(None, self.is_rigid)
        solution, count = meta.solution, self._shift_after_renaming(meta, s, depth)
        if solution is not None:
            if count is None or self._leads_to_target(meta):
                return self.shared(solution, s, depth)
            if not meta.mentions:
                return sharing(solution, count)
        elif count is None:
            return self._unsolved(meta, s, depth)
        self.mentions.append(meta)
        return sharing(meta, count)

    @override
    def call(self, term: App, s: Substitution, depth: int, head: Term) -> Term:
        if not isinstance(head, Meta):
            return super().call(term, s, depth, head)
        function, arguments = unapplied(term)
        given = [close(s, argument) for argument in arguments]
        may_prune = head is not self.target and self._may_prune(given, depth)
        if may_prune and any(self._escapes(a, depth) for a in given) and lower(self.metas, head):
            return self.read(term, s, depth)
        if may_prune or head is self.target:
            result = self.read(function, s, depth)
        else:
            result = self._flexibly(close(s, function), depth)
        for argument in given:
            result = App(result, self._flexibly(argument, depth))
        return result

    def _unsolved(self, meta: Meta, s: Substitution, depth: int) -> Term:
        """meta[s], after pruning the variables for which s gives one that is out of scope."""
        entries = [close(s, Var(k)) for k in range(meta.context.size)]
        useless = {k for k, entry in enumerate(entries) if self._escapes(entry, depth)}
        # A `let` variable can always be pruned, because its value can replace it.
        lets = {k for k in range(len(entries)) if is_let(meta.context, k)}
        if useless - lets and not self._may_prune(
            [e for k, e in enumerate(entries) if k not in lets], depth
        ):
            useless = set()
        useless |= lets
        if useless and self.is_rigid and prune(self.metas, meta, useless):
            return self.read(meta, s, depth)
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
        self.mentions.append(meta)
        return close(renamed, meta)

    def _may_prune(self, given: list[Term], depth: int) -> bool:
        """Whether it is safe to prune a metavariable that is applied to the terms `given`.

        They must all be variables. In `?f x true`, ?f might use x only when it is given `false`.
        """
        indices = (variable_in(self.metas.empty, term) for term in given)
        return self.is_rigid and (
            self.is_eager
            or all(
                i is not None and (i < depth or not is_let(self.context, i - depth))
                for i in indices
            )
        )

    def _flexibly(self, term: Term, depth: int) -> Term:
        """Reads what a metavariable is given. Its solution may ignore that."""
        was_rigid, self.is_rigid = self.is_rigid, False
        result = self.read(term, ID, depth)
        self.is_rigid = was_rigid
        return result

    def _escapes(self, term: Term, depth: int) -> bool:
        """Whether `term` is a variable that the solution cannot mention."""
        index = variable_in(self.metas.empty, term)
        if index is None or index < depth or is_let(self.context, index - depth):
            return False
        return self.inverse.image(index - depth) == MISSING

    def _shift_after_renaming(self, meta: Meta, s: Substitution, depth: int) -> int | None:
        """The n for which meta[s] becomes meta[↑ⁿ], if that can be seen at once."""
        if not isinstance(s, Shift):
            return None
        if not (self.renames and meta.free):
            return s.count
        inverse, first = self.inverse, s.count - depth
        if first >= inverse.start and all(index < first for index in inverse.table):
            return s.count + inverse.offset
        return None

    def _leads_to_target(self, meta: Meta) -> bool:
        todo, seen = [meta], set[Meta]()
        while todo:
            self.budget.tick()
            meta = todo.pop()
            if meta is self.target:
                return True
            if meta not in seen and meta not in self.cleared:
                seen.add(meta)
                todo += meta.mentions
        self.cleared |= seen
        return False


def prune(metas: Metas, meta: Meta, useless: set[int]) -> bool:
    """Solves `meta` by a new one that lacks the `useless` variables, and returns whether it could.

    A variable whose type needs one of those goes too.
    """
    if meta.kind != TERM:
        return False
    count = max(useless) + 1
    smaller = meta.context.without(count)
    weakening: Substitution = ID  # from `smaller` to the part of the old context that is done
    for index, entry in zip(range(count - 1, -1, -1), meta.context.entries()[-count:], strict=True):
        type = value = None
        if index not in useless:
            type = strengthened(metas, entry.outer, smaller, weakening, entry.type)
            if entry.value is not None:
                value = strengthened(metas, entry.outer, smaller, weakening, entry.value)
        if type is None or (value is None and entry.value is not None):
            weakening = then_shift(weakening, 1)
        else:
            smaller, weakening = smaller.bind(entry.name, type, value), lift(weakening)
    type = strengthened(metas, meta.context, smaller, weakening, meta.type)
    if type is None:
        return False
    pruned = Meta(smaller, type, meta.origin)
    metas.assign(meta, close(weakening, pruned), [pruned])
    return True


def lower(metas: Metas, meta: Meta) -> bool:
    """?f := fun x => ?m, so that the argument of ?f becomes a variable that can be pruned."""
    form = force(meta.context, meta.type)
    product = form.head
    if meta.kind != TERM or not isinstance(product, Pi):
        return False
    renamer = Renamer(metas, meta.context, Inverse(0, 0), None)
    domain = renamer.read(product.domain, form.subst, 0)
    inner = meta.context.bind(product.name, domain)
    body = Meta(inner, close(lift(form.subst), product.body), meta.origin)
    metas.assign(meta, Lambda(product.name, domain, body), [*renamer.mentions, body])
    return True


def strengthened(
    metas: Metas,
    context: Context,
    smaller: Context,
    weakening: Substitution,
    term: Term,
    prunes: bool = True,
) -> Term | None:
    """The term of `smaller` that `weakening` takes to `term`, if there is one.

    If it `prunes`, the metavariables in `term` are made to do without the variables that go.
    """
    renamer = Renamer(metas, context, invert(context, smaller, weakening, []), None)
    renamer.is_rigid, renamer.is_eager = prunes, True
    try:
        return renamer.read(term, ID, 0)
    except Escape:
        return None
