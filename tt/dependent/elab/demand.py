"""What a typing rule asks of the unifier."""

from typing import final

from tt.dependent.elab.holes import Site
from tt.kernel.context import Context
from tt.kernel.errors import Fault
from tt.kernel.terms import Term


@final
class Demand:
    """`term`, at `site`, has the type `found` and must have `expected`. A failure is told so."""

    __slots__ = ("context", "expected", "found", "site", "term")

    def __init__(
        self, context: Context, term: Term, found: Term, expected: Term, site: Site
    ) -> None:
        self.context = context
        self.term = term
        self.found = found
        self.expected = expected
        self.site = site

    def fault(self) -> Fault:
        """The place and the type found, as the kernel's errors have them."""
        return Fault(self.context, self.term, self.found, self.site.parent, self.site.child)
