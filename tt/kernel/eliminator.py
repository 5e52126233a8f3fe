"""Makes the eliminator of an inductive family, with its arguments in Coq's order.

    t_rect : forall ps (P : forall is, t ps is -> Type l),
             methods -> forall is (x : t ps is), P is x

The method for `c : forall fields, t ps js` takes each field, with its induction hypothesis right
after it if it is recursive, and gives `P js (c ps fields)`.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from tt.kernel.constants import Const, Rules
from tt.kernel.telescope import abstract, bind
from tt.kernel.terms import ANONYMOUS, Abstraction, Lambda, Pi, Term, applied
from tt.support.budget import Budget

T = TypeVar("T")


class Field(NamedTuple):
    """If it is recursive, it has the type `forall arguments, t ps indices`."""

    variable: Const
    arguments: list[Const]
    indices: list[Term] | None


class Constructor(NamedTuple):
    """`constant ps : forall fields, t ps indices`."""

    constant: Const
    fields: list[Field]
    indices: list[Term]


def make_eliminator(
    t: Const, ps: list[Const], indices: list[Const], constructors: list[Constructor], budget: Budget
) -> Const:
    """`t_rect`, for motives that land in `Type 0`."""
    # The types of these two are never looked at, since they become free variables.
    universe, itself = Const("universe", t), Const("itself", t)
    x = Const(ANONYMOUS, applied(t, *ps, *indices))
    motive = Const("P", bind(Pi, [*indices, x], universe, budget))

    def for_each(field: Field, binder: type[Abstraction], function: Term) -> Term | None:
        """For a recursive field f, `function js (f ys)` under binders for ys."""
        if field.indices is None:
            return None
        call = applied(function, *field.indices, applied(field.variable, *field.arguments))
        return bind(binder, field.arguments, call, budget)

    def method(c: Constructor) -> Const:
        def hypothesis(field: Field) -> Const | None:
            type = for_each(field, Pi, motive)
            return None if type is None else Const(ANONYMOUS, type)

        value = applied(c.constant, *ps, *(field.variable for field in c.fields))
        goal = applied(motive, *c.indices, value)
        return Const(ANONYMOUS, bind(Pi, _interleave(c, hypothesis), goal, budget))

    leading = [*ps, motive, *map(method, constructors)]

    # t_rect ps P methods js (c ps fields) = method fields, with a recursive call per hypothesis
    def case(c: Constructor, method: Const) -> Term:
        recurse = applied(itself, *leading)
        reduct = applied(method, *_interleave(c, lambda field: for_each(field, Lambda, recurse)))
        return abstract([itself, *leading, *(f.variable for f in c.fields)], reduct, budget)

    methods = leading[len(ps) + 1 :]
    cases = {
        c.constant: (len(c.fields), case(c, m)) for c, m in zip(constructors, methods, strict=True)
    }
    whole = bind(Pi, [*leading, *indices, x], applied(motive, *indices, x), budget)
    name, of_any_level = eliminator_name(t.name), abstract([universe], whole, budget)
    return Rules(name, of_any_level, len(leading), len(indices), len(ps), cases).at_level(0)


def eliminator_name(family: str) -> str:
    """The name of the eliminator of `family`."""
    return f"{family}_rect"


def _interleave(c: Constructor, hypothesis: Callable[[Field], T | None]) -> list[Const | T]:
    pairs = [(field.variable, hypothesis(field)) for field in c.fields]
    return [part for pair in pairs for part in pair if part is not None]
