"""`renamingless` (§2.2): weak call-by-value reduction on names, which never renames.

A value has had every substitution that is meant for it. So it is delimited as it is put in, and
later substitutions pass it by: a binder can stand over its free names, but cannot capture them.
"""

from collections.abc import Callable

from tt.engines import terms as nameless
from tt.engines.engine import Engine
from tt.engines.named.terms import (
    App,
    Lam,
    Term,
    Val,
    Var,
    free_variables,
    from_indices,
    to_indices,
)
from tt.engines.syntax.marking import marked_step
from tt.results import Step
from tt.support.budget import Budget
from tt.support.counts import COUNTS


class Renamingless(Engine[Term]):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        # For a trace: the applications around the term at hand, each with None in its place.
        self.context: list[tuple[Term | None, Term | None]] = []

    def load(self, term: nameless.Term) -> Term:
        return from_indices(term, [])

    def normalize(self, t: Term, weak: bool) -> nameless.Term:
        value = self.evaluate(t)
        counted = COUNTS.terms
        answer = to_indices(value, self.visit)
        COUNTS.terms = counted  # as for the other engines, the answer is not counted
        return answer

    def evaluate(self, t: Term) -> Term:
        """The value of t."""
        while True:
            self.visit()
            if not isinstance(t, App):
                return self.value_of(t)
            self.context.append((None, t.argument))
            function = self.evaluate(t.function)
            self.context[-1] = (function, None)
            argument = self.evaluate(t.argument)
            self.context.pop()
            if not isinstance(function, Lam):
                return App(function, argument)
            COUNTS.betas += 1
            if self.tracer:
                self.tracer(self._step(App(function, argument)))
            t = self.substitute(self.delimit(argument), function.name, function.body)
            # The scoping discipline of §3: a substitution takes away x, and adds no variable.
            if stray := free_variables(t) ^ free_variables(function):
                self.scope_is_broken(min(stray))

    def substitute(self, v: Term, x: str, t: Term) -> Term:
        """t with v for x. It is the definition for closed terms, with nothing renamed."""
        self.visit()
        if isinstance(t, App):
            return App(self.substitute(v, x, t.function), self.substitute(v, x, t.argument))
        if isinstance(t, Lam) and t.name != x:
            return Lam(t.name, self.substitute(v, x, t.body))
        return v if isinstance(t, Var) and t.name == x else t

    def delimit(self, v: Term) -> Term:
        """What is put in for the value v."""
        return Val(v)

    def value_of(self, t: Var | Lam | Val) -> Term:
        """The value of what is no application."""
        return t.value if isinstance(t, Val) else t

    def scope_is_broken(self, name: str) -> None:
        """A substitution has changed whether `name` is free, which §3 proves it cannot."""
        raise AssertionError(f"the scope of {name} is broken")

    def _step(self, redex: Term) -> Callable[[], Step]:
        def write() -> Step:
            whole = redex
            for function, argument in reversed(self.context):
                whole = App(function or whole, argument or whole)
            return marked_step("β", whole, redex, _pieces)

        return write


def _pieces(t: Term) -> list[Term | str]:
    if isinstance(t, App):
        f, a = t.function, t.argument
        left: list[Term | str] = ["(", f, ")"] if isinstance(f, Lam) else [f]
        return [*left, " (", a, ")"] if isinstance(a, App | Lam) else [*left, " ", a]
    if isinstance(t, Lam):
        return [f"\\{t.name}.", t.body]
    return ["⌊", t.value, "⌋"] if isinstance(t, Val) else [t.name]
