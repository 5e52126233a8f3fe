"""Instantiation and unification (Chapter 1, §2.1.3), which look at one head at a time."""

from typing import Literal

from tt.engines import terms
from tt.engines.qi.graph import App, Atom, Lam, Node, Var, current
from tt.engines.qi.procedure import Procedure
from tt.engines.terms import Const, Meta, Term, same
from tt.support.naming import fresh_name

QUANTIFIER = "all"

Verdict = Literal["equal", "different", "undecided"]


def instantiate(engine: Procedure, t: Node) -> Term:
    """The normal form of t, once each outer `all` has been given a new logic variable."""
    taken, counters = set(engine.atoms), {"?x": 1}
    while True:
        t = engine.head_normalize(t, False)
        head, args = engine.spine(t)
        if not (isinstance(head, Atom) and head.symbol.name == QUANTIFIER and len(args) == 1):
            return engine.normalize(t, False)
        t = App(args[0], Atom(Meta(fresh_name("?x", taken, counters))))


class Unifier:
    """Compares two terms head by head, and gives values to their logic variables on the way."""

    def __init__(self, engine: Procedure) -> None:
        self.engine = engine
        # F x = g x is solved by λx. g x, though g is a solution too. After such a choice, a λ that
        # meets another kind of term does not prove that the terms are different.
        self.guessed_lambdas = False

    def run(self, left: Node, right: Node) -> Verdict:
        """Whether some values of the logic variables make the terms equal, without η."""
        pending = [(left, right)]
        undecided: list[tuple[Node, Node]] = []
        while pending:
            pair = pending.pop()
            s, t = (self.engine.head_normalize(side, False) for side in pair)
            while isinstance(s, Lam) and isinstance(t, Lam):
                s, t = current(s.body), current(t.body)
            (f, f_args), (g, g_args) = self.engine.spine(s), self.engine.spine(t)
            if _is_flexible(f) or _is_flexible(g):
                verdict = self._flexible(s, t)
                if verdict == "equal":
                    pending, undecided = pending + undecided, []  # a new value may settle them
            elif _same_head(f, g) and len(f_args) == len(g_args):
                pending += reversed(list(zip(f_args, g_args, strict=True)))
                continue
            else:
                by_eta = self.guessed_lambdas and (isinstance(s, Lam) or isinstance(t, Lam))
                verdict = "undecided" if by_eta else "different"
            if verdict == "different":
                return verdict
            if verdict == "undecided":
                undecided.append(pair)
        return "undecided" if undecided else "equal"

    def values(self) -> dict[str, Term]:
        """The normal form of each logic variable that has been given a value."""
        bound = {name: atom for name, atom in self.engine.atoms.items() if atom.forward}
        return {name: self.engine.normalize(atom, False) for name, atom in bound.items()}

    def _flexible(self, s: Node, t: Node) -> Verdict:
        """Compares two head normal forms, of which one at least has a logic variable for a head."""
        engine = self.engine
        (f, f_args), (g, g_args) = engine.spine(s), engine.spine(t)
        if f is g:
            is_same = same(engine.normalize(s, False), engine.normalize(t, False))
            return "equal" if is_same else "undecided"
        verdict = self._solve(f, f_args, t)
        return self._solve(g, g_args, s) if verdict == "undecided" else verdict

    def _solve(self, head: Node, args: list[Node], other: Node) -> Verdict:
        """Solves F x1 … xn = other by F := λx1 … xn. other, if the xi are different variables."""
        if not (isinstance(head, Atom) and _is_flexible(head)):
            return "undecided"
        positions: dict[int, int] = {}
        for position, argument in enumerate(reversed(args)):
            x = self.engine.head_normalize(argument, False)
            if not isinstance(x, Var) or x.index - 1 in positions:
                return "undecided"
            positions[x.index - 1] = position
        normal = self.engine.normalize(other, False)
        value = _renamed(normal, 0, positions, head.symbol.name)
        if value is None:
            # The offending variable may still vanish, if it is in an argument of a logic variable.
            return "undecided" if _applies_a_logic_variable(normal) else "different"
        for _ in args:
            value = terms.Lam("x", value)
        self.guessed_lambdas |= bool(args)
        head.forward = self.engine.load(value)
        return "equal"


def _is_flexible(head: Node) -> bool:
    return isinstance(head, Atom) and isinstance(head.symbol, Meta)


def _same_head(f: Node, g: Node) -> bool:
    return f.index == g.index if isinstance(f, Var) and isinstance(g, Var) else f is g


def _renamed(t: Term, depth: int, positions: dict[int, int], banned: str) -> Term | None:
    """t with its free indices renamed by `positions`; None if one is missing or `banned` occurs."""
    if isinstance(t, terms.App):
        function = _renamed(t.function, depth, positions, banned)
        argument = _renamed(t.argument, depth, positions, banned)
        return terms.App(function, argument) if function and argument else None
    if isinstance(t, terms.Lam):
        body = _renamed(t.body, depth + 1, positions, banned)
        return terms.Lam(t.name, body) if body else None
    if isinstance(t, terms.Var) and t.index >= depth:
        position = positions.get(t.index - depth)
        return None if position is None else terms.Var(depth + position)
    if isinstance(t, (terms.Var, Const, Meta)):
        return None if isinstance(t, Meta) and t.name == banned else t
    raise TypeError(f"no case for {type(t)}")


def _applies_a_logic_variable(t: Term) -> bool:
    if isinstance(t, terms.App):
        f = t.function
        return (
            isinstance(f, Meta)
            or _applies_a_logic_variable(f)
            or _applies_a_logic_variable(t.argument)
        )
    return isinstance(t, terms.Lam) and _applies_a_logic_variable(t.body)
