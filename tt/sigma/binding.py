"""The length of a substitution, and the binder of an index, found without reducing (§2.2)."""

from collections.abc import Iterator
from typing import NamedTuple

from tt.sigma import terms as t
from tt.sigma.terms import Expr, Path, Subst
from tt.support.budget import Budget


class NoLength(Exception):
    """The metavariable `meta` stands for a substitution whose length is needed."""

    def __init__(self, meta: Subst) -> None:
        super().__init__()
        self.meta = meta


def length(s: Subst) -> tuple[int, int]:
    """|s| = (m, n): in normal form, s is m conses on top of n shifts."""
    if n := t.power(s):
        return 0, n
    match s:
        case t.Id():
            return 0, 0
        case t.Cons() | t.NamedCons() | t.TypedCons() | t.TyCons():
            m, n = length(s.tail)
            return m + 1, n
        case t.Comp(first, second):
            (m, n), (p, q) = length(first), length(second)
            return (m + p - n, q) if p >= n else (m, q + n - p)
        case t.Meta():
            raise NoLength(s)
    raise TypeError(f"no case for {type(s)}")


class Binding(NamedTuple):
    """What binds the index at `path`: the binder or the substitution at `binder`, or nothing.

    `position` counts the entries of that substitution, or the free variables. For a binder it is 0.
    """

    path: Path
    binder: Path | None
    position: int


def bindings(root: Expr, budget: Budget) -> Iterator[Binding]:
    """A binding for each index in `root`, from left to right."""
    for e, path in t.places(root):
        if n := t.index_of(e):
            yield _binding(n, root, tuple(path), budget)


def _binding(p: int, root: Expr, path: Path, budget: Budget) -> Binding:
    """Walks up from the index p at `path`, and keeps p equal to the index as seen from there."""
    for depth, e in reversed(list(enumerate(t.ancestors(root, path)))):
        budget.tick()
        position = path[depth]
        match e, position:
            case _ if position == t.binding_part(e):
                p -= 1
                if p == 0:
                    return Binding(path, path[:depth], 0)
            # The paper has a[s] only, but s acts in the same way on the t of t ∘ s, and on the
            # A of a:A · s.
            case (t.Clos(_, s) | t.TyClos(_, s) | t.Comp(_, s), 0) | (t.TypedCons(_, _, s), 1):
                m, n = length(s)
                if p <= m:
                    return Binding(path, (*path[:depth], position + 1), p)
                p = p - m + n
    return Binding(path, None, p)
