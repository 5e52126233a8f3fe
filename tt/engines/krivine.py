"""`krivine`: the machine of Abadi, Cardelli, Curien and Lévy, as it stands in tt/sigma/machine.py.

The machine has no constants, so each constant becomes a free index, looked up like any other.
"""

from typing import Final

from typing_extensions import override

from tt.engines.engine import Goal, HeadEngine, HeadForm
from tt.engines.terms import App, Const, Lam, Meta, Term, Var
from tt.sigma import terms as sigma
from tt.sigma.machine import State, transition
from tt.sigma.whnf import lift
from tt.support.budget import Budget
from tt.support.counts import COUNTS

# How many terms and cells each transition of the machine allocates. An index counts as one term.
ALLOCATES: Final = {
    "App": (1, 0), "Beta": (0, 1), "Clos": (0, 1),
    "Shift": (1, 0), "VarCons": (0, 0), "ShiftCons": (1, 0), "Comp": (1, 0),
    "ClosId": (0, 0), "ClosShift": (1, 0), "ClosVarCons": (0, 0), "ClosShiftCons": (2, 0),
    "ClosComp": (1, 1),
}  # fmt: skip

Start = tuple[State, int]
"""A state to start from, and the number of binders around it."""


class Krivine(HeadEngine[Start]):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.names: dict[sigma.Abs, str] = {}
        self.constants: list[Const | Meta] = []
        self.numbers: dict[str, int] = {}

    @override
    def load(self, term: Term) -> Start:
        return State(sigma.ID, self._translate(term, 0)), 0

    def _translate(self, t: Term, depth: int) -> sigma.Term:
        if isinstance(t, App):
            return sigma.App(self._translate(t.function, depth), self._translate(t.argument, depth))
        if isinstance(t, Lam):
            abstraction = sigma.Abs(self._translate(t.body, depth + 1))
            self.names[abstraction] = t.name
            return abstraction
        if isinstance(t, Var):
            return sigma.index(t.index + 1)
        if not isinstance(t, (Const, Meta)):
            raise TypeError(f"no case for {type(t)}")
        if t.name not in self.numbers:
            self.constants.append(t)
            self.numbers[t.name] = len(self.constants)
        return sigma.index(depth + self.numbers[t.name])

    @override
    def head_form(self, t: Start, goal: Goal) -> HeadForm[Start]:
        state, depth = t
        while (step := transition(state)) is not None and (step[0], goal) != ("Beta", "none"):
            row, state = step
            terms, cells = ALLOCATES[row]
            COUNTS.terms += terms
            COUNTS.cells += cells
            COUNTS.betas += row == "Beta"
            if row in ("App", "Beta", "Clos"):
                self.visit()
            else:
                self.count_lookup()
        self.visit()
        s, a, _ = state
        args = [(State(closure.subst, closure.body), depth) for closure in state.arguments()]
        if isinstance(a, sigma.Abs):
            COUNTS.cells += 2
            return HeadForm(self.names[a], [(State(lift(s), a.body), depth + 1), *args])
        n = sigma.index_of(a)
        return HeadForm(n - 1 if n <= depth else self.constants[n - depth - 1], args)
