"""Writes a graph in the suspension notation. A shared node is written in each of its places."""

from tt.engines.qi.graph import App, Atom, Lam, Node, Susp, Var, current
from tt.engines.syntax.marking import marked_step
from tt.results import Step


def step(rule: str, root: Node, redex: Node) -> Step:
    """`root`, with the first place of `redex` marked."""
    return marked_step(rule, current(root), redex, _pieces)


def _pieces(t: Node) -> list[Node | str]:
    if isinstance(t, App):
        return [*_bracketed(t.function, (Lam,)), " ", *_bracketed(t.argument, (App, Lam))]
    if isinstance(t, Lam):
        return ["λ ", current(t.body)]
    if isinstance(t, Susp):
        pieces: list[Node | str] = ["⟦", current(t.term), f", {t.ol}, {t.nl}, "]
        e = t.env
        while e is not None:
            pieces += ["(", current(e.value), f", {e.level})"] if e.value else [f"@{e.level}"]
            pieces.append(" :: ")
            e = e.rest
        return [*pieces, "nil⟧"]
    assert isinstance(t, Var | Atom)
    return [f"#{t.index}" if isinstance(t, Var) else t.symbol.name]


def _bracketed(t: Node, kinds: tuple[type, ...]) -> list[Node | str]:
    t = current(t)
    return ["(", t, ")"] if isinstance(t, kinds) else [t]
