"""What the four typed calculi have in common: the questions they answer, and how they refuse."""

from abc import ABC, abstractmethod
from typing import NoReturn

from tt.sigma.judgements import Env, Ext, Judgement, Nil
from tt.sigma.terms import Arrow, Expr, Forall, Meta, Subst, Term, Type, same
from tt.sigma.typed.proof import Prover


class Checker(Prover, ABC):
    """A calculus overrides the judgements that it has. At the first order, all types are fine."""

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
        else:
            self.type(E, x)
        return None

    def equal_types(self, E: Env, types: tuple[Type, Type], /) -> bool:
        """Whether two well-formed types are the same."""
        return same(*types)

    def expect(self, E: Env, a: Term, found: Type, expected: Type, role: str) -> None:
        """Refuses a, which has the type `found`, unless that is the one `expected`."""
        if not self.equal_types(E, (expected, found)):
            premise = Judgement(E, a, expected)
            self.refuse(f"this {role} has the wrong type", a, premise, expected, found)

    def not_a_function(self, E: Env, b: Term, found: Type) -> NoReturn:
        """Refuses b, which is applied to a term."""
        premise = Judgement(E, b, Arrow(Meta("?A"), Meta("?B")))
        needs_type = isinstance(found, Forall)
        reason = "this takes a type in braces first" if needs_type else "this is not a function"
        self.refuse(reason, b, premise, found=found)

    def not_polymorphic(self, E: Env, b: Term, found: Type) -> NoReturn:
        """Refuses b, which is applied to a type."""
        premise = Judgement(E, b, Forall(Meta("?B")))
        self.refuse("this takes no type argument", b, premise, found=found)

    def bad_index(self, E: Env) -> NoReturn:
        """Refuses an index that has come to the front of E, and finds no entry of its sort."""
        if isinstance(E, Nil):
            self.refuse("this goes past the end of the environment")
        if isinstance(E, Ext):
            self.refuse("this is a term variable, where a type is needed")
        self.refuse("this is a type variable, where a term is needed")
