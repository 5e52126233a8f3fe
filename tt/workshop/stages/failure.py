"""Describes a call that went wrong: its arguments and its results, with names and with indices."""

from collections.abc import Iterator
from dataclasses import is_dataclass
from typing import Any, NamedTuple

from tt.support.budget import Budget, OutOfSteps, TooLarge
from tt.workshop import named, plain
from tt.workshop.plain import Context, Subst, Var
from tt.workshop.programs.terms import carried_out
from tt.workshop.running.guards import FUNCTIONS
from tt.workshop.running.printing import text_of
from tt.workshop.stages.agreement import length
from tt.workshop.stages.table import Stage
from tt.workshop.stages.trial import Call, Outcome, Refused, Returned

_SIZE = 60  # parts of a term with names, or of a Python value, after which the rest is left out
_LONG_CONTEXT = 6  # past so many entries, they are shown with names alone
_NO_CONTEXT = [f"v{k}" for k in range(100)]  # the names of free indices where nothing else says


class Row(NamedTuple):
    """A value as `tt` would write it, with `names`, and as Python would, with `indices`."""

    label: str
    names: str
    indices: str


class Failure(NamedTuple):
    """Why a stage fails. `line` is in the student's file, and `printed` is its own output."""

    message: str
    line: int | None = None
    is_blank: bool = False
    function: str = ""  # the one that was called
    rows: tuple[Row, ...] = ()
    slip: str | None = None
    printed: str = ""


class Verdict(NamedTuple):
    """A stage has passed so many `cases`, and then perhaps had a `failure`."""

    stage: Stage
    cases: int
    failure: Failure | None


def rows_for(call: Call, wanted: Outcome, got: Outcome) -> tuple[Row, ...]:
    """The arguments of `call`, what was expected, and what came, if anything did."""
    *parameters, (_, result) = FUNCTIONS[call.function].__annotations__.items()
    scope = _NO_CONTEXT
    rows: list[Row] = []
    for (name, sort), value in zip(parameters, call.arguments, strict=True):
        if sort == "Context":
            scope = [entry.name for entry in value]
        elif sort == "list[str]":
            scope = value
        rows += _rows(name, value, scope)
    for label, outcome in (("should give", wanted), ("gives", got)):
        if isinstance(outcome, Returned):
            # Our closures would give the solution away, so they show only if they are the point.
            value = outcome.value
            if outcome is wanted and got != Returned(_without_closures(value)):
                value = _without_closures(value)
            is_longer = result == "Context" and len(value) == len(scope) + 1
            rows += [_entry(label, value)] if is_longer else _rows(label, value, scope)
        elif isinstance(outcome, Refused):
            rows += _error(label, outcome.error, outcome is got)
    return tuple(rows)


def _rows(label: str, value: Any, scope: list[str]) -> Iterator[Row]:
    if isinstance(value, tuple) and value:
        for row in (_entry(f"{label}[{k}]", value[k:]) for k in range(len(value))):
            yield row if len(value) <= _LONG_CONTEXT else row._replace(indices="")
    elif isinstance(value, plain.Term):
        yield Row(label, _text(scope, value), _python(value))
    elif isinstance(value, plain.Substitution):
        arrows = [f"v{k} ↦ {_text(scope, Subst(value, Var(k)))}" for k in range(length(value) + 2)]
        yield Row(label, ", ".join([*arrows, "…"]), _python(value))
    elif isinstance(value, named.Expr):
        yield Row(label, _written(value), _python(value))
    else:
        yield Row(label, _python(value), "")


def _without_closures(value: Any) -> Any:
    match value:
        case plain.Dot(term, rest):
            return plain.Dot(carried_out(term), _without_closures(rest))
        case (plain.Entry(name, type, definition), *older):
            return plain.Entry(name, carried_out(type), definition), *older
    return carried_out(value) if isinstance(value, plain.Term) else value


def _entry(label: str, context: Context) -> Row:
    entry, older = context[0], [each.name for each in context[1:]]
    text = f"{entry.name} : {_text(older, entry.type)}"
    if entry.value is not None:
        text += f" := {_text(older, entry.value)}"
    return Row(label, text, _python(entry))


def _error(label: str, error: Any, has_indices: bool) -> Iterator[Row]:
    if isinstance(error, plain.UnknownName):
        yield Row(label, f"raise {_python(error)}", "")
        return
    scope = [entry.name for entry in error.context]
    yield Row(label, f"raise {type(error).__name__}, in the context {', '.join(scope) or '()'}", "")
    for field in error.__match_args__[1:]:
        term = getattr(error, field)
        yield Row(f"  .{field}", _text(scope, term), _python(term) if has_indices else "")


def _text(scope: list[str], term: plain.Term) -> str:
    try:
        return text_of(scope, term, None, _SIZE, Budget(limit=100_000))
    except (TooLarge, OutOfSteps, RecursionError):
        return "(too large to show)"


def _written(expr: named.Expr, is_inside: bool = False) -> str:
    """An expression just as it stands, even if one of its names is not in scope."""
    match expr:
        case named.Name(text):
            return text
        case named.Type(level):
            text = f"Type {level}"
        case named.Forall("_", domain, body):
            text = f"{_written(domain, True)} -> {_written(body)}"
        case named.Forall(x, domain, body):
            text = f"forall {x} : {_written(domain, True)}, {_written(body)}"
        case named.Fun(x, domain, body):
            text = f"fun {x} : {_written(domain, True)} => {_written(body)}"
        case named.Apply(f, a):
            text = f"{_written(f, not isinstance(f, named.Apply))} {_written(a, True)}"
    return f"({text})" if is_inside else text


def _python(value: Any) -> str:
    """The Python expression for `value`."""
    room = _SIZE

    def write(x: Any) -> str:
        nonlocal room
        if isinstance(x, list):
            return f"[{', '.join(map(write, x))}]"
        if not is_dataclass(x):
            return f'"{x}"' if isinstance(x, str) else repr(x)
        if (room := room - 1) < 0:
            return "…"
        fields = [part for part in vars(x).values() if part is not None]
        return f"{type(x).__name__}({', '.join(map(write, fields))})"

    return write(value)
