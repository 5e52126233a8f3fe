"""`suspension-compose` (Figure 8): `suspension` with a compose, so that it runs without β′."""

from typing_extensions import override

from tt.engines.representations.sigma2 import composed_levels
from tt.engines.representations.suspension import Entry, Subst, Suspension
from tt.engines.terms import Clos


class SuspensionCompose(Suspension):
    @override
    def compose(self, s1: Subst, s2: Subst) -> Subst:
        (ol1, nl1, e1), (ol2, nl2, e2) = s1, s2
        return *composed_levels(ol1, nl1, ol2, nl2), self.compe(e1, nl1, ol2, e2)

    def compe(self, e1: Entry | None, nl1: int, ol2: int, e2: Entry | None) -> Entry | None:
        """The entries of the composition of (_, nl1, e1) and (ol2, _, e2)."""
        self.visit()
        if e2 is None:
            return e1
        # A shift of the first cancels an entry of the second.
        if nl1 > (0 if e1 is None else e1.n):
            return self.compe(e1, nl1 - 1, ol2 - 1, e2.rest)
        if e1 is None:
            return e2
        # The second is distributed over an entry of the first.
        term = Clos(e1.term, (ol2, e2.n, e2))
        return Entry(term, e2.n + max(0, e1.n - ol2), self.compe(e1.rest, e1.n, ol2, e2))
