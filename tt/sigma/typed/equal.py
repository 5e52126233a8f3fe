"""Decides S2's ∼ (§7) by S2alg and σ normal forms. docs/sigma.md says what that assumes."""

from tt.sigma.judgements import Env, Ext, Judgement, entries
from tt.sigma.normal import sigma
from tt.sigma.terms import Expr, TyCons, Type, TypedCons, same
from tt.sigma.typed.checker import Checker
from tt.sigma.typed.proof import judgement


@judgement("∼")
def equivalent(
    checker: Checker, E: Env, sides: tuple[Expr | Env, Expr | Env]
) -> Type | Env | int | None:
    """Both sides are well-formed, and have the same σ normal form. See Proposition 5.3."""
    checker.by("Equal")
    left, right = sides
    classifier = checker.well_formed(E, left)
    checker.well_formed(E, right)
    if isinstance(left, Env) or isinstance(right, Env):
        if not same_env(checker, left, right):
            checker.refuse("these environments are not equivalent")
        return None
    normal = sigma(left, checker.budget), sigma(right, checker.budget)
    if not _same_normal_form(*normal):
        instead = Judgement(E, normal[0], None, "∼", normal[1])
        checker.refuse("the two sides have different σ normal forms", right, instead=instead)
    return classifier


def _same_normal_form(x: Expr, y: Expr) -> bool:
    """Ignores the A of each a:A · s. Two such A may differ and still give the same type A[s]."""
    while isinstance(x, (TypedCons, TyCons)) and isinstance(y, (TypedCons, TyCons)):
        if not same(x.head, y.head):
            return False
        x, y = x.tail, y.tail
    return same(x, y)


def same_env(checker: Checker, E: object, F: object) -> bool:
    """Whether two environments have the same σ normal form."""
    assert isinstance(E, Env) and isinstance(F, Env)
    left, right = entries(E), entries(F)
    return len(left) == len(right) and all(
        same(sigma(x.type, checker.budget), sigma(y.type, checker.budget))
        if isinstance(x, Ext) and isinstance(y, Ext)
        else type(x) is type(y)
        for x, y in zip(left, right, strict=True)
    )
