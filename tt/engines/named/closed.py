"""`closed` (§2.1): `renamingless` without the delimiter, which is right only for closed terms.

It is here to show variable capture: on the paper's term (2), it captures y.
"""

from typing_extensions import override

from tt.engines.engine import NoRule
from tt.engines.named.renamingless import Renamingless
from tt.engines.named.terms import Lam, Term, Val, Var, free_variables
from tt.parsing.spelling import quote


class Closed(Renamingless):
    @override
    def delimit(self, v: Term) -> Term:
        if free := free_variables(v):
            self.report_scope_change(min(free))
        return v

    @override
    def value_of(self, t: Var | Lam | Val) -> Term:
        if isinstance(t, Var):
            raise NoRule(f"the engine for closed terms has met the free variable {quote(t.name)}")
        return t

    @override
    def report_scope_change(self, name: str) -> None:
        self.warning = self.warning or (
            f"a value with the free variable {quote(name)} was substituted, so it may have been "
            "captured"
        )
