"""Turns names into de Bruijn indices and constants, and operators and numerals into calls."""

from collections.abc import Callable
from typing import final

from tt.dependent.syntax import tree
from tt.dependent.syntax.notation import Notation
from tt.dependent.syntax.precedence import regroup
from tt.dependent.syntax.sketch import Ascription, Blank, Explicit
from tt.kernel.substitution import shift
from tt.kernel.terms import ANONYMOUS, Abstraction, App, Const, Lambda, Let, Pi, Term, Universe, Var
from tt.support.budget import Budget


class UnknownName(Exception):
    """`name` is neither a constant nor one of the variables `in_scope`.

    If `in_numeral`, the name was not written: it is the `S` or the `O` that a numeral needs.
    """

    def __init__(self, name: tree.Name, in_scope: list[str], in_numeral: bool) -> None:
        super().__init__()
        self.name = name
        self.in_scope = in_scope
        self.in_numeral = in_numeral


@final
class Desugarer:
    """Desugars the expressions of one command, and remembers where their subterms came from."""

    def __init__(
        self, find_constant: Callable[[str], Const | None], notation: Notation, budget: Budget
    ) -> None:
        self.find_constant = find_constant
        self.notation = notation
        self.budget = budget
        self.depth = 0  # how many binders we are under
        self.binders: dict[str, list[int]] = {}  # for a name, the depths at which it is bound
        self.origins: dict[Term, tree.Expr] = {}
        self.is_complete = True  # whether the kernel can take the terms with no elaboration

    def desugar(self, expr: tree.Expr) -> Term:
        """The term that `expr` stands for."""
        self.budget.descend()
        if isinstance(expr, tree.Operation):
            expr = regroup(expr, self.notation.operators, self._resolve)
        term = self._translate(expr)
        if not isinstance(expr, tree.Name):
            self.origins[term] = expr
        self.budget.ascend()
        return term

    def enter(self, name: str) -> None:
        """Goes under a binder."""
        self.binders.setdefault(name, []).append(self.depth)
        self.depth += 1

    def origin(self, parent: Term, child: int) -> tree.Expr:
        """The expression that became child number `child` of `parent`."""
        expr = self.origins[parent]
        if isinstance(expr, tree.Apply):
            return expr.argument if child else expr.function
        if isinstance(expr, tree.Binder):
            assert isinstance(parent, Abstraction)
            if child:  # inside a group, the body of one binder is the next
                return expr if self.origins.get(parent.body) is expr else expr.body
            return expr.group.domain or self.origins[parent.domain]
        if isinstance(expr, tree.Ascribed):
            return expr.term if child else expr.type
        if isinstance(expr, tree.LetIn):
            return expr.body if child == 2 else expr.value
        return expr

    def bound_by(self, name: tree.Name) -> list[Term]:
        """The binders that were made for `name`."""
        terms: dict[tree.Expr, list[Term]] = {}  # for a group, from its last name to its first
        for term, expr in self.origins.items():
            terms.setdefault(expr, []).append(term)
        found = []
        for expr, made in terms.items():
            if isinstance(expr, tree.LetIn) and expr.name is name:
                found.append(made[0])
            elif isinstance(expr, tree.Binder) and len(made) == len(expr.group.names):
                found += [made[-1 - i] for i, x in enumerate(expr.group.names) if x is name]
        return found

    def _translate(self, expr: tree.Expr) -> Term:
        if isinstance(expr, tree.Name):
            head = self._resolve(expr)
            if isinstance(head, Const) and (head.rules is not None or head in self.notation.marks):
                self.is_complete = False
            return self._sketch(Explicit(head)) if expr.explicit else head
        if isinstance(expr, tree.Apply):
            return App(self.desugar(expr.function), self.desugar(expr.argument))
        if isinstance(expr, tree.Binder):
            return self._binder(expr)
        if isinstance(expr, tree.Type):
            return Universe(expr.level)
        if isinstance(expr, tree.Numeral):
            return self._numeral(expr)
        if isinstance(expr, tree.Outer):
            return self._sketch(Explicit(Var(self.depth - 1 - expr.level)))
        if isinstance(expr, tree.Blank):
            return self._sketch(Blank(expr.name))
        if isinstance(expr, tree.Ascribed):
            type = self.desugar(expr.type)
            return self._sketch(Ascription(self.desugar(expr.term), type))
        assert isinstance(expr, tree.LetIn)
        value, name = self.desugar(expr.value), expr.name.text
        self.enter(name)
        body = self.desugar(expr.body)
        self._leave(name)
        return self._sketch(Let(name, Blank(None, name), value, body))

    def _binder(self, expr: tree.Binder) -> Term:
        group = expr.group
        stated = None if group.domain is None else self.desugar(group.domain)
        if stated is None or group.implicit:
            self.is_complete = False
        for name in group.names:
            self.enter(name.text)
        term = self.desugar(expr.body)
        for i in range(len(group.names) - 1, -1, -1):
            name = group.names[i]
            self._leave(name.text)
            if stated is None:
                domain: Term = Blank(None, name.text)
                self.origins[domain] = name
            else:
                # The domain was read outside the group, so it is shifted past the i names before.
                domain = shift(stated, i)
            if isinstance(expr, tree.Forall):
                term = Pi(name.text, domain, term, group.implicit)
            else:
                term = Lambda(name.text, domain, term, group.implicit)
            self.origins[term] = expr
        return term

    def _numeral(self, expr: tree.Numeral) -> Term:
        def head(text: str) -> Term:
            name = tree.Name(expr.start, expr.end, text)
            self._resolve(name, True)
            return self._translate(name)

        term = head("O")
        successor = head("S") if expr.value else term
        for _ in range(expr.value):
            self.budget.tick()
            term = App(successor, term)
            self.origins[term] = expr
        return term

    def _leave(self, name: str) -> None:
        self.binders[name].pop()
        self.depth -= 1

    def _sketch(self, term: Term) -> Term:
        self.is_complete = False
        return term

    def _resolve(self, name: tree.Name, in_numeral: bool = False) -> Term:
        depths = self.binders.get(name.text)
        if depths:
            return Var(self.depth - 1 - depths[-1])
        constant = self.find_constant(name.text)
        if constant is not None:
            return constant
        if name.text == "Set":
            return Universe(0)
        in_scope = [x for x, bound in self.binders.items() if bound and x != ANONYMOUS]
        raise UnknownName(name, in_scope, in_numeral)
