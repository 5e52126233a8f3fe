"""S2alg, first half: the two reductions ⇝, and type equivalence ↔ (§8.4 to §8.6).

s2alg.py calls these only on what it has found to be well-formed. So the premises that would check
it again are marked `known`, and are derived only for `Explain`: deriving them all would take
exponential time. The rules for base types are not in the paper.
"""

from typing_extensions import override

from tt.sigma.judgements import Env, Ext, Ext2
from tt.sigma.terms import (
    ONE,
    SHIFT,
    TY_ONE,
    Arrow,
    Base,
    Clos,
    Comp,
    Forall,
    Id,
    Shift,
    Subst,
    TyClos,
    TyCons,
    TyOne,
    Type,
    TypedCons,
    index_of,
    power,
    same,
    shifts,
    type_index,
)
from tt.sigma.typed.checker import SecondOrder
from tt.sigma.typed.proof import judgement


def lift(s: Subst, A: Type | None = None) -> Subst:
    """s under a binder: 1:A · (s ∘ ↑), or with no A, 1::Ty · (s ∘ ↑)."""
    return TyCons(TY_ONE, Comp(s, SHIFT)) if A is None else TypedCons(ONE, A, Comp(s, SHIFT))


def distribute(cons: TypedCons | TyCons, t: Subst) -> Subst:
    """(a:A · s) ∘ t as a[t]:A · (s ∘ t), and (A::Ty · s) ∘ t as A[t]::Ty · (s ∘ t)."""
    if isinstance(cons, TyCons):
        return TyCons(TyClos(cons.head, t), Comp(cons.tail, t))
    return TypedCons(Clos(cons.head, t), cons.type, Comp(cons.tail, t))


class Reduction(SecondOrder):
    @judgement("⇝")
    def reduce_subst(self, E: Env, s: Subst) -> Subst:
        """E ⊢ s ⇝ s′ subst p, which gives s′: id, ↑ⁿ or a cons."""
        match s:
            # t ∘ (u ∘ v) ⇝ s′  ⟹  (t ∘ u) ∘ v ⇝ s′
            case Comp(Comp(t, u), v):
                self.by("RedCompComp")
                if n := power(s.first):
                    self.known(lambda: self.reduce_subst(E, Comp(t, Comp(u, v))))
                    return self.side_condition(self.reduce_subst, E, self._drop(n, v))
                return self.reduce_subst(E, Comp(t, Comp(u, v)))
            case Comp(Shift(), t):
                return self._reduce_rest(E, t)
            # t ⇝ t′  ⟹  id ∘ t ⇝ t′
            case Comp(Id(), t):
                self.by("RedCompId")
                return self.reduce_subst(E, t)
            # (a:A · u) ∘ t ⇝ a[t]:A · (u ∘ t), and likewise for A::Ty
            case Comp(TypedCons() | TyCons() as cons, t):
                self.by("RedCompCons" if isinstance(cons, TypedCons) else "RedCompCons2")
                reduct = distribute(cons, t)
                self.known(lambda: self.subst(E, reduct))
                return reduct
            case Id():
                self.by("RedId")
            case Shift():
                self.by("RedShift" if isinstance(E, Ext) else "RedShift2")
            case TypedCons():
                self.by("RedCons")
            case TyCons():
                self.by("RedCons2")
            case _:
                raise TypeError(f"no case for {type(s.first if isinstance(s, Comp) else s)}")
        self.known(lambda: self._premises_of_reduct(E, s))
        return s

    def _reduce_rest(self, E: Env, s: Subst) -> Subst:
        """What ↑ ∘ s reduces to."""
        match self.reduce_subst(E, s):
            # s ⇝ a:A · t,  t ⇝ t′  ⟹  ↑ ∘ s ⇝ t′
            case TypedCons(_, _, t):
                self.by("RedCompShiftCons")
                return self.reduce_subst(E, t)
            case TyCons(_, t):
                self.by("RedCompShiftCons2")
                return self.reduce_subst(E, t)
            # s ⇝ id  ⟹  ↑ ∘ s ⇝ ↑
            case Id():
                self.by("RedCompShiftId")
                return SHIFT
            # s ⇝ ↑ⁿ  ⟹  ↑ ∘ s ⇝ ↑ⁿ⁺¹
            case shifted:
                self.by("RedCompShiftShiftN")
                return shifts(power(shifted) + 1)

    def _drop(self, n: int, s: Subst) -> Subst:
        """A substitution with the same reduct as ↑ⁿ ∘ s.

        These are the steps of the rules above, without the entries that they build only to drop.
        """
        while n:
            self.cheap_steps.tick()
            if isinstance(s, Comp):
                t, v = s.first, s.second
                while isinstance(t, Comp):
                    v, t = Comp(t.second, v), t.first
                if isinstance(t, (TypedCons, TyCons)):
                    n, s = n - 1, Comp(t.tail, v)
                else:
                    n, s = n + power(t), v
            elif isinstance(s, (TypedCons, TyCons)):
                n, s = n - 1, s.tail
            else:
                return shifts(n + power(s))
        return s

    def _premises_of_reduct(self, E: Env, s: Subst) -> None:
        """The premises of the rules by which s reduces to itself."""
        match s, E:
            case TypedCons(a, A, t), _:
                declared = TyClos(A, t)
                self.type(E, declared)
                self.equal_types(E, (self.term(E, a), declared))
                self.subst(E, t)
            case TyCons(A, t), _:
                self.type(E, A)
                self.subst(E, t)
            case Shift(), Ext(A, rest):
                self.type(rest, A)
            case Shift(), Ext2(rest):
                self.env(rest, None)
            case _:
                self.env(E, None)

    @judgement("⇝")
    def reduce_type(self, E: Env, A: Type) -> Type:
        """E ⊢ A ⇝ A′ :: Ty, which gives A′: an index, a base type, an arrow or a ∀."""
        match A:
            case TyClos(TyOne(), s):
                return self._reduce_variable(E, s)
            # B[s ∘ t] ⇝ B′  ⟹  B[s][t] ⇝ B′
            case TyClos(TyClos(B, s), t):
                self.by("RedTyClosClos")
                return self.reduce_type(E, TyClos(B, Comp(s, t)))
            # (B → C)[s] ⇝ B[s] → C[1:B · (s ∘ ↑)]
            case TyClos(Arrow(B, C), s):
                self.by("RedTyClosPi")
                A = Arrow(TyClos(B, s), TyClos(C, lift(s, B)))
            # (∀ B)[s] ⇝ ∀ B[1::Ty · (s ∘ ↑)]
            case TyClos(Forall(B, hint=hint), s):
                self.by("RedTyClosPi2")
                A = Forall(TyClos(B, lift(s)), hint=hint)
            # K[s] ⇝ K
            case TyClos(Base() as K, s):
                self.by("RedTyClosBase")
                self.known(lambda: self.subst(E, s))
                return K
            case TyOne():
                self.by("RedTyVar")
            case Base():
                self.by("RedTyBase")
            case Arrow():
                self.by("RedTyPi")
            case Forall():
                self.by("RedTyPi2")
            case _:
                raise TypeError(f"no case for {type(A.body if isinstance(A, TyClos) else A)}")
        self.known(lambda: self._premises_of_type(E, A))
        return A

    def _reduce_variable(self, E: Env, s: Subst) -> Type:
        """What the type 1[s] reduces to."""
        match self.reduce_subst(E, s):
            # s ⇝ A::Ty · t,  A ⇝ B  ⟹  1[s] ⇝ B.  The paper misprints A as A[t].
            case TyCons(A, _):
                self.by("RedTyClosVarCons")
                return self.reduce_type(E, A)
            # s ⇝ id  ⟹  1[s] ⇝ 1
            case Id():
                self.by("RedTyClosVarId")
                return TY_ONE
            # s ⇝ ↑ⁿ  ⟹  1[s] ⇝ 1[↑ⁿ]
            case shifted:
                self.by("RedTyClosVarShiftN")
                variable = type_index(power(shifted) + 1)
                self.known(lambda: self.type(E, variable))
                return variable

    def _premises_of_type(self, E: Env, A: Type) -> None:
        """The premises by which A is a type, if it is not a closure."""
        match A, E:
            case Arrow(B, C), _:
                self.type(E, B)
                self.type(Ext(B, E), C)
            case Forall(B, hint=hint), _:
                self.type(Ext2(E, hint=hint), B)
            case TyOne(), Ext2(rest):
                self.env(rest, None)
            case Base(), _:
                self.env(E, None)
            case _:
                self.bad_index(E)

    @override
    @judgement("↔")
    def equal_types(self, E: Env, types: tuple[Type, Type]) -> bool:
        """Whether E ⊢ A ↔ A′ :: Ty."""
        match self.reduce_type(E, types[0]), self.reduce_type(E, types[1]):
            case Arrow(B, C), Arrow(B2, C2):
                self.by("EqTyPi")
                return self.equal_types(E, (B, B2)) and self.equal_types(Ext(B, E), (C, C2))
            case Forall(B), Forall(B2):
                self.by("EqTyPi2")
                return self.equal_types(Ext2(E), (B, B2))
            case Base() as K, other:
                self.by("EqTyBase")
                return same(K, other)
            case variable, other:
                n = index_of(variable)
                self.by("EqTyVar" if n == 1 else "EqTyClos")
                return n > 0 and n == index_of(other)
