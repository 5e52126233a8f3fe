"""The theory L2 (Definition 5.1): System F on indices, with substitution at the meta-level.

It does not use σ, so the tests can use it as an oracle for S2alg. The rule L2-tbase is not in the
paper, which has no base types at the second order.
"""

from collections.abc import Callable
from typing import ClassVar

from typing_extensions import override

from tt.sigma.judgements import Env, Ext, Ext2, Nil
from tt.sigma.terms import (
    App,
    Arrow,
    Base,
    Forall,
    Term,
    TyAbs,
    TyApp,
    Type,
    TypedAbs,
    index,
    index_of,
    type_index,
)
from tt.sigma.typed.checker import SecondOrder
from tt.sigma.typed.proof import judgement


class L2(SecondOrder):
    env_rules: ClassVar = {Nil: "L2-nil", Ext: "L2-ext", Ext2: "L2-ext2"}

    @override
    @judgement()
    def type(self, E: Env, A: Type) -> None:
        n = index_of(A)
        match A, E:
            # ⊢ E env  ⟹  E ⊢ K :: Ty
            case Base(), _:
                self.by("L2-tbase")
                self.env(E, None)
            # E ⊢ B :: Ty,  B, E ⊢ C :: Ty  ⟹  E ⊢ B → C :: Ty
            case Arrow(B, C), _:
                self.by("L2-tfun")
                self.type(E, B)
                self.type(Ext(B, E), C)
            # Ty, E ⊢ B :: Ty  ⟹  E ⊢ ∀ B :: Ty
            case Forall(B, hint=hint), _:
                self.by("L2-tgen")
                self.type(Ext2(E, hint=hint), B)
            case _ if n == 0:  # what is left must be an index
                raise TypeError(f"no case for {type(A)}")
            # ⊢ E env  ⟹  Ty, E ⊢ 1 :: Ty
            case _, Ext2(rest) if n == 1:
                self.by("L2-tvar")
                self.env(rest, None)
            # E ⊢ n :: Ty,  E ⊢ B :: Ty  ⟹  B, E ⊢ n+1 :: Ty
            case _, Ext(B, rest) if n > 1:
                self.by("L2-tvarn")
                self.type(rest, type_index(n - 1))
                self.type(rest, B)
            # E ⊢ n :: Ty  ⟹  Ty, E ⊢ n+1 :: Ty
            case _, Ext2(rest):
                self.by("L2-tvarn2")
                self.type(rest, type_index(n - 1))
            case _:
                self.by("L2-tvar" if n == 1 else "L2-tvarn")
                self.bad_index(E)

    @override
    @judgement()
    def term(self, E: Env, a: Term) -> Type:
        n = index_of(a)
        match a, E:
            # A, E ⊢ b : B  ⟹  E ⊢ λA. b : A → B
            case TypedAbs(A, b), _:
                self.by("L2-lambda")
                return Arrow(A, self.term(Ext(A, E), b))
            # Ty, E ⊢ b : B  ⟹  E ⊢ Λ b : ∀ B
            case TyAbs(b, hint=hint), _:
                self.by("L2-Lambda")
                return Forall(self.term(Ext2(E, hint=hint), b), hint=hint)
            # E ⊢ b : A → B,  E ⊢ a : A  ⟹  E ⊢ b a : B{a:A · id}, where B has no index 1
            case App(b, argument), _:
                self.by("L2-app")
                F = self.expect_arrow(E, b, self.term(E, b))
                self.expect(E, argument, self.term(E, argument), F.domain, "argument")
                return self._shift(F.range, -1)
            # E ⊢ b : ∀ B,  E ⊢ A :: Ty  ⟹  E ⊢ b {A} : B{A::Ty · id}
            case TyApp(b, A), _:
                self.by("L2-App")
                B = self.expect_forall(E, b, self.term(E, b)).body
                self.type(E, A)
                return self._instantiate(B, A)
            case _ if n == 0:  # what is left must be an index
                raise TypeError(f"no case for {type(a)}")
            # E ⊢ A :: Ty  ⟹  A, E ⊢ 1 : A{↑}
            case _, Ext(A, rest) if n == 1:
                self.by("L2-var")
                self.type(rest, A)
                return self._shift(A, 1)
            # E ⊢ n : B,  E ⊢ A :: Ty  ⟹  A, E ⊢ n+1 : B{↑}
            case _, Ext(A, rest):
                self.by("L2-varn")
                B = self.term(rest, index(n - 1))
                self.type(rest, A)
                return self._shift(B, 1)
            # E ⊢ n : B  ⟹  Ty, E ⊢ n+1 : B{↑}
            case _, Ext2(rest) if n > 1:
                self.by("L2-varn2")
                return self._shift(self.term(rest, index(n - 1)), 1)
        self.by("L2-var" if n == 1 else "L2-varn")
        self.bad_index(E)

    def _shift(self, A: Type, by: int) -> Type:
        return self._replace_free(A, 0, lambda n, depth: type_index(depth + n + by))

    def _instantiate(self, B: Type, A: Type) -> Type:
        return self._replace_free(
            B, 0, lambda n, depth: self._shift(A, depth) if n == 1 else type_index(depth + n - 1)
        )

    def _replace_free(self, A: Type, depth: int, value: Callable[[int, int], Type]) -> Type:
        """A, which is under `depth` binders, with `value(n, depth)` for each free variable n."""
        self.budget.tick()
        match A:
            case Arrow(B, C):
                domain = self._replace_free(B, depth, value)
                return Arrow(domain, self._replace_free(C, depth + 1, value))
            case Forall(B, hint=hint):
                return Forall(self._replace_free(B, depth + 1, value), hint=hint)
            case Base():
                return A
            case _ if n := index_of(A):
                return value(n - depth, depth) if n > depth else A
        raise TypeError(f"no case for {type(A)}")
