"""The functions whnf and nf of §3.5, which reduce a closure a[s] given as the pair (a, s).

The paper does not name their equations. Here each is named after the rule of σ that it applies.
"""

from collections.abc import Callable

from tt.sigma.terms import (
    ID,
    ONE,
    SHIFT,
    Abs,
    App,
    Clos,
    Comp,
    Cons,
    Id,
    Shift,
    Subst,
    Term,
    index,
    index_of,
)

Observer = Callable[[str, Term, Subst], None]
"""Called with the name of each equation as it is applied, and the pair that it is applied to."""


def whnf(a: Term, s: Subst, observe: Observer) -> tuple[Term, Subst]:
    """The weak head normal form of a[s]: (λ a′, s′), or (n a₁[s₁] … aₘ[sₘ], id)."""
    while True:
        if n := index_of(a):
            match s:
                case Id():
                    observe("VarId", a, s)
                    return a, s
                case Shift():
                    observe("Shift", a, s)
                    return index(n + 1), ID
                # whnf(1, b[u] · t) = whnf(b, u)
                case Cons(head, _) if n == 1:
                    observe("VarCons", a, s)
                    a, s = as_closure(head)
                # whnf(n+1, b · t) = whnf(n, t)
                case Cons(_, t):
                    observe("ShiftCons", a, s)
                    a, s = index(n - 1), t
                # whnf(n, t ∘ u) = whnf(n[t], u)
                case Comp(t, u):
                    observe("Comp", a, s)
                    a, s = Clos(a, t), u
                case _:
                    raise TypeError(f"no case for {type(s)}")
            continue
        match a:
            case App(function, b):
                observe("App", a, s)
                head, t = whnf(function, s, observe)
                # whnf(a b, s) = (a′ b[s], id)  if whnf(a, s) = (a′, id), with a′ no λ
                if not isinstance(head, Abs):
                    observe("Neutral", head, t)
                    return App(head, Clos(b, s)), ID
                # whnf(a b, s) = whnf(a′, b[s] · t)  if whnf(a, s) = (λ a′, t)
                observe("Beta", head, t)
                a, s = head.body, Cons(Clos(b, s), t)
            case Abs():
                observe("Abs", a, s)
                return a, s
            case Clos(body, t):
                rule, opened, s_after = open_closure(body, t, s)
                observe(rule, a, s)
                a, s = opened, s_after
            case _:
                raise TypeError(f"no case for {type(a)}")


def open_closure(a: Term, t: Subst, s: Subst) -> tuple[str, Term, Subst]:
    """The equation for (a[t], s), and the pair that it gives. The machine shares these six."""
    if not (n := index_of(a)):
        return "Clos", a, Comp(t, s)
    match t:
        case Id():
            return "ClosId", a, s
        case Shift():
            return "ClosShift", index(n + 1), s
        case Cons(head, _) if n == 1:
            return "ClosVarCons", head, s
        case Cons(_, tail):
            return "ClosShiftCons", Clos(index(n - 1), tail), s
        case Comp(first, second):
            return "ClosComp", Clos(a, first), Comp(second, s)
    raise TypeError(f"no case for {type(t)}")


def as_closure(a: Term) -> tuple[Term, Subst]:
    """The paper expects a closure in every cons, so a bare a there is read as a[id]."""
    return (a.body, a.subst) if isinstance(a, Clos) else (a, ID)


def lift(s: Subst) -> Subst:
    """s under a binder: 1 · (s ∘ ↑)."""
    return Cons(ONE, Comp(s, SHIFT))


def nf(a: Term, s: Subst, observe: Observer) -> Term:
    """The normal form of a[s]."""
    a, s = whnf(a, s, observe)
    if isinstance(a, Abs):
        return Abs(nf(a.body, lift(s), observe))
    arguments = []
    while isinstance(a, App):
        arguments.append(as_closure(a.argument))
        a = a.function
    for b, t in reversed(arguments):
        a = App(a, nf(b, t, observe))
    return a
