"""Writes out the kernel's terms and types, which are full of closures, for people to read."""

from collections.abc import Callable
from typing import NamedTuple

from tt.kernel.budget import Budget, OutOfSteps
from tt.kernel.errors import TooLarge
from tt.kernel.machine import whnf
from tt.kernel.normalize import read_back, unwind
from tt.kernel.terms import ID, Const, Term, Whnf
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
        self.size = size
        self.budget = budget

    def as_it_stands(self, term: Term) -> str:
        """`term` with nothing reduced."""
        return self._write(self._read(term, lambda e: unwind(e, self.budget)))

    def normal_form(self, term: Term) -> str:
        """`term` with everything reduced."""
        return self._write(self._read(term, lambda e: whnf(e, self.budget)))

    def folded(self, term: Term) -> str:
        """`term` with its definitions left folded, and β-reduced if that takes only a moment.

        An inferred type such as `(fun w : A => P w) x` reads better as `P x`.
        """
        tidying = Budget(self.budget.poll, _TIDYING_STEPS)
        try:
            tidy = self._read(term, lambda e: whnf(e, tidying, False))
        except (OutOfSteps, TooLarge):
            return self.as_it_stands(term)
        return self._write(tidy)

    def _write(self, term: Term) -> str:
        return show(term, self.name_of, self.width, self.budget)

    def _read(self, term: Term, head_form: Callable[[Term], Whnf]) -> Term:
        if self.size is None:
            return read_back(term, head_form)
        left = self.size

        def head_or_ellipsis(part: Term) -> Whnf:
            nonlocal left
            left -= 1
            return head_form(part) if left >= 0 else Whnf(ELLIPSIS, ID, None, True)

        return read_back(term, head_or_ellipsis)
