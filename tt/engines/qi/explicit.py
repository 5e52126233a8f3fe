"""`explicit` (Chapter 4): every rule builds its right-hand side on the heap.

Substitutions are delayed as long as possible, but most of what is built is rewritten at once.
"""

from typing_extensions import override

from tt.engines.qi.graph import App, Atom, Lam, Node, Susp, Var
from tt.engines.qi.procedure import Procedure
from tt.engines.qi.rules import beta
from tt.support.counts import COUNTS


class Explicit(Procedure):
    @override
    def head_normalize(self, t: Node, weak: bool) -> Node:
        while True:
            self.visit()
            t = self.expose(t)
            if isinstance(t, App):
                function = self.head_normalize(t.function, True)
                if isinstance(function, Lam):
                    COUNTS.betas += 1
                    rule, body, ol, nl, e = beta(function, t.argument)
                    self.overwrite(t, rule, Susp(body, ol, nl, e))
                    continue
            elif isinstance(t, Lam):
                if not weak:
                    self.head_normalize(t.body, False)
            elif not isinstance(t, (Var, Atom)):
                raise TypeError(f"no case for {type(t)}")
            return t
