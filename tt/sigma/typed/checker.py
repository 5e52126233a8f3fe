"""What the four typed calculi have in common: their judgements, and their typing errors."""

from abc import ABC, abstractmethod
from typing import ClassVar, NoReturn, assert_never

from typing_extensions import override

from tt.sigma.judgements import Env, Ext, Judgement, Nil
from tt.sigma.terms import Arrow, Expr, Forall, Meta, Subst, Term, Type, same
from tt.sigma.typed.proof import Prover, judgement


class Checker(Prover, ABC):
    """A calculus overrides the judgements that it has. By default, every type is well-formed."""

    @abstractmethod
    def term(self, E: Env, a: Term, /) -> Type:
        """E ⊢ a : A, which gives A."""

    def subst(self, E: Env, s: Subst, /) -> Env | int:
        """E ⊢ s ▷ E′, which gives E′, or E ⊢ s subst p, which gives p."""
        raise TypeError("this calculus has no substitutions")

    def type(self, E: Env, A: Type, /) -> None:
        """E ⊢ A :: Ty"""

    def env(self, E: Env, _: None, /) -> None:
        """⊢ E env"""

    def well_formed(self, E: Env, x: Expr | Env) -> Type | Env | int | None:
        """The classifier of x, by the judgement for its sort."""
        if isinstance(x, Term):
            return self.term(E, x)
        if isinstance(x, Subst):
            return self.subst(E, x)
        if isinstance(x, Env):
            self.env(x, None)
        elif isinstance(x, Type):
            self.type(E, x)
        else:
            assert_never(x)
        return None

    def equal_types(self, E: Env, types: tuple[Type, Type], /) -> bool:
        """Whether two well-formed types are the same."""
        return same(*types)

    def expect(self, E: Env, a: Term, found: Type, expected: Type, role: str) -> None:
        """Refuses a, which has the type `found`, unless that is the one `expected`."""
        if not self.equal_types(E, (expected, found)):
            premise = Judgement(E, a, expected)
            self.refuse(f"this {role} has the wrong type", a, premise, expected, found)

    def expect_arrow(self, E: Env, b: Term, found: Type) -> Arrow:
        """Refuses b, which is applied to a term, unless its type `found` is an arrow."""
        if isinstance(found, Arrow):
            return found
        premise = Judgement(E, b, Arrow(Meta("?A"), Meta("?B")))
        needs_type = isinstance(found, Forall)
        reason = "this takes a type in braces first" if needs_type else "this is not a function"
        self.refuse(reason, b, premise, found=found)

    def expect_forall(self, E: Env, b: Term, found: Type) -> Forall:
        """Refuses b, which is applied to a type, unless its type `found` is a ∀."""
        if isinstance(found, Forall):
            return found
        premise = Judgement(E, b, Forall(Meta("?B")))
        self.refuse("this takes no type argument", b, premise, found=found)

    def bad_index(self, E: Env) -> NoReturn:
        """Refuses an index that needs the first entry of E, which is missing or of another sort."""
        if isinstance(E, Nil):
            self.refuse("this goes past the end of the environment")
        if isinstance(E, Ext):
            self.refuse("this is a term variable, where a type is needed")
        self.refuse("this is a type variable, where a term is needed")


class SecondOrder(Checker):
    """L2 and S2alg have the same three rules for environments, under different names."""

    env_rules: ClassVar[dict[type, str]]

    @override
    @judgement("env")
    def env(self, E: Env, _: None) -> None:
        # ⊢ nil env      ⊢ E env  ⟹  ⊢ Ty, E env      ⊢ E env,  E ⊢ A :: Ty  ⟹  ⊢ A, E env
        self.by(self.env_rules[type(E)])
        if not isinstance(E, Nil):
            self.env(E.rest, None)
        if isinstance(E, Ext):
            self.type(E.rest, E.type)
