"""Decides whether two engines have given the same answer."""

from typing import Literal

from tt.engines.measure import Answer
from tt.engines.options import Options
from tt.engines.substitution import Substitution
from tt.engines.terms import Const, Meta, Term, same
from tt.support.budget import Budget, OutOfSteps

Agreement = Literal["agrees", "differs", "unconfirmed"]


def agreement(first: Answer, second: Answer, options: Options) -> Agreement:
    """Normal forms must be α-equivalent. Weak head normal forms need only be β-equal, since one
    engine may have reduced an argument that another has left alone.
    """
    if (first.verdict, first.terms.keys()) != (second.verdict, second.terms.keys()):
        return "differs"
    if all(same(term, second.terms[name]) for name, term in first.terms.items()):
        return "agrees"
    if not options.weak:
        return "differs"
    try:
        oracle = Substitution(Budget(limit=options.steps))
        return "agrees" if _same_weak_form(first.terms[""], second.terms[""], oracle) else "differs"
    except (OutOfSteps, RecursionError):
        return "unconfirmed"


def _same_weak_form(left: Term, right: Term, oracle: Substitution) -> bool:
    """Whether both are weak head normal forms, and are β-equal. It reduces only what differs."""
    for term in (left, right):
        head, parts, _ = oracle.head_form(term, "none")
        if isinstance(head, str) and len(parts) > 1:
            return False
    pending = [(left, right)]
    while pending:
        s, t = pending.pop()
        if not same(s, t, oracle.copying.tick):
            (f, f_parts, _), (g, g_parts, _) = (
                oracle.head_form(s, "weak"),
                oracle.head_form(t, "weak"),
            )
            if _key(f) != _key(g) or len(f_parts) != len(g_parts):
                return False
            pending += reversed(list(zip(f_parts, g_parts, strict=True)))
    return True


def _key(head: int | str | Const | Meta) -> int | str | None:
    """What to compare of a head. The name of a λ does not matter, so every λ gives None."""
    return None if isinstance(head, str) else head if isinstance(head, int) else head.name
