"""Makes the eliminator of an inductive family, with its arguments in Coq's order, and its `match`.

    t_rect : forall ps (P : forall is, t ps is -> Type l),
             methods -> forall is (x : t ps is), P is x

The method for `c : forall fields, t ps js` takes each field, and gives `P js (c ps fields)`. Right
after a field of the type `forall ys, t …` it takes an induction hypothesis. In `match` it does not.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from tt.kernel.constants import Case, Const, Family, Rules, fix_constants
from tt.kernel.machine import whnf
from tt.kernel.telescope import abstract, bind, open_products
from tt.kernel.terms import ANONYMOUS, Abstraction, App, Lambda, Pi, Term, applied, listed
from tt.support.budget import Budget

T = TypeVar("T")


class Constructor(NamedTuple):
    """`constant ps : forall fields, t ps indices`."""

    constant: Const
    fields: list[Const]
    indices: list[Term]


def make_case(
    family: Family,
    ps: list[Const],
    indices: list[Const],
    constructors: list[Constructor],
    budget: Budget,
) -> Case:
    """The constant that `match` is made of."""
    return Case(family, _Scheme(family, ps, indices, constructors, False, budget).whole_type())


def make_eliminator(
    family: Family,
    ps: list[Const],
    indices: list[Const],
    constructors: list[Constructor],
    budget: Budget,
) -> Const:
    """`t_rect`, for motives that land in `Type 0`."""
    # A parameter that varies is one more index for the motive, and one more field for a method.
    ps, varying = ps[: family.uniform], ps[family.uniform :]
    constructors = [
        Constructor(c.constant, [*varying, *c.fields], [*varying, *c.indices]) for c in constructors
    ]
    scheme = _Scheme(family, ps, [*varying, *indices], constructors, True, budget)
    leading, itself = scheme.leading, Const("itself", family.constant)

    # t_rect ps P methods js (c ps fields) = method fields, with a recursive call per hypothesis
    recurse = applied(itself, *leading)
    cases = {
        c.constant: (
            len(c.fields),
            abstract([itself, *leading, *c.fields], scheme.reduct(c, recurse, budget), budget),
        )
        for c in constructors
    }
    name = eliminator_name(family.constant.name)
    rules = Rules(name, scheme.whole_type(), len(leading), len(scheme.indices), len(ps), cases)
    rules.program = scheme.program
    return rules.at_level(0)


def eliminator_name(family: str) -> str:
    """The name of the eliminator of `family`."""
    return f"{family}_rect"


class _Scheme:
    """The variables in the type of an eliminator, as placeholders."""

    def __init__(
        self,
        family: Family,
        ps: list[Const],
        indices: list[Const],
        constructors: list[Constructor],
        is_recursive: bool,
        budget: Budget,
    ) -> None:
        t = family.constant
        self.family, self.ps, self.indices, self.budget = family, ps, indices, budget
        self.constructors = constructors
        # For each recursive field of the type `forall ys, t ps js`, the ys and the js.
        self.recursive: dict[Const, tuple[list[Const], list[Term]]] = {}
        for c in constructors if is_recursive else []:
            shapes = reversed(family.shape.fields[c.constant])
            for field, shape in zip(reversed(c.fields), shapes, strict=False):
                if shape is family.shape:
                    ys, end = open_products(field.type, budget)
                    self.recursive[field] = ys, listed(whnf(end, budget).args)[len(ps) :]
        self.universe = Const("universe", t)  # its type is never read, as it becomes free
        self.x = Const(ANONYMOUS, applied(t, *ps, *indices))
        self.motive = Const("P", bind(Pi, [*indices, self.x], self.universe, budget))
        self.methods = {c.constant: self._method(c) for c in constructors}
        self.leading = [*ps, self.motive, *self.methods.values()]

    def whole_type(self) -> Term:
        """The type of the eliminator, with index 0 for the universe."""
        last = [*self.indices, self.x]
        whole = bind(Pi, [*self.leading, *last], applied(self.motive, *last), self.budget)
        return abstract([self.universe], whole, self.budget)

    def reduct(self, c: Constructor, recurse: Term, budget: Budget) -> Term:
        """The method for `c`, applied to its fields, with `recurse` making the hypotheses."""
        arguments = _interleave(c, lambda field: self._for_each(field, Lambda, recurse, budget))
        return applied(self.methods[c.constant], *arguments)

    def program(self, budget: Budget) -> Term:
        """fun ps P methods => fix F is x := match x with c fields => method fields (F …) end"""
        case, last = self.family.case, [*self.indices, self.x]
        assert case is not None
        varying = self.family.parameters - len(self.ps)
        goal = applied(self.motive, *last)
        F = Const("F", bind(Pi, last, goal, budget))
        motive = bind(Lambda, last[varying:], goal, budget)
        branches = [
            bind(Lambda, c.fields[varying:], self.reduct(c, F, budget), budget)
            for c in self.constructors
        ]
        # The level of a `match` does not matter, as this term is never typed.
        front = applied(case.at_level(0), *self.ps, *last[:varying], motive, *branches)
        body = applied(front, *last[varying:])
        if not self.recursive:
            return bind(Lambda, [*self.leading, *last], body, budget)
        [fix] = fix_constants([F.name], [len(self.indices)])
        return bind(Lambda, self.leading, App(fix, bind(Lambda, [F, *last], body, budget)), budget)

    def _method(self, c: Constructor) -> Const:
        def hypothesis(field: Const) -> Const | None:
            type = self._for_each(field, Pi, self.motive, self.budget)
            return None if type is None else Const(ANONYMOUS, type)

        goal = applied(self.motive, *c.indices, applied(c.constant, *self.ps, *c.fields))
        return Const(ANONYMOUS, bind(Pi, _interleave(c, hypothesis), goal, self.budget))

    def _for_each(
        self, field: Const, binder: type[Abstraction], function: Term, budget: Budget
    ) -> Term | None:
        """For a recursive field f, `function js (f ys)` under binders for ys."""
        if field not in self.recursive:
            return None
        ys, js = self.recursive[field]
        return bind(binder, ys, applied(function, *js, applied(field, *ys)), budget)


def _interleave(c: Constructor, hypothesis: Callable[[Const], T | None]) -> list[Const | T]:
    pairs = [(field, hypothesis(field)) for field in c.fields]
    return [part for pair in pairs for part in pair if part is not None]
