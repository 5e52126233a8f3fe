"""The plain checker gives the kernel's verdicts and normal forms, and `--checker` runs it."""

from random import Random

import oracle
import pytest
from generate import programs, seeds
from helpers import BASE, NUMERALS, ROOT, records, run
from hypothesis import given, settings

import tt
from tt.parsing.language import Setup
from tt.session import answers
from tt.support.source import Source
from tt.workshop.judging.judge import case_of
from tt.workshop.programs.generate import random_comparison, random_program
from tt.workshop.running.checker import plain_source
from tt.workshop.running.runner import language_with

PLAIN = language_with("plain")


def results_of(text, timeout=120):
    state = PLAIN.first_state(Setup())
    run = answers(PLAIN.runner, Source(text, "<text>"), state, timeout=timeout)
    return [result for answer in run for result in answer.results]


def outline(results):
    """What two checkers must agree on. A type may be written in several ways, so it is left out."""
    return [(type(r), r.location, getattr(r, "value", None)) for r in results]


def assert_as_the_kernel(text):
    assert outline(results_of(text)) == outline(tt.check_text(text).results), text


@settings(max_examples=settings().max_examples // 3)
@given(programs)
def test_it_agrees_with_the_kernel_on_terms_of_the_oracle(program):
    term = program.term([], 3)
    terms = [term, program.type_of([], term), program.mutant(term), program.mutant(term)]
    assert_as_the_kernel(program.text() + "".join(f"Eval {oracle.text(e)}.\n" for e in terms))


@given(seeds)
def test_it_agrees_with_the_kernel_on_the_workshops_own_programs(rng):
    is_spoilt = rng.random() < 0.5
    case = case_of(rng.choice([random_program, random_comparison])(rng, spoilt=is_spoilt))
    assert tt.check_text(case.text).ok == case.is_good
    assert_as_the_kernel(case.text)


def test_those_programs_are_of_both_kinds():
    good = sum(case_of(random_program(Random(seed), 1, True)).is_good for seed in range(60))
    assert 10 < good < 50


@pytest.mark.parametrize(
    "commands",
    [
        "Eval fun (A : Type 0) (A B : A) => B.",
        "Check fun (A : Type 0) (a : A) => (fun A B : A => A) a a.",
        "Eval fun (N N0 : N) (x : P N) => fun (P : Type 0) (P Q : P) => x.",
        "Parameter N : Type 0. Check (fun n : N => n) z. Eval fun x : N#1 => s x.",
        "Parameter z : N. Parameter z : N. Eval g z#1 (g z#2 z).",
        "Definition z := z. Definition bad := z z. Eval bad. Definition bad := z. Eval bad.",
        "Definition cut := fun x : N => . Eval cut. Eval missing.",
        "Check fun _ : N => z. Axiom a : Type. Theorem t (x : a) := x. Quit. Eval z z.",
    ],
)
def test_names_are_treated_as_the_kernel_treats_them(commands):
    ours, kernel = results_of(BASE + commands), tt.check_text(BASE + commands).results
    assert [each[:2] for each in outline(ours)] == [each[:2] for each in outline(kernel)]
    for a, b in zip(ours, kernel, strict=True):
        if isinstance(a, tt.Evaluated):
            # The two may rename a bound variable differently, so the kernel compares them.
            claim = f"Check fun T : _ -> Type 0 => (fun p : T ({a.value}) => (p : T ({b.value})))."
            before = (BASE + commands)[: len(BASE) + a.location.column - 1]
            assert isinstance(tt.check_text(before + claim).results[-1], tt.Checked)


def test_the_types_in_an_error_tell_two_variables_of_one_name_apart():
    [error] = results_of("Check fun (A : Type 0) (a : A) (A : Type 0) => (fun x : A => x) a.")
    assert (error.expected, error.found, error.location.column) == ("A", "A0", 65)
    assert error.notes == ("`A0` is a different `A` from the one in scope here",)


@pytest.mark.parametrize(
    ("command", "culprit"),
    [
        ("Check s _.", "_"),
        ("Check ?goal.", "?goal"),
        ("Check s 2.", "2"),
        ("Check z + z.", "z + z"),
        ("Check let x := z in x.", "let x := z in x"),
        ("Check s (z : N).", "(z : N)"),
        ("Definition d : N := z.", "N := z"),
        ("Check @s.", "@s"),
        ("Check fun {x : N} => x.", "x"),
        ("Check fun x => x.", "x"),
        ("Check Set.", "Set"),
        ("Check s z#1.", "z#1"),
        ("Inductive t : Type 0 := c.", "Inductive"),
        ("Require Import Nat.", "Require"),
        ("Set Eta.", "Set"),
        ("Explain z.", "Explain"),
        ("Fail Check z z.", "Fail"),
        ("Print z.", "Print"),
        ("Undo.", "Undo"),
        ("Check match z with x => x end.", "match z with x => x end"),
        ("Fixpoint f (x : N) := x.", "f (x : N) := x"),
        ("Check z.(s).", "z.(s)"),
        ("Check {| f := z |}.", "{| f := z |}"),
        ("Eval simpl in z.", "Eval simpl in z."),
    ],
)
def test_another_construct_is_named_where_it_stands(command, culprit):
    *_, error, after = results_of(f"{BASE}{command}\nEval z.")
    assert error.message.startswith("the original dialect has no ")
    assert command[error.location.column - 1 : error.location.end_column - 1] == culprit
    assert after.value == "z"


@pytest.mark.parametrize("depth", [6_000, 20_000], ids=["to type", "to read"])
def test_a_term_that_is_too_deep_is_an_error_and_the_rest_is_checked(depth):
    *_, error, after = results_of(f"{BASE}Eval {'s (' * depth}z{')' * depth}.\nEval z.")
    assert (error.message, after.value) == ("this command is too deep for the plain checker", "z")


def test_a_timeout_stops_it():
    text = f"{NUMERALS}Parameter p : P (endless z). Check (fun q : P z => q) p."
    assert results_of(text, timeout=0.2)[-1].message == "timed out after 0.2 s"


def test_what_a_checker_prints_stays_out_of_the_results(tmp_path):
    (tmp_path / "checker.py").write_text(plain_source().text + "print('hello')", "utf-8")
    _, out, err = run("check", "--json", "--checker", tmp_path, "-", stdin="Eval Type 0.")
    assert ([row["value"] for row in records(out)], err) == (["Type 0"], "hello\n")


def test_the_commands_take_a_checker(tmp_path):
    (tmp_path / "checker.py").write_text(plain_source().text.replace("k + 1\n", "k\n"), "utf-8")
    paradox = "Check (fun A : Type 0 => A) (Type 0)."
    status, out, _ = run("check", "--json", "--checker", "plain", "-", stdin=paradox)
    assert (status, records(out)[0]["column"]) == (1, 30)
    assert run("--checker", tmp_path / "checker.py", "-", stdin=paradox)[0] == 0
    status, out, _ = run("--checker", tmp_path, stdin=f"{BASE}Definition d := s z. Context. Help.")
    assert (status, "d : N\n    = s z\n" in out, "Inductive" in out) == (0, True, False)
    assert run("check", "--checker", "plain", ROOT / "docs/course/leibniz.tt")[0] == 0
    assert run("check", "--checker", "plain", "--eta", "-")[0] == 2


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("return Var(k + n)", "return Var(k + m)", "checker.py:{}: `subst` raised NameError"),
        ("return Var(k + n)", "return k + n", "checker.py:{}: `subst` must return a term"),
        ("return Var(k + n)", "return subst(s, e)", "`subst` recurses without end"),
        ("return Var(k + n)", "return Var(k + n", "checker.py:{}: SyntaxError"),
        ("return variable_or_universe", "return Var(70)", "= #70 #70"),
        ("return extend(context, name, type)", "return context", "must add one entry"),
    ],
)
def test_a_faulty_checker_is_reported_at_its_line(old, new, said, tmp_path):
    text = plain_source().text
    (tmp_path / "checker.py").write_text(text.replace(old, new), "utf-8")
    _, out, err = run(
        "check", "--checker", "checker.py", "-", stdin=f"{BASE}Eval s z.", cwd=tmp_path
    )
    assert said.format(text[: text.index(old)].count("\n") + 1) in out + err
