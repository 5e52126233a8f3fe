"""Decides whether an outcome is right. Terms are compared with their closures carried out."""

from collections.abc import Callable
from functools import cache
from typing import Any

from tt.support.budget import TooLarge
from tt.workshop import plain
from tt.workshop.plain import Context, Dot, Subst, Substitution, Term, Var
from tt.workshop.programs.terms import carried_out, nameless, parts
from tt.workshop.running.checker import Checker, Fault, plain_source
from tt.workshop.running.guards import FUNCTIONS
from tt.workshop.stages.trial import Call, Outcome, Refused, Returned, Trial, make_call

OUR_STEPS = 20_000
"""A case that takes the plain checker longer than this is not used."""


def ours(call: Call) -> Trial:
    """What the plain checker makes of `call`."""
    return make_call(_reference(), call, OUR_STEPS)


@cache
def _reference() -> Checker:
    return Checker(plain_source())


def objection(call: Call, wanted: Outcome, got: Outcome) -> str | None:
    """What is wrong with getting `got` from `call`, if anything is."""
    name = f"`{call.function}`"
    try:
        match wanted, got:
            case _, Fault():
                return got.message
            case Returned(right), Returned(value):
                return (why := _wrong_value(call, right, value)) and f"{name} {why}"
            case Refused(right), Refused(error):
                why = _wrong_error(right, error) if call.is_worked else None
                return why and f"{name} rightly refuses this, but {why}"
            case Returned(), Refused():
                return f"{name} refuses what it should accept"
        return f"{name} accepts what it should refuse"
    except (TooLarge, RecursionError):
        return f"{name} gives a term that is far too large"


_WRONG = "gives a wrong answer"


def _wrong_value(call: Call, right: Any, value: Any) -> str | None:
    sort = FUNCTIONS[call.function].__annotations__["return"]
    if sort == "Substitution":
        count = max(length(right), length(value)) + 1
        return _wrong_terms(images(right, count), images(value, count))
    if sort == "Context":
        return _wrong_context(right, value)
    if right is None or value is None or not sort.startswith("Term"):
        return None if value == right else _WRONG
    if call.function == "infer":
        return _wrong_type(call.arguments[0], right, value)
    if why := _wrong_terms([right], [value]):
        return why
    if call.function in ("subst", "whnf") and isinstance(value, Subst):
        return "returns a `Subst`, so the outermost constructor does not show yet"
    if call.function == "normalize" and value != right:
        return "leaves a `Subst` in its answer"
    if call.function == "subst" and _is_eager(call.arguments[1], value):
        return "goes on into the parts of the term, which it should only wrap in a `Subst`"
    return None


def _is_eager(term: Term, result: Term) -> bool:
    """Whether a part of `term` that has parts of its own was rebuilt, where a closure would do."""
    pairs = zip(parts(term), parts(result), strict=False)
    return any(parts(old) and parts(new) and old != new for (_, old, _), (_, new, _) in pairs)


def _wrong_terms(
    right: list[Term], terms: list[Term], meaning: Callable[[Term], Term] = carried_out
) -> str | None:
    right, terms = [*map(meaning, right)], [*map(meaning, terms)]
    if right == terms:
        return None
    if [*map(nameless, right)] == [*map(nameless, terms)]:
        return "changes the name of a binder, which the printer needs"
    return _WRONG


def _wrong_type(context: Context, right: Term, type: Term) -> str | None:
    """A type is right if it reduces to the same thing as ours."""

    def normal(term: Term) -> Term:
        outcome = ours(Call("normalize", (context, term))).outcome
        normal_form: Term = outcome.value if isinstance(outcome, Returned) else carried_out(term)
        return normal_form

    return _wrong_terms([right], [type]) and _wrong_terms([right], [type], normal)


def _wrong_context(right: Context, context: Context) -> str | None:
    if [entry.name for entry in right] != [entry.name for entry in context]:
        return "gives a context with the wrong names, or in the wrong order"
    for k, (a, b) in enumerate(zip(right, context, strict=True)):
        if a != b and _wrong_type(right[k + 1 :], a.type, b.type):
            return f"gives `{a.name}` a wrong type"
        if a.value != b.value and (
            a.value is None or b.value is None or _wrong_type(right[k + 1 :], a.value, b.value)
        ):
            return f"gives `{a.name}` a wrong value"
    return None


def _wrong_error(right: Any, error: Any) -> str | None:
    if type(error) is not type(right):
        return f"raises `{type(error).__name__}` in place of `{type(right).__name__}`"
    if isinstance(right, plain.UnknownName):
        return (
            None if error.name is right.name else "its error does not hold the very `Name` at fault"
        )
    if _wrong_context(right.context, error.context):
        return "the `context` of its error is not the one in which the term stands"
    if error.term is not right.term:  # `tt` could not find a copy in the source
        return "the `term` of its error is not the very term at fault"
    for field in right.__match_args__[2:]:
        if _wrong_type(right.context, getattr(right, field), getattr(error, field)):
            return f"the `{field}` of its error is wrong"
    return None


def length(s: Substitution) -> int:
    """The number of `Dot`s in `s`. From that index on, it only shifts."""
    return 1 + length(s.rest) if isinstance(s, Dot) else 0


def images(s: Substitution, count: int) -> list[Term]:
    """What `s` gives for the first `count` indices."""
    return [carried_out(Subst(s, Var(k))) for k in range(count)]
