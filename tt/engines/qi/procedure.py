"""What the three procedures share: building a graph, and splitting one into head and parts."""

from abc import abstractmethod

from typing_extensions import override

from tt.engines import terms
from tt.engines.engine import Goal, HeadEngine, HeadForm
from tt.engines.qi import notation
from tt.engines.qi.graph import App, Atom, Lam, Node, Susp, Var, current
from tt.engines.qi.rules import read
from tt.engines.terms import Term
from tt.support.budget import Budget


class Procedure(HeadEngine[Node]):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.atoms: dict[str, Atom] = {}
        self.root: Node | None = None  # the whole term, which is kept only for a trace

    @abstractmethod
    def head_normalize(self, t: Node, weak: bool) -> Node:
        """t as λ…λ h t1 … tn, with h an atom or an index. If `weak`, it stops at a λ."""

    @override
    def load(self, term: Term) -> Node:
        if isinstance(term, terms.App):
            return App(self.load(term.function), self.load(term.argument))
        if isinstance(term, terms.Lam):
            return Lam(term.name, self.load(term.body))
        if isinstance(term, terms.Var):
            return Var(term.index + 1)
        if isinstance(term, (terms.Const, terms.Meta)):
            return self.atoms.setdefault(term.name, Atom(term))
        raise TypeError(f"no case for {type(term)}")

    @override
    def normalize(self, t: Node, weak: bool) -> Term:
        self.root = t if self.trace else None
        return super().normalize(t, weak)

    @override
    def head_form(self, t: Node, goal: Goal) -> HeadForm[Node]:
        t = self.expose(t if goal == "none" else self.head_normalize(t, goal == "weak"))
        binders = []
        while isinstance(t, Lam):
            binders.append(t.name)
            t = self.expose(t.body)
        head, args = self.spine(t)
        if isinstance(head, Lam):
            return HeadForm(head.name, [head.body, *args], binders)
        if isinstance(head, Var):
            return HeadForm(head.index - 1, args, binders)
        if isinstance(head, Atom):
            return HeadForm(head.symbol, args, binders)
        raise TypeError(f"no case for {type(head)}")

    def spine(self, t: Node) -> tuple[Node, list[Node]]:
        """The head of t, which is not an application, and its arguments in order."""
        args = []
        while isinstance(t := self.expose(t), App):
            args.append(t.argument)
            t = t.function
        self.visit()
        return t, args[::-1]

    def expose(self, t: Node) -> Node:
        """t, rewritten by the reading rules until its root is not a suspension."""
        while isinstance(t := current(t), Susp):
            self.visit()
            # A trace shows r8 and r9 as steps of their own.
            step = read(t, self.count_lookup, enhanced=self.trace is None)
            if step is None:
                self.expose(t.term)
            else:
                self.overwrite(t, step[0], step[1])
        return t

    def overwrite(self, t: Node, rule: str, new: Node) -> None:
        """Records in the graph that t rewrites to `new`."""
        if self.trace and self.root:
            self.trace.record(rule, current(self.root), t, notation.pieces)
        t.forward = new
