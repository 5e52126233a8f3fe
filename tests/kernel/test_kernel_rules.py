"""Each typing rule: what it concludes, and a term that breaks each of its premises."""

import oracle
import pytest
from kernel_notation import read
from kernel_theory import ORACLE, Theory, budget, normal

from tt.kernel.errors import IllFormed, IllTyped, Mismatch, NotAFunction, NotAType
from tt.kernel.infer import check, infer
from tt.kernel.machine import whnf
from tt.kernel.switches import SWITCHES
from tt.kernel.terms import ID, App, Dot, Lambda, Let, Shift, Subst, Var, applied
from tt.support.budget import Budget


@pytest.mark.parametrize(
    ("term", "type"),
    [
        ("fun (X : Type 0) (x : X) (y : N) => x", "forall X : Type 0, X -> N -> X"),
        ("s", "N -> N"),
        ("Type 0", "Type 1"),
        ("Type 3", "Type 4"),
        ("Type 1 -> N", "Type 2"),
        ("N -> Type 2", "Type 3"),
        ("forall x : N, P x", "Type 0"),
        ("fun X : Set => X -> X", "Type 0 -> Type 0"),
        ("p (s z)", "P (s z)"),
        ("fun f : Fun N N => f z", "(N -> N) -> N"),
        ("fun y : N => (fun (X : Type 0) (x : X) => x) (P y) (p y)", "forall y : N, P y"),
        ("(fun x : P (same z) => x) (p z)", "P z"),
        ("let x : N := z in p x", "P z"),
        ("fun y : N => let x : N := s y in p x", "forall y : N, P (s y)"),
        (
            "let x : N := z in bool_rect",
            "forall M : bool -> Type 0, M true -> M false -> forall b : bool, M b",
        ),
        # The value of a `let` variable is seen in the type found, and in the type expected,
        ("let x : N := z in (fun h : P z => h) (p x)", "P z"),
        ("let x : N := z in (fun h : P x => h) (p z)", "P z"),
        # when a universe or a product is needed,
        ("let U : Type 1 := Type 0 in fun X : U => X -> X", "Type 0 -> Type 0"),
        ("let F : Type 0 := N -> N in fun f : F => f z", "(N -> N) -> N"),
        (
            "fun y : N => let F : Type 0 := N -> P y in fun f : F => f y",
            "forall y : N, (N -> P y) -> P y",
        ),
        # and through other variables.
        (
            "fun w : N => let x : N := w in fun v : N => let y : N := g x v in "
            "fun u : N => (fun h : P (g w v) => h) (p y)",
            "forall w v u : N, P (g w v)",
        ),
    ],
)
def test_conclusions(term, type):
    assert normal(Theory().infer(term)) == oracle.type_of(ORACLE, [], read(term)) == read(type)


@pytest.mark.parametrize(
    ("term", "error", "part"),
    [
        ("z -> N", NotAType, "z"),
        ("N -> z", NotAType, "z"),
        ("P -> N", NotAType, "P"),
        ("fun x : z => N", NotAType, "z"),
        ("z z", NotAFunction, "z"),
        ("N z", NotAFunction, "N"),
        ("(N -> N) z", NotAFunction, "N -> N"),
        ("s N", Mismatch, "N"),
        ("(fun x : N => z) s", Mismatch, "s"),
        ("(fun h : P z => h) (p (s z))", Mismatch, "p (s z)"),
        ("(fun X : Type 0 => X) (Type 0 -> N) z", Mismatch, None),
        ("let x : z := z in N", NotAType, "z"),
        ("let x : N := N in z", Mismatch, "N"),
        # An error in a part is found, even if reduction would drop the part.
        ("P (z z) -> N", NotAFunction, None),
        ("N -> P (z z)", NotAFunction, None),
        ("fun x : K N (z z) => x", NotAFunction, None),
        ("fun x : N => x x", NotAFunction, None),
        ("(fun x : N => z) (z z)", NotAFunction, None),
        ("let x : K N (z z) := z in z", NotAFunction, None),
        ("let x : N := first z (z z) in z", NotAFunction, None),
        ("let x : N := z in x x", NotAFunction, None),
        # Only a `let` gives its variable a value.
        ("(fun x : N => (fun h : P z => h) (p x)) z", Mismatch, None),
        ("let x : N := z in fun y : N => (fun h : P z => h) (p y)", Mismatch, None),
        ("nat_rect (fun n : nat => Type 0)", Mismatch, None),
    ],
)
def test_a_premise_fails(term, error, part):
    """If there is a `part`, it is the one to blame, by the rule for the whole term."""
    theory = Theory()
    whole = theory.term(term)
    with pytest.raises(error) as raised:
        infer(theory.context(), whole)
    if part is not None:
        found = raised.value
        assert oracle.meaning(found.term) == read(part)
        assert found.within is whole
        assert normal(found.found) == oracle.type_of(ORACLE, [], read(part))
    with pytest.raises(oracle.Refused):
        oracle.type_of(ORACLE, [], read(term))


@pytest.mark.parametrize("term", ["a -> N", "fun x : N => x x", "let x : N := z in s N"])
def test_an_error_has_the_context_of_its_term(term):
    with pytest.raises(IllTyped) as raised:
        Theory().infer(f"forall a : N, {term}")
    names = [entry.name for entry in raised.value.context.entries()]
    assert names == ["x"] * (1 if term == "a -> N" else 2)


def test_a_mismatch_says_what_was_expected_and_where_the_types_differ():
    theory = Theory()
    with pytest.raises(Mismatch) as raised:
        theory.infer("fun y : N => (fun h : P z => h) (p (s y))")
    error = raised.value
    assert (error.context.size, normal(error.expected)) == (1, read("P z"))
    assert (error.clash.left, error.clash.right) == (theory["z"], theory["s"])


@pytest.mark.parametrize(
    "term",
    ["#0", "fun x : N => #1", "fun x : #0 => x", "N -> #1", "let x : N := #0 in x", "first z #7"],
)
def test_an_unbound_index_is_refused(term):
    with pytest.raises(IllFormed, match="not bound"):
        Theory().infer(term)


@pytest.mark.parametrize(
    ("found", "expected", "switches"),
    [
        ("Type 0", "Type 1", "Cumulativity TypeInType"),
        ("Set", "Type 5", "Cumulativity TypeInType"),
        ("Type 1", "Type 0", "TypeInType"),
        ("N -> N -> Type 0", "N -> N -> Type 1", "Cumulativity TypeInType"),
        ("N -> Type 1", "N -> Type 0", "TypeInType"),
        ("Type 0 -> N", "Type 1 -> N", "TypeInType"),
        ("Type 1 -> N", "Type 0 -> N", "TypeInType"),
        ("Type 1 -> Type 0", "Type 0 -> Type 0", "TypeInType"),
        ("nat -> Type 0", "N -> Type 1", ""),
        ("N -> Type 0", "Type 1", ""),
        ("Type 0", "N -> Type 1", ""),
        ("N", "Type 1", ""),
        ("Type 0", "N", ""),
        ("N -> N", "N -> nat", ""),
        (
            "(fun X : Type 0 => forall x : N, P x -> X -> Type 0) N",
            "(fun X : Type 0 => forall x : X, P x -> N -> Type 1) N",
            "Cumulativity TypeInType",
        ),
        (
            "forall x : N, P x -> N -> Type 0",
            "(fun X : Type 0 => forall x : N, P x -> X -> Type 1) N",
            "Cumulativity TypeInType",
        ),
        ("Q s", "Q (fun x : N => s x)", "Eta"),
    ],
)
def test_which_switches_make_a_type_fit(found, expected, switches):
    theory = Theory()
    [axiom] = theory.declare(f"Axiom a : {found}").constants
    type = theory.term(expected)
    for switch in (None, *SWITCHES):
        context = theory.signature.context(frozenset([switch] if switch else []), budget())
        if switch in switches.split():
            check(context.bind("x", type), axiom, type)
        else:
            with pytest.raises(Mismatch):
                check(context, axiom, type)


def test_cumulativity_compares_domains_under_the_other_switches():
    theory = Theory(["Eta", "Cumulativity"])
    theory.infer("(fun F : Q s -> Type 1 => F) (fun q : Q (fun x : N => s x) => N)")


def test_a_let_variable_has_its_stated_type():
    with pytest.raises(Mismatch):
        Theory(["Cumulativity"]).infer("let X : Type 1 := N in K X X")


def inside(theory):
    """The context `X : Type 0, x : X, y : N`."""
    N, universe = theory["N"], theory.term("Type 0")
    return theory.context().bind("X", universe).bind("x", Var(0)).bind("y", N)


@pytest.mark.parametrize(
    ("subst", "term", "type"),
    [
        (ID, "#0", "N"),
        (Shift(1), "#0", "#2"),
        (Shift(2), "#0", "Type 0"),
        (Shift(1), "fun u : #1 => #1", "#2 -> #3"),
        (Shift(9), "s z", "N"),
        (Dot(Var(1), ID), "#0", "#2"),
        (Dot(Var(0), ID), "p #0", "P #0"),
        (Dot(Var(0), ID), "let u : N := #0 in p (g u #1)", "P (g #0 #0)"),
        (Dot(Var(0), ID, 1), "#0", "#2"),
    ],
)
def test_a_closure_has_the_type_of_what_it_stands_for(subst, term, type):
    theory = Theory()
    assert normal(infer(inside(theory), Subst(subst, theory.term(term)))) == read(type)


@pytest.mark.parametrize(
    ("subst", "term", "error"),
    [
        (Shift(3), "#0", IllFormed),
        (Shift(4), "#0", IllFormed),
        (Shift(1), "#2", IllFormed),
        (Shift(1), "s #0", Mismatch),
        (Shift(9), "z z", NotAFunction),
        (Dot(Var(3), ID), "#0", IllFormed),
        (Dot(Var(1), ID), "s #0", Mismatch),
        (Dot(Var(1), ID), "first z #0", Mismatch),
        (Dot(Var(1), ID), "(fun u : N => z) #0", Mismatch),
        (Dot(Var(1), ID), "let u : N := #0 in z", Mismatch),
    ],
)
def test_a_closure_is_refused_if_what_it_stands_for_is(subst, term, error):
    theory = Theory()
    with pytest.raises(error):
        infer(inside(theory), Subst(subst, theory.term(term)))


def test_a_shared_term_is_typed_again_in_another_context():
    theory = Theory()
    shared = Subst(ID, theory.term("s #0"))
    good, bad = (Lambda("x", theory[domain], shared) for domain in ("N", "nat"))
    infer(context := theory.context(), good)
    with pytest.raises(IllTyped):
        infer(context, bad)
    # Here the two occurrences are in one context, and mean different variables.
    call = shared.term
    both = applied(theory["g"], Subst(ID, call), Subst(Shift(1), call))
    with pytest.raises(IllTyped):
        infer(inside(theory), both)


def test_a_shared_term_is_typed_once():
    theory = Theory()
    term = Var(0)
    for _ in range(15):
        term = applied(theory["g"], Subst(ID, term), Subst(ID, term))
    context = theory.signature.context(frozenset(), Budget(limit=2000))
    assert normal(infer(context, Lambda("x", theory["N"], term))) == read("N -> N")


def test_a_let_is_not_copied_to_be_typed():
    theory = Theory()
    term = Var(0)
    for _ in range(15):
        term = Let("x", theory["N"], applied(theory["g"], Var(0), Var(0)), term)
    context = theory.signature.context(frozenset(), Budget(limit=2000))
    assert normal(infer(context, App(Lambda("x", theory["N"], term), theory["z"]))) == read("N")


def test_the_type_of_a_fun_keeps_its_binder():
    theory = Theory()
    type = infer(theory.context(), Lambda("a", theory["N"], Var(0), True))
    assert (type.name, type.implicit) == ("a", True)


def test_a_context_lists_its_entries():
    context = inside(Theory())
    assert [entry.name for entry in context.entries()] == ["X", "x", "y"]
    assert [context.without(n).size for n in range(5)] == [3, 2, 1, 0, 0]
    assert context.without(3).outer.size == 0
    assert (context.value, context.bind("z", Var(0), context.type).value) == (None, context.type)


def test_a_context_goes_under_the_first_form_that_is_a_binder():
    theory = Theory()
    context, N = theory.context(), theory["N"]
    terms = [N, Subst(Dot(N, ID), Lambda("y", Var(0), N)), theory.term("nat -> N")]
    forms = [whnf(term, budget()) for term in terms]
    assert context.under(forms[0]) is context
    inner = context.under(*forms)
    assert (inner.size, inner.name, inner.type) == (1, "y", N)
