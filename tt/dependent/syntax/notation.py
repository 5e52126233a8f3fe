"""How constants are written: which arguments are implicit, and which operators stand for them."""

from typing import Final, NamedTuple

from tt.kernel.terms import Const, Pi, Term

ARROW_LEVEL: Final = 99
"""As in Coq, a lower level binds tighter. Application is tighter than any."""

Marks = tuple[bool, ...]
"""For each argument of a name, whether it is implicit. Those past the end are not."""


class Operator(NamedTuple):
    """`a symbol b` is `constant a b`. It associates to the `side`: "left", "right" or "no"."""

    symbol: str
    constant: Const
    level: int
    side: str


class Notation:
    """What the desugarer, the elaborator and the printer must agree on."""

    def __init__(self) -> None:
        self.marks: dict[Const, Marks] = {}
        self.operators: dict[str, Operator] = {}  # the latest last

    def marks_of(self, constant: Const) -> Marks:
        """Which arguments of `constant` are implicit."""
        return self.marks.get(as_declared(constant), ())


def as_declared(constant: Const) -> Const:
    """`constant`, or if it is an eliminator, the one at level 0."""
    return constant if constant.rules is None else constant.rules.levels[0]


def marks_in_type(type: Term) -> Marks:
    """The marks on the products that `type` starts with. Nothing is reduced to find more."""
    marks = []
    while isinstance(type, Pi):
        marks.append(type.implicit)
        type = type.body
    return trimmed(marks)


def trimmed(marks: list[bool]) -> Marks:
    """`marks` up to the last implicit one."""
    while marks and not marks[-1]:
        marks.pop()
    return tuple(marks)
