"""The machine against the plain definition and the oracle, and what it shares."""

import sys

import pytest
from generate import programs
from helpers import NUMERALS, environment_of, read
from hypothesis import given
from oracle import meaning, text

from tt.kernel import plain
from tt.kernel.infer import infer
from tt.kernel.machine import whnf
from tt.kernel.normalize import normalize, unwind
from tt.kernel.terms import ID, App, Dot, Subst, Var
from tt.support.budget import Budget, OutOfSteps


def sample(program):
    term, environment = program.term([], 3), environment_of(program.text())
    return term, Subst(ID, read(text(term), environment)), environment.empty_context(Budget())


def inferred_type(program):
    _, term, empty = sample(program)
    return infer(empty, term)


@given(programs)
def test_normal_forms_agree(program):
    expected, term, _ = sample(program)
    assert meaning(normalize(term, Budget())) == program.normal(expected)
    assert meaning(plain.norm(term)) == program.normal(expected)


@given(programs)
def test_closures_made_by_typing_reduce_as_in_the_plain_definition(program):
    type = inferred_type(program)
    assert meaning(normalize(type, Budget())) == meaning(plain.norm(type))


@given(programs)
def test_weak_head_forms_have_the_same_head(program):
    term = sample(program)[1]
    expected, found = unwind(plain.norm(term, weak=True), Budget()).head, whnf(term, Budget()).head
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
    environment = environment_of(NUMERALS)
    true = boolean = "(fun t f : N => t)"
    for _ in range(40):
        boolean = f"((fun b : N => b b b) {boolean})"
    found = normalize(read(wrapper.format(boolean), environment), Budget(limit=2000))
    assert meaning(found) == meaning(plain.norm(read(wrapper.format(true), environment)))


@pytest.mark.parametrize("inner_first", [False, True])
def test_a_value_that_rests_on_an_unfolded_one_counts_as_unfolded(inner_first):
    environment = environment_of(NUMERALS + "Definition same := fun f : N -> N => f.")
    inner = Subst(ID, read("same s", environment))
    outer = Subst(Dot(inner, ID), App(Var(0), environment.find("z")))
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
    true = read("fun t f : N => t", environment_of(NUMERALS))
    assert whnf(Subst(Dot(true, ID, pending), boolean), Budget(limit=2000)).head is true


def test_a_definition_is_reduced_once():
    environment = environment_of(NUMERALS + "Definition slow := big N (fun x : N => x) z.")
    first, second = Budget(), Budget()
    for budget in (first, second):
        assert whnf(read("slow", environment), budget).head is environment.find("z")
    assert first.steps > 65_536
    assert second.steps < 10
    environment.forget_values()
    whnf(read("slow", environment), second)
    assert second.steps > 65_536


def test_a_closure_that_was_first_seen_folded_is_still_reduced_once():
    closure = Subst(ID, read("big N (fun x : N => x) z", environment_of(NUMERALS)))
    assert whnf(closure, Budget(), unfold=False).head.name == "big"
    assert whnf(closure, Budget()).head.name == "z"
    assert whnf(closure, Budget(limit=10)).head.name == "z"


def test_a_long_reduction_runs_in_constant_space():
    term = read("big N (fun x : N => x) z", environment_of(NUMERALS))
    blocks = []
    whnf(term, Budget(lambda: blocks.append(sys.getallocatedblocks())))
    assert len(blocks) > 500
    assert max(blocks) - min(blocks) < 10_000
