"""Finds the names in a command, and the binder of each, for an editor."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from tt.dependent.syntax import tree
from tt.dependent.syntax.commands import Command, Fail
from tt.kernel.terms import ANONYMOUS, no_case


class Occurrence(NamedTuple):
    """`name` is bound by `binder`, which may be itself. With none, it is a declared name.

    `innermost` is the last binder of the scope that it stands in.
    """

    name: tree.Name
    binder: tree.Name | None
    innermost: tree.Name | None = None


Role = Literal["constructor", "family", "field", "recursive"]
"""What a name must be, where the syntax alone tells that."""

IsConstructor = Callable[[str], bool]
"""Tells `O` from `n` in a pattern. It is asked only if the resolver has listed no variable."""


class _Enter(NamedTuple):
    names: list[tree.Name]
    role: Role | None = None


class _Leave(NamedTuple):
    names: list[tree.Name]


class _Global(NamedTuple):
    """A name that no variable can hide."""

    name: tree.Name
    role: Role


_Task = tree.Expr | _Enter | _Leave | _Global


def occurrences(
    command: Command, is_constructor: IsConstructor = lambda name: False
) -> Iterator[Occurrence]:
    """The names in the expressions of `command`. Some, such as parameters, may come twice."""
    return (occurrence for occurrence, _ in with_roles(command, is_constructor))


def with_roles(
    command: Command, is_constructor: IsConstructor
) -> Iterator[tuple[Occurrence, Role | None]]:
    """The same names, each with its role if it has one."""
    command = command.command if isinstance(command, Fail) else command
    bound: dict[str, list[tuple[tree.Name, Role | None]]] = {}
    scope: list[tree.Name] = []
    todo: list[_Task] = [*command.expressions()]
    while todo:
        match item := todo.pop():
            case _Enter(names, role):
                for name in names:
                    bound.setdefault(name.text, []).append((name, role))
                    scope.append(name)
                    if name.text != ANONYMOUS:
                        yield Occurrence(name, name, name), role
            case _Leave(names):
                for name in names:
                    bound[name.text].pop()
                    scope.pop()
            case _Global(name, kind):
                yield Occurrence(name, None), kind
            case tree.Name():
                binder, role = binders[-1] if (binders := bound.get(item.text)) else (None, None)
                yield Occurrence(item, binder, scope[-1] if scope else None), role
            case tree.Apply():
                todo += [item.argument, item.function]
            case tree.Operation():
                todo += [item.right, item.operator, item.left]
            case tree.Ascribed():
                todo += [item.type, item.term]
            case tree.LetIn():
                role = "recursive" if isinstance(item.value, tree.Fix) else None
                todo += [*_within([item.name], [item.body], role), item.value]
            case tree.Binder():
                todo += _within(item.group.names, [item.body])
                todo += [item.group.domain] if item.group.domain else []
            case tree.Match():
                for clause in reversed(item.clauses):
                    todo += _clause(clause, is_constructor)
                todo += _subjects(item, lambda name: bool(bound.get(name)))
            case tree.Fix():
                names = [function.name for function in item.functions]
                todo += _within(names, [function.body for function in item.functions], "recursive")
                todo += [function.type for function in item.functions]
            case tree.Record():
                for name, value in reversed(item.fields):
                    todo += [value, _Global(name, "field")]
            case tree.Projection(function=tree.Name() as name) if not bound.get(name.text):
                todo += [_Global(name, "field"), item.term]
            case tree.Projection():
                todo += [item.function, item.term]
            case tree.Type() | tree.Numeral() | tree.Hole() | tree.Outer():
                pass
            case _:
                raise no_case(item)


def _within(names: list[tree.Name], parts: list[_Task], role: Role | None = None) -> list[_Task]:
    """The tasks, last first, for `parts` in the scope of `names`."""
    return [_Leave(names), *reversed(parts), _Enter(names, role)]


def _subjects(expr: tree.Match, is_bound: Callable[[str], bool]) -> list[_Task]:
    """The names after `as` and `in` are bound in the `return` type."""
    outside: list[_Task] = []
    names: list[tree.Name] = []
    for subject in expr.subjects:
        outside.append(term := subject.term)
        for name, is_head in _pattern_names([subject.type] if subject.type else []):
            if is_head or name is subject.type:
                outside.append(_Global(name, "family"))
            else:
                names.append(name)
        if subject.name is not None:
            names.append(subject.name)
        elif expr.returns and isinstance(term, tree.Name) and is_bound(term.text):
            names.append(term)  # a variable names itself
    return [*_within(names, [expr.returns] if expr.returns else []), *reversed(outside)]


def _clause(clause: tree.Clause, is_constructor: IsConstructor) -> list[_Task]:
    """A variable of several alternatives is bound where it first stands."""
    listed = {name.text for name in clause.variables}
    variables: dict[str, tree.Name] = {}
    parts: list[_Task] = []
    for name, is_head in _pattern_names([pattern for row in clause.rows for pattern in row]):
        if is_head or (name.text not in listed if listed else is_constructor(name.text)):
            parts.append(_Global(name, "constructor"))
        elif variables.setdefault(name.text, name) is not name:
            parts.append(name)
    return _within([*variables.values()], [*parts, clause.body])


def _pattern_names(patterns: list[tree.Expr]) -> Iterator[tuple[tree.Name, bool]]:
    """The names in `patterns` from left to right, and whether each has arguments or an `@`."""
    todo = [(pattern, False) for pattern in reversed(patterns)]
    while todo:
        pattern, is_head = todo.pop()
        match pattern:
            case tree.Name(text=text):
                if text != ANONYMOUS:
                    yield pattern, is_head or pattern.explicit
            case tree.Apply():
                todo += [(pattern.argument, False), (pattern.function, True)]
            case tree.Operation():
                todo += [(pattern.right, False), (pattern.operator, True), (pattern.left, False)]
            case tree.Alias():
                todo += [(pattern.name, False), (pattern.pattern, False)]
            case tree.Either():
                todo += [(each, False) for each in reversed(pattern.alternatives)]
            case tree.Nth():
                todo += [(name, False) for name in reversed(pattern.names)]
            case tree.Numeral() | tree.Hole():
                pass
            case _:
                raise no_case(pattern)
