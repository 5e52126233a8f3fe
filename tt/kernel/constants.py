"""Constants: the global names in a term, with what each one computes."""

from __future__ import annotations

from typing import Final, final

from tt.kernel.terms import ID, Dot, Subst, Term, Universe


@final
class Const(Term):
    """A global. It is closed, so never shifted. One with a `definition` or `rules` computes.

    Two constants are the same if they are one object, or one eliminator at two levels. The name
    is for printing. Only those that `signature.py` has made can be typed. Any other is a mere
    placeholder, which is handy for reducing or printing a term that has free variables.
    """

    __slots__ = ("definition", "name", "rules", "type")

    def __init__(
        self, name: str, type: Term, definition: Subst | None = None, rules: Rules | None = None
    ) -> None:
        self.free = 0
        self.name: Final = name
        self.type: Final = type
        self.definition: Final = definition  # a closure, so that it is reduced once
        self.rules: Final = rules


@final
class Rules:
    """How an eliminator computes: `t_rect leading indices (c parameters fields)`.

    `cases[c]` has the number of fields, and the term that this reduces to. The free variables of
    that term are, from the outermost: `t_rect`, the leading arguments and the fields. In `type`,
    index 0 is the universe that the result may land in.
    """

    __slots__ = ("_levels", "cases", "indices", "leading", "name", "parameters", "type")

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


def as_declared(constant: Const) -> Const:
    """`constant`; or if it is an eliminator, the one at level 0, which stands for all levels."""
    return constant if constant.rules is None else constant.rules.at_level(0)


def same_constant(a: Term, b: Term) -> bool:
    """Whether `a` and `b` are one object, or one eliminator at two levels."""
    if isinstance(a, Const) and a.rules is not None:
        return isinstance(b, Const) and a.rules is b.rules
    return a is b
