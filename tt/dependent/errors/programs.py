"""Says why a `match` or a `fix` is refused."""

from tt.dependent.elab.errors import MissingCase, NoMotive, NotDecreasing
from tt.dependent.printing.context_printer import ContextPrinter
from tt.dependent.printing.display import Display
from tt.dependent.syntax import surface
from tt.kernel.constants import Const
from tt.kernel.errors import IllTyped, NotInductive, Unguarded
from tt.kernel.normalize import unwind
from tt.kernel.terms import ANONYMOUS, Universe
from tt.parsing.spelling import quote
from tt.results import Diagnostic, Location

_LONGEST_PATTERN = 200


def bad_program(
    error: IllTyped, node: surface.Node | None, location: Location, printer: ContextPrinter
) -> Diagnostic | None:
    """The diagnostic for `error`, if it is one of those that only these two forms have."""
    if isinstance(error, MissingCase):
        display = Display(printer.environment, None, _LONGEST_PATTERN, printer.budget, set())
        pattern = ", ".join(map(display.as_it_stands, error.patterns))
        message = f"this `match` has no case for `{pattern}`"
        return Diagnostic(location, message, hint=f"add `| {pattern} => …`")
    if isinstance(error, Unguarded):
        return _unguarded(error, node, location, printer)
    if not isinstance(error, NotInductive | NotDecreasing | NoMotive):
        return None
    term = printer.brief(printer.close(error.term), False)
    type = printer.close(error.found)
    found = printer.whole(type)
    if isinstance(error, NoMotive):
        message = (
            f"to rule out a case, this `match` must look at {term}, but the goal depends on it"
        )
        hint = "write the motive with `as`, `in` and `return`, and give every case"
    elif isinstance(error, NotDecreasing):
        message = f"this function cannot decrease on {term}, as its type is not inductive"
        hint = "one argument before the colon must be of an inductive type, and get smaller"
    else:
        message, hint = f"{term} cannot be taken apart, as its type is not inductive", None
        if isinstance(unwind(type, printer.budget).head, Universe):
            hint = (
                "this is a statement, and not a test with an answer; "
                "for numbers, the library `Arith` has `=?`, `<?` and `<=?`"
            )
    return Diagnostic(location, message, found=found, notes=tuple(printer.notes), hint=hint)


def _unguarded(
    error: Unguarded, node: surface.Node | None, location: Location, printer: ContextPrinter
) -> Diagnostic:
    call = error.call
    function, whole = quote(call.function.name), quote(call.whole.name)
    if call.argument is None:
        message = f"{function} is used here without the argument {whole}, which must get smaller"
        hint = "each use of it must be a call, on a part of that argument"
        return Diagnostic(location, message, hint=hint)
    printer.renames = False  # these variables are bound inside the function, and hide all others
    argument = printer.brief(printer.close(call.argument), False)
    message = f"this call may never end: {argument} is not a smaller part of {whole}"
    names = [quote(x.name) for x in error.smaller if x.name != ANONYMOUS]
    if isinstance(call.argument, Const) and call.argument.definition and argument in names:
        # The argument hides a part of the same name: see `Clauses._ways`.
        value = printer.brief(printer.close(call.argument.definition), False)
        note = f"{argument} stands for {value} here, and a value that is built again is no part"
        name = call.argument.name
        hint = (
            f"if a pattern splits {argument}, make the call before that, "
            f"as in `match {name}, {call.function.name} {name} with`"
        )
        return Diagnostic(location, message, notes=(note,), hint=hint)
    if names:
        notes = [f"{', '.join(dict.fromkeys(names))} would be smaller here"]
    else:
        notes = [f"no variable here is: the smaller parts are the recursive fields of {whole}"]
    if isinstance(node, surface.Var):
        notes.insert(0, f"{function} is passed to another function, which calls it on {argument}")
    hint = "if it ends for another reason, use well-founded recursion, from the library `Wf`"
    return Diagnostic(location, message, notes=tuple(notes), hint=hint)
