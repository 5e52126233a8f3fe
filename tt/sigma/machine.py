"""The extended Krivine machine of §3.5: whnf, with a stack in place of its recursion.

Each transition is a row of the paper's table, and is named after its equation in whnf.py.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from tt.sigma.terms import ID, Abs, App, Clos, Comp, Cons, Id, Shift, Subst, Term, index, index_of
from tt.sigma.whnf import as_closure, lift, open_closure


class Stack(NamedTuple):
    top: Clos
    below: Stack | None


class State(NamedTuple):
    subst: Subst
    term: Term
    stack: Stack | None = None

    def arguments(self) -> list[Clos]:
        """The closures on the stack, from the top."""
        closures, stack = [], self.stack
        while stack is not None:
            closures.append(stack.top)
            stack = stack.below
        return closures


Observer = Callable[[str, State], None]
"""Called with each state and the name of the row that applies to it, or "Stop" if none does."""


def transition(state: State) -> tuple[str, State] | None:
    """The row that applies to `state` and the next state, or None if the machine stops."""
    s, a, S = state
    if n := index_of(a):
        match s:
            case Cons(head, _) if n == 1:
                b, t = as_closure(head)
                return "VarCons", State(t, b, S)
            case Cons(_, t):
                return "ShiftCons", State(t, index(n - 1), S)
            case Shift():
                return "Shift", State(ID, index(n + 1), S)
            case Comp(t, u):
                return "Comp", State(u, Clos(a, t), S)
            case Id():
                return None
        raise TypeError(f"no case for {type(s)}")
    match a:
        case App(function, b):
            return "App", State(s, function, Stack(Clos(b, s), S))
        case Abs(body) if S is not None:
            return "Beta", State(Cons(S.top, s), body, S.below)
        case Clos(body, t):
            row, b, u = open_closure(body, t, s)
            return row, State(u, b, S)
        case Abs():
            return None
    raise TypeError(f"no case for {type(a)}")


def run(state: State, observe: Observer) -> State:
    """The state in which the machine stops: (s, λ a, ⟨⟩), or (id, n, S)."""
    while (step := transition(state)) is not None:
        observe(step[0], state)
        state = step[1]
    observe("Stop", state)
    return state


def normalize(state: State, observe: Observer, restart: Callable[[str], None]) -> Term:
    """The normal form of `state`. `restart` is called with the place of each restart."""
    stopped = s, a, _ = run(state, observe)
    if isinstance(a, Abs):
        restart("under the λ")
        return Abs(normalize(State(lift(s), a.body), observe, restart))
    for i, closure in enumerate(stopped.arguments(), 1):
        restart(f"on argument {i} of the index {index_of(stopped.term)}")
        a = App(a, normalize(State(closure.subst, closure.body), observe, restart))
    return a
