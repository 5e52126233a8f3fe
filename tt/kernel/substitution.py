"""The operations on substitutions that the machine needs, made cheap."""

from typing import Final

from tt.kernel.terms import ID, App, Dot, Let, Shift, Subst, Substitution, Term, Var
from tt.support.counts import COUNTS

# Allocation is most of the machine's time, so the small variables and shifts are made once.
_SMALL: Final = 64
_VARS: Final = [Var(k) for k in range(_SMALL)]
_SHIFTS: Final = [Shift(n) if n else ID for n in range(_SMALL)]


def close(s: Substitution, e: Term) -> Term:
    """A term for e[s], with no work done. What may reduce gets a closure, to share it by."""
    if isinstance(e, App):
        return Subst(s if e.free else ID, e)
    if s is ID or e.free == 0:
        return Subst(ID, e) if isinstance(e, Let) else e
    if isinstance(e, Var):
        entry, pending = lookup(s, e.index)
        return shift(entry, pending.count)
    return Subst(s, e)


def instantiate(body: Term, argument: Term, s: Substitution) -> Term:
    """The `body` of a binder that is under `s`, with `argument` for its variable.

    That is body[0 · (↑ ∘ s)][argument · id], which comes to body[argument · s].
    """
    return close(Dot(close(ID, argument), s), body)


def is_shared(closure: Subst) -> bool:
    """Whether the whnf of `closure` can take work to find, so that the machine keeps it."""
    inner = closure.term
    if isinstance(inner, Subst):
        return isinstance(closure.subst, Dot)
    return isinstance(inner, (App, Let))


def shift(e: Term, n: int) -> Term:
    """e[↑ⁿ]."""
    if n == 0 or e.free == 0:
        return e
    if isinstance(e, Var):
        return _var(e.index + n)
    if isinstance(e, Subst) and not is_shared(e):
        # e[σ][↑ⁿ] = e[↑ⁿ ∘ σ]
        return Subst(then_shift(e.subst, n), e.term)
    return Subst(_up(n), e)


def lookup(s: Substitution, k: int) -> tuple[Term, Shift]:
    """k[s], as a term and the shift that is still to be applied to it."""
    COUNTS.lookups += 1
    cell, n = _walk(s, k)
    if isinstance(cell, Dot):
        return cell.term, _up(cell.shift + n) if cell.term.free else ID
    assert isinstance(cell, Shift)
    return _var(cell.count + n), ID


def lift(s: Substitution) -> Substitution:
    """0 · (↑ ∘ s): what `s` becomes under a binder."""
    return s if s is ID else Dot(_var(0), then_shift(s, 1), 0)


def then_shift(s: Substitution, n: int) -> Substitution:
    """↑ⁿ ∘ s: do `s`, then shift."""
    if n == 0:
        return s
    if isinstance(s, Dot):
        return Dot(s.term, s.rest, s.shift + n)
    assert isinstance(s, Shift)
    return _up(s.count + n)


def compose(s: Substitution, t: Substitution) -> Substitution:
    """s ∘ t: do `t`, then `s`. It is O(1) if `s` is a shift, and otherwise copies `t`."""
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
        COUNTS.lookups += 1
        if s.span <= k:
            k -= s.span
            n += s.far_shift
            s = s.far
        else:
            k -= 1
            n += s.shift
            s = s.rest
    return s, n + k  # if the Dots ran out, what is left of k joins the shift


def _var(k: int) -> Var:
    return _VARS[k] if k < _SMALL else Var(k)


def _up(n: int) -> Shift:
    return _SHIFTS[n] if n < _SMALL else Shift(n)
