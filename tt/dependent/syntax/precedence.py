"""Groups a run of infix operators by their levels, with Dijkstra's shunting yard."""

from collections.abc import Callable

from tt.dependent.syntax import tree
from tt.dependent.syntax.notation import Operator
from tt.parsing.spelling import quote
from tt.support.source import SourceError


def regroup(
    expr: tree.Operation, operators: dict[str, Operator], resolve: Callable[[tree.Name], object]
) -> tree.Expr:
    """`expr` as applications of its operators. `resolve` raises for one that is unknown."""
    links = [expr]
    while isinstance(left := links[-1].left, tree.Operation) and not left.closed:
        links.append(left)
    operands = [links[-1].left]
    waiting: list[tree.Name] = []

    def apply() -> None:
        right, left, name = operands.pop(), operands.pop(), waiting.pop()
        partial = tree.Apply(left.start, name.end, name, left)
        operands.append(tree.Apply(left.start, right.end, partial, right))

    for link in reversed(links):
        resolve(link.operator)
        while waiting and _goes_first(waiting[-1], link.operator, operators):
            apply()
        waiting.append(link.operator)
        operands.append(link.right)
    while waiting:
        apply()
    whole = operands[0]
    whole.start, whole.end = expr.start, expr.end  # which include the brackets of its operands
    return whole


def _goes_first(first: tree.Name, second: tree.Name, operators: dict[str, Operator]) -> bool:
    """Whether `a first b second c` is `(a first b) second c`."""
    a, b = operators.get(first.text), operators.get(second.text)
    if a is None or b is None:
        return True  # its declaration failed, so the command will be skipped
    if a.level != b.level:
        return a.level < b.level
    if a.side == b.side != "no":
        return a.side == "left"
    message = f"{quote(second.text)} cannot follow {quote(first.text)} without brackets"
    raise SourceError(
        second.start, second.end, message, "they are at one level, and do not associate"
    )
