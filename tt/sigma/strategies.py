"""The strategies of §3.4. →n and →wn both rewrite at the head, and differ only in their rules."""

from typing import cast

from tt.sigma.rewriting import Redex, Rewriter
from tt.sigma.terms import (
    ID,
    App,
    Clos,
    Comp,
    Cons,
    Expr,
    Id,
    Meta,
    Name,
    One,
    Shift,
    Subst,
    Term,
    TyApp,
    TyClos,
    TyCons,
    TyOne,
    TypedCons,
    is_abbreviation,
    parts,
    rebuild,
    with_part,
)
from tt.support.budget import Budget


def head_position(e: Expr) -> int | None:
    """The part of e to work on when no rule applies to e itself."""
    match e:
        #  a → a′  gives  a b → a′ b
        case App() | TyApp():
            return 0
        #  s → s′  gives  1[s] → 1[s′]  and  ↑ ∘ s → ↑ ∘ s′
        case Clos(One() | Name()) | TyClos(TyOne()) | Comp(Shift()) if not is_abbreviation(e):
            return 1
    return None


def head_redex(e: Expr, rewriter: Rewriter) -> Redex | None:
    """The next step, unless e is a weak head normal form."""
    path: list[int] = []
    while (step := rewriter.at_root(e)) is None:
        rewriter.budget.tick()
        position = head_position(e)
        if position is None:
            return None
        path.append(position)
        e = parts(e)[position]
    rule, reduct = step
    return Redex(rule, tuple(path), reduct)


def head_normalize(e: Expr, rewriter: Rewriter, steps: Budget) -> Expr:
    """The result of contracting `head_redex` repeatedly, without restarting from the root."""
    while True:
        step = rewriter.at_root(e)
        if step is None and (position := head_position(e)) is not None:
            e = with_part(e, position, head_normalize(parts(e)[position], rewriter, steps))
            step = rewriter.at_root(e)
        if step is None:
            return e
        steps.tick()
        _, e = step


def normalize(e: Expr, rewriter: Rewriter, steps: Budget, head_is_normal: bool = False) -> Expr:
    """The normal form of e: its head first, and then its parts from left to right."""
    if not head_is_normal:
        e = head_normalize(e, rewriter, steps)
    if is_abbreviation(e):
        return e
    steps.tick()  # a shared part is normalized once for each of its places
    head = head_position(e)
    e = rebuild(e, [normalize(part, rewriter, steps, i == head) for i, part in enumerate(parts(e))])
    # An extra rule, such as VarShift, may apply only now.
    return normalize(e, rewriter, steps) if rewriter.at_root(e) else e


def restrict(a: Term) -> Term:
    """a in the syntax that →wn needs: closures on its spine, and closures in its conses."""
    head = a
    while isinstance(head, (App, TyApp)):
        head = head.function
    return _restrict_spine(a) if isinstance(head, Clos) else Clos(a, ID)


def _restrict_spine(a: Term) -> Term:
    match a:
        case App(function, argument):
            return App(_restrict_spine(function), _closure(argument))
        case TyApp(function, argument):
            return TyApp(_restrict_spine(function), argument)
    return _closure(a)


def _closure(a: Term) -> Term:
    return Clos(a.body, _restrict_subst(a.subst)) if isinstance(a, Clos) else Clos(a, ID)


def _restrict_subst(s: Subst) -> Subst:
    """s with a closure in each cons. In t ∘ u, Map will make closures of the entries of t."""
    match s:
        case Cons(a, t):
            return Cons(_closure(a), _restrict_subst(t))
        case TypedCons(a, A, t):
            return TypedCons(_closure(a), A, _restrict_subst(t))
        case TyCons(_, t) | Comp(_, t) if not is_abbreviation(s):
            return cast(Subst, with_part(s, 1, _restrict_subst(t)))
        case Id() | Shift() | Comp() | Meta():
            return s
    raise TypeError(f"no case for {type(s)}")
