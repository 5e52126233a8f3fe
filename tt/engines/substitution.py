"""`substitution`: normal order, with each β step carried out at once. It is the oracle.

Its one economy is not to copy a part that has no index to change.
"""

from tt.engines.engine import Form, Goal, HeadEngine
from tt.engines.terms import App, Clos, Lam, Term, Var
from tt.support.counts import COUNTS


class Substitution(HeadEngine[Term]):
    def load(self, term: Term) -> Term:
        return term

    def uncover(self, t: Term, goal: Goal) -> Form[Term]:
        args: list[Term] = []
        while True:
            self.visit()
            if isinstance(t, App):
                args.append(t.argument)
                t = t.function
            # (λ b) a → b{a/0}
            elif isinstance(t, Lam) and args and goal != "none":
                COUNTS.betas += 1
                t = self.substitute(t.body, 0, args.pop())
            elif isinstance(t, Lam):
                return Form(t.name, [t.body, *reversed(args)])
            else:
                assert not isinstance(t, Clos)
                return Form(t.index if isinstance(t, Var) else t, args[::-1])

    def substitute(self, t: Term, k: int, a: Term) -> Term:
        """t, which is under k binders, with a for the index k, and the higher ones lowered."""
        self.copying.tick()
        if t.free <= k:
            return t
        if isinstance(t, App):
            return App(self.substitute(t.function, k, a), self.substitute(t.argument, k, a))
        if isinstance(t, Lam):
            return Lam(t.name, self.substitute(t.body, k + 1, a))
        assert isinstance(t, Var)
        return self.shift(a, 0, k) if t.index == k else Var(t.index - 1)

    def shift(self, t: Term, k: int, n: int) -> Term:
        """t with n added to each index from k on."""
        self.copying.tick()
        if t.free <= k or n == 0:
            return t
        if isinstance(t, App):
            return App(self.shift(t.function, k, n), self.shift(t.argument, k, n))
        if isinstance(t, Lam):
            return Lam(t.name, self.shift(t.body, k + 1, n))
        assert isinstance(t, Var)
        return Var(t.index + n)
