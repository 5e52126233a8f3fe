"""Writes out the kernel's terms and types, which are full of closures, for people to read."""

from collections.abc import Callable
from typing import NamedTuple

from tt.kernel.budget import Budget, OutOfSteps
from tt.kernel.normalize import normalize, substitute
from tt.kernel.terms import Const, Term
from tt.syntax.printer import ELLIPSIS, show

_TIDYING_STEPS = 200_000


class Style(NamedTuple):
    """How terms are written. The default is whole and on one line.

    A size is the number of names, universes and binders after which the rest is left out.
    """

    result_width: int | None = None
    result_size: int | None = None
    message_width: int | None = None
    message_size: int | None = None


class Display:
    """Writes closed terms in `width` columns, leaving out what comes after `size` parts."""

    def __init__(
        self, name_of: Callable[[Const], str], width: int | None, size: int | None, budget: Budget
    ) -> None:
        self.name_of = name_of
        self.width = width
        self.cut = None if size is None else (size, ELLIPSIS)
        self.budget = budget

    def as_it_stands(self, term: Term) -> str:
        """`term` with nothing reduced."""
        return self._write(substitute(term, self.budget, self.cut))

    def normal_form(self, term: Term) -> str:
        """`term` with everything reduced."""
        return self._write(normalize(term, self.budget, cut=self.cut))

    def folded(self, term: Term) -> str:
        """`term` with its definitions left folded, and β-reduced if that takes only a moment.

        An inferred type such as `(fun w : A => P w) x` reads better as `P x`.
        """
        try:
            tidy = normalize(term, Budget(self.budget.poll, _TIDYING_STEPS), False, self.cut)
        except OutOfSteps:
            return self.as_it_stands(term)
        return self._write(tidy)

    def _write(self, term: Term) -> str:
        return show(term, self.name_of, self.width, self.budget)
