"""Shows goals, and says why a hole has no solution."""

from tt.dependent.elab.constraint import Postponed
from tt.dependent.elab.metas import Meta
from tt.dependent.elab.reduce import is_open
from tt.dependent.printing.context_printer import ContextPrinter
from tt.dependent.syntax import surface
from tt.kernel.constants import Const
from tt.kernel.terms import ANONYMOUS
from tt.parsing.spelling import quote
from tt.results import Diagnostic, Entry, Goal, Location

_INDENT = 2  # the columns by which a goal is set in


def goal(
    meta: Meta, postponed: list[Postponed], location: Location, printer: ContextPrinter
) -> Goal:
    """What is to be written for `?name`, whose context is that of `printer`."""
    width = printer.style.result_width
    display = printer.display(width and width - _INDENT, printer.style.result_size)
    type = display.folded(printer.close(meta.type))
    simplified = display.briefly_simplified(printer.close(meta.type))
    value = None if is_open(meta) else display.folded(printer.close(meta))
    sides = [
        [
            display.folded(printer.close(t, constraint.context))
            for t in (constraint.found, constraint.expected)
        ]
        for constraint in dict.fromkeys(
            entry.constraint for entry in postponed if meta in entry.awaits
        )
    ]
    conditions = tuple((found, expected) for found, expected in sides)
    variables = list(printer.variables.values())
    texts = [
        (display.folded(v.type), v.definition and display.folded(v.definition)) for v in variables
    ]

    def shown(variable: Const) -> str:
        is_unused = variable.name == ANONYMOUS and variable not in printer.names
        return ANONYMOUS if is_unused else printer.name_of(variable)

    context = (Entry(shown(v), *text) for v, text in zip(variables, texts, strict=True))
    name, simpler = meta.goal() or "", None if simplified == type else simplified
    return Goal(location, name, type, tuple(context), value, conditions, simpler)


def unsolved(
    meta: Meta, postponed: list[Postponed], location: Location, printer: ContextPrinter
) -> Diagnostic:
    """The error for a metavariable that nothing determines."""
    node = meta.origin.node
    binder = node.binder if isinstance(node, surface.Hole) else None
    if not isinstance(node, surface.Hole):
        name = node.constant.name if isinstance(node, surface.Const) else ""
        head = f" of {quote(name)}" if name else ""
        message = f"cannot infer the implicit argument {quote(meta.origin.name)}{head}"
        hint = f"give it with `@{name}`, or state the type of the whole: `(term : type)`"
    elif binder is not None:
        message = f"cannot infer the type of {quote(binder)}"
        hint = f"write it out: `({binder} : A)`"
        if printer.environment.declared(binder):
            hint = f"this binds a new name; for a value of that type, write `(x : {binder})`"
    else:
        message = "cannot infer a term for this `_`"
        hint = "write it out; or write `?name` there, to see it as a goal"

    notes = []
    if binder is None:
        notes.append(f"its type is {printer.brief(printer.close(meta.type))}")
    for entry in [entry for entry in postponed if meta in entry.awaits][:1]:
        constraint = entry.constraint
        left, right = (
            printer.brief(printer.close(t, constraint.context))
            for t in (constraint.found, constraint.expected)
        )
        notes.append(
            f"{left} must equal {right}, but that is no pattern: a hole is solved only where it "
            "stands alone, or applied to distinct variables"
        )
    return Diagnostic(location, message, notes=(*notes, *printer.notes), hint=hint)
