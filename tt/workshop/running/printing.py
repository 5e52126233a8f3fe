"""Prints the plain checker's terms with `tt`'s printer. Closures are carried out, and no more."""

from collections.abc import Sequence
from typing import assert_never

from tt.dependent.printing.eliding import Elider
from tt.dependent.printing.printer import show
from tt.dependent.printing.spelling import Spelling
from tt.dependent.syntax.notation import Notation
from tt.kernel import terms as kernel
from tt.kernel.constants import Const
from tt.kernel.normalize import substitute, unwind
from tt.support.budget import Budget, TooLarge
from tt.support.naming import fresh_name
from tt.workshop import plain

_LARGEST_STRAY_INDEX = 100_000


def text_of(
    names: Sequence[str],
    term: plain.Term,
    width: int | None = None,
    size: int | None = None,
    budget: Budget | None = None,
) -> str:
    """`term`, where index k is `names[k]`, in `width` columns and cut short after `size` parts.

    A faulty checker may give an index that is past all the names. That is printed as `#k`.
    """
    budget = budget or Budget()
    spelling = Spelling(lambda constant: constant.name, Notation())
    elider = Elider(lambda e: unwind(e, budget), size, spelling)
    written = elider.write_out(_to_kernel(term, {}))
    if written.free > len(names) + _LARGEST_STRAY_INDEX:
        raise TooLarge
    shown = distinct(names)[: written.free]
    shown += [f"#{k}" for k in range(len(shown), written.free)]
    closing: kernel.Substitution = kernel.ID
    for name in reversed(shown):
        closing = kernel.Dot(Const(name, kernel.Universe(0)), closing)
    return show(substitute(kernel.Subst(closing, written), budget), spelling, width, budget)


def distinct(names: Sequence[str]) -> list[str]:
    """`names`, newest first, with a new name for each that is hidden or is `_`."""
    taken, seen, result = set(names), {kernel.ANONYMOUS}, []
    counters: dict[str, int] = {}
    for name in names:
        result.append(fresh_name(name, taken, counters) if name in seen else name)
        seen.add(name)
    return result


def _to_kernel(term: plain.Term, done: dict[int, kernel.Term]) -> kernel.Term:
    if id(term) not in done:
        match term:
            case plain.Var(k):
                done[id(term)] = kernel.Var(k)
            case plain.Universe(k):
                done[id(term)] = kernel.Universe(k)
            case plain.Pi(x, domain, body):
                done[id(term)] = kernel.Pi(x, _to_kernel(domain, done), _to_kernel(body, done))
            case plain.Lambda(x, domain, body):
                done[id(term)] = kernel.Lambda(x, _to_kernel(domain, done), _to_kernel(body, done))
            case plain.App(function, argument):
                done[id(term)] = kernel.App(_to_kernel(function, done), _to_kernel(argument, done))
            case plain.Subst(s, inner):
                done[id(term)] = kernel.Subst(_substitution(s, done), _to_kernel(inner, done))
            case _:
                assert_never(term)
    return done[id(term)]


def _substitution(s: plain.Substitution, done: dict[int, kernel.Term]) -> kernel.Substitution:
    if isinstance(s, plain.Shift):
        return kernel.Shift(s.count)
    return kernel.Dot(_to_kernel(s.term, done), _substitution(s.rest, done))
