"""Equality is right, and it is lazy. Laziness is measured in steps, never in time."""

import pytest
from generate import A, programs
from helpers import NUMERALS, environment_of, read
from hypothesis import given
from oracle import text

from tt.kernel import equality, plain, shortcuts
from tt.kernel.terms import App, Lambda, Pi, Shift, Subst, Var
from tt.session import kernel_is_compiled
from tt.support.budget import Budget


def agrees_with_the_oracle(program):
    environment = environment_of(program.text())
    for a in (program.term([], 3), program.term_of([], A, 3)):
        other = program.term_of([], program.type_of([], a), 2)
        for b in (other, program.reduct(a)):
            x, y = read(text(a), environment), read(text(b), environment)
            expected = program.normal(a) == program.normal(b)
            assert equality.equal(x, y, Budget()) == plain.equal(x, y) == expected


@given(programs)
def test_terms_are_equal_when_their_normal_forms_are(program):
    agrees_with_the_oracle(program)


@pytest.mark.skipif(kernel_is_compiled(), reason="compiled constants cannot be patched")
@given(programs)
def test_the_tuning_of_guesses_changes_no_verdict(program):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shortcuts, "_FIRST_ALLOWANCE", program.rng.randrange(60))
        patch.setattr(shortcuts, "_LEAST_ALLOWANCE", program.rng.randrange(10))
        patch.setattr(shortcuts, "_MAX_NESTING", program.rng.randint(1, 2))
        agrees_with_the_oracle(program)


CALL = App(Var(0), Var(1))


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (Subst(Shift(1), CALL), Subst(Shift(2), CALL)),
        (CALL, App(CALL, Var(1))),
        (Pi("x", Var(0), Var(0)), Lambda("x", Var(0), Var(0))),
    ],
    ids=["shift", "number of arguments", "binder"],
)
def test_terms_that_differ_in_one_respect_are_unequal(a, b):
    assert not equality.equal(a, b, Budget())
    assert not equality.equal(b, a, Budget())


HELPERS = """
Definition first := fun x y : N => x.
Definition same := fun x : N => x.
Definition double := fun x : N => g x x.
Definition pair := fun (x y : N) (use : N -> N -> N) => use x y.
Definition later := fun x : N => huge x.
"""


def nest(function, depth, core):
    return f"{function} (" * depth + core + ")" * depth


@pytest.mark.parametrize(
    ("a", "b", "verdict"),
    [
        ("huge z", "huge z", True),
        ("huge z", "huge (same z)", True),
        ("endless z", "(fun x : N => endless x) z", True),
        ("first (endless z) z", "endless z", True),
        ("endless z", "pair (endless z) z first", True),
        ("later z", "first (later z) z", True),
        ("later z", "huge z", True),
        ("first z (endless z)", "first z (endless (s z))", True),
        ("first (huge z) (endless z)", "first (huge z) (endless (s z))", True),
        ("huge (first z (endless z))", "huge (first z (endless (s z)))", True),
        ("fun x : N => huge x", "huge", True),
        (nest("double", 60, "z"), nest("double", 60, "same z"), True),
        (nest("double", 60, "z"), nest("double", 60, "s z"), False),
        ("s (huge z)", "z", False),
        ("g z (endless z)", "g (s z) (endless (s z))", False),
        ("first z (endless z)", "first (s z) (endless z)", False),
    ],
)
def test_equality_leaves_alone_what_it_does_not_need(a, b, verdict):
    environment = environment_of(NUMERALS + HELPERS)
    for x, y in [(a, b), (b, a)]:
        budget = Budget(limit=2_000_000)
        assert equality.equal(read(x, environment), read(y, environment), budget) == verdict


def test_guesses_that_keep_failing_cost_little_beside_the_rule():
    # Every subterm has the defined head `step`, and its first argument differs and is ignored.
    step = "Definition step := fun x y : N => s y."
    environment = environment_of(NUMERALS + step)
    a, b = read("big N (step z) (s z)", environment), read("s (big N (step (s z)) z)", environment)
    budget = Budget()
    assert equality.equal(a, b, budget)
    assert 65_536 < budget.steps < 60 * 65_536
