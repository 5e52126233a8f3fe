"""Operators, numerals and hidden arguments: how they are read, and that they read back."""

import pytest
from generate import seeds
from helpers import ROOT, elaborated, environment_of, last, marked, read, records, run
from hypothesis import given
from oracle import meaning

import tt
from tt.dependent.printing.display import Display
from tt.kernel.equality import equal
from tt.kernel.terms import App
from tt.support.budget import Budget

LEVELS = {
    "+": "50, left",
    "-": "50, left",
    "^^": "50, right",
    "*": "40, left",
    "::": "60, right",
    "≤": "70, no",
}
OPERATORS = "Axiom N : Type 0. Axiom a : N." + "".join(
    f'Axiom f{i} : N -> N -> N. Infix "{symbol}" := f{i} (at level {level} associativity).'
    for i, (symbol, level) in enumerate(LEVELS.items())
)
ENVIRONMENT = environment_of(OPERATORS)
EVERYTHING = "Require Import Function Bool List Vec."


@pytest.mark.parametrize(
    ("text", "calls"),
    [
        ("a + a - a", "f1 (f0 a a) a"),
        ("a + a * a", "f0 a (f3 a a)"),
        ("(a + a) * a", "f3 (f0 a a) a"),
        ("a::a::a+a", "f4 a (f4 a (f0 a a))"),
        ("f0 a a ≤ a -> N", "f5 (f0 a a) a -> N"),
        ("a + fun x : N => x + x", "f0 a (fun x : N => f0 x x)"),
        ("fun f0 : N => a + f0", "fun x : N => f0 a x"),
        ("(a *(* c *)a)", "f3 a a"),
    ],
)
def test_operators_group_by_their_levels(text, calls):
    assert meaning(read(text, ENVIRONMENT)) == meaning(read(calls, ENVIRONMENT))


def test_operators_that_do_not_associate_need_brackets():
    marked(f"{OPERATORS}\nCheck a ≤ a ≤ a. (* error *)\nCheck a + a ^^ a. (* error *)")


def tree(rng, size):
    if not size:
        return rng.choice(list(ENVIRONMENT.ages))
    term = rng.choice(list(ENVIRONMENT.ages)[2:])
    for _ in range(rng.choice([2, 2, 2, 1, 3])):
        term = App(term, tree(rng, rng.randrange(size)))
    return term


@given(seeds)
def test_printed_operators_read_back(rng):
    term = tree(rng, 4)
    printed = Display(ENVIRONMENT, rng.choice([None, 30]), None, Budget()).as_it_stands(term)
    assert meaning(read(printed, ENVIRONMENT)) == meaning(term)


@pytest.mark.parametrize("name", ["compiler", "hedberg", "interpreter", "cantor", None])
def test_every_declaration_of_a_development_reads_back(name):
    environment = environment_of(
        (ROOT / f"examples/{name}.tt").read_text("utf-8") if name else EVERYTHING
    )
    display = Display(environment, 70, None, Budget())
    for constant in list(environment.ages)[-20 if name else 0 :]:
        for term in filter(None, (constant.type, constant.definition)):
            assert equal(elaborated(display.as_it_stands(term), environment), term, Budget())


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("S (S O) :: nil", "2 :: nil"),
        ("(nil : list nat)", "@nil nat"),
        ("pair (@nil nat) (0 :: nil)", "pair (@nil nat) (0 :: @nil nat)"),
        ("fun n => 2 + n", "fun n : nat => S (S n)"),
        ("@cons nat", "@cons nat"),
        ("cons 1", "cons 1"),
        (
            "fun (f : forall {X : Type 0}, X -> X) => f 0",
            "fun (f : forall {X : Type 0}, X -> X) => f 0",
        ),
        (
            "fun (f : forall {X : Type 0}, nat) => @f nat",
            "fun (f : forall {X : Type 0}, nat) => @f nat",
        ),
        ("(fun n (O : unit) => pred n) 0", "fun O0 : unit => 0"),
        ("1 <= 2", "1 ≤ 2"),
    ],
)
def test_arguments_are_hidden_unless_they_would_not_read_back(term, value):
    assert last(f"{EVERYTHING} Eval {term}.").value == value


def test_an_error_shows_the_implicit_arguments_in_which_the_types_differ():
    error = last(f"{EVERYTHING} Check fun p : @nil nat = nil => (p : @nil bool = nil).")
    assert (error.expected, error.found) == ("@eq (list bool) nil nil", "@eq (list nat) nil nil")


def test_numerals_use_whatever_is_in_scope_but_only_constructors_print_as_them():
    text = "Axiom N : Type 0. Axiom O : N. Axiom S : N -> N."
    assert last(f"{text} Eval 2.").value == "S (S O)"
    assert last(f"{text} Eval fun (S : N -> N) => 1.").value == "fun S : N -> N => S O"


def test_the_toplevel_does_not_elide_a_numeral():
    assert "= 1000\n" in run(stdin="Require Import Nat. Eval 10 * 100.")[1]


def test_fail_succeeds_just_when_its_command_is_refused_and_changes_nothing():
    report = marked(
        """Axiom N : Type 0. Fail Check N N. Fail Check missing. Fail Definition N := N.
        Fail Definition d := N. (* error *)
        Check d. (* error *)
        Fail Definition e := N N.
        Check e. (* error *)
        Fail Check (. (* error *)
        Fail Fail Check N.
        Fail Fail Check N N. (* error *)
        Fail Undo. (* error *)
        Fail Quit. (* error *)
        Check N."""
    )
    assert sum(isinstance(result, tt.Refused) for result in report.results) == 5


def test_the_json_of_goals_and_of_print():
    text = "Require Import Nat. Axiom a : nat. Definition d (n : nat) : n = a := ?g."
    text += "Print nat. Print Assumptions d."
    status, out, _ = run("--json", "-", stdin=text)
    goal, printed, assumptions = records(out)
    assert (status, goal["kind"], goal["name"], goal["type"]) == (1, "goal", "g", "n = a")
    assert (goal["column"], goal["context"]) == (70, [{"name": "n", "type": "nat", "value": None}])
    assert [entry["name"] for entry in printed["entries"]] == ["nat", "O", "S", "nat_rect"]
    assert [entry["name"] for entry in assumptions["axioms"] + assumptions["unfinished"]] == [
        "a",
        "d",
    ]
