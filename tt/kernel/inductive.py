"""Decides whether the declaration of an inductive family is sound.

    Inductive t ps : forall is, Type k := c : forall fields, t ps js | ...

The comment over each check starts with the name of its `Condition`.
"""

from typing import NamedTuple, NoReturn

from tt.kernel.constants import Const
from tt.kernel.context import Context
from tt.kernel.eliminator import Constructor, Field, make_eliminator
from tt.kernel.equality import equal
from tt.kernel.errors import BadInductive, Condition, IllFormed
from tt.kernel.infer import infer_level
from tt.kernel.machine import parts, whnf
from tt.kernel.normalize import substitute, unwind
from tt.kernel.substitution import close, instantiate, lift
from tt.kernel.switches import TYPE_IN_TYPE
from tt.kernel.telescope import open_products
from tt.kernel.terms import ID, Dot, Pi, Substitution, Term, Universe, listed


class Inductive(NamedTuple):
    """The family `name : arity`, of which the first `parameters` binders are parameters.

    A constructor is a name and a type, which is in the context of the family and the parameters.
    """

    name: str
    arity: Term
    parameters: int
    constructors: tuple[tuple[str, Term], ...]


def check_inductive(empty: Context, declaration: Inductive) -> tuple[Const, list[Const], Const]:
    """The family, the constructors and the eliminator of `declaration`, if it is sound."""
    name, arity, parameters, constructors = declaration
    budget = empty.budget
    infer_level(empty, arity)
    binders = _first_binders(arity, parameters)
    t = Const(name, arity)
    ps, rest = open_products(arity, budget, parameters)
    indices, end = open_products(rest, budget)
    # arity: the type of t ends in a universe
    universe = whnf(end, budget).head
    if not isinstance(universe, Universe):
        raise BadInductive("arity", None, end)

    # t is in no signature yet, so the constructors are typed with a variable for it.
    context = empty.bind(name, arity)
    for binder in binders:
        context = context.bind(binder.name, binder.domain)

    checked = []
    for number, (constructor, type) in enumerate(constructors):
        infer_level(context, type)
        whole = substitute(instantiate(_under(binders, type), t, ID), budget)
        check = _ConstructorCheck(context, t, ps, number)
        checked.append(check.run(Const(constructor, whole), type, universe.level))
    return t, [c.constant for c in checked], make_eliminator(t, ps, indices, checked, budget)


def _first_binders(arity: Term, count: int) -> list[Pi]:
    binders: list[Pi] = []
    while len(binders) != count:
        if not isinstance(arity, Pi):
            raise IllFormed(f"the arity does not start with {count} parameters")
        binders.append(arity)
        arity = arity.body
    return binders


def _under(binders: list[Pi], body: Term) -> Term:
    for binder in reversed(binders):
        body = Pi(binder.name, binder.domain, body, binder.implicit)
    return body


class _ConstructorCheck:
    """Checks constructor number `number` of `t ps`. `context` has variables for `t` and `ps`."""

    def __init__(self, context: Context, t: Const, ps: list[Const], number: int) -> None:
        self.context = context
        self.budget = context.budget
        self.t = t
        self.ps = ps
        self.number = number

    def run(self, constant: Const, type: Term, level: int) -> Constructor:
        """The fields and the indices in `type`, for a family that is in `Type level`."""
        closing: Substitution = ID
        for variable in [self.t, *self.ps]:
            closing = Dot(variable, closing)
        variables, end = open_products(close(closing, type), self.budget)
        fields = [self._field(variable) for variable in variables]
        # result: a constructor of t makes a t
        indices = self._indices(end)
        if indices is None:
            self._refuse("result", end)
        # size: a type is no smaller than its fields, or it could hold its own universe
        for variable, own in zip(variables, self._levels_of_fields(type), strict=True):
            if own > level and TYPE_IN_TYPE not in self.context.switches:
                raise BadInductive("size", self.number, variable.type, (own, level))
        return Constructor(constant, fields, indices)

    def _levels_of_fields(self, type: Term) -> list[int]:
        context, levels = self.context, []
        while isinstance((form := whnf(type, self.budget)).head, Pi):
            domain = close(form.subst, form.head.domain)
            levels.append(infer_level(context, domain))
            context = context.bind(form.head.name, domain)
            type = close(lift(form.subst), form.head.body)
        return levels

    def _field(self, variable: Const) -> Field:
        """Strict positivity: if t is in a field's type, then that is `forall ys, t ps js`."""
        if not self._mentions_t(variable.type):
            return Field(variable, [], None)
        ys, end = open_products(variable.type, self.budget)
        # negative: t is not to the left of an arrow
        if any(self._mentions_t(y.type) for y in ys):
            self._refuse("negative", variable.type)
        # argument: nor is it given to something else
        indices = self._indices(end)
        if indices is None:
            self._refuse("argument", end)
        return Field(variable, ys, indices)

    def _indices(self, type: Term) -> list[Term] | None:
        """The js for which `type` is `t ps js`, if its head is t."""
        form = whnf(type, self.budget)
        if form.head is not self.t:
            return None
        arguments = listed(form.args)
        # parameter: t is given the same parameters throughout
        for p, argument in zip(self.ps, arguments, strict=False):
            if not equal(p, argument, self.budget, self.context.switches):
                self._refuse("parameter", type)
        # index: t is not in its own indices
        indices = arguments[len(self.ps) :]
        if any(map(self._mentions_t, indices)):
            self._refuse("index", type)
        return indices

    def _mentions_t(self, term: Term) -> bool:
        """Whether t is in the normal form of `term`. Only parts that name t are reduced."""
        todo = [term]
        while todo:
            term = todo.pop()
            if self._names_t(term):
                form = whnf(term, self.budget)
                if form.head is self.t:
                    return True
                todo += listed(parts(form))
        return False

    def _names_t(self, term: Term) -> bool:
        todo = [term]
        while todo:
            form = unwind(todo.pop(), self.budget)
            if form.head is self.t:
                return True
            todo += listed(parts(form))
        return False

    def _refuse(self, condition: Condition, term: Term) -> NoReturn:
        raise BadInductive(condition, self.number, term)
