"""Decides a whole judgement, as the user states it, with the checker of one system."""

from typing import Final

from tt.sigma.judgements import Env, Ext, Judgement, entries
from tt.sigma.normal import sigma
from tt.sigma.terms import Expr, Subst, Term, TyCons, Type, TypedCons, same
from tt.sigma.typed.checker import Checker
from tt.sigma.typed.first_order import L1, S1
from tt.sigma.typed.l2 import L2
from tt.sigma.typed.proof import Proof, judgement
from tt.sigma.typed.s2alg import S2alg

CHECKERS: Final[dict[str, type[Checker]]] = {"L1": L1, "S1": S1, "L2": L2, "S2": S2alg}


def decide(checker: Checker, j: Judgement) -> Judgement:
    """j, with all that was to be inferred. Raises `Refusal` if it does not hold."""
    E, left, given, relation, right = j
    checker.aside(checker.env, E, None)
    if relation is None:
        found = _well_formed(checker, E, left)
    elif relation == "∼":
        assert right is not None
        found = _equivalent(checker, E, (left, right))
    else:
        assert isinstance(checker, S2alg)
        found, right = _reduce(checker, j)
    if given is None:
        return Judgement(E, left, found, relation, right)
    if isinstance(left, Term) and isinstance(given, Type) and isinstance(found, Type):
        _retype(checker, j, found, given)
    elif not (_same_env(checker, found, given) if isinstance(found, Env) else found == given):
        what = "environment" if isinstance(found, Env) else "length"
        _reopen(checker)
        checker.refuse(f"this has another {what}", left, instead=Judgement(E, left, found))
    return Judgement(E, left, given, relation, right)


def _well_formed(checker: Checker, E: Env, x: Expr | Env) -> Type | Env | int | None:
    """The classifier of x."""
    if isinstance(x, Term):
        return checker.term(E, x)
    if isinstance(x, Subst):
        return checker.subst(E, x)
    if isinstance(x, Env):
        checker.env(x, None)
    else:
        checker.type(E, x)
    return None


def _reopen(checker: Checker) -> Proof:
    """Makes what was derived the goal again, so that a refusal of its outcome names its rule."""
    [proof] = checker.premises(checker.goals[0])
    checker.goals.append(proof)
    return proof


def _retype(checker: Checker, j: Judgement, found: Type, given: Type) -> None:
    """Holds the type that was just `found` to the one `given`."""
    checker.aside(checker.type, j.env, given)
    proof = _reopen(checker)
    premise, instead = None, None
    if isinstance(checker, S2alg):
        # S2alg gives a term one type. S2 gives it every type that is equivalent to that.
        retyped = Proof(proof.form, j.env, proof.subject, "EqRetyping", given, [proof])
        checker.goals[0].premises[0] = checker.goals[1] = retyped
        premise = Judgement(j.env, found, None, "↔", given)
    else:
        instead = proof.conclusion()
    if not checker.equal_types(j.env, (found, given)):
        checker.refuse("this term has the wrong type", j.left, premise, given, found, instead)
    checker.goals.pop()


def _reduce(checker: S2alg, j: Judgement) -> tuple[int | None, Expr]:
    """The p and the right-hand side of a judgement with ⇝ or ↔."""
    E, left, _, relation, right = j
    reduct: Expr
    if isinstance(left, Type):
        checker.aside(checker.type, E, left)
        if relation == "↔" and isinstance(right, Type):
            checker.aside(checker.type, E, right)
            if not checker.equal_types(E, (left, right)):
                _reopen(checker)
                checker.refuse("these types are not equivalent", right, expected=left, found=right)
            return None, right
        p, reduct = None, checker.reduce_type(E, left)
    else:
        assert isinstance(left, Subst)
        p, reduct = checker.aside(checker.subst, E, left), checker.reduce_subst(E, left)
    if isinstance(right, Expr) and not same(reduct, right):
        _reopen(checker)
        checker.refuse("this is not the reduct", right, instead=Judgement(E, left, p, "⇝", reduct))
    return p, reduct


@judgement("∼")
def _equivalent(
    checker: Checker, E: Env, sides: tuple[Expr | Env, Expr | Env]
) -> Type | Env | int | None:
    """Both sides are well-formed, and have the same σ normal form. See Proposition 5.3."""
    checker.by("Equal")
    left, right = sides
    classifier = _well_formed(checker, E, left)
    _well_formed(checker, E, right)
    if isinstance(left, Env) or isinstance(right, Env):
        if not _same_env(checker, left, right):
            checker.refuse("these environments are not equivalent")
        return None
    normal = sigma(left, checker.budget), sigma(right, checker.budget)
    if not _same_normal_form(*normal):
        instead = Judgement(E, normal[0], None, "∼", normal[1])
        checker.refuse("the two sides have different σ normal forms", right, instead=instead)
    return classifier


def _same_normal_form(x: Expr, y: Expr) -> bool:
    """The types on two conses may differ: if the terms agree, they are equal through the tails."""
    while isinstance(x, (TypedCons, TyCons)) and isinstance(y, (TypedCons, TyCons)):
        if not same(x.head, y.head):
            return False
        x, y = x.tail, y.tail
    return same(x, y)


def _same_env(checker: Checker, E: object, F: object) -> bool:
    assert isinstance(E, Env) and isinstance(F, Env)
    left, right = entries(E), entries(F)
    return len(left) == len(right) and all(
        same(sigma(x.type, checker.budget), sigma(y.type, checker.budget))
        if isinstance(x, Ext) and isinstance(y, Ext)
        else type(x) is type(y)
        for x, y in zip(left, right, strict=True)
    )
