"""Says why the declaration of an inductive type is refused."""

from typing import assert_never

from tt.dependent.printing.context_printer import ContextPrinter
from tt.dependent.syntax.commands import DeclareInductive
from tt.kernel.constants import Const
from tt.kernel.errors import BadInductive
from tt.kernel.machine import whnf
from tt.kernel.signature import Signature
from tt.kernel.terms import Term
from tt.parsing.spelling import quote
from tt.results import Diagnostic, Location


def bad_inductive(
    error: BadInductive, command: DeclareInductive, location: Location, printer: ContextPrinter
) -> Diagnostic:
    """The diagnostic for `error`, at the constructor or the arity that breaks the condition."""
    t, term = quote(command.name.text), printer.brief(error.term)
    c = "" if error.constructor is None else quote(command.constructors[error.constructor][0].text)
    note = hint = None
    match error.condition:
        case "arity":
            message = f"the type of {t} must end in a universe, but it ends in {term}"
        case "result":
            message = f"the constructor {c} must make a value of {t}, but its type ends in {term}"
        case "parameter":
            message = f"the parameters of {t} must stay the same, but {c} has {term}"
            hint = "what varies is an index: it goes after the `:`, as in `t : nat -> Type 0`"
        case "index":
            message = f"{t} cannot be in its own index, as it is in {term}"
        case "negative":
            message = f"{t} is not strictly positive in the constructor {c}"
            note = (
                f"{t} is to the left of an arrow in the field {term}; "
                "with such a field, a term could reduce for ever and prove anything"
            )
        case "argument" if _is_family(
            whnf(error.term, printer.budget).head, printer.environment.signature
        ):
            message = f"nested inductive types are not supported: {c} has {t} inside {term}"
            hint = (
                f"take a function as the field, such as `I -> {command.name.text}`; or declare "
                "one family, with an index that says whether the type or its container is meant"
            )
        case "argument":
            message = f"{t} is not strictly positive in the constructor {c}"
            note = f"in {term} it is an argument of something that could use it in any way"
        case "size":
            field, family = error.levels
            message = f"the constructor {c} has a field that is too large for {t}"
            note = f"its type {term} is in `Type {field}`, and {t} is in `Type {family}`"
            hint = f"put {t} in `Type {field}`, or make the field a parameter"
        case _:
            assert_never(error.condition)
    return Diagnostic(location, message, notes=(note,) if note else (), hint=hint)


def _is_family(head: Term, signature: Signature) -> bool:
    return isinstance(head, Const) and signature.kind_of(head) == "family"
