"""The notes and hints on beginners' mistakes: each is there when it helps, and only then."""

import pytest
from helpers import environment_of, last, read

import tt
from tt.dependent.printing import eliding
from tt.dependent.printing.display import Display
from tt.kernel import normalize
from tt.support.budget import Budget

PRELUDE = "Require Import Bool Nat List. "
PATCHES_A_LIMIT = pytest.mark.skipif(
    not normalize.__file__.endswith(".py"), reason="compiled constants cannot be patched"
)


def notes(text):
    error = last(PRELUDE + text)
    assert error.severity == "error"
    return error.notes


@pytest.mark.parametrize(
    ("claim", "note"),
    [
        ("2 * 3 = 7", "`2 * 3` computes to `6`, which is not `7`"),
        ("2 * 3 = 2 * 4", "`2 * 4` computes to `8`, and `2 * 3` computes to `6`"),
        ("12 * 12 + 1 = 146", "`12 * 12 + 1` computes to `145`, which is not `146`"),
        ("n + 1 = 1 + n", "`1 + n` computes to `S n`"),
    ],
)
def test_a_mismatch_says_what_the_sides_compute_to(claim, note):
    assert notes(f"Theorem t (n : nat) : {claim} := eq_refl.") == (note,)


@pytest.mark.parametrize("claim", ["6 = 7", "n + 0 = n", "50 + n = n", "900 * 900 = 0"])
def test_a_value_that_is_plain_or_stuck_or_long_or_slow_is_not_given(claim):
    assert "computes" not in " ".join(notes(f"Theorem t (n : nat) : {claim} := eq_refl."))


@pytest.mark.parametrize(
    ("term", "words"),
    [
        ("fun n : nat => if n = 0 then 1 else 2", "`=?`"),
        ("3 mod 2", "`n % d`"),
        ("3 > 2", "turn it around"),
        ("3 == 2", "`m =? n`"),
        ("fun p => p.x", "`r.(f)`"),
        ("{| x = 1 |}", "`{| x := 1; y := 2 |}`"),
        ("{ x := 1 }", "`{| x := 1; y := 2 |}`"),
        ("fun p => match p with {| x := a |} => a end", "by its constructor"),
        ("fun n (v : vec nat (S n)) => match v with vcons _ r => r end", "`return`"),
    ],
)
def test_a_habit_from_elsewhere_gets_what_to_write_here(term, words):
    assert words in last(f"{PRELUDE} Require Import Vec. Check {term}.").hint


def results(proof):
    text = f"{PRELUDE} Theorem t (f : bool -> bool) b : f b = f b := {proof}."
    return tt.check_text(text).results[1:]


def test_a_motive_that_goals_show_unsolved_gets_one_warning():
    first, second, warning = results("bool_rect _ ?t ?f (f b)")[:3]
    assert (first.type, second.type, warning.severity) == ("?m true", "?m false", "warning")
    assert warning.message == "the motive of `bool_rect` was not inferred, so it is shown as `?m`"
    assert "`(fun x => T)`" in warning.hint


def test_the_motive_of_a_family_takes_its_indices():
    text = "Theorem t (f : nat -> nat) (p : f 0 = f 1) : f 1 = f 0 := eq_rect _ _ _ ?g _ p."
    [warning] = [r for r in tt.check_text(PRELUDE + text).results if isinstance(r, tt.Diagnostic)]
    assert "`(fun i1 x => T)`" in warning.hint


@pytest.mark.parametrize(
    "proof",
    [
        "bool_rect _ ?t ?f b",
        "bool_rect (fun x => x = x) ?t ?f (f b)",
        "bool_rect ?P ?t ?f (f b)",
        "@eq_trans _ _ _ _ ?p ?q",
    ],
)
def test_no_other_motive_or_hole_gets_the_warning(proof):
    kinds = set(map(type, results(proof)))
    assert tt.Goal in kinds
    assert tt.Diagnostic not in kinds


FOR_S = "for `S` here: it takes a field, then the result of the recursion on it"


@pytest.mark.parametrize(
    ("call", "shape"),
    [
        ("nat_rect (fun _ => nat) 0 (fun r => S r)", FOR_S),
        ("nat_rect (fun _ => nat) 0 (fun a b c => b)", FOR_S),
        ("nat_rect (fun _ => nat) 0 S", FOR_S),
        ("nat_rect (fun _ => nat) (fun k r => r) 0", "for `O` here: `O` has no field to take"),
        (
            "list_rect nat (fun _ => nat) 0 (fun x r => S r)",
            "the field `x`, then the field `xs`, then the result of the recursion on it",
        ),
    ],
)
def test_a_method_of_the_wrong_shape_is_told_the_right_one(call, shape):
    assert notes(f"Check {call}.")[-1].endswith(shape)


def test_implicit_arguments_do_not_shift_the_methods():
    text = "Arguments list_rect {A}. Check list_rect (fun _ : list nat => nat) 0 S."
    assert "the method for `cons`" in notes(text)[-1]


@pytest.mark.parametrize(
    "arguments",
    [
        "(fun _ => nat) 0 (fun k r => true)",
        "(fun _ => nat) (S true)",
        "(fun _ => nat) 0 (fun k r => r) true",
        "(fun _ => nat -> nat) S (fun k r m => S true)",
        "0",
    ],
)
def test_the_shape_of_a_method_is_not_blamed_for_another_mistake(arguments):
    assert "method" not in " ".join(notes(f"Check nat_rect {arguments}."))


@pytest.mark.parametrize(
    ("term", "written"),
    [("nat * nat", "`A × B`"), ("nat + nat", "`sum A B`"), ("(0 = 0) + (0 = 1)", "`sum A B`")],
)
def test_arithmetic_on_types_is_told_the_type_that_is_meant(term, written):
    assert last(f"{PRELUDE} Check {term}.").hint.endswith(written)


def test_the_library_of_pairs_is_named_if_it_is_not_imported():
    error = last(
        'Axiom N : Type 0. Axiom m : N -> N -> N. Infix "*" := m (at level 40). Check N * N.'
    )
    assert error.hint.endswith("after `Require Import Logic.`")


@pytest.mark.parametrize("term", ["true * 2", "2 * nat", "mul nat nat", "nat && nat"])
def test_other_wrong_operands_are_not(term):
    assert last(f"{PRELUDE} Check {term}.").hint is None


@pytest.mark.parametrize(
    ("term", "said"),
    [
        ("40 * 40", ["this number is over the limit"]),
        ("25 * 25 :: 25 * 25 :: nil", ["the numbers here take the term over the limit"]),
        ("nat_rect (fun _ => list bool) nil (fun _ l => true :: l) (20 * 20)", []),
    ],
)
@PATCHES_A_LIMIT
def test_numerals_are_blamed_for_a_term_that_they_make_too_large(term, said, monkeypatch):
    session = tt.Session()
    assert session.run(PRELUDE).ok
    for module in (normalize, eliding):
        monkeypatch.setattr(module, "MAX_SIZE", 1000)
    [error] = session.run(f"Eval {term}.").errors
    assert "too large" in error.message
    assert [note.partition(", so ")[2] for note in error.notes] == said


@PATCHES_A_LIMIT
def test_a_number_that_is_cut_short_is_not_shown_as_a_pile_of_successors(monkeypatch):
    monkeypatch.setattr(eliding, "_LONGEST_NUMERAL", 100)
    environment = environment_of(PRELUDE)
    display = Display(environment, None, 20, Budget())
    assert display.normal_form(read("10 * 10", environment)) == "100"
    assert "numerals are unary" in display.normal_form(read("20 * 20", environment))
