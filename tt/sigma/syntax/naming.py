"""Writes a type with names for its variables, for readers who gave names."""

from tt.sigma.judgements import Env, Ext2, entries
from tt.sigma.terms import Arrow, Base, Forall, Type, index_of, nodes
from tt.syntax.naming import fresh_name


class _Nameless(Exception):
    """A free variable has no name, or its name is hidden."""


def with_names(A: Type, E: Env) -> str | None:
    """The text of A, a σ normal form in E, if names can be given to all its variables."""
    taken = {n.text for n in nodes(A) if isinstance(n, Base)}
    names: list[str | None] = []  # the index n is names[-n]
    for entry in entries(E):
        name = entry.hint if isinstance(entry, Ext2) and entry.hint not in taken else None
        taken.add(name or "")
        names.append(name)
    names.reverse()
    counters: dict[str, int] = {}
    words: list[str] = []

    def write(A: Type, is_domain: bool) -> None:
        if not isinstance(A, (Arrow, Forall)):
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
