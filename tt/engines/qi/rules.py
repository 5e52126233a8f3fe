"""The rewrite rules of the suspension notation (Figure 2.1). Each builds its right-hand side."""

from collections.abc import Callable
from typing import TypeVar

from tt.engines.qi.graph import App, Atom, Env, Lam, Node, Susp, Var, current
from tt.engines.terms import Meta

T = TypeVar("T")


def beta(function: Lam, argument: Node) -> tuple[str, Node, int, int, Env[Node]]:
    """The rule for a redex, and the four parts of the suspension that it gives."""
    body = current(function.body)
    # β′s  (λ ⟦t1, ol+1, nl+1, @nl :: e⟧) t2 → ⟦t1, ol+1, nl, (t2, nl) :: e⟧
    if isinstance(body, Susp) and (e := body.env) and e.value is None and e.level + 1 == body.nl:
        return "β′s", body.term, body.ol, e.level, Env(argument, e.level, e.rest)
    # βs   (λ t1) t2 → ⟦t1, 1, 0, (t2, 0) :: nil⟧
    return "βs", body, 1, 0, Env(argument, 0, None)


def read(s: Susp, count_lookup: Callable[[], None], enhanced: bool) -> tuple[str, Node] | None:
    """The reading rule for s and its result, or None if an inner suspension must be read first."""
    t, ol, nl, e = current(s.term), s.ol, s.nl, s.env
    # r9  ⟦t, 0, 0, nil⟧ → t
    if ol == nl == 0:
        return "r9", t
    # r6  ⟦t1 t2, ol, nl, e⟧ → ⟦t1, ol, nl, e⟧ ⟦t2, ol, nl, e⟧
    if isinstance(t, App):
        return "r6", App(Susp(t.function, ol, nl, e), Susp(t.argument, ol, nl, e))
    # r7  ⟦λ t, ol, nl, e⟧ → λ ⟦t, ol+1, nl+1, @nl :: e⟧
    if isinstance(t, Lam):
        return "r7", push(t, ol, nl, e)
    # r1  ⟦c, ol, nl, e⟧ → c        r2  ⟦X, ol, nl, e⟧ → X
    if isinstance(t, Atom):
        return "r2" if isinstance(t.symbol, Meta) else "r1", t
    # r8  ⟦⟦t, ol, nl, e⟧, 0, nl′, nil⟧ → ⟦t, ol, nl + nl′, e⟧
    if isinstance(t, Susp):
        return ("r8", Susp(t.term, t.ol, t.nl + nl, t.env)) if ol == 0 else None
    if not isinstance(t, Var):
        raise TypeError(f"no case for {type(t)}")
    item = nth(t.index, ol, e, count_lookup)
    # r3  ⟦#i, ol, nl, e⟧ → #(i − ol + nl)  if i > ol
    if item is None:
        return "r3", Var(t.index - ol + nl)
    # r4  ⟦#i, ol, nl, e⟧ → #(nl − l)  if e[i] = @l
    if item.value is None:
        return "r4", Var(nl - item.level)
    # r5  ⟦#i, ol, nl, e⟧ → ⟦t, 0, nl − l, nil⟧  if e[i] = (t, l)
    # The enhanced rule of Figure 2.2 applies r9 or r8 to the result in the same step.
    value, shift = current(item.value), nl - item.level
    if enhanced and shift == 0:
        return "r5", value
    if enhanced and isinstance(value, Susp):
        return "r5", Susp(value.term, value.ol, value.nl + shift, value.env)
    return "r5", Susp(value, 0, shift, None)


def push(t: Lam, ol: int, nl: int, e: Env[Node] | None) -> Lam:
    """The right-hand side of r7."""
    return Lam(t.name, Susp(t.body, ol + 1, nl + 1, Env(None, nl, e)))


def nth(i: int, ol: int, e: Env[T] | None, count_lookup: Callable[[], None]) -> Env[T] | None:
    """e[i], or None if i > ol."""
    count_lookup()
    if i > ol:
        return None
    while i > 1 and e is not None:
        count_lookup()
        i, e = i - 1, e.rest
    return e
