"""Desugars named syntax to surface syntax.

Names become de Bruijn indices and constants, operators and numerals become applications, and a
group of binders becomes one binder for each name.
"""

from collections.abc import Callable, Container
from typing import final

from tt.dependent.syntax import surface, tree
from tt.dependent.syntax.notation import Notation
from tt.dependent.syntax.precedence import regroup
from tt.kernel.constants import Const
from tt.kernel.terms import ANONYMOUS, no_case
from tt.support.budget import Budget


class UnknownName(Exception):
    """`name` is neither a constant nor one of the variables `in_scope`.

    If `in_numeral`, the name was not written: it is the `S` or the `O` that a numeral needs.
    """

    def __init__(self, name: tree.Name, in_scope: list[str], in_numeral: bool = False) -> None:
        super().__init__()
        self.name = name
        self.in_scope = in_scope
        self.in_numeral = in_numeral


@final
class Resolver:
    """Resolves the expressions of one command.

    `find` gives the constant for a name, and `failed` has the names whose declarations failed.
    """

    def __init__(
        self,
        find: Callable[[str], Const | None],
        failed: Container[str],
        notation: Notation,
        budget: Budget,
    ) -> None:
        self.find = find
        self.failed = failed
        self.notation = notation
        self.budget = budget
        self.depth = 0  # how many binders we are under
        self.binders: dict[str, list[int]] = {}  # for a name, the depths at which it is bound
        self.constants: dict[str, Const] = {}  # those that the command mentions
        self.first_failed: str | None = None  # the first name in `failed` that it mentions
        self.is_complete = True  # whether nothing is left for the elaborator to infer

    def resolve(self, expr: tree.Expr) -> surface.Node:
        """The surface syntax for `expr`. Raises `UnknownName` or `SourceError`."""
        with self.budget.deeper():
            return self._translate(expr)

    def enter(self, name: str) -> None:
        """Goes under a binder."""
        self.binders.setdefault(name, []).append(self.depth)
        self.depth += 1

    def _leave(self, name: str) -> None:
        self.binders[name].pop()
        self.depth -= 1

    def _translate(self, expr: tree.Expr) -> surface.Node:
        start, end = expr.start, expr.end
        if isinstance(expr, tree.Name):
            return self._name(expr)
        if isinstance(expr, tree.Apply):
            return surface.App(start, end, self.resolve(expr.function), self.resolve(expr.argument))
        if isinstance(expr, tree.Binder):
            return self._binder(expr)
        if isinstance(expr, tree.Type):
            return surface.Universe(start, end, expr.level)
        if isinstance(expr, tree.Numeral):
            return self._numeral(expr)
        if isinstance(expr, tree.Operation):
            return self._translate(regroup(expr, self.notation.operators, self._name))

        # The kernel has none of the other forms, or has them only with their types.
        self.is_complete = False
        if isinstance(expr, tree.Outer):
            return surface.Var(start, end, self.depth - 1 - expr.level, True)
        if isinstance(expr, tree.Hole):
            return surface.Hole(start, end, expr.name)
        if isinstance(expr, tree.Ascribed):
            type = self.resolve(expr.type)
            return surface.Ascription(start, end, self.resolve(expr.term), type)
        if isinstance(expr, tree.LetIn):
            value = self.resolve(expr.value)
            self.enter(expr.name.text)
            body = self.resolve(expr.body)
            self._leave(expr.name.text)
            return surface.Let(start, end, expr.name, value, body)
        raise no_case(expr)

    def _name(self, name: tree.Name, in_numeral: bool = False) -> surface.Node:
        start, end, text = name.start, name.end, name.text
        if name.explicit:
            self.is_complete = False
        depths = self.binders.get(text)
        if depths:
            return surface.Var(start, end, self.depth - 1 - depths[-1], name.explicit)
        constant = self.constants.get(text) or self.find(text)
        if constant is not None:
            self.constants[text] = constant
            # An eliminator has a level to be inferred.
            if constant.rules is not None or constant in self.notation.implicits:
                self.is_complete = False
            return surface.Const(start, end, constant, name.explicit)
        if text in self.failed:
            self.is_complete = False
            self.first_failed = self.first_failed or text
            return surface.Failed(start, end, text)
        if text == "Set":
            return surface.Universe(start, end, 0)
        in_scope = [x for x, bound in self.binders.items() if bound and x != ANONYMOUS]
        raise UnknownName(name, in_scope, in_numeral)

    def _binder(self, expr: tree.Binder) -> surface.Node:
        group = expr.group
        stated = None if group.domain is None else self.resolve(group.domain)
        if stated is None or group.implicit:
            self.is_complete = False
        for name in group.names:
            self.enter(name.text)
        node = self.resolve(expr.body)
        for i in range(len(group.names) - 1, -1, -1):
            name = group.names[i]
            self._leave(name.text)
            if stated is None:
                domain: surface.Node = surface.Hole(name.start, name.end, None, name.text)
            else:
                # The domain was read outside the group, so it is shifted past the i names before.
                domain = surface.Shifted(stated, i) if i else stated
            if isinstance(expr, tree.Forall):
                node = surface.Pi(expr.start, expr.end, name, domain, node, group.implicit)
            else:
                node = surface.Lambda(expr.start, expr.end, name, domain, node, group.implicit)
        return node

    def _numeral(self, expr: tree.Numeral) -> surface.Node:
        node = self._name(tree.Name(expr.start, expr.end, "O"), True)
        successor = self._name(tree.Name(expr.start, expr.end, "S"), True) if expr.value else node
        for _ in range(expr.value):
            self.budget.tick()
            node = surface.App(expr.start, expr.end, successor, node)
        return node
