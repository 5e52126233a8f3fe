"""The operations on substitutions that the machine needs, each in O(1) or O(log n) per entry."""

from typing import Final

from tt.kernel.terms import ID, App, Dot, Shift, Subst, Substitution, Term, Var

_VAR_0: Final = Var(0)


def close(s: Substitution, e: Term) -> Term:
    """A term for e[s], with no work done. An application always gets a closure, to share it by."""
    if isinstance(e, App):
        return Subst(s if e.free else ID, e)
    if s is ID or e.free == 0:
        return e
    if isinstance(e, Var):
        return lookup(s, e.index)
    return Subst(s, e)


def shift(e: Term, n: int) -> Term:
    """e[↑ⁿ]."""
    if n == 0 or e.free == 0:
        return e
    if isinstance(e, Var):
        return Var(e.index + n)
    if isinstance(e, Subst) and not isinstance(e.term, App):
        # e[σ][↑ⁿ] = e[↑ⁿ ∘ σ]. A closed-over application stays whole, as its value is shared.
        return Subst(then_shift(e.subst, n), e.term)
    return Subst(Shift(n), e)


def lookup(s: Substitution, k: int) -> Term:
    """k[s]."""
    cell, n = _walk(s, k)
    if isinstance(cell, Dot):
        return shift(cell.term, cell.shift + n)
    assert isinstance(cell, Shift)
    return Var(cell.count + n)


def lift(s: Substitution) -> Substitution:
    """0 · (↑ ∘ s): what `s` becomes under a binder."""
    return s if s is ID else Dot(_VAR_0, then_shift(s, 1), 0)


def then_shift(s: Substitution, n: int) -> Substitution:
    """↑ⁿ ∘ s: do `s`, then shift."""
    if n == 0:
        return s
    if isinstance(s, Dot):
        return Dot(s.term, s.rest, s.shift + n)
    assert isinstance(s, Shift)
    return Shift(s.count + n)


def compose(s: Substitution, t: Substitution) -> Substitution:
    """s ∘ t: do `t`, then `s`. It is O(1) if `s` is a shift, as it nearly always is."""
    if isinstance(s, Shift):
        return then_shift(t, s.count)
    # σ ∘ (e · τ) = e[σ] · (σ ∘ τ)
    entries: list[Term] = []
    while isinstance(t, Dot):
        s = _drop(s, t.shift)
        entries.append(close(s, t.term))
        t = t.rest
    assert isinstance(t, Shift)
    s = _drop(s, t.count)
    for entry in reversed(entries):
        s = Dot(entry, s, 0)
    return s


def _drop(s: Substitution, k: int) -> Substitution:
    """s ∘ ↑ᵏ: `s` without its first `k` entries."""
    cell, n = _walk(s, k)
    return then_shift(cell, n)


def _walk(s: Substitution, k: int) -> tuple[Substitution, int]:
    """A tail τ of `s` and a number n such that s ∘ ↑ᵏ = ↑ⁿ ∘ τ."""
    n = 0
    while k > 0 and isinstance(s, Dot):
        if s.span <= k:
            k -= s.span
            n += s.far_shift
            s = s.far
        else:
            k -= 1
            n += s.shift
            s = s.rest
    return s, n + k
