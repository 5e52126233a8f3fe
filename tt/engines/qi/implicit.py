"""`implicit` (Chapter 3): ⟦t, ol, nl, e⟧ is held in four parameters, and is never a graph node.

So a substitution cannot be delayed beyond the call that holds it: once the head is found, the
substitution is carried out on all the arguments.
"""

from __future__ import annotations

from typing_extensions import override

from tt.engines.qi.graph import App, Atom, Env, Lam, Node, Var, current
from tt.engines.qi.procedure import Procedure
from tt.engines.qi.rules import nth
from tt.support.counts import COUNTS


class Closure:
    """An argument with its substitution. It lives in an environment, and is never updated."""

    __slots__ = ("env", "nl", "ol", "term")

    def __init__(self, term: Node, ol: int, nl: int, env: Env[Closure] | None) -> None:
        COUNTS.cells += 1
        self.term = term
        self.ol = ol
        self.nl = nl
        self.env = env


State = tuple[Node, int, int, Env[Closure] | None]
"""⟦t, ol, nl, e⟧. In a state that is returned, ol and nl are 0 unless t is a λ."""


class Implicit(Procedure):
    @override
    def head_normalize(self, t: Node, weak: bool) -> Node:
        return self._substitute(*self._force(t, weak))

    def _force(self, t: Node, weak: bool) -> State:
        """Reduces a node of the graph, and overwrites it if no substitution is left pending."""
        t = current(t)
        result, ol, nl, _ = state = self._reduce(t, 0, 0, None, weak)
        if result is not t and ol == nl == 0:
            t.forward = result
        return state

    def _reduce(self, t: Node, ol: int, nl: int, e: Env[Closure] | None, weak: bool) -> State:
        while True:
            self.visit()
            t, is_identity = current(t), ol == nl == 0
            if isinstance(t, App):
                if is_identity:
                    f, f_ol, f_nl, f_e = self._force(t.function, True)
                else:
                    f, f_ol, f_nl, f_e = self._reduce(t.function, ol, nl, e, True)
                if not isinstance(f, Lam):
                    stuck = t if is_identity else App(f, self._substitute(t.argument, ol, nl, e))
                    return stuck, 0, 0, None
                # βs or β′s
                COUNTS.betas += 1
                argument = Closure(t.argument, ol, nl, e)
                t, ol, nl, e = f.body, f_ol + 1, f_nl, Env(argument, f_nl, f_e)
            elif isinstance(t, Var) and not is_identity:
                item = nth(t.index, ol, e, self.count_lookup)
                # r3 and r4
                if item is None or item.value is None:
                    return Var(t.index - ol + nl if item is None else nl - item.level), 0, 0, None
                # r5, with r8 and r9
                value, shift = item.value, nl - item.level
                if shift == value.ol == value.nl == 0:
                    return self._force(value.term, weak)
                t, ol, nl, e = value.term, value.ol, value.nl + shift, value.env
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

    def _substitute(self, t: Node, ol: int, nl: int, e: Env[Closure] | None) -> Node:
        """⟦t, ol, nl, e⟧ as a term: all the reading rules, in one walk."""
        if ol == nl == 0:
            return t
        self.copying.tick()
        t = current(t)
        if isinstance(t, App):
            function = self._substitute(t.function, ol, nl, e)
            return App(function, self._substitute(t.argument, ol, nl, e))
        if isinstance(t, Lam):
            return Lam(t.name, self._substitute(t.body, ol + 1, nl + 1, Env(None, nl, e)))
        if not isinstance(t, Var):
            if isinstance(t, Atom):
                return t
            raise TypeError(f"no case for {type(t)}")
        item = nth(t.index, ol, e, self.count_lookup)
        if item is None or item.value is None:
            return Var(t.index - ol + nl if item is None else nl - item.level)
        value = item.value
        return self._substitute(value.term, value.ol, value.nl + nl - item.level, value.env)
