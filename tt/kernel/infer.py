"""The typing judgement Γ ⊢ e : A, one rule to a branch.

On a first reading, take `close(σ, e)` for e[σ], `shift(e, n)` for e[↑ⁿ], and `whnf(e)` for
`norm(e, weak=True)`, handed over as `head[subst] args`. `budget` only counts steps, and the
`observer` only takes notes for `Explain`.
"""

from tt.kernel.context import Context
from tt.kernel.equality import fits
from tt.kernel.errors import Fault, Mismatch, NotAFunction, NotATerm, NotAType
from tt.kernel.machine import whnf
from tt.kernel.normalize import substitute
from tt.kernel.substitution import close, shift
from tt.kernel.terms import (
    ID,
    App,
    Const,
    Dot,
    Lambda,
    Let,
    Pi,
    Shift,
    Subst,
    Substitution,
    Term,
    Universe,
    Var,
)


def infer(context: Context, term: Term) -> Term:
    """The type of `term` in `context`. Raises `IllTyped` if it has none."""
    context.budget.descend()
    observer = context.budget.observer
    if observer is not None:
        observer.infer(context, term)
    type = _apply_rule(context, term)
    if observer is not None:
        observer.inferred(type)
    context.budget.ascend()
    return type


def _apply_rule(context: Context, term: Term) -> Term:
    # Γ, x : A, Δ ⊢ x : A, shifted past x and Δ
    if isinstance(term, Var) and term.index < context.size:
        return context.type_of(term.index)

    # Γ ⊢ c : A, as it was declared
    if isinstance(term, Const):
        return term.type

    # Γ ⊢ Type k : Type (k + 1)
    if isinstance(term, Universe):
        return Universe(term.level + 1)

    # Γ ⊢ A : Type i    Γ, x : A ⊢ B : Type j
    # ───────────────────────────────────────
    # Γ ⊢ forall x : A, B : Type (max i j)
    if isinstance(term, Pi):
        i = infer_level(context, term.domain, term, 0)
        j = infer_level(context.bind(term.name, term.domain), term.body, term, 1)
        return Universe(max(i, j))

    # Γ ⊢ A : Type i    Γ, x : A ⊢ e : B
    # ────────────────────────────────────
    # Γ ⊢ fun x : A => e : forall x : A, B
    if isinstance(term, Lambda):
        infer_level(context, term.domain, term, 0)
        codomain = infer(context.bind(term.name, term.domain), term.body)
        return Pi(term.name, term.domain, codomain, term.implicit)

    # Γ ⊢ f : forall x : A, B    Γ ⊢ a : A
    # ────────────────────────────────────
    # Γ ⊢ f a : B[a · id]
    if isinstance(term, App):
        product, subst = infer_product(context, term)
        check(context, term.argument, close(subst, product.domain), term, 1)
        # The product is a closure (forall x : A, B)[σ], and B[0 · (↑ ∘ σ)][a · id] = B[a · σ].
        return close(Dot(close(ID, term.argument), subst), product.body)

    # Γ ⊢ A : Type i    Γ ⊢ v : A    Γ, x : A := v ⊢ e : B
    # ────────────────────────────────────────────────────
    # Γ ⊢ let x : A := v in e : B[v · id]
    if isinstance(term, Let):
        infer_level(context, term.type, term, 0)
        check(context, term.value, term.type, term, 1)
        type = infer(context.bind(term.name, term.type, term.value), term.body)
        return close(Dot(close(ID, term.value), ID), type)

    # Γ ⊢ e : A
    # ──────────────────────  for Δ of length n. The premise is derived once, however often
    # Γ, Δ ⊢ e[↑ⁿ] : A[↑ⁿ]    e occurs: this is how a term keeps its sharing.
    if isinstance(term, Subst) and isinstance(term.subst, Shift):
        outer = context.without(term.subst.count if term.free else context.size)
        known = outer.known = {} if outer.known is None else outer.known
        if term.term not in known:
            known[term.term] = infer(outer, term.term)
        return shift(known[term.term], term.subst.count)

    # Γ ⊢ e[σ] : A, if that holds with σ carried out
    if isinstance(term, Subst):
        return infer(context, substitute(term, context.budget))

    raise NotATerm


def check(
    context: Context, term: Term, expected: Term, parent: Term | None = None, child: int = 0
) -> None:
    """Γ ⊢ term : expected, if its type fits. `parent` and `child` say where `term` stands."""
    found = infer(context, term)
    have, need, observer = context.expand(found), context.expand(expected), context.budget.observer
    if observer is not None:
        observer.fit(context, have, need)
    holds = fits(have, need, context.budget, context.switches)
    if observer is not None:
        observer.fitted(holds)
    if not holds:
        raise Mismatch(Fault(context, term, found, parent, child), expected)


def infer_level(context: Context, term: Term, parent: Term | None = None, child: int = 0) -> int:
    """The k for which Γ ⊢ term : Type k."""
    found = infer(context, term)
    universe = whnf(context.expand(found), context.budget).head
    if not isinstance(universe, Universe):
        raise NotAType(Fault(context, term, found, parent, child))
    return universe.level


def infer_product(context: Context, call: App) -> tuple[Pi, Substitution]:
    """The product, and the substitution on it, that is the type of the function in `call`."""
    found = infer(context, call.function)
    form = whnf(found, context.budget)
    if not isinstance(form.head, Pi):  # a `let` variable may be in the way
        form = whnf(context.expand(found), context.budget)
    if not isinstance(form.head, Pi):
        raise NotAFunction(Fault(context, call.function, found, call, 0))
    return form.head, form.subst


def assume(empty: Context, name: str, type: Term) -> Const:
    """A new constant of the given closed type."""
    infer_level(empty, type)
    return Const(name, type)


def define(empty: Context, name: str, body: Term, type: Term | None = None) -> Const:
    """A new constant that stands for the closed term `body`. It has `type`, if one is given."""
    if type is None:
        return Const(name, infer(empty, body), Subst(ID, body))
    infer_level(empty, type)
    check(empty, body, type)
    return Const(name, type, Subst(ID, body))
