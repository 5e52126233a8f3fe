"""Writes a graph in the suspension notation. A shared node is written in each of its places."""

from tt.engines.qi.graph import App, Atom, Lam, Node, Susp, Var, current


def pieces(t: Node) -> list[Node | str]:
    """The text and the children of t, in the order in which they are written."""
    if isinstance(t, App):
        return [*_bracketed(t.function, (Lam,)), " ", *_bracketed(t.argument, (App, Lam))]
    if isinstance(t, Lam):
        return ["λ ", current(t.body)]
    if isinstance(t, Susp):
        items: list[Node | str] = ["⟦", current(t.term), f", {t.ol}, {t.nl}, "]
        e = t.env
        while e is not None:
            items += ["(", current(e.value), f", {e.level})"] if e.value else [f"@{e.level}"]
            items.append(" :: ")
            e = e.rest
        return [*items, "nil⟧"]
    if isinstance(t, Var | Atom):
        return [f"#{t.index}" if isinstance(t, Var) else t.symbol.name]
    raise TypeError(f"no case for {type(t)}")


def _bracketed(t: Node, kinds: tuple[type, ...]) -> list[Node | str]:
    t = current(t)
    return ["(", t, ")"] if isinstance(t, kinds) else [t]
