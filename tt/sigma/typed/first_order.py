"""The theories L1 and S1 (§4)."""

from typing_extensions import override

from tt.sigma.judgements import Env, Ext
from tt.sigma.terms import (
    App,
    Arrow,
    Clos,
    Comp,
    Id,
    One,
    Shift,
    Subst,
    Term,
    Type,
    TypedAbs,
    TypedCons,
    index,
    index_of,
)
from tt.sigma.typed.checker import Checker
from tt.sigma.typed.proof import judgement


class FirstOrder(Checker):
    """The three rules that L1 and S1 share. Their names begin with that of the `theory`."""

    def shared_rules(self, theory: str, E: Env, a: Term) -> Type:
        match a:
            # A, E ⊢ 1 : A
            case One():
                self.by(f"{theory}-var")
                return E.type if isinstance(E, Ext) else self.bad_index(E)
            # A, E ⊢ b : B  ⟹  E ⊢ λA. b : A → B
            case TypedAbs(A, b):
                self.by(f"{theory}-lambda")
                return Arrow(A, self.term(Ext(A, E), b))
            # E ⊢ b : A → B,  E ⊢ a : A  ⟹  E ⊢ b a : B
            case App(b, argument):
                self.by(f"{theory}-app")
                F = self.expect_arrow(E, b, self.term(E, b))
                self.expect(E, argument, self.term(E, argument), F.domain, "argument")
                return F.range
        raise TypeError(f"no case for {type(a)}")


class L1(FirstOrder):
    """The simply typed λ-calculus (Definition 4.1)."""

    @override
    @judgement()
    def term(self, E: Env, a: Term) -> Type:
        # E ⊢ n : B  ⟹  A, E ⊢ n+1 : B
        if (n := index_of(a)) > 1:
            self.by("L1-varn")
            return self.term(E.rest, index(n - 1)) if isinstance(E, Ext) else self.bad_index(E)
        return self.shared_rules("L1", E, a)


class S1(FirstOrder):
    """L1 with explicit substitutions (Definition 4.2)."""

    @override
    @judgement()
    def term(self, E: Env, a: Term) -> Type:
        # E ⊢ s ▷ E′,  E′ ⊢ a : A  ⟹  E ⊢ a[s] : A
        if isinstance(a, Clos):
            self.by("S1-clos")
            return self.term(self.subst(E, a.subst), a.body)
        return self.shared_rules("S1", E, a)

    @override
    @judgement()
    def subst(self, E: Env, s: Subst) -> Env:
        match s:
            # E ⊢ id ▷ E
            case Id():
                self.by("S1-id")
                return E
            # A, E ⊢ ↑ ▷ E
            case Shift():
                self.by("S1-shift")
                return E.rest if isinstance(E, Ext) else self.bad_index(E)
            # E ⊢ a : A,  E ⊢ t ▷ E′  ⟹  E ⊢ a:A · t ▷ A, E′
            case TypedCons(a, A, t):
                self.by("S1-cons")
                self.expect(E, a, self.term(E, a), A, "entry")
                return Ext(A, self.subst(E, t))
            # E ⊢ u ▷ E″,  E″ ⊢ t ▷ E′  ⟹  E ⊢ t ∘ u ▷ E′
            case Comp(t, u):
                self.by("S1-comp")
                return self.subst(self.subst(E, u), t)
        raise TypeError(f"no case for {type(s)}")
