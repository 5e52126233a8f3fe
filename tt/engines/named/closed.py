"""`closed` (§2.1): the same without the delimiter. It is right only for closed terms.

It is here to be wrong on the paper's term (2), where it captures y.
"""

from tt.engines.engine import NoRule
from tt.engines.named.renamingless import Renamingless
from tt.engines.named.terms import Lam, Term, Val, Var, free_variables
from tt.parsing.spelling import quote


class Closed(Renamingless):
    def delimit(self, v: Term) -> Term:
        if free := free_variables(v):
            self.scope_is_broken(min(free))
        return v

    def value_of(self, t: Var | Lam | Val) -> Term:
        if isinstance(t, Var):
            raise NoRule(f"the engine for closed terms has met the free variable {quote(t.name)}")
        return t

    def scope_is_broken(self, name: str) -> None:
        self.warning = self.warning or (
            f"a value with the free variable {quote(name)} was substituted, so it may have been "
            "captured"
        )
