"""What the printer needs to know about the binders in a term that has no `Subst` in it."""

from collections.abc import Iterator

from tt.dependent.printing.spelling import OMITTED, UNSEEN
from tt.kernel.constants import Const
from tt.kernel.terms import ANONYMOUS, Abstraction, App, Let, Pi, Term, Universe, Var, no_case
from tt.support.budget import Budget


def name_for(type: Term) -> str:
    """A name for a variable of this type: the first letter of the type's name, if it has one."""
    while isinstance(type, App):
        type = type.function
    if isinstance(type, Const) and type.name[0].isascii() and type.name[0].isalpha():
        return type.name[0].lower()
    return "X" if isinstance(type, Universe) else "f" if isinstance(type, Pi) else "x"


def dependent_binders(term: Term, budget: Budget) -> set[Term]:
    """The binders in `term` whose variable is used, or may be in a part that is left out."""
    used: set[Term] = set()
    binders: list[Term] = []  # those that we are under
    todo: list[tuple[Term, int, Term | None]] = [(term, 0, None)]
    while todo:
        budget.tick()
        term, depth, binder = todo.pop()
        while len(binders) > depth:
            binders.pop()
        if binder is not None:
            binders.append(binder)
        if isinstance(term, Var):
            if term.index < len(binders):
                used.add(binders[-1 - term.index])
        elif term is OMITTED or term is UNSEEN:
            used.update([b for b in binders if isinstance(b, Pi) and b.name != ANONYMOUS])
        elif isinstance(term, App):
            todo.append((term.function, len(binders), None))
            todo.append((term.argument, len(binders), None))
        elif isinstance(term, Abstraction):
            todo.append((term.domain, len(binders), None))
            todo.append((term.body, len(binders), term))
        elif isinstance(term, Let):
            todo.append((term.type, len(binders), None))
            todo.append((term.value, len(binders), None))
            todo.append((term.body, len(binders), term))
        elif not isinstance(term, (Const, Universe)):
            raise no_case(term)
    return used


def is_shifted(a: Term, b: Term) -> bool:
    """Whether `b` is a[↑], with the same names, so that two binders can share it as their type."""
    todo = [(a, b, 0)]
    while todo:
        a, b, depth = todo.pop()
        if isinstance(a, Var) and isinstance(b, Var):
            if b.index != a.index + int(a.index >= depth):
                return False
        elif isinstance(a, Universe) and isinstance(b, Universe):
            if a.level != b.level:
                return False
        elif isinstance(a, App) and isinstance(b, App):
            todo.append((a.function, b.function, depth))
            todo.append((a.argument, b.argument, depth))
        elif isinstance(a, Abstraction) and isinstance(b, Abstraction):
            if type(a) is not type(b) or a.name != b.name or a.implicit != b.implicit:
                return False
            todo.append((a.domain, b.domain, depth))
            todo.append((a.body, b.body, depth + 1))
        elif a is not b or a is OMITTED or a is UNSEEN or a.free:
            return False
    return True


def names_in(term: Term) -> set[str]:
    """The names of the binders and the constants in `term`."""
    return {e.name for e, _ in _subterms(term, 0) if isinstance(e, (Abstraction, Let, Const))}


def holds(term: Term, depth: int, name: Term) -> bool:
    """Whether `name` is a variable or a constant in `term`, which is under `depth` more binders."""
    if isinstance(name, Var):
        return any(
            isinstance(e, Var) and e.index == name.index + n for e, n in _subterms(term, depth)
        )
    return isinstance(name, Const) and any(e is name for e, _ in _subterms(term, depth))


def _subterms(term: Term, depth: int) -> Iterator[tuple[Term, int]]:
    todo = [(term, depth)]
    while todo:
        term, depth = todo.pop()
        yield term, depth
        if isinstance(term, App):
            todo += [(term.function, depth), (term.argument, depth)]
        elif isinstance(term, Abstraction):
            todo += [(term.domain, depth), (term.body, depth + 1)]
        elif isinstance(term, Let):
            todo += [(term.type, depth), (term.value, depth), (term.body, depth + 1)]
