"""Inverts a substitution whose entries are variables."""

from typing import Final, final

from tt.dependent.elab.reduce import force, is_let
from tt.kernel.context import Context
from tt.kernel.substitution import close
from tt.kernel.terms import Dot, Shift, Substitution, Term, Var

MISSING: Final = -1
"""The image of a variable that σ does not give."""

_TWICE: Final = -2  # the image of one that σ gives more than once
NEVER: Final = 1 << 40
"""Beyond every index."""


@final
class Inverse:
    """σ⁻¹, which sends an index by `table`, or else from `start` up to `end`, adds `offset` to it.

    `obstacles` are the places in σ whose entry is not a variable, or repeats an earlier entry.
    """

    def __init__(self, start: int, offset: int) -> None:
        self.table: dict[int, int] = {}
        self.start = start
        self.end = NEVER
        self.offset = offset
        self.obstacles: list[int] = []
        self.has_only_variables = True

    def image(self, index: int) -> int:
        """The variable for which σ gives this one, or else `MISSING` or `_TWICE`."""
        if index in self.table:
            return self.table[index]
        return index + self.offset if self.start <= index < self.end else MISSING


def invert(context: Context, domain: Context, s: Substitution, arguments: list[Term]) -> Inverse:
    """The inverse of `arguments · s`, where s takes terms in `domain` to terms in `context`."""
    entries = [(argument, False) for argument in reversed(arguments)]
    tail, pending = s, 0
    while domain.size and isinstance(tail, Dot):
        entries.append((close(s, Var(len(entries) - len(arguments))), domain.value is not None))
        pending += tail.shift
        tail, domain = tail.rest, domain.outer
    start = pending + tail.count if domain.size and isinstance(tail, Shift) else NEVER
    inverse = Inverse(start, len(entries) - start)
    # A closed term is never shifted, so a metavariable in one can stand among more variables.
    if start + domain.size < context.size:
        inverse.end = start + domain.size

    places: dict[int, int] = {}
    for position, (entry, has_value) in enumerate(entries):
        index = variable_in(context, entry)
        if has_value:
            # A `let` variable is never needed, as its value can stand for it. So it is no obstacle.
            if index is not None and is_let(context, index) and inverse.image(index) == MISSING:
                inverse.table[index] = position
            continue
        if index is not None and is_let(context, index):
            index = variable_in(context, context.expand(entry))
        if index is None:
            inverse.has_only_variables = False
            inverse.obstacles.append(position)
        elif inverse.image(index) == MISSING:
            inverse.table[index] = places[index] = position
        else:
            inverse.obstacles.append(position if index in places else index + inverse.offset)
            inverse.table[index] = _TWICE
            places.setdefault(index, position)
    return inverse


def variable_in(context: Context, term: Term) -> int | None:
    """The index of `term`, if it is a variable."""
    if isinstance(term, Var):
        return term.index
    form = force(context, term, False)
    return form.head.index if isinstance(form.head, Var) and form.args is None else None
