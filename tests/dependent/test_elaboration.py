"""The elaborator, against the kernel and the oracle, and on cases worked out from its rules."""

import random
from collections import Counter

import oracle
import pytest
from generate import Program, eroded, programs
from helpers import BASE, NUMERALS, elaborated, environment_of, last, marked
from hypothesis import given
from hypothesis import strategies as st
from oracle import meaning

import tt
from tt.dependent.elab import solver
from tt.dependent.elab.errors import TypingError, Unsolved
from tt.kernel.infer import infer
from tt.support.budget import Budget

switches = st.sampled_from(["", "", "Set Eta.", "Set Cumulativity.", "Set TypeInType."])


def attempts(program, environment):
    """For each of a few eroded terms, some of them damaged, what the elaborator makes of it."""
    rng, term = program.rng, program.term([], 3)
    type = program.type_of([], term)
    for variant in (term, term, program.mutant(term), program.mutant(term)):
        text = eroded(variant, rng, rng.choice([0.05, 0.15, 0.3]))
        if rng.random() < 0.7:
            text = f"({text} : {eroded(type, rng, 0.05)})"
        try:
            yield text, elaborated(text, environment)
        except (TypingError, Unsolved):
            yield text, None


@given(programs, switches)
def test_whatever_the_elaborator_accepts_the_kernel_accepts(program, switch):
    environment = environment_of(program.text() + switch)
    for _, term in attempts(program, environment):
        if term is not None:
            type = infer(environment.empty_context(Budget()), term)
            if not switch:
                assert program.normal(meaning(type)) == program.type_of([], meaning(term))


def test_the_erosion_makes_the_cases_that_matter():
    seen = Counter()
    for seed in range(60):
        program = Program(random.Random(seed))
        for text, term in attempts(program, environment_of(program.text())):
            seen["refused" if term is None else "solved" if "_" in text else "other"] += 1
            seen["let"] += term is not None and "let" in text
    assert min(seen["refused"], seen["solved"], seen["let"]) >= 10


def unannotated(term, is_checked, depth=0):
    """The text of `term` with no type on any `fun` whose own type is known."""
    match term:
        case ("app", f, a):
            return f"({unannotated(f, False, depth)} {unannotated(a, True, depth)})"
        case ("fun", _, body) if is_checked:
            return f"(fun v{depth} => {unannotated(body, True, depth + 1)})"
        case (tag, domain, body):
            word, separator = ("fun", " =>") if tag == "fun" else ("forall", ",")
            domain, body = unannotated(domain, False, depth), unannotated(body, False, depth + 1)
            return f"({word} v{depth} : {domain}{separator} {body})"
    return oracle.text(term, depth)


def with_normal_annotations(program, term):
    match term:
        case ("fun", domain, body):
            return ("fun", program.normal(domain), with_normal_annotations(program, body))
        case (tag, left, right):
            return (tag, *(with_normal_annotations(program, part) for part in (left, right)))
    return term


@given(programs)
def test_erasing_an_inferable_annotation_gives_the_same_term_back(program):
    term = program.term([], 3)
    text = f"({unannotated(term, True)} : {oracle.text(program.type_of([], term))})"
    again = meaning(elaborated(text, environment_of(program.text())))
    assert with_normal_annotations(program, again) == with_normal_annotations(program, term)


@given(programs)
def test_a_type_argument_is_inferred_from_the_value(program):
    type = program.normal(program.term_of([], ("type", 0), 3))
    value = oracle.text(program.term_of([], type, 2))
    call = meaning(elaborated(f"id _ {value}", environment_of(program.text())))
    assert program.normal(call[1][2]) == type


@given(programs)
def test_on_complete_terms_the_elaborator_gives_the_oracles_verdict(program):
    term = program.mutant(program.term([], 3))
    try:
        expected = bool(program.type_of([], term))
    except oracle.Refused:
        expected = False
    try:
        again = meaning(elaborated(oracle.text(term), environment_of(program.text())))
    except TypingError:
        again = None
    assert again == (term if expected else None)


IMPLICITS = (
    BASE
    + """\
Definition id {X : Type 0} (x : X) : X := x.
Definition first {X Y : Type 0} (x : X) (y : Y) : X := x.
Definition Eq {X : Type 0} (x y : X) := forall Q : X -> Type 0, Q x -> Q y.
Definition refl {X : Type 0} {x : X} : Eq x x := fun Q h => h.
Axiom R : N -> N -> Type 0. Axiom r : forall x, R x x.
"""
)


USE = "Definition use {F : N -> Type 0} (a : F z) (all : forall x, F x) := a."
ALL = "Definition all {F : N -> Type 0} (f : forall x, F x) := f."
UNKNOWN = "Check let x : N := _ in"

ACCEPTED = {
    "a let unfolds in a type": "Check let X := N in fun x : X => s x.",
    "a let unfolds through another": "Check let x := z in let y := x in (refl : Eq y z).",
    "a let unfolds to a product": "Check let F := N -> N in fun f : F => f z.",
    "a let unfolds to a universe": "Check let U := Type 0 in fun (X : U) (x : X) => x.",
    "a let under a binder": "Check fun y => let x := s y in (refl : Eq x (s y)).",
    "a let is checked": "Check (let x := s z in refl : Eq (s z) (s z)).",
    "a let has implicit arguments": "Check let f {X} (x : X) := x in f (f z).",
    "a dropped variable": f"{UNKNOWN} fun y : N => (refl : Eq x (first z y)).",
    "a let variable out of scope": f"{UNKNOWN} fun y : N => let w := s z in (refl : Eq x w).",
    "pruning a variable": f"{UNKNOWN} let _ (y : N) := (refl : Eq x (s _)) in (refl : Eq x (s z)).",
    "pruning an argument": f"{UNKNOWN} let f : N -> N := _ in "
    "let _ y := (refl : Eq x (s (f y))) in (refl : Eq x (s z)).",
    "pruning where two uses differ": "Check let f : N -> N -> N := _ in "
    "let _ a b c := (refl : Eq (f a b) (f a c)) in fun a b => (refl : Eq (f a b) a).",
    "a later argument settles it": f"{USE} Check use (r z) r.",
    "types come from arguments": "Check (fun x y => y) z s.",
    "a hole becomes a product": "Check fun f => (f z : N).",
    "a wrong guess is taken back": f"{UNKNOWN} let _ := "
    "(refl : Eq (first z (g x z)) (first z (g z (s z)))) in (refl : Eq x (s z)).",
    "a level is inferred": "Check (fun X => X : Type 3 -> _).",
    "a variable has implicit arguments": "Check fun (f : forall {X : Type 0}, X -> X) => f z.",
    "a variable takes @": "Check fun (f : forall {X : Type 0}, X -> X) => @f N z.",
    "a definition has only those written": "Definition again := @id. Check again N z.",
    "Arguments gives them": "Definition again := @id. Arguments again {X}. Check again z.",
    "one after an explicit one": "Definition late (n : N) {X : Type 0} (x : X) := x. "
    "Check late z s z.",
}

REFUSED = {
    "a fun is no let": "Check (fun (X : Type 0) (x : X) => s x) N.",
    "an unused value is checked": "Check let x := z z in z.",
    "the type of a let is checked": "Check let x : N := s in z.",
    "occurs in its own type": "Check fun f => f f.",
    "occurs in its solution": f"{UNKNOWN} (refl : Eq x (s x)).",
    "out of scope": f"{UNKNOWN} fun y : N => (refl : Eq x y).",
    "a postponed constraint fails": f"{USE} Check use z r.",
    "no pattern": "Check (r z : _ z).",
    "a hole is left": "Axiom fold : forall {B : Type 0}, (B -> B) -> B -> B. "
    "Check fold (fun k x => k _) s.",
    "an implicit type is too large": "Check id N.",
    "a written hole is too large": "Check @id _ (fun X : Type 0 => X).",
    "a family is too large": f"{ALL} Check all (fun _ => N).",
    "a product is too small": "Check (forall x : _, P x : Type 1).",
    "Arguments takes them away": "Arguments id X x. Check id z.",
}


@pytest.mark.parametrize("case", ACCEPTED)
def test_accepted(case):
    assert isinstance(last(IMPLICITS + ACCEPTED[case]), tt.Checked)


@pytest.mark.parametrize("case", REFUSED)
def test_refused(case):
    assert last(IMPLICITS + REFUSED[case]).severity == "error"


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("fun X (x : X) => x", "fun (X : Type 0) (x : X) => x"),
        ("fun X => (X : Type 2)", "fun X : Type 2 => (X : Type 2)"),
        ("forall x y, R (s x) y", "forall x y : N, R (s x) y"),
        ("let x := s z in x", "let x : N := s z in x"),
        ("@id _ z", "id z"),
        ("id", "@id"),
        ("@first N N z", "@first N N z"),
        ("Type -> Set", "Type 0 -> Type 0"),
        ("(fun _ => refl : forall n : N, Eq n n)", "((fun n : N => refl) : forall n : N, Eq n n)"),
    ],
)
def test_what_is_filled_in(term, value):
    assert last(f"{IMPLICITS} Check {term}.").value == value


@pytest.mark.parametrize(
    "text",
    [
        "Check first z «_».",
        "Check fun «x» => z.",
        "Check id («first» z).",
        "Definition d : N -> N := fun x => «s».",
        "Definition d : N -> N := fun x : «P z» => x.",
        "Check let x := z in let y := «x» x in y.",
    ],
)
def test_an_error_is_at_the_hole_or_the_subterm(text):
    place = last(IMPLICITS + text.replace("«", "").replace("»", "")).location
    assert (place.column, place.end_column) == (text.index("«") + 1, text.index("»"))


def test_a_goal_shows_its_context_and_the_rest_is_checked():
    report = tt.check_text(
        f"{IMPLICITS} Definition d (n : N) : P n -> P (s n) := fun p => let m := s n in ?next."
        "Check d z. Check (refl : Eq ?same z). Check z z."
    )
    goal, declared, checked, forced, error = report.results[-5:]
    assert (goal.name, goal.type, goal.value) == ("next", "P (s n)", None)
    assert goal.context == (("n", "N", None), ("p", "P n", None), ("m", "N", "s n"))
    assert (declared.defined, declared.unfinished) == (False, True)
    assert (checked.type, forced.value, report.errors) == ("P z -> P (s z)", "z", [error])


def test_a_goal_is_no_error_but_is_not_ok():
    report = tt.check_text(f"{IMPLICITS} Check id ?x. Definition d : N := ?n. Definition d := z.")
    assert (report.errors, report.ok) == ([], False)
    assert "`_`" in last(f"{IMPLICITS} Check g ?x _.").message


def test_a_term_in_doubt_cannot_run_for_ever(monkeypatch):
    monkeypatch.setattr(solver, "UNPROVEN_STEPS", 50_000)
    omega = "let w := fun x : F z => (x : F z -> N) x in w w"
    result = last(f"{IMPLICITS} Check let F : N -> Type 0 := _ in (refl : Eq ({omega}) z).")
    assert "cannot tell" in result.message


def test_holes_do_not_make_equality_eager():
    marked(
        f"{NUMERALS} Axiom Q : N -> N -> Type 0. Axiom q : forall {{x}}, Q x x."
        "Definition first := fun x y : N => x."
        "Check (q : Q (first (endless z) z) (endless z)). Check (q : Q (endless _) (endless z))."
    )


DOUBLING = """
Definition id {A : Type 0} (x : A) := x.
Axiom Two : Type 0 -> Type 0 -> Type 0. Axiom dup : forall {A}, A -> Two A A.
Axiom same : forall {A : Type 0}, A -> A -> A.
"""
CHAIN = " ".join(["id"] * 60)
LETS = "".join(f"let x{i + 1} := dup x{i} in " for i in range(60))
NEST = "dup (" * 60 + "x0" + ")" * 60


@pytest.mark.parametrize("switch", ["", "Set Cumulativity.", "Set Eta. Set TypeInType."])
@pytest.mark.parametrize(
    "body",
    [
        f"{CHAIN} x0",
        f"let y := x0 in {CHAIN} y",
        f"(fun w y => {CHAIN} y) x0 x0",
        f"{LETS} x60",
        f"same ({NEST}) ({NEST})",
        f"same (fun y : A => {NEST}) (fun y : A => {NEST})",
        f"{LETS} same x60 ({NEST})",
    ],
    ids=lambda body: body[:20],
)
def test_types_of_exponential_size_stay_shared(body, switch):
    # Unshared, these types would have 2^60 parts.
    marked(
        f"{DOUBLING} {switch} Definition d {{A : Type 0}} (x0 : A) := {body}."
        "Axiom B : Type 0. Axiom b : B. Definition e := same (d b) (d b)."
    )


def test_a_term_is_printed_though_its_hidden_arguments_are_too_large_to():
    term = f"fun (A : Type 0) (x : A) => {CHAIN} x"
    assert last(f"{DOUBLING} Check {term}.").value == term


def test_a_wrong_step_is_blamed_though_the_motive_is_inferred():
    error = last(
        "Require Import Nat. Theorem t n : n + 0 = n := nat_rect _ eq_refl (fun k ih => ih) n."
    )
    assert (error.expected, error.found) == ("S k + 0 = S k", "k + 0 = k")


@pytest.mark.parametrize(
    ("statement", "goal"),
    [
        ("S k + 0 = S k", "k + 0 = k"),
        ("S k * S n = S n", "n + k * S n = n"),
        ("length ((k :: xs) ++ xs) = S n", "length (xs ++ xs) = n"),
        ("length (map S (k :: xs)) = S n", "length (map S xs) = n"),
        # This is no addition, as its base is bound inside it.
        ("S (nat_rect _ n (fun m _ => S m) k) = S (k + n)", "fun m _ : nat => S m) k = k + n"),
    ],
)
def test_a_goal_has_its_definitions_folded_again(statement, goal):
    text = f"Require Import List. Check fun (k n : nat) xs => (f_equal S ?g : {statement})."
    assert last(text.replace(") xs =>", ") (xs : list nat) =>")).type.endswith(goal)


def test_a_goal_shows_the_equation_that_waits_for_it():
    goal = last("Require Import Nat. Check (exist ?w eq_refl : sigma nat (fun n => n + 1 = 0)).")
    assert goal.conditions == (("?w + 1 = ?w + 1", "?w + 1 = 0"),)


def test_the_unknown_type_of_a_goal_has_a_name_of_its_own():
    assert last("Check ?z.").type == "?T"


def test_print_says_that_a_definition_is_unfinished():
    assert tt.check_text("Definition d : Type := ?g. Print d.").results[-1].unfinished
