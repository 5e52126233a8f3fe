"""Desugars `{| f := a |}` and `r.(f)` to applications of a constructor and of a projection."""

from collections.abc import Callable

from tt.dependent.syntax import tree
from tt.dependent.syntax.notation import Notation
from tt.kernel.constants import Const
from tt.parsing.spelling import quote
from tt.support.source import SourceError


def fields_in_order(
    expr: tree.Record, require: Callable[[tree.Name], Const], notation: Notation
) -> tuple[Const, list[tree.Expr]]:
    """The record's constructor, and its arguments: `_` for a parameter, and then the fields."""
    first = expr.fields[0][0]
    record = notation.records.get(require(first))
    if record is None:
        raise SourceError(first.start, first.end, f"{quote(first.text)} is not a field of a record")
    family = record.constructor.makes
    assert family is not None
    values: dict[Const, tree.Expr] = {}
    for name, value in expr.fields:
        projection = require(name)
        if projection not in record.projections:
            message = f"{quote(name.text)} is not a field of {quote(family.constant.name)}"
            raise SourceError(name.start, name.end, message)
        if projection in values:
            raise SourceError(name.start, name.end, f"{quote(name.text)} is given twice")
        values[projection] = value
    for projection in record.projections:
        if projection not in values:
            message = f"this record lacks the field {quote(projection.name)}"
            raise SourceError(expr.start, expr.end, message, f"add `{projection.name} := …`")
    holes: list[tree.Expr] = [tree.Hole(expr.start, expr.end, None)] * family.parameters
    return record.constructor, holes + [values[projection] for projection in record.projections]


def projected(expr: tree.Projection, constant: Const | None, notation: Notation) -> tree.Expr:
    """`r.(f)` is `f r`. If f is the projection `constant`, each explicit parameter gets a `_`."""
    function = expr.function
    if constant is not None and (record := notation.records.get(constant)):
        assert record.constructor.makes is not None
        count = record.constructor.makes.parameters
        for _ in range(count - sum(notation.implicits_of(constant)[:count])):
            hole = tree.Hole(function.start, function.end, None)
            function = tree.Apply(function.start, function.end, function, hole)
    return tree.Apply(expr.start, expr.end, function, expr.term)
