"""Each switch allows what it should and no more, says so in errors, and is tracked."""

import pytest
from helpers import BASE, last, run

import tt

SETTING = BASE + "Axiom Q : (N -> N -> N) -> Type 0. Axiom q : Q g. Axiom W : Type 1 -> Type 0.\n"
FLAGS = {"Eta": "--eta", "Cumulativity": "--cumulative", "TypeInType": "--type-in-type"}

# A term, an ascribed type, and the switches that each allow it, the mildest first.
CASES = [
    ("q", "Q (fun x y => g x y)", ["Eta"]),
    ("q", "Q (fun x : N => g x)", ["Eta"]),
    ("q", "Q (fun x y : N => g y x)", []),
    ("N", "Type 2", ["Cumulativity", "TypeInType"]),
    ("P", "N -> Type 1", ["Cumulativity", "TypeInType"]),
    ("W", "Type 0 -> Type 0", ["TypeInType"]),
    ("fun X : Type 0 => z", "Type 1 -> N", ["TypeInType"]),
    ("Type 1", "Type 1", ["TypeInType"]),
    ("z", "Type 0", []),
]


@pytest.mark.parametrize("switch", FLAGS)
@pytest.mark.parametrize(("term", "type", "cures"), CASES)
def test_the_elaborator_and_the_kernel_alone_allow_the_same(term, type, cures, switch):
    for query in (f"(({term}) : {type})", f"(fun h : {type} => h) ({term})"):
        result = last(f"{SETTING} Set {switch}. Check {query}.")
        assert isinstance(result, tt.Checked) == (switch in cures)


@pytest.mark.parametrize(("term", "type", "cures"), CASES)
def test_an_error_names_the_mildest_switch_that_cures_it(term, type, cures):
    hint = last(f"{SETTING} Check (({term}) : {type}).").hint or ""
    assert [switch for switch in FLAGS if switch in hint] == cures[:1]


def test_a_switch_that_only_puts_an_error_off_is_not_named():
    assert "Set" not in last("Require Import Function Nat. Check id nat 0.").hint


@pytest.mark.parametrize(("term", "type", "cures"), [case for case in CASES if case[2]])
def test_a_result_rests_on_the_switch_that_it_needs_and_no_other(term, type, cures):
    text = f"{SETTING} Set Eta. Set Cumulativity. Set TypeInType. Definition d : {type} := {term}."
    assert last(f"{text} Definition e := d. Print Assumptions e.").switches == (cures[0],)
    assert last(f"{text} Definition e := s z. Print Assumptions e.").switches == ()


def test_assumptions_are_followed_through_definitions_types_and_constructors():
    *_, result = tt.check_text(
        f"{SETTING} Inductive t : Type 0 := c (x : N) (p : P x). Definition d : N := ?later."
        "Definition e := let f := t_rect in s d. Print Assumptions e."
    ).results
    assert [entry.name for entry in result.axioms] == ["N", "s", "P"]
    assert result.unfinished == (("d", "N", None),)


@pytest.mark.parametrize(("term", "type", "cures"), [CASES[0], CASES[3], CASES[7]])
def test_a_flag_is_the_same_as_its_command(term, type, cures):
    text = f"{SETTING} Check ({term} : {type})."
    assert [run(*flags, "-", stdin=text)[0] for flags in ([], [FLAGS[cures[0]]])] == [1, 0]
    assert run(FLAGS[cures[0]], stdin=text)[0] == 0


def test_an_undetermined_level_is_the_lowest_that_fits():
    text = "Set Cumulativity. Axiom two : forall {X : Type 9}, X -> X -> X. Axiom A : Type 0."
    assert last(f"{text} Check two A (Type 2).").type == "Type 3"
    assert last(f"{text} Check two (Type 2) A.").type == "Type 3"
    assert "no choice of levels" in last(f"{text} Check two A (Type 8).").notes[0]


def test_undo_and_fail_leave_a_switch_off():
    report = tt.check_text(f"{SETTING} Set Eta. Undo. Fail Set Eta. Check (q : Q (fun x => g x)).")
    assert len(report.errors) == 2


def test_a_switch_is_listed_if_the_check_without_it_takes_too_long(monkeypatch):
    monkeypatch.setattr("tt.dependent.commands.assumptions.RECHECK_STEPS", 10_000)
    result = last(
        """Require Import Nat Bool. Set Eta.
        Definition even := nat_rect (fun _ => bool) true (fun _ b => negb b).
        Definition slow (h : nat -> nat) := if_then_else (even (1000 * 1000 * 1000)) h h.
        Definition p : slow S = slow (fun n => S n) := eq_refl.
        Print Assumptions p."""
    )
    assert result.switches == ("Eta",)


def test_a_switch_right_after_a_syntax_error_is_set():
    report = tt.check_text("Check (. Set Cumulativity. Axiom A : Type. Check A : Type 1.")
    assert len(report.errors) == 1


def test_a_script_sees_a_switch_and_the_axioms_of_a_library_as_assumptions(tmp_path):
    (tmp_path / "L.tt").write_text("Require Import Nat. Set Eta. Axiom cheat : 0 = 1.")
    report = tt.Session(include=[tmp_path]).run("Set TypeInType. Require Import Bool L.")
    assumed = [r.name for r in report.results if isinstance(r, tt.Declared) and not r.defined]
    assert assumed == ["TypeInType", "cheat", "Eta"]
