"""The typing rules once more, in two directions, giving the term that the kernel is to check.

    infer   Γ ⊢ e ⇒ A    the type comes out of the term
    check   Γ ⊢ e ⇐ A    the type is known, and tells a `fun` the types of its binders

Where the kernel tests that two types are equal, these rules unify them.
"""

from typing import final

from tt.dependent.elab.demand import Demand
from tt.dependent.elab.holes import (
    TERM,
    UNKNOWN,
    Hole,
    Holes,
    Origin,
    Site,
    blocker,
    force,
    is_universe,
    uncover,
)
from tt.dependent.elab.levels import Levels
from tt.dependent.elab.unify import Unifier
from tt.dependent.syntax.notation import Marks, Notation, trimmed
from tt.dependent.syntax.sketch import Ascription, Blank, Explicit, ascribed
from tt.kernel.context import Context
from tt.kernel.errors import Fault, NotAFunction, NotAType
from tt.kernel.substitution import close, lift, shift
from tt.kernel.terms import (
    ANONYMOUS,
    ID,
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


@final
class Elaborator:
    """Elaborates the terms of one command. The constants in `failed` stand for failed names."""

    def __init__(
        self, empty: Context, notation: Notation, ages: dict[Const, int], failed: list[Const]
    ) -> None:
        self.notation = notation
        self.failed = failed
        self.holes = Holes(empty)
        self.levels = Levels(self.holes)
        self.unifier = Unifier(self.holes, self.levels, ages)
        self.written: list[Hole] = []  # for each `_` and `?name`
        self.misnamed: list[tuple[Lambda, Pi]] = []  # `fun x` where `{A}` was due
        self.scopes: dict[Term, Context] = {}  # under each binder, for an editor to show
        self.parameters = 0  # in a constructor: how many follow the family, the first variable

    def infer(self, context: Context, term: Term, site: Site) -> tuple[Term, Term]:
        """`term` completed, and its type."""
        context.budget.descend()
        observer = self.holes.observer
        if observer is not None:
            observer.elaborate(context, term, None)
        result = self._infer(context, term, site)
        if observer is not None:
            observer.elaborated(result[1])
        context.budget.ascend()
        return result

    def check(self, context: Context, term: Term, expected: Term, site: Site) -> Term:
        """`term` completed so as to have the type `expected`."""
        context.budget.descend()
        observer = self.holes.observer
        if observer is not None:
            observer.elaborate(context, term, expected)
        result = self._check(context, term, expected, site)
        if observer is not None:
            observer.elaborated(expected)
        context.budget.ascend()
        return result

    def type(self, context: Context, term: Term, site: Site) -> tuple[Term, Term]:
        """`term` completed as a type, and its universe."""
        type, found = self.infer(context, term, site)
        form = force(context, found)
        if is_universe(form.head):
            return type, form.head
        hole = blocker(context, form)
        if hole is None:
            raise NotAType(Fault(context, type, found, site.parent, site.child))
        universe = self.holes.fresh_universe(hole.origin)
        self.unifier.require(Demand(context, type, found, universe, site), True)
        return type, universe

    def definiens(self, context: Context, term: Term, site: Site) -> tuple[Term, Term]:
        """As `infer`, but `fun x => (e : B)` gives just `fun x => e`, beside its type."""
        if isinstance(term, Ascription):
            type, _ = self.type(context, term.type, Site(term, 0))
            return self.check(context, term.term, type, Site(term, 1)), type
        if isinstance(term, Lambda):
            return self._function(context, term, True)
        return self.infer(context, term, site)

    def _infer(self, context: Context, term: Term, site: Site) -> tuple[Term, Term]:
        if isinstance(term, Universe):
            return term, Universe(term.level + 1)

        # Γ ⊢ A ⇒ Type i    Γ, x : A ⊢ B ⇒ Type j
        # ───────────────────────────────────────
        # Γ ⊢ forall x : A, B ⇒ Type (max i j)
        if isinstance(term, Pi):
            domain, i = self.type(context, term.domain, Site(term, 0))
            body, j = self.type(self._enter(context, term, domain), term.body, Site(term, 1))
            return Pi(term.name, domain, body, term.implicit), self.levels.maximum(i, j)

        if isinstance(term, Lambda):
            return self._function(context, term, False)

        # Γ ⊢ v ⇒ A    Γ, x : A := v ⊢ e ⇒ B
        # ──────────────────────────────────
        # Γ ⊢ let x := v in e ⇒ B[v · id]
        if isinstance(term, Let):
            value, type = self.definiens(context, term.value, Site(term, 1))
            body, found = self.infer(
                self._enter(context, term, type, value), term.body, Site(term, 2)
            )
            return Let(term.name, type, value, body), close(Dot(close(ID, value), ID), found)

        # Γ ⊢ e ⇐ A
        # ───────────────
        # Γ ⊢ (e : A) ⇒ A
        if isinstance(term, Ascription):
            value, type = self.definiens(context, term, site)
            return ascribed(value, type), type

        # Γ ⊢ _ ⇒ ?A. A binder's missing type is a type, so its own type is a universe.
        if isinstance(term, Blank):
            origin = Origin(site, term, "T")
            if term.binder is not None:
                hole = self.holes.fresh_type(context, origin)
                return hole, hole.type
            type = self.holes.fresh_type(context, origin)
            return self.check(context, term, type, site), type

        # The type of y in `(x y : A)` is A[↑], as it was read outside the group.
        if isinstance(term, Subst):
            assert isinstance(term.subst, Shift)
            count = term.subst.count
            outside, type = self.infer(context.without(count), term.term, site)
            return shift(outside, count), shift(type, count)

        return self._application(context, term, site)

    def _check(self, context: Context, term: Term, expected: Term, site: Site) -> Term:
        # Γ, x : A ⊢ e ⇐ B
        # ────────────────────────────────
        # Γ ⊢ fun x => e ⇐ forall x : A, B
        if isinstance(term, Lambda):
            form = force(context, expected)
            product = form.head
            if isinstance(product, Pi):
                if (
                    product.implicit
                    and not term.implicit
                    and term.name not in (product.name, ANONYMOUS)
                ):
                    self.misnamed.append((term, product))
                domain = self._domain(context, term, close(form.subst, product.domain))
                inner = self._enter(context, term, domain)
                codomain = close(lift(form.subst), product.body)
                body = self.check(inner, term.body, codomain, Site(term, 1))
                return Lambda(term.name, domain, body, term.implicit)

        if isinstance(term, Let):
            value, type = self.definiens(context, term.value, Site(term, 1))
            inner = self._enter(context, term, type, value)
            body = self.check(inner, term.body, shift(expected, 1), Site(term, 2))
            return Let(term.name, type, value, body)

        # Γ ⊢ _ ⇐ A, for any A
        if isinstance(term, Blank):
            self.written.append(Hole(context, expected, _origin(term, site), TERM))
            return self.written[-1]

        # Γ ⊢ e ⇒ A    A = B
        # ──────────────────
        # Γ ⊢ e ⇐ B
        result, found = self.infer(context, term, site)
        self.unifier.require(Demand(context, result, found, expected, site))
        return result

    def _function(self, context: Context, term: Lambda, is_definiens: bool) -> tuple[Term, Term]:
        # Γ, x : A ⊢ e ⇒ B
        # ────────────────────────────────────
        # Γ ⊢ fun x : A => e ⇒ forall x : A, B
        domain, _ = self.type(context, term.domain, Site(term, 0))
        inner, site = self._enter(context, term, domain), Site(term, 1)
        context.budget.descend()
        body, type = (self.definiens if is_definiens else self.infer)(inner, term.body, site)
        context.budget.ascend()
        product = Pi(term.name, domain, type, term.implicit)
        return Lambda(term.name, domain, body, term.implicit), product

    def _enter(
        self, context: Context, binder: Pi | Lambda | Let, type: Term, value: Term | None = None
    ) -> Context:
        self.scopes[binder] = inner = context.bind(binder.name, type, value)
        return inner

    def _domain(self, context: Context, function: Lambda, expected: Term) -> Term:
        """The type of a binder that must be `expected`."""
        if isinstance(function.domain, Blank) and function.domain.name is None:
            return expected
        site = Site(function, 0)
        domain, _ = self.type(context, function.domain, site)
        self.unifier.require(Demand(context, domain, domain, expected, site), True)
        return domain

    def _application(self, context: Context, term: Term, site: Site) -> tuple[Term, Term]:
        """A head and its arguments, with a hole put in for each implicit one."""
        calls: list[App] = []
        while isinstance(term, App):
            calls.append(term)
            term, site = term.function, Site(term, 0)
        function, type, marks = self._head(context, term, site)
        position = 0
        while True:
            is_implicit = position < len(marks) and marks[position]
            if not is_implicit and not calls:
                return function, type
            # Γ ⊢ f ⇒ forall x : A, B    Γ ⊢ a ⇐ A
            # ────────────────────────────────────
            # Γ ⊢ f a ⇒ B[a · id]
            place = site if is_implicit else Site(calls[-1], 0)
            product, subst = self._product(context, function, type, place)
            domain = close(subst, product.domain)
            call = None if is_implicit else calls.pop()
            argument = self._own_parameter(context, term, position, call)
            if argument is not None:
                argument = self.check(context, Explicit(argument), domain, site)
            elif call is None:
                argument = Hole(context, domain, Origin(site, term, product.name), TERM)
            else:
                argument = self.check(context, call.argument, domain, Site(call, 1))
            function = App(function, argument)
            type = close(Dot(close(ID, argument), subst), product.body)
            position += 1

    def _own_parameter(
        self, context: Context, head: Term, position: int, call: App | None
    ) -> Term | None:
        """In its constructors, a family gets its own parameter for one that is implicit or `_`."""
        index = context.size - 2 - position
        if position >= self.parameters or index < 0:
            return None
        is_open = call is None or (isinstance(call.argument, Blank) and call.argument.name is None)
        is_family = isinstance(head, Var) and head.index == context.size - 1
        return Var(index) if is_family and is_open else None

    def _head(self, context: Context, head: Term, site: Site) -> tuple[Term, Term, Marks]:
        """`head` completed, its type, and which of its arguments are implicit."""
        if isinstance(head, Explicit):
            function, type, _ = self._head(context, head.head, site)
            return function, type, ()
        if isinstance(head, Var):
            type = context.type_of(head.index)
            if self.failed and _is_unknown(force(context, type).head):
                return self._unknown(site)
            return head, type, _marks(context, type)
        if not isinstance(head, Const):
            function, type = self.infer(context, head, site)
            return function, type, ()
        if head in self.failed:
            return self._unknown(site)
        marks = self.notation.marks_of(head)
        if head.rules is not None:
            universe = self.holes.fresh_universe(Origin(site, head, "u"))
            head = Const(head.name, close(Dot(universe, ID), head.rules.type), None, head.rules)
        return head, head.type, marks

    def _product(
        self, context: Context, function: Term, type: Term, site: Site
    ) -> tuple[Pi, Substitution]:
        """`type` as a product under a substitution. If it is a hole, it becomes one."""
        form = force(context, type)
        if isinstance(form.head, Pi):
            return form.head, form.subst
        hole = blocker(context, form)
        if hole is None:
            raise NotAFunction(Fault(context, function, type, site.parent, site.child))
        if hole.kind == UNKNOWN:
            return Pi(ANONYMOUS, hole, hole), ID
        domain = self.holes.fresh_type(context, hole.origin)
        product = Pi("x", domain, self.holes.fresh_type(context.bind("x", domain), hole.origin))
        self.unifier.require(Demand(context, function, type, product, site), True)
        return product, ID

    def _unknown(self, site: Site) -> tuple[Term, Term, Marks]:
        hole = Hole(self.holes.empty, Universe(0), _origin(Blank(None), site), UNKNOWN)
        return hole, hole, ()


def _origin(blank: Blank, site: Site) -> Origin:
    return Origin(site, blank, blank.name or "m")


def _is_unknown(head: Term) -> bool:
    return isinstance(head, Hole) and head.kind == UNKNOWN


def _marks(context: Context, type: Term) -> Marks:
    """`marks_in_type`, for a type that has closures and holes in it."""
    marks = []
    form = uncover(context, type)
    while isinstance(product := form.head, Pi):
        marks.append(product.implicit)
        form = uncover(context, close(lift(form.subst), product.body))
    return trimmed(marks)
