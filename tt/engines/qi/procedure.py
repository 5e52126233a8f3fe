"""What the three procedures share: making a graph, and taking the top off one."""

from abc import abstractmethod

from tt.engines import terms
from tt.engines.engine import Form, Goal, HeadEngine
from tt.engines.qi import notation
from tt.engines.qi.graph import App, Atom, Lam, Node, Susp, Var, current
from tt.engines.qi.rules import read
from tt.engines.terms import Term
from tt.support.budget import Budget


class Procedure(HeadEngine[Node]):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.atoms: dict[str, Atom] = {}
        self.root: Node | None = None  # for a trace to show

    @abstractmethod
    def head_normalize(self, t: Node, weak: bool) -> Node:
        """t as λ…λ h t1 … tn, with h an atom or an index. If `weak`, any λ will do."""

    def load(self, term: Term) -> Node:
        if isinstance(term, terms.App):
            return App(self.load(term.function), self.load(term.argument))
        if isinstance(term, terms.Lam):
            return Lam(term.name, self.load(term.body))
        if isinstance(term, terms.Var):
            return Var(term.index + 1)
        assert not isinstance(term, terms.Clos)
        return self.atoms.setdefault(term.name, Atom(term))

    def normalize(self, t: Node, weak: bool) -> Term:
        self.root = t if self.tracer else None
        return super().normalize(t, weak)

    def uncover(self, t: Node, goal: Goal) -> Form[Node]:
        t = self.expose(t if goal == "none" else self.head_normalize(t, goal == "weak"))
        binders = []
        while isinstance(t, Lam):
            binders.append(t.name)
            t = self.expose(t.body)
        head, args = self.spine(t)
        if isinstance(head, Lam):
            return Form(head.name, [head.body, *args], binders)
        if isinstance(head, Var):
            return Form(head.index - 1, args, binders)
        assert isinstance(head, Atom)
        return Form(head.symbol, args, binders)

    def spine(self, t: Node) -> tuple[Node, list[Node]]:
        """t as something that is no application, and its arguments."""
        args = []
        while isinstance(t := self.expose(t), App):
            args.append(t.argument)
            t = t.function
        self.visit()
        return t, args[::-1]

    def expose(self, t: Node) -> Node:
        """t, rewritten by the reading rules until it is no suspension."""
        while isinstance(t := current(t), Susp):
            self.visit()
            # A trace shows r8 and r9 as steps of their own.
            step = read(t, self.look, enhanced=self.tracer is None)
            if step is None:
                self.expose(t.term)
            else:
                self.overwrite(t, step[0], step[1])
        return t

    def overwrite(self, t: Node, rule: str, new: Node) -> None:
        """Records in the graph that t rewrites to `new`."""
        if self.tracer and (root := self.root):
            self.tracer(lambda: notation.step(rule, root, t))
        t.forward = new
