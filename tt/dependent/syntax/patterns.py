"""Resolves patterns: tells constructors from variables, and gives every field a pattern."""

from collections.abc import Callable
from itertools import product

from tt.dependent.syntax import tree
from tt.dependent.syntax.notation import Notation
from tt.dependent.syntax.precedence import regroup
from tt.dependent.syntax.surface import Pattern
from tt.kernel.constants import Const, Family
from tt.kernel.terms import ANONYMOUS
from tt.parsing.spelling import quote
from tt.support.budget import Budget
from tt.support.source import SourceError


class Patterns:
    """Resolves the patterns of one clause, and collects its variables as `names`.

    `find` gives the constant for a name, if there is one. `require` raises if there is none.
    """

    def __init__(
        self,
        find: Callable[[str], Const | None],
        require: Callable[[tree.Name], Const],
        notation: Notation,
        budget: Budget,
    ) -> None:
        self.find = find
        self.require = require
        self.notation = notation
        self.budget = budget
        self.names: list[tree.Name] = []
        self.numbers: dict[str, int] = {}

    def rows(self, written: list[list[tree.Expr]]) -> list[list[Pattern]]:
        """A row for each choice among the alternatives. Each must bind every variable once."""
        rows = [row for patterns in written for row in self._each(patterns)]
        for row in rows:
            bound = _variables(row)
            for number, name in enumerate(self.names):
                if bound.count(number) != 1:
                    how = (
                        "twice in this pattern" if number in bound else "only in some alternatives"
                    )
                    hint = (
                        "a pattern cannot test two values for equality" if number in bound else None
                    )
                    message = f"{quote(name.text)} is bound {how}"
                    raise SourceError(row[0].start, row[-1].end, message, hint)
        return rows

    def indices(self, written: tree.Expr) -> tuple[Family, list[tree.Name]]:
        """The family and the names of its indices, from the `t _ is` after `in`."""
        head, arguments = self._spine(written)
        family = self.require(head).family
        if family is None:
            raise SourceError(head.start, head.end, f"{quote(head.text)} is not an inductive type")
        names = []
        for index in self._fill(written, head, arguments, family, family.indices):
            if isinstance(index, tree.Name) and not self._is_constructor(index):
                names.append(index)
            elif isinstance(index, tree.Hole):
                names.append(tree.Name(index.start, index.end, ANONYMOUS))
            else:
                hint = "match on it in the `return` type; or leave out `in` and `return`"
                raise SourceError(index.start, index.end, "an index can only be named here", hint)
        return family, names

    def _each(self, written: list[tree.Expr]) -> list[list[Pattern]]:
        rows = []
        for choice in product(*[self._alternatives(pattern) for pattern in written]):
            self.budget.tick()
            rows.append(list(choice))
        return rows

    def _alternatives(self, written: tree.Expr) -> list[Pattern]:
        with self.budget.deeper():
            match written:
                case tree.Hole():
                    return [Pattern(written, None, [], [])]
                case tree.Name() if not written.explicit and not self._is_constructor(written):
                    return [Pattern(written, None, [], self._bind(written))]
                case tree.Alias():
                    inner, own = self._alternatives(written.pattern), self._bind(written.name)
                    return [
                        Pattern(written, p.constructor, p.fields, p.variables + own) for p in inner
                    ]
                case tree.Either():
                    return [p for each in written.alternatives for p in self._alternatives(each)]
                case tree.Nth():
                    fields = [Pattern(name, None, [], self._bind(name)) for name in written.names]
                    return [Pattern(written, None, fields, [])]
                case tree.Numeral():
                    return self._alternatives(self._unary(written))
            head, arguments = self._spine(written)
            constructor = self.require(head)
            family = constructor.makes
            if family is None:
                hint = "a pattern is made of constructors and variables"
                raise SourceError(
                    head.start, head.end, f"{quote(head.text)} is no constructor", hint
                )
            given = self._fill(written, head, arguments, family, family.arity(constructor))
            return [Pattern(written, constructor, fields, []) for fields in self._each(given)]

    def _is_constructor(self, name: tree.Name) -> bool:
        constant = self.find(name.text)
        return "#" in name.text or (constant is not None and constant.makes is not None)

    def _bind(self, name: tree.Name) -> list[int]:
        if name.text == ANONYMOUS:
            return []
        if name.text not in self.numbers:
            self.numbers[name.text] = len(self.names)
            self.names.append(name)
        return [self.numbers[name.text]]

    def _unary(self, numeral: tree.Numeral) -> tree.Expr:
        """0 is O, and n + 1 is S n."""
        start, end = numeral.start, numeral.end
        if numeral.value == 0:
            return tree.Name(start, end, "O", True)
        rest = tree.Numeral(start, end, numeral.value - 1)
        return tree.Apply(start, end, tree.Name(start, end, "S"), rest)

    def _spine(self, written: tree.Expr) -> tuple[tree.Name, list[tree.Expr]]:
        if isinstance(written, tree.Operation):
            written = regroup(written, self.notation.operators, self.require)
        arguments = []
        while isinstance(written, tree.Apply):
            arguments.append(written.argument)
            written = written.function
        if not isinstance(written, tree.Name):
            raise SourceError(
                written.start, written.end, "the name of a constructor is needed here"
            )
        return written, arguments[::-1]

    def _fill(
        self,
        written: tree.Expr,
        head: tree.Name,
        given: list[tree.Expr],
        family: Family,
        count: int,
    ) -> list[tree.Expr]:
        """The `count` arguments after the parameters, with `_` for each one that is implicit."""
        implicits = () if head.explicit else self.notation.implicits_of(self.require(head))
        total = family.parameters + count
        visible = [i for i in range(total) if i >= len(implicits) or not implicits[i]]
        if len(given) != len(visible):
            takes = f"{len(visible)} argument{'' if len(visible) == 1 else 's'}"
            message = f"in a pattern, {quote(head.text)} takes {takes}, not {len(given)}"
            has_parameter = bool(visible) and visible[0] < family.parameters
            hint = "each parameter of its type is written as `_`" if has_parameter else None
            raise SourceError(written.start, written.end, message, hint)
        arguments: list[tree.Expr] = [tree.Hole(head.start, head.end, None)] * total
        for position, argument in zip(visible, given, strict=True):
            if position < family.parameters and not isinstance(argument, tree.Hole):
                message = f"this is a parameter of {quote(family.constant.name)}, so it must be `_`"
                raise SourceError(
                    argument.start, argument.end, message, "the subject's type gives it"
                )
            arguments[position] = argument
        return arguments[family.parameters :]


def _variables(row: list[Pattern]) -> list[int]:
    found, todo = [], list(row)
    while todo:
        pattern = todo.pop()
        found += pattern.variables
        todo += pattern.fields
    return found
