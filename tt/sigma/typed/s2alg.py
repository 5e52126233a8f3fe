"""S2alg, second half: inference for environments, types, terms and substitutions.

These are §8.7 and §8.1 to §8.3. A closure is typed by pushing its substitution inward, one node at
a time, until it meets an index. The rules for base types are not in the paper.

`Literal` in tests/sigma/sigma_oracle.py is the same algorithm with no bookkeeping or shortcuts.
"""

from typing import ClassVar

from typing_extensions import override

from tt.sigma.judgements import Env, Ext, Ext2, Judgement, Nil
from tt.sigma.terms import (
    ID,
    SHIFT,
    App,
    Arrow,
    Base,
    Clos,
    Comp,
    Forall,
    Id,
    Meta,
    One,
    Shift,
    Subst,
    Term,
    TyAbs,
    TyApp,
    TyClos,
    TyCons,
    TyOne,
    Type,
    TypedAbs,
    TypedCons,
    index,
    power,
    type_index,
)
from tt.sigma.typed.proof import judgement
from tt.sigma.typed.s2_reduction import Reduction, distribute, lift
from tt.support.budget import Budget


class S2alg(Reduction):
    env_rules: ClassVar = {Nil: "Nil", Ext: "Ext", Ext2: "Ext2"}

    def __init__(self, budget: Budget, explaining: bool = False) -> None:
        super().__init__(budget, explaining)
        self._lengths: dict[Env, int] = {}
        # The p of each substitution that `_lift` has made, and so knows to be well-formed.
        self._lifted: dict[tuple[Env, Subst], int] = {}

    @override
    @judgement()
    def type(self, E: Env, A: Type) -> None:
        match A:
            case TyClos(TyOne(), s):
                self._type_variable(E, s)
            # B[s ∘ t] :: Ty  ⟹  B[s][t] :: Ty
            case TyClos(TyClos(B, s), t):
                self.by("TyClosClos")
                self.type(E, TyClos(B, Comp(s, t)))
            # E ⊢ B[s] :: Ty,  B[s], E ⊢ C[1:B · (s ∘ ↑)] :: Ty  ⟹  E ⊢ (B → C)[s] :: Ty
            case TyClos(Arrow(B, C), s):
                self.by("TyClosPi")
                inner = Ext(TyClos(B, s), E)
                self.type(E, inner.type)
                self.type(inner, TyClos(C, self._lift(inner, s, B)))
            # Ty, E ⊢ B[1::Ty · (s ∘ ↑)] :: Ty  ⟹  E ⊢ (∀ B)[s] :: Ty
            case TyClos(Forall(B, hint=hint), s):
                self.by("TyClosPi2")
                under = Ext2(E, hint=hint)
                self.type(under, TyClos(B, self._lift(under, s, None)))
            # s subst p  ⟹  K[s] :: Ty
            case TyClos(Base(), s):
                self.by("TyClosBase")
                self.subst(E, s)
            # ⊢ E env  ⟹  Ty, E ⊢ 1 :: Ty
            case TyOne():
                self.by("TyVar")
            # ⊢ E env  ⟹  E ⊢ K :: Ty
            case Base():
                self.by("TyBase")
            # E ⊢ B :: Ty,  B, E ⊢ C :: Ty  ⟹  E ⊢ B → C :: Ty
            case Arrow():
                self.by("TyPi")
            # Ty, E ⊢ B :: Ty  ⟹  E ⊢ ∀ B :: Ty
            case Forall():
                self.by("TyPi2")
            case _:
                raise TypeError(f"no case for {type(A.body if isinstance(A, TyClos) else A)}")
        if not isinstance(A, TyClos):
            self._premises_of_type(E, A)  # which are also those of A ⇝ A

    def _type_variable(self, E: Env, s: Subst) -> None:
        """E ⊢ 1[s] :: Ty. The ShiftN rules come first, as TyClosVarCong would loop on 1[↑ⁿ]."""
        if n := power(s):
            # E ⊢ 1[↑ⁿ⁻¹] :: Ty  ⟹  B, E ⊢ 1[↑ⁿ] :: Ty  and  Ty, E ⊢ 1[↑ⁿ] :: Ty
            rest = self._past_entry(E, "TyClosVarShift" if n == 1 else "TyClosVarShiftN")
            self.type(rest, type_index(n))
            if isinstance(E, Ext):
                self.type(rest, E.type)
            return
        match self._checked_reduct(E, s):
            case TyCons():
                self.by("TyClosVarCons")
            case TypedCons():
                self.by("TyClosVarCons")
                premise = Judgement(E, s, None, "⇝", TyCons(Meta("?A"), Meta("?t")))
                self.refuse("this stands for a term, where a type is needed", premise=premise)
            case Id():
                self.by("TyClosVarId")
                if not isinstance(E, Ext2):
                    self.bad_index(E)
            case shifted:
                self.by("TyClosVarCong")
                self.type(E, type_index(power(shifted) + 1))

    @override
    @judgement()
    def term(self, E: Env, a: Term) -> Type:
        match a:
            case Clos(One(), s):
                return self._variable(E, s)
            # b[s ∘ t] : B  ⟹  b[s][t] : B
            case Clos(Clos(b, s), t):
                self.by("ClosClos")
                return self.term(E, Clos(b, Comp(s, t)))
            case Clos(App(b, c), s):
                self.by("ClosApp")
                return self._application(E, Clos(b, s), Clos(c, s))
            case Clos(TyApp(b, A), s):
                self.by("ClosApp2")
                return self._instantiation(E, Clos(b, s), TyClos(A, s))
            # E ⊢ A[s] :: Ty,  A[s], E ⊢ b[1:A · (s ∘ ↑)] : B  ⟹  E ⊢ (λA. b)[s] : A[s] → B
            # The paper lacks the first premise, since there every leaf checks all of E again.
            case Clos(TypedAbs(A, b), s):
                self.by("ClosAbs")
                inner = Ext(TyClos(A, s), E)
                self.type(E, inner.type)
                return Arrow(inner.type, self.term(inner, Clos(b, self._lift(inner, s, A))))
            # Ty, E ⊢ b[1::Ty · (s ∘ ↑)] : B  ⟹  E ⊢ (Λ b)[s] : ∀ B
            case Clos(TyAbs(b, hint=hint), s):
                self.by("ClosAbs2")
                under = Ext2(E, hint=hint)
                return Forall(self.term(under, Clos(b, self._lift(under, s, None))), hint=hint)
            # E ⊢ A :: Ty  ⟹  A, E ⊢ 1 : A[↑]
            case One():
                self.by("Var")
                if not isinstance(E, Ext):
                    self.bad_index(E)
                self.type(E.rest, E.type)
                return TyClos(E.type, SHIFT)
            case App(b, c):
                self.by("App")
                return self._application(E, b, c)
            case TyApp(b, A):
                self.by("App2")
                return self._instantiation(E, b, A)
            # E ⊢ A :: Ty,  A, E ⊢ b : B  ⟹  E ⊢ λA. b : A → B
            case TypedAbs(A, b):
                self.by("Abs")
                self.type(E, A)
                return Arrow(A, self.term(Ext(A, E), b))
            # Ty, E ⊢ b : B  ⟹  E ⊢ Λ b : ∀ B
            case TyAbs(b, hint=hint):
                self.by("Abs2")
                return Forall(self.term(Ext2(E, hint=hint), b), hint=hint)
        raise TypeError(f"no case for {type(a.body if isinstance(a, Clos) else a)}")

    def _application(self, E: Env, b: Term, a: Term) -> Type:
        """b : F,  F ⇝ A → B,  a : A′,  A ↔ A′  ⟹  b a : B[a:A · id].  The paper has no ⇝ here."""
        F = self.expect_arrow(E, b, self.reduce_type(E, self.term(E, b)))
        self.expect(E, a, self.term(E, a), F.domain, "argument")
        return TyClos(F.range, TypedCons(a, F.domain, ID))

    def _instantiation(self, E: Env, b: Term, A: Type) -> Type:
        """b : F,  F ⇝ ∀ B,  A :: Ty  ⟹  b {A} : B[A::Ty · id].  The paper has no ⇝ here."""
        F = self.expect_forall(E, b, self.reduce_type(E, self.term(E, b)))
        self.type(E, A)
        return TyClos(F.body, TyCons(A, ID))

    def _variable(self, E: Env, s: Subst) -> Type:
        """The type of 1[s]. The ShiftN rules come first, as ClosVarCong would loop on 1[↑ⁿ]."""
        if n := power(s):
            # E ⊢ 1[↑ⁿ⁻¹] : A  ⟹  B, E ⊢ 1[↑ⁿ] : A[↑]  and  Ty, E ⊢ 1[↑ⁿ] : A[↑]
            rest = self._past_entry(E, "ClosVarShift" if n == 1 else "ClosVarShiftN")
            A = self.term(rest, index(n))
            if isinstance(E, Ext):
                self.type(rest, E.type)
            return TyClos(A, SHIFT)
        match self._checked_reduct(E, s):
            # s ⇝ a:A · t  ⟹  1[s] : A[t]
            case TypedCons(_, A, t):
                self.by("ClosVarCons")
                return TyClos(A, t)
            case TyCons():
                self.by("ClosVarCons")
                wanted = TypedCons(Meta("?a"), Meta("?A"), Meta("?t"))
                premise = Judgement(E, s, None, "⇝", wanted)
                self.refuse("this stands for a type, where a term is needed", premise=premise)
            # A, E ⊢ s ⇝ id  ⟹  A, E ⊢ 1[s] : A[↑]
            case Id():
                self.by("ClosVarId")
                return TyClos(E.type, SHIFT) if isinstance(E, Ext) else self.bad_index(E)
            # s ⇝ ↑ⁿ,  1[↑ⁿ] : A  ⟹  1[s] : A
            case shifted:
                self.by("ClosVarCong")
                return self.term(E, index(power(shifted) + 1))

    @override
    @judgement()
    def subst(self, E: Env, s: Subst) -> int:
        match s:
            # t ∘ (u ∘ v) subst p  ⟹  (t ∘ u) ∘ v subst p
            case Comp(Comp(t, u), v):
                self.by("CompComp")
                if (n := power(s.first)) and (p := self.side_condition(self.subst, E, v)) >= n:
                    self.known(lambda: self.subst(E, Comp(t, Comp(u, v))))  # n times CompShift
                    return p - n
                return self.subst(E, Comp(t, Comp(u, v)))
            # t subst p+1  ⟹  ↑ ∘ t subst p
            case Comp(Shift(), t):
                self.by("CompShift")
                if (p := self.subst(E, t)) == 0:
                    self.refuse("this goes past the end of the environment")
                return p - 1
            # t subst p  ⟹  id ∘ t subst p
            case Comp(Id(), t):
                self.by("CompId")
                return self.subst(E, t)
            # a[t]:A · (u ∘ t) subst p  ⟹  (a:A · u) ∘ t subst p, and likewise for A::Ty
            case Comp(TypedCons() | TyCons() as cons, t):
                self.by("CompCons" if isinstance(cons, TypedCons) else "CompCons2")
                return self.subst(E, distribute(cons, t))
            case TypedCons() | TyCons():
                self.by("Cons" if isinstance(s, TypedCons) else "Cons2")
                if (E, s) in self._lifted:
                    self.known(lambda: self._cons(E, s))
                    return self._lifted[E, s]
                return self._cons(E, s)
            # ⊢ E env  ⟹  E ⊢ id subst |E|
            case Id():
                self.by("Id")
                self.env(E, None)
                return self._length(E)
            # A, E ⊢ ↑ subst |E|  and  Ty, E ⊢ ↑ subst |E|
            case Shift():
                rest = self._past_entry(E, "Shift")
                self._premises_of_reduct(E, s)
                return self._length(rest)
        raise TypeError(f"no case for {type(s.first if isinstance(s, Comp) else s)}")

    def _cons(self, E: Env, s: TypedCons | TyCons) -> int:
        # A :: Ty,  t subst p  ⟹  A::Ty · t subst p+1
        if isinstance(s, TyCons):
            self.type(E, s.head)
            return self.subst(E, s.tail) + 1
        # a : B,  t subst p,  A[t] ↔ B  ⟹  a:A · t subst p+1
        found, p, declared = self.term(E, s.head), self.subst(E, s.tail), TyClos(s.type, s.tail)
        self.side_condition(self.type, E, declared)
        self.expect(E, s.head, found, declared, "entry")
        return p + 1

    def _checked_reduct(self, E: Env, s: Subst) -> Subst:
        """s′ with E ⊢ s ⇝ s′. s is checked once here, in place of a check at each step of ⇝."""
        self.side_condition(self.subst, E, s)
        return self.reduce_subst(E, s)

    def _lift(self, inner: Ext | Ext2, s: Subst, A: Type | None) -> Subst:
        """s lifted under the first entry of `inner`. That is well-formed whenever s is."""
        lifted = lift(s, A)
        self._lifted[inner, lifted] = self.side_condition(self.subst, inner.rest, s) + 1
        return lifted

    def _past_entry(self, E: Env, rule: str) -> Env:
        """E without its first entry. A rule that goes past a Ty has a 2 after its name."""
        self.by(f"{rule}2" if isinstance(E, Ext2) else rule)
        return self.bad_index(E) if isinstance(E, Nil) else E.rest

    def _length(self, E: Env) -> int:
        if not isinstance(E, Nil) and E not in self._lengths:
            self._lengths[E] = self._length(E.rest) + 1
        return self._lengths.get(E, 0)
