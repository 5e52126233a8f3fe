"""The public API, and what commands do to a session."""

import gc
import re
from pathlib import Path

import pytest
from helpers import BASE, ROOT, last

import tt


def kinds(report):
    return [type(result).__name__ for result in report.results]


@pytest.fixture
def session():
    session = tt.Session()
    assert session.run(BASE).ok
    return session


def test_results_are_data_in_source_order():
    report = tt.check_text("Parameter A : Type 0.\n  Eval A -> A. Check A A.", file="f.tt")
    assert report.results == (
        tt.Declared(tt.Location("f.tt", 1, 1, 1, 22), "A", False),
        tt.Evaluated(tt.Location("f.tt", 2, 3, 2, 15), "A -> A", "Type 0"),
        tt.Diagnostic(
            tt.Location("f.tt", 2, 22, 2, 23),
            "`A` is not a function, but it is given an argument",
            found="Type 0",
        ),
    )
    assert (report.ok, report.errors) == (False, [report.results[2]])


def test_a_session_keeps_declarations_through_errors(session, tmp_path):
    (tmp_path / "f.tt").write_text("Definition one := s z. Eval z z.")
    assert not session.run_file(tmp_path / "f.tt").ok
    assert session.run("Eval one.").results[0].value == "s z"
    assert session.names() == ["N", "z", "s", "g", "P", "one"]
    assert gc.isenabled()


def test_an_unreadable_file_raises(tmp_path):
    with pytest.raises(tt.UnreadableInput, match="absent"):
        tt.check_file(tmp_path / "absent.tt")


def test_quit_ends_the_run(session):
    assert kinds(session.run("Eval z. Quit. Eval $.")) == ["Evaluated", "Quit"]


def test_a_hidden_constant_is_another_constant_and_can_be_named(session):
    report = session.run("Parameter N : Type 0. Check z. Check (fun n : N#1 => n) z.")
    assert kinds(report) == ["Declared", "Diagnostic", "Checked", "Checked"]
    assert (report.ok, report.results[2].type) == (True, "N#1")
    [error] = session.run("Check (fun n : N => n) z.").errors
    assert (error.expected, error.found) == ("N", "N#1")
    assert len(session.run("Check N#0. Check N#3. Parameter N#1 : N.").errors) == 3


def test_context_names_every_constant_rightly():
    listing = last(
        "Parameter A : Type 0. Parameter a : A. Definition k := fun x : A => a."
        "Parameter A : Type 1. Parameter b : A. Context."
    )
    assert listing.entries == (
        ("A#1", "Type 0", None),
        ("a", "A#1", None),
        ("k", "A#1 -> A#1", "fun x : A#1 => a"),
        ("A", "Type 1", None),
        ("b", "A", None),
    )


def test_undo_takes_back_one_declaration_and_uncovers_what_it_hid(session):
    report = session.run("Definition d := z. Parameter z : P z. Undo. Check z. Undo. Check d.")
    assert [r.name for r in report.results if isinstance(r, tt.Undone)] == ["z", "d"]
    assert report.results[4].type == "N"
    assert [error.message for error in report.errors] == ["unknown name `d`"]
    assert last("Undo.").message == "there is no declaration to undo"


def test_uses_of_a_failed_declaration_are_skipped_until_it_is_mended(session):
    report = session.run("Definition a := z z. Definition b := a. Eval fun x : P b => x.")
    assert kinds(report) == ["Diagnostic", "Skipped", "Skipped"]
    assert not session.run("Eval a.").ok
    assert session.run("Eval fun a : N => a. Definition a := z. Eval a.").ok


def test_a_failed_declaration_leaves_an_earlier_one_in_force(session):
    assert session.run("Parameter z : z. Check z.").results[1].type == "N"


@pytest.mark.parametrize(
    ("term", "kind"),
    [
        ("g bad (z z)", "Diagnostic"),
        ("g (z z) bad", "Diagnostic"),
        ("g bad missing", "Diagnostic"),
        ("fun x : bad => z z", "Diagnostic"),
        ("fun x : z => bad", "Diagnostic"),
        ("fun (x y : N) => bad (y y)", "Diagnostic"),
        ("fun x y : bad => x x (y y)", "Skipped"),
        ("fun (A : Type 0) (x y : A) (w : bad) => w y", "Skipped"),
        ("fun (A : bad) (x y : A) => s y", "Skipped"),
        ("s bad", "Skipped"),
        ("z bad", "Diagnostic"),
        ("forall x : bad, z", "Diagnostic"),
    ],
)
def test_a_command_is_skipped_only_if_it_has_no_fault_of_its_own(session, term, kind):
    assert kinds(session.run(f"Definition bad := . Check {term}.")) == ["Diagnostic", kind]


def test_inferred_types_keep_definitions_folded_whatever_was_computed_before(session):
    report = session.run(
        "Definition two := s (s z). Parameter p : forall x : N, P (s x)."
        "Definition q := p (g two two). Check q."
        "Check (fun h : P (s (g (s (s z)) (s (s z)))) => h) q. Check q."
    )
    assert report.results[3].type == report.results[5].type == "P (s (g two two))"


def test_the_api_page_names_every_public_name_and_its_example_runs(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in tt.__all__ if f"`{name}" not in page] == []
    code, output = re.search(r"```python\n(.*?)```.*?```text\n(.*?)```", page, re.S).groups()
    monkeypatch.chdir(ROOT)
    exec(code, {})
    assert capsys.readouterr().out == output


def test_the_package_is_marked_as_typed():
    assert Path(tt.__file__).with_name("py.typed").exists()
