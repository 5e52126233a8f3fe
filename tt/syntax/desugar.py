"""Turns names into de Bruijn indices and constants."""

from collections.abc import Callable
from typing import final

from tt.kernel.budget import Budget
from tt.kernel.substitution import shift
from tt.kernel.terms import ANONYMOUS, App, Const, Lambda, Pi, Term, Universe, Var
from tt.syntax import tree


class UnknownName(Exception):
    """`name` is neither a constant nor one of the variables `in_scope`."""

    def __init__(self, name: tree.Name, in_scope: list[str]) -> None:
        super().__init__()
        self.name = name
        self.in_scope = in_scope


@final
class Desugarer:
    """Desugars one expression, and remembers where its subterms came from."""

    def __init__(self, find_constant: Callable[[str], Const | None], budget: Budget) -> None:
        self.find_constant = find_constant
        self.budget = budget
        self.depth = 0  # how many binders we are under
        self.binders: dict[str, list[int]] = {}  # for a name, the depths at which it is bound
        self.origins: dict[Term, tree.Expr] = {}

    def desugar(self, expr: tree.Expr) -> Term:
        """The term that `expr` stands for."""
        self.budget.tick()
        if isinstance(expr, tree.Name):
            return self._resolve(expr)
        if isinstance(expr, tree.Type):
            return Universe(expr.level)
        if isinstance(expr, tree.Apply):
            term: Term = App(self.desugar(expr.function), self.desugar(expr.argument))
            self.origins[term] = expr
            return term

        assert isinstance(expr, tree.Binder)
        domain = self.desugar(expr.domain)
        for name in expr.names:
            self.binders.setdefault(name, []).append(self.depth)
            self.depth += 1
        term = self.desugar(expr.body)
        for i in range(len(expr.names) - 1, -1, -1):
            name = expr.names[i]
            self.binders[name].pop()
            self.depth -= 1
            # The domain was read outside the group, so it is shifted past the i names before.
            if isinstance(expr, tree.Forall):
                term = Pi(name, shift(domain, i), term)
            else:
                term = Lambda(name, shift(domain, i), term)
            self.origins[term] = expr
        return term

    def origin(self, parent: Term, child: int) -> tree.Expr:
        """The expression that became child number `child` of `parent`."""
        expr = self.origins[parent]
        if isinstance(expr, tree.Apply):
            return expr.argument if child else expr.function
        assert isinstance(expr, tree.Binder)
        return expr.body if child else expr.domain

    def _resolve(self, name: tree.Name) -> Term:
        depths = self.binders.get(name.text)
        if depths:
            return Var(self.depth - 1 - depths[-1])
        constant = self.find_constant(name.text)
        if constant is None:
            in_scope = [x for x, bound in self.binders.items() if bound and x != ANONYMOUS]
            raise UnknownName(name, in_scope)
        return constant
