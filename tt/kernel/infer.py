"""The typing judgement Γ ⊢ e : A, one rule to a branch.

On a first reading, take `close(σ, e)` for e[σ], `shift(e, n)` for e[↑ⁿ], and `whnf(e)` for
`norm(e, weak=True)`, handed over as `head[subst] args`. `budget` only counts steps.
"""

from tt.kernel.budget import Budget
from tt.kernel.equality import equal
from tt.kernel.errors import Fault, Mismatch, NotAFunction, NotAType
from tt.kernel.machine import whnf
from tt.kernel.normalize import substitute
from tt.kernel.substitution import close, shift
from tt.kernel.terms import (
    ID,
    Abstraction,
    App,
    Const,
    Dot,
    Lambda,
    Pi,
    Subst,
    Substitution,
    Term,
    Universe,
    Var,
)

Context = list[Abstraction]
"""Γ is the binders that we are under, innermost last. An error leaves it as it was at the fault."""


def infer(context: Context, term: Term, budget: Budget) -> Term:
    """The type of `term` in `context`. Raises `IllTyped` if it has none."""
    budget.tick()

    # Γ, x : A, Δ ⊢ x : A, shifted past x and Δ
    if isinstance(term, Var):
        return shift(context[-1 - term.index].domain, term.index + 1)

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
        i = infer_level(context, term.domain, budget, term, 0)
        context.append(term)
        j = infer_level(context, term.body, budget, term, 1)
        context.pop()
        return Universe(max(i, j))

    # Γ ⊢ A : Type i    Γ, x : A ⊢ e : B
    # ────────────────────────────────────
    # Γ ⊢ fun x : A => e : forall x : A, B
    if isinstance(term, Lambda):
        infer_level(context, term.domain, budget, term, 0)
        context.append(term)
        codomain = infer(context, term.body, budget)
        context.pop()
        return Pi(term.name, term.domain, codomain)

    # Γ ⊢ f : forall x : A, B    Γ ⊢ a : A′    A = A′
    # ───────────────────────────────────────────────
    # Γ ⊢ f a : B[a · id]
    if isinstance(term, App):
        product, subst = infer_product(context, term, budget)
        expected = close(subst, product.domain)
        found = infer(context, term.argument, budget)
        if not equal(expected, found, budget):
            raise Mismatch(Fault(context, term.argument, found, term, 1), expected)
        # The product is a closure (forall x : A, B)[σ], and B[0 · (↑ ∘ σ)][a · id] = B[a · σ].
        return close(Dot(close(ID, term.argument), subst), product.body)

    # Γ ⊢ e[σ] : A, if that holds with σ carried out. Only the type of y in `(x y : A)` gets here.
    assert isinstance(term, Subst)
    return infer(context, substitute(term, budget), budget)


def infer_level(
    context: Context, term: Term, budget: Budget, parent: Term | None = None, child: int = 0
) -> int:
    """The k for which Γ ⊢ term : Type k. `parent` and `child` say where `term` stands."""
    found = infer(context, term, budget)
    universe = whnf(found, budget).head
    if not isinstance(universe, Universe):
        raise NotAType(Fault(context, term, found, parent, child))
    return universe.level


def infer_product(context: Context, call: App, budget: Budget) -> tuple[Pi, Substitution]:
    """The product, and the substitution on it, that is the type of the function in `call`."""
    found = infer(context, call.function, budget)
    form = whnf(found, budget)
    if not isinstance(form.head, Pi):
        raise NotAFunction(Fault(context, call.function, found, call, 0))
    return form.head, form.subst


def assume(name: str, type: Term, budget: Budget) -> Const:
    """A new constant of the given closed type."""
    infer_level([], type, budget)
    return Const(name, type)


def define(name: str, body: Term, budget: Budget) -> Const:
    """A new constant that stands for the closed term `body`."""
    return Const(name, infer([], body, budget), Subst(ID, body))
