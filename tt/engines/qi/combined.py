"""`combined` (Chapter 5): `implicit` on the way to the head, and `explicit` for the arguments.

While the head is sought, the suspension ⟦t, ol, nl, e⟧ is held in four parameters. An argument
becomes a suspension node in the graph, so its substitution can wait and its value can be shared.
"""

from typing_extensions import override

from tt.engines.qi.graph import App, Atom, Env, Lam, Node, Susp, Var, current
from tt.engines.qi.procedure import Procedure
from tt.engines.qi.rules import beta, nth, push
from tt.support.counts import COUNTS

State = tuple[Node, int, int, Env[Node] | None]
"""⟦t, ol, nl, e⟧. In a state that is returned, ol and nl are 0 unless t is a λ."""


class Combined(Procedure):
    @override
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
            if isinstance(result, Lam) and (ol or nl):
                result = push(result, ol, nl, e)
            t.forward = result
        return state

    def _reduce(self, t: Node, ol: int, nl: int, e: Env[Node] | None, weak: bool) -> State:
        while True:
            self.visit()
            t, is_identity = current(t), ol == nl == 0
            if isinstance(t, App):
                if is_identity:
                    f, f_ol, f_nl, f_e = self._force(t.function, True)
                else:
                    f, f_ol, f_nl, f_e = self._reduce(t.function, ol, nl, e, True)
                argument = t.argument if is_identity else Susp(t.argument, ol, nl, e)
                if not isinstance(f, Lam):
                    return t if is_identity else App(f, argument), 0, 0, None
                # βs or β′s. The substitution of the λ is in the graph, or else in the parameters.
                COUNTS.betas += 1
                if f_ol == f_nl == 0:
                    _, t, ol, nl, e = beta(f, argument)
                else:
                    t, ol, nl, e = f.body, f_ol + 1, f_nl, Env(argument, f_nl, f_e)
            elif isinstance(t, Var) and not is_identity:
                item = nth(t.index, ol, e, self.count_lookup)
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
            elif isinstance(t, Lam):
                if weak:
                    return t, ol, nl, e
                if is_identity:
                    self._force(t.body, False)
                    return t, 0, 0, None
                # r7
                body = self._reduce(t.body, ol + 1, nl + 1, Env(None, nl, e), False)[0]
                return Lam(t.name, body), 0, 0, None
            elif isinstance(t, (Var, Atom)):
                return t, 0, 0, None
            else:
                raise TypeError(f"no case for {type(t)}")
