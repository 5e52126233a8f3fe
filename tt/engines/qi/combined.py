"""`combined` (Chapter 5): a suspension is four parameters on the way to the head, as in `implicit`.

But an argument becomes a suspension in the graph, as in `explicit`. So its substitution can wait,
and its value can be shared.
"""

from tt.engines.qi.graph import App, Env, Lam, Node, Susp, Var, current
from tt.engines.qi.procedure import Procedure
from tt.engines.qi.rules import beta, nth, push
from tt.support.counts import COUNTS

State = tuple[Node, int, int, Env[Node] | None]
"""⟦t, ol, nl, e⟧. As a result, it has a substitution only if t is a λ."""


class Combined(Procedure):
    def head_normalize(self, t: Node, weak: bool) -> Node:
        self._force(t, weak)
        return current(t)

    def _force(self, t: Node, weak: bool) -> State:
        """Reduces a node of the graph, and overwrites it with the result."""
        t = current(t)
        if isinstance(t, Susp):
            result, ol, nl, e = state = self._reduce(t.term, t.ol, t.nl, t.env, weak)
        else:
            result, ol, nl, e = state = self._reduce(t, 0, 0, None, weak)
        if result is not t:
            t.forward = (
                push(result, ol, nl, e) if isinstance(result, Lam) and (ol or nl) else result
            )
        return state

    def _reduce(self, t: Node, ol: int, nl: int, e: Env[Node] | None, weak: bool) -> State:
        while True:
            self.visit()
            t, idle = current(t), ol == nl == 0
            if isinstance(t, App):
                if idle:
                    f, f_ol, f_nl, f_e = self._force(t.function, True)
                else:
                    f, f_ol, f_nl, f_e = self._reduce(t.function, ol, nl, e, True)
                argument = t.argument if idle else Susp(t.argument, ol, nl, e)
                if not isinstance(f, Lam):
                    return t if idle else App(f, argument), 0, 0, None
                # βs, or β′s: on a λ whose substitution is in the graph, or in the parameters
                COUNTS.betas += 1
                if f_ol == f_nl == 0:
                    _, t, ol, nl, e = beta(f, argument)
                else:
                    t, ol, nl, e = f.body, f_ol + 1, f_nl, Env(argument, f_nl, f_e)
            elif isinstance(t, Var) and not idle:
                item = nth(t.index, ol, e, self.look)
                # r3 and r4
                if item is None or item.value is None:
                    return Var(t.index - ol + nl if item is None else nl - item.level), 0, 0, None
                # r5, with r8 and r9
                value, shift = current(item.value), nl - item.level
                if shift == 0:
                    return self._force(value, weak)
                if isinstance(value, Susp):
                    t, ol, nl, e = value.term, value.ol, value.nl + shift, value.env
                else:
                    t, ol, nl, e = value, 0, shift, None
            # No rule merges two suspensions, so the inner one is reduced first.
            elif isinstance(t, Susp):
                self._force(t, weak)
            elif not isinstance(t, Lam):
                return t, 0, 0, None
            elif weak:
                return t, ol, nl, e
            elif idle:
                self._force(t.body, False)
                return t, 0, 0, None
            # r7
            else:
                body = self._reduce(t.body, ol + 1, nl + 1, Env(None, nl, e), False)[0]
                return Lam(t.name, body), 0, 0, None
