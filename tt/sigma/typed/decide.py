"""Decides a whole judgement, as the user states it, with the checker of one system."""

from typing import Final

from tt.sigma.judgements import Env, Judgement
from tt.sigma.terms import Expr, Subst, Term, Type, same
from tt.sigma.typed.checker import Checker
from tt.sigma.typed.equal import equivalent, same_env
from tt.sigma.typed.first_order import L1, S1
from tt.sigma.typed.l2 import L2
from tt.sigma.typed.proof import Proof
from tt.sigma.typed.s2alg import S2alg

CHECKERS: Final[dict[str, type[Checker]]] = {"L1": L1, "S1": S1, "L2": L2, "S2": S2alg}


def decide(checker: Checker, j: Judgement) -> Judgement:
    """j, with its missing parts inferred. Raises `NotDerivable` if it does not hold."""
    E, left, given, relation, right = j
    checker.side_condition(checker.env, E, None)
    if relation is None:
        found = checker.well_formed(E, left)
    elif relation == "∼":
        assert right is not None
        found = equivalent(checker, E, (left, right))
    else:
        assert isinstance(checker, S2alg)
        found, right = _reduce(checker, j)
    if given is None:
        return Judgement(E, left, found, relation, right)
    if isinstance(left, Term) and isinstance(given, Type) and isinstance(found, Type):
        _retype(checker, j, found, given)
    elif not (same_env(checker, found, given) if isinstance(found, Env) else found == given):
        what = "environment" if isinstance(found, Env) else "length"
        checker.reopen()
        checker.refuse(f"this has another {what}", left, instead=Judgement(E, left, found))
    return Judgement(E, left, given, relation, right)


def _retype(checker: Checker, j: Judgement, found: Type, given: Type) -> None:
    """Checks that the type just `found` for the term of j equals the type `given` by the user."""
    checker.side_condition(checker.type, j.env, given)
    premise, instead = None, None
    if isinstance(checker, S2alg):
        # S2alg gives a term one type. S2 gives it every type that is equivalent to that.
        subject = (j.left, j.right) if j.relation else j.left
        checker.reopen(under=Proof(j.relation or "⊢", j.env, subject, "EqRetyping", given))
        premise = Judgement(j.env, found, None, "↔", given)
    else:
        instead = checker.reopen().conclusion()
    if not checker.equal_types(j.env, (found, given)):
        checker.refuse("this term has the wrong type", j.left, premise, given, found, instead)
    checker.goals.pop()


def _reduce(checker: S2alg, j: Judgement) -> tuple[int | None, Expr]:
    """The p and the right-hand side of a judgement with ⇝ or ↔."""
    E, left, _, relation, right = j
    reduct: Expr
    if isinstance(left, Type):
        checker.side_condition(checker.type, E, left)
        if relation == "↔" and isinstance(right, Type):
            checker.side_condition(checker.type, E, right)
            if not checker.equal_types(E, (left, right)):
                checker.reopen()
                checker.refuse("these types are not equivalent", right, expected=left, found=right)
            return None, right
        p, reduct = None, checker.reduce_type(E, left)
    else:
        assert isinstance(left, Subst)
        p, reduct = checker.side_condition(checker.subst, E, left), checker.reduce_subst(E, left)
    if isinstance(right, Expr) and not same(reduct, right):
        checker.reopen()
        checker.refuse("this is not the reduct", right, instead=Judgement(E, left, p, "⇝", reduct))
    return p, reduct
