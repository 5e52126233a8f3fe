"""Prints a type with names in place of its indices, for a user who wrote names."""

from collections.abc import Sequence

from tt.sigma.judgements import Env, Ext2, entries
from tt.sigma.terms import Arrow, Base, Forall, Type, index_of, nodes
from tt.support.naming import fresh_name


class _Nameless(Exception):
    """A free variable has no name, or its name is hidden."""


def with_names(A: Type, E: Env, beside: Sequence[Type] = ()) -> str | None:
    """The text of A, a σ normal form in E, if names can be given to all its variables.

    A shadowed variable has no name that would parse back in E. An error message need not parse,
    so there it gets a fresh name, which differs from the base types in the types `beside` A.
    """
    taken = {n.text for B in (A, *beside) for n in nodes(B) if isinstance(n, Base)}
    counters: dict[str, int] = {}
    names: list[str | None] = []  # the index n is names[-n]
    for entry in entries(E):
        name = entry.hint if isinstance(entry, Ext2) else None
        if name and name in taken:
            name = fresh_name(name, taken, counters) if beside else None
        taken.add(name or "")
        names.append(name)
    names.reverse()
    words: list[str] = []

    def write(A: Type, is_domain: bool) -> None:
        if not isinstance(A, (Arrow, Forall)):
            if not (isinstance(A, Base) or index_of(A)):
                raise TypeError(f"no case for {type(A)}")
            name = A.text if isinstance(A, Base) else names[-index_of(A)]
            if name is None:
                raise _Nameless
            words.append(name)
            return
        words.append("(" * is_domain)
        if isinstance(A, Arrow):
            write(A.domain, True)
            words.append(" → ")
            names.append(None)
        else:
            name = A.hint or "X"
            names.append(fresh_name(name, taken, counters) if name in taken else name)
            taken.add(name)
            words.append(f"∀{names[-1]}. ")
        write(A.range if isinstance(A, Arrow) else A.body, False)
        taken.discard(names.pop() or "")
        words.append(")" * is_domain)

    try:
        write(A, False)
    except _Nameless:
        return None
    return "".join(words)
