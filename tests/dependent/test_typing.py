"""Verdicts and types, against the oracle and against cases worked out from the rules."""

import random
from collections import Counter

import oracle
import pytest
from generate import Program, programs
from helpers import BASE, environment_of, last, read
from hypothesis import given
from oracle import meaning, text

import tt


def oracle_type(program, term):
    try:
        return program.type_of([], term)
    except oracle.Refused:
        return None


def checked_type(program, term):
    """The normal form of the type that `tt` prints for `term`, or None if it is refused."""
    result = last(f"{program.text()} Check {text(term)}.")
    if isinstance(result, tt.Diagnostic):
        return None
    return program.normal(meaning(read(result.type, environment_of(program.text()))))


@given(programs)
def test_well_typed_terms_keep_their_type_under_reduction(program):
    term = program.term([], 3)
    expected = program.type_of([], term)
    assert checked_type(program, term) == expected
    assert checked_type(program, program.reduct(term)) == expected
    assert checked_type(program, program.normal(term)) == expected


@given(programs)
def test_verdicts_on_damaged_terms_are_the_oracles(program):
    term = program.term([], 3)
    for mutant in (program.mutant(term) for _ in range(3)):
        assert checked_type(program, mutant) == oracle_type(program, mutant)


@given(programs)
def test_eval_prints_the_normal_form(program):
    term = program.term([], 3)
    value = last(f"{program.text()} Eval {text(term)}.").value
    assert meaning(read(value, environment_of(program.text()))) == program.normal(term)


def test_the_generator_makes_the_cases_that_matter():
    seen = Counter()
    for seed in range(100):
        program = Program(random.Random(seed))
        term = program.term([], 3)
        seen["reducible"] += program.normal(term) != term
        seen["dependent"] += "'var'" in str(program.type_of([], term))
        seen["refused" if oracle_type(program, program.mutant(term)) is None else "accepted"] += 1
    assert min(seen[kind] for kind in ("reducible", "dependent", "refused", "accepted")) >= 10


@pytest.mark.parametrize(
    ("term", "type"),
    [
        ("Type 3", "Type 4"),
        ("Type 0 -> N", "Type 1"),
        ("N -> Type 2", "Type 3"),
        ("forall x : N, P x", "Type 0"),
        ("fun (N : Type 0) (N x : N) => x", "forall N : Type 0, N -> N -> N"),
        ("(fun (A : Type 0) (x : A) => x) (P z)", "P z -> P z"),
        (
            "fun (x y : forall A : Type 0, A) => y N",
            "(forall A : Type 0, A) -> (forall A : Type 0, A) -> N",
        ),
    ],
)
def test_types(term, type):
    assert last(f"{BASE} Check {term}.").type == type


@pytest.mark.parametrize(
    "command",
    [
        "Check (fun U : Type 0 => U) (Type 0).",
        "Check (fun U : Type 1 => U) N.",
        "Check (fun F : N -> Type 1 => F) P.",
        "Check fun (Q : (N -> N) -> Type 0) (q : Q s) => (fun r : Q (fun x : N => s x) => r) q.",
        "Check fun (A x : A) => x.",
        "Check (fun x : N => z) (z z).",
        "Check N -> z.",
        "Parameter x : s.",
        "Definition z := s z.",
    ],
)
def test_refusals(command):
    assert last(BASE + command).severity == "error"
