"""The machine against the plain definition and the oracle, and what it shares."""

import sys
from contextlib import suppress

import equations
import pytest
from generate import programs
from hypothesis import given
from kernel_notation import read
from kernel_theory import Theory, budget, normal
from oracle import meaning

from tt.kernel.infer import infer
from tt.kernel.machine import whnf
from tt.kernel.normalize import normalize, unwind
from tt.kernel.substitution import close, shift
from tt.kernel.terms import ID, App, Dot, Lambda, Subst, Var
from tt.support.budget import Budget, OutOfSteps


def sample(program):
    term, theory = program.term([], 3), Theory(library=program.declarations())
    return term, Subst(ID, theory.term(term)), theory.context()


def inferred_type(program):
    _, term, empty = sample(program)
    return infer(empty, term)


@given(programs)
def test_normal_forms_agree(program):
    expected, term, _ = sample(program)
    assert meaning(normalize(term, Budget())) == program.normal(expected)
    assert meaning(equations.norm(term)) == program.normal(expected)


@given(programs)
def test_closures_made_by_typing_reduce_as_in_the_plain_definition(program):
    type = inferred_type(program)
    assert meaning(normalize(type, Budget())) == meaning(equations.norm(type))


@given(programs)
def test_weak_head_forms_have_the_same_head(program):
    term = sample(program)[1]
    expected, found = (
        unwind(equations.norm(term, weak=True), Budget()).head,
        whnf(term, Budget()).head,
    )
    assert type(found) is type(expected)
    assert getattr(found, "name", None) == getattr(expected, "name", None)


@given(programs)
def test_reduction_that_is_cut_short_leaves_no_wrong_value_behind(program):
    expected, term, _ = sample(program)
    for limit in range(1, 10**6):
        try:
            found = normalize(term, Budget(limit=limit))
            break
        except OutOfSteps:
            continue
    assert meaning(found) == program.normal(expected)


@given(programs)
def test_cached_values_never_show_through_as_unfolded_definitions(program):
    def folded():
        return meaning(normalize(term, Budget(), unfold=False))

    term = inferred_type(program)
    before = folded()
    normalize(term, Budget())
    assert folded() == before


@pytest.mark.parametrize("wrapper", ["{} z z", "fun y : N => g y ({} y z)"])
def test_an_argument_is_reduced_once(wrapper):
    # Each level is "if b then b else b", and looks at the level below twice: 2^40 steps unshared.
    # The booleans are untyped, which the machine does not mind.
    theory = Theory()
    true = boolean = "(fun t f : N => t)"
    for _ in range(40):
        boolean = f"((fun b : N => b b b) {boolean})"
    found = normalize(theory.term(wrapper.format(boolean)), Budget(limit=2000))
    assert meaning(found) == meaning(equations.norm(theory.term(wrapper.format(true))))


@pytest.mark.parametrize("inner_first", [False, True])
def test_a_value_that_rests_on_an_unfolded_one_counts_as_unfolded(inner_first):
    theory = Theory()
    theory.declare("Definition same := fun f : N -> N => f")
    inner = Subst(ID, theory.term("same s"))
    outer = Subst(Dot(inner, ID), App(Var(0), theory["z"]))
    assert whnf(outer, Budget(), False).head.name == "same"
    for closure in [inner, outer] if inner_first else [outer]:
        assert whnf(closure, Budget()).head.name == "s"
    assert whnf(outer, Budget(), False).head.name == "same"


@pytest.mark.parametrize("pending", [0, 1])
def test_sharing_survives_the_composition_of_substitutions(pending):
    # Forty levels of `b b b`, as closures over a variable that is only then given a value.
    boolean = Var(0)
    for _ in range(40):
        boolean = Subst(Dot(boolean, ID), App(App(Var(0), Var(0)), Var(0)))
    true = Theory().term("fun t f : N => t")
    assert whnf(Subst(Dot(true, ID, pending), boolean), Budget(limit=2000)).head is true


@pytest.mark.long
def test_a_definition_is_reduced_once():
    theory = Theory()
    theory.declare("Definition slow := big N (fun x : N => x) z")
    first, second = Budget(), Budget()
    for each in (first, second):
        assert whnf(theory["slow"], each).head is theory["z"]
    assert first.steps > 65_536
    assert second.steps < 10
    theory["slow"].definition.value = None
    whnf(theory["slow"], second)
    assert second.steps > 65_536


@pytest.mark.long
def test_a_closure_that_was_first_seen_folded_is_still_reduced_once():
    closure = Subst(ID, Theory().term("big N (fun x : N => x) z"))
    assert whnf(closure, Budget(), unfold=False).head.name == "big"
    assert whnf(closure, Budget()).head.name == "z"
    assert whnf(closure, Budget(limit=10)).head.name == "z"


@pytest.mark.long
def test_a_long_reduction_runs_in_constant_space():
    term = Theory().term("big N (fun x : N => x) z")
    blocks = []
    whnf(term, Budget(lambda: blocks.append(sys.getallocatedblocks())))
    assert len(blocks) > 500
    assert max(blocks) - min(blocks) < 10_000


PLUS = "nat_rect (fun k : nat => nat) n (fun k r : nat => S r)"
ON_LISTS = "list_rect N m a b"


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("(fun u v : N => g u v) a b", "g a b"),
        ("fun u : N => (fun v w : N => g v a) u", "fun u w : N => g u a"),
        ("let u : N := a in let v : N := s u in g u v", "g a (s a)"),
        ("(let f : N -> N := g a in f) b", "g a b"),
        ("(fun u : N => fun v : N => g u u) (g (s a) b)", "fun v : N => g (g (s a) b) (g (s a) b)"),
        ("double a", "g a a"),
        ("add (S (S O)) n", "S (S n)"),
        ("add (add (S O) n) O", f"S ({PLUS.replace(' n ', ' O ')} n)"),
        (f"{PLUS} ({PLUS} n)", f"{PLUS} ({PLUS} n)"),
        ("bool_rect m a b true n", "a n"),
        ("bool_rect m a b n (same z)", "bool_rect m a b n z"),
        ("(fun f : N => g (f true) (f false)) (bool_rect m a b)", "g a b"),
        (f"{ON_LISTS} (cons N z (nil N))", "b z (nil N) a"),
        ("eq_rect N z m a z (refl N z) b", "a b"),
        ("tree_rect m a b (node n)", "b n (fun c : bool => tree_rect m a b (n c))"),
    ],
)
def test_normal_forms(term, value):
    scope = ("m", "n", "a", "b")
    closure = Subst(ID, Theory().term(term, *scope))
    assert normal(closure) == meaning(equations.norm(closure)) == read(value, scope)
    # The closure now has a value, which is used again under a shift.
    assert normal(shift(closure, 2)) == read(value, (*scope, "_", "_"))


@pytest.mark.parametrize("text", ["add (add (S O) (S O)) O", "add (add #0 O) O"])
def test_an_elimination_that_is_cut_short_at_any_step_can_be_done_again(text):
    theory = Theory()
    expected = normal(theory.term(text))
    for limit in range(40):
        closure = Subst(ID, theory.term(text))
        with suppress(OutOfSteps):
            whnf(closure, Budget(limit=limit))
        assert normal(closure) == expected


@pytest.mark.parametrize(
    "text", ["same (same (same z))", "add (add #0 O) O", "let x : N := z in (fun y : N => s) x"]
)
def test_a_closure_is_reduced_once(text):
    closure = close(ID, Theory().term(text))
    whnf(closure, budget(), unfold=False)
    head = whnf(closure, budget()).head
    assert whnf(closure, Budget(limit=2)).head is head


def test_a_closure_that_is_reached_under_a_shift_keeps_its_own_value():
    inner = Subst(ID, Theory().term("s #0"))
    outer = Subst(Dot(shift(inner, 1), ID), App(Lambda("x", Var(5), Var(1)), Var(5)))
    assert [normal(outer), normal(inner), normal(outer)] == [read(f"s #{k}") for k in (1, 0, 1)]


def test_a_closure_that_iota_made_can_be_substituted_into():
    theory = Theory()
    form = whnf(theory.term("nat_rect z z g (S #0)"), budget())
    call = Subst(Dot(theory["O"], ID), form.args.rest.first)
    assert normal(call) == read("z")


@pytest.mark.parametrize(
    "subject", ["cons N z", "cons N z (nil N) z", "nil N z", "cons", "O", "z", "n", "Type 0"]
)
def test_iota_needs_a_constructor_of_the_family_with_just_its_fields(subject):
    text, scope = f"{ON_LISTS} ({subject})", ("m", "n", "a", "b")
    assert normal(Theory().term(text, *scope)) == read(text, scope)


@pytest.mark.parametrize(
    ("term", "folded"),
    [
        ("same z", "same z"),
        ("(fun x : N => x) (same z)", "same z"),
        ("(fun f : N -> N => f z) (first z)", "first z z"),
        ("(fun x : N => x) (bool_rect z z z true)", "bool_rect z z z true"),
        ("(fun f : N => f z) (bool_rect z s s true)", "bool_rect z s s true z"),
        ("(fun f : N => f true) (bool_rect z z z)", "bool_rect z z z true"),
    ],
)
def test_without_unfolding_there_is_no_delta_or_iota_even_from_a_cached_value(term, folded):
    theory = Theory()
    closure = Subst(ID, theory.term(term))
    for _ in range(2):
        assert meaning(normalize(closure, budget(), unfold=False)) == read(folded)
        assert normal(closure) == normal(theory.term(folded)) != read(folded)
