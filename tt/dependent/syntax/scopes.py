"""Finds the names in a command, and the binder of each, for an editor. It needs no environment."""

from collections.abc import Iterator
from typing import NamedTuple

from tt.dependent.syntax import tree
from tt.dependent.syntax.commands import Command
from tt.kernel.terms import ANONYMOUS, no_case


class Occurrence(NamedTuple):
    """`name` is bound by `binder`, which may be itself. With none, it is a declared name.

    `innermost` is the last binder of the scope that it stands in.
    """

    name: tree.Name
    binder: tree.Name | None
    innermost: tree.Name | None = None


def occurrences(command: Command) -> Iterator[Occurrence]:
    """The names in the expressions of `command`. Those in a family's parameters may come twice."""
    bound: dict[str, list[tree.Name]] = {}
    scope: list[tree.Name] = []
    # A task is an expression, or names whose scope starts (True) or ends (False).
    todo: list[tree.Expr | tuple[bool, list[tree.Name]]] = [*command.expressions()]
    while todo:
        match item := todo.pop():
            case (True, list(names)):
                for name in names:
                    bound.setdefault(name.text, []).append(name)
                    scope.append(name)
                    if name.text != ANONYMOUS:
                        yield Occurrence(name, name, name)
            case (False, list(names)):
                for name in names:
                    bound[name.text].pop()
                    scope.pop()
            case tree.Name():
                binders = bound.get(item.text)
                yield Occurrence(
                    item, binders[-1] if binders else None, scope[-1] if scope else None
                )
            case tree.Apply():
                todo += [item.argument, item.function]
            case tree.Operation():
                todo += [item.right, item.operator, item.left]
            case tree.Ascribed():
                todo += [item.type, item.term]
            case tree.LetIn():
                todo += [(False, [item.name]), item.body, (True, [item.name]), item.value]
            case tree.Binder():
                todo += [(False, item.group.names), item.body, (True, item.group.names)]
                todo += [item.group.domain] if item.group.domain else []
            case tree.Type() | tree.Numeral() | tree.Hole() | tree.Outer():
                pass
            case _:
                raise no_case(item)
