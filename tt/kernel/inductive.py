"""Decides whether the declaration of an inductive family is sound.

    Inductive t ps : forall is, Type k := c : forall fields, t ps js | ...

Each check below is named after the flaw that it looks for.
"""

from typing import NamedTuple, NoReturn

from tt.kernel.context import Context
from tt.kernel.eliminator import Constructor, Field, make_eliminator
from tt.kernel.equality import equal
from tt.kernel.errors import BadInductive, Flaw
from tt.kernel.infer import assume, infer_level
from tt.kernel.machine import parts, whnf
from tt.kernel.normalize import substitute, unwind
from tt.kernel.substitution import close
from tt.kernel.switches import TYPE_IN_TYPE
from tt.kernel.telescope import open_products
from tt.kernel.terms import ID, Const, Dot, Pi, Substitution, Term, Universe, listed


class Inductive(NamedTuple):
    """The constants of a declaration. `eliminator` is for motives that land in `Type 0`."""

    type: Const
    constructors: list[Const]
    eliminator: Const


def declare_inductive(
    empty: Context, name: str, arity: Term, parameters: int, constructors: list[tuple[str, Term]]
) -> Inductive:
    """The family `name : arity`, whose first binders are its `parameters`.

    The type of a constructor is given in the context of the family and then the parameters.
    """
    budget = empty.budget
    family = assume(empty, name, arity)
    ps, rest = open_products(arity, budget, parameters)
    indices, end = open_products(rest, budget)
    universe = whnf(end, budget).head
    if not isinstance(universe, Universe):
        raise BadInductive("arity", None, end)

    checked = []
    for number, (constructor, type) in enumerate(constructors):
        whole = close(Dot(family, ID), _under(arity, parameters, type))
        constant = assume(empty, constructor, substitute(whole, budget))
        checked.append(
            _Check(empty, family, ps, universe.level, number).constructor(constant, type)
        )
    eliminator = make_eliminator(family, ps, indices, checked, budget)
    return Inductive(family, [c.constant for c in checked], eliminator)


def _under(arity: Term, count: int, body: Term) -> Term:
    """`body` under the first `count` binders of `arity`."""
    binders = []
    for _ in range(count):
        assert isinstance(arity, Pi)
        binders.append(arity)
        arity = arity.body
    for binder in reversed(binders):
        body = Pi(binder.name, binder.domain, body, binder.implicit)
    return body


class _Check:
    """Checks constructor number `number` of `t ps : ... -> Type level`."""

    def __init__(self, empty: Context, t: Const, ps: list[Const], level: int, number: int) -> None:
        self.empty = empty
        self.budget = empty.budget
        self.t = t
        self.ps = ps
        self.level = level
        self.number = number

    def constructor(self, constant: Const, type: Term) -> Constructor:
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
        for variable in variables:
            level = infer_level(self.empty, variable.type)
            if level > self.level and TYPE_IN_TYPE not in self.empty.switches:
                raise BadInductive("size", self.number, variable.type, (level, self.level))
        return Constructor(constant, fields, indices)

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
            if not equal(p, argument, self.budget, self.empty.switches):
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

    def _refuse(self, flaw: Flaw, term: Term) -> NoReturn:
        raise BadInductive(flaw, self.number, term)
