"""Constants: the global names in a term, with what each one computes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from tt.kernel.terms import ID, App, Dot, Function, Subst, Term, Universe
from tt.support.budget import Budget


@final
class Const(Function):
    """A global. It is closed, so never shifted. One with a `definition` or `rules` computes.

    The name is for printing: see `same_constant`. Only those that `signature.py` has made can be
    typed. Any other is a mere placeholder, which is handy for reducing or printing a term that
    has free variables.
    """

    __slots__ = ("definition", "family", "makes", "name", "rules", "type")

    def __init__(
        self, name: str, type: Term, definition: Subst | None = None, rules: Rules | None = None
    ) -> None:
        self.free = 0
        self.lacks = rules.position() + 1 if isinstance(rules, Case) else -1
        self.name: Final = name
        self.type: Final = type
        self.definition: Final = definition  # a closure, so that it is reduced once
        self.rules: Final = rules
        self.family: Family | None = None  # the family that it is
        self.makes: Family | None = None  # the family that it is a constructor of


@final
class Family:
    """What the kernel knows of the inductive family `constant ps is`.

    The first `uniform` of its `parameters` stay the same in every recursive field.
    """

    def __init__(self, constant: Const, parameters: int, indices: int, is_mutual: bool) -> None:
        self.constant = constant
        self.parameters = parameters
        self.uniform = parameters
        self.indices = indices
        self.is_mutual = is_mutual
        self.shape = Shape(self)
        self.case: Case | None = None  # it is made last, once the constructors are checked

    def constructors(self) -> list[Const]:
        """In the order of their declaration."""
        return list(self.shape.fields)

    def arity(self, constructor: Const) -> int:
        """How many fields `constructor` has."""
        return len(self.shape.fields[constructor])


@final
class Shape:
    """Where a value of `family` has recursive parts: the shape of each field, or else `None`.

    The heads of a `list A` are not recursive. But in `Inductive rose := node (kids : list rose)`
    the field has a shape of its own, in which each head has the shape of `rose`.
    """

    def __init__(self, family: Family) -> None:
        self.family = family
        self.fields: dict[Const, list[Shape | None]] = {}


class Rules:
    """How an eliminator computes: `t_rect leading indices (c parameters fields)`.

    `cases[c]` has the number of fields, and the term that this reduces to. The free variables of
    that term are, from the outermost: `t_rect`, the leading arguments and the fields. In `type`,
    index 0 is the universe that the result may land in.
    """

    __slots__ = ("_levels", "cases", "indices", "leading", "name", "parameters", "program", "type")

    def __init__(
        self,
        name: str,
        type: Term,
        leading: int,
        indices: int,
        parameters: int,
        cases: dict[Const, tuple[int, Term]],
    ) -> None:
        self.name: Final = name
        self.type: Final = type
        self.leading: Final = leading  # for `t_rect`: the parameters, the motive and the methods
        self.indices: Final = indices
        self.parameters: Final = parameters
        self.cases: Final = cases
        # Writes the same function with `fix` and `match`, which is how the guard reads it.
        self.program: Callable[[Budget], Term] | None = None
        self._levels: Final[dict[int, Const]] = {}

    def position(self) -> int:
        """How many arguments come before the one that is taken apart."""
        return self.leading + self.indices

    def at_level(self, level: int) -> Const:
        """The eliminator, for motives that land in `Type level`."""
        if level not in self._levels:
            type = Subst(Dot(Universe(level), ID), self.type)
            self._levels[level] = Const(self.name, type, None, self)
        return self._levels[level]

    def has_made(self, constant: Const) -> bool:
        """Whether `constant` is what `at_level` gave for some level."""
        return constant in self._levels.values()


@final
class Case(Rules):
    """`match`, for one family. It is the eliminator without the recursion:

    case ps P branches js (c ps fields) = the branch for c, applied to the fields
    """

    __slots__ = ("branches", "family")

    def __init__(self, family: Family, type: Term) -> None:
        constructors, first = family.constructors(), family.parameters + 1
        name, leading = f"match[{family.constant.name}]", first + len(constructors)
        super().__init__(name, type, leading, family.indices, family.parameters, {})
        self.family: Final = family
        # For each constructor, how many arguments come before its branch.
        self.branches: Final = {c: first + i for i, c in enumerate(constructors)}


@final
class Fix(Rules):
    """`fix (fun f : A => e)` is e, with the whole for f, once e is given a constructor for its
    decreasing argument, which comes after as many others as `indices` says.

    Mutual functions form a `group`, with one constant each. The `fun` then binds them all, and its
    body is `WITH e₁ … eₙ`. The constant has no type without its `fun`, so anyone may make one.
    """

    __slots__ = ("constant", "decreasing", "group", "number")

    def __init__(self, name: str, decreasing: list[int], group: list[Const]) -> None:
        super().__init__(f"fix[{name}]", Universe(0), 1, decreasing[len(group)], 0, {})
        self.decreasing: Final = tuple(decreasing)  # for each function of the group
        self.number: Final = len(group)
        self.group: Final = group
        self.constant: Final = self.at_level(0)


WITH: Final = Const("with", Universe(0))
"""Holds the bodies of mutual functions side by side."""


def fix_constants(names: list[str], decreasing: list[int]) -> list[Const]:
    """New constants for a group of functions, given the decreasing argument of each."""
    group: list[Const] = []
    for name in names:
        group.append(Fix(name, decreasing, group).constant)
    return group


def fix_of(term: Term) -> Fix | None:
    """The rules of its constant, if `term` is `fix (fun …)`."""
    if isinstance(term, App) and isinstance(term.function, Const):
        rules = term.function.rules
        return rules if isinstance(rules, Fix) else None
    return None


def as_declared(constant: Const) -> Const:
    """`constant`; or if it is an eliminator, the one at level 0, which stands for all levels."""
    return constant if constant.rules is None else constant.rules.at_level(0)


def same_constant(a: Term, b: Term) -> bool:
    """Whether `a` and `b` are one object, one eliminator at two levels, or `fix` twice alike."""
    if isinstance(a, Const) and a.rules is not None and isinstance(b, Const):
        x, y = a.rules, b.rules
        if isinstance(x, Fix) and isinstance(y, Fix):
            return x.number == y.number and x.decreasing == y.decreasing
        return x is y
    return a is b
