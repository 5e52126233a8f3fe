"""An exception that escapes a command is a bug in `tt`. It is reported, and decides nothing."""

import sys

import pytest
from helpers import records

import tt
from tt.cli.main import main
from tt.dependent.commands import query, runner
from tt.sigma.commands import SigmaRunner


def crash(*arguments):
    raise KeyError("simulated")


@pytest.fixture(autouse=True)
def broken_print(monkeypatch):
    """`Print` has a bug."""
    monkeypatch.delenv("TT_DEBUG")
    monkeypatch.setattr(query, "print_name", crash)


def is_internal(result):
    return isinstance(result, tt.Diagnostic) and result.message.startswith("internal error")


def test_a_bug_is_one_located_error_and_the_rest_is_checked():
    report = tt.check_text("Axiom A : Type.\n  Print A. Check A.", file="x.tt")
    _, error, checked = report.results
    assert is_internal(error) and report.errors == [error] and not report.ok
    assert error.location == tt.Location("x.tt", 2, 3, 2, 11)
    assert error.notes == ("KeyError: 'simulated'",)
    assert "please report it" in error.hint
    assert (checked.value, checked.type) == ("A", "Type 0")


def test_the_same_holds_in_ls(monkeypatch):
    run = SigmaRunner.run
    monkeypatch.setattr(
        SigmaRunner, "run", lambda self, command: run(self, command) if command.start else crash()
    )
    error, reduced = tt.check_text("Sigma 1; Sigma 1[↑];", file="x.ls").results
    assert is_internal(error) and error.location == tt.Location("x.ls", 1, 1, 1, 9)
    assert reduced.value == "2"


@pytest.mark.parametrize("as_json", [False, True])
def test_the_exit_status_is_1(as_json, tmp_path, monkeypatch, capfd):
    (tmp_path / "x.tt").write_text("Axiom A : Type. Print A. Check A.")
    monkeypatch.setattr(sys, "argv", ["tt", str(tmp_path / "x.tt"), *["--json"] * as_json])
    monkeypatch.setattr("gc.disable", lambda: None)  # `main` would leave it off for later tests
    assert main() == 1
    out, err = capfd.readouterr()
    assert (out + err).count("internal error") == 1 and "Traceback" not in out + err
    if as_json:
        assert [row["kind"] for row in records(out)] == ["error", "check"]
    else:
        assert out == "A\n    : Type 0\n"
        assert "x.tt:1:17" in err and "2 commands accepted, 1 error" in err


@pytest.mark.parametrize("fail", ["Fail", "Fail Fail"])
def test_fail_does_not_take_a_bug_for_a_refusal(fail):
    [result] = tt.check_text(f"{fail} Print A.").results
    assert is_internal(result)


def test_nor_does_it_in_ls(monkeypatch):
    monkeypatch.setattr("tt.sigma.syntax.printer.Printer.show", crash)
    [result] = tt.check_text("Fail Sigma 1;", file="x.ls").results
    assert is_internal(result)


def test_a_declaration_that_meets_a_bug_declares_nothing(monkeypatch):
    monkeypatch.setattr(runner.declare, "constant", crash)
    session = tt.Session()
    error, skipped = session.run("Axiom A : Type. Check A.").results
    assert is_internal(error) and isinstance(skipped, tt.Skipped)
    assert session.names() == []


def test_a_library_that_meets_a_bug_is_not_imported(tmp_path):
    (tmp_path / "L.tt").write_text("Axiom A : Type. Print A.")
    session = tt.Session(include=[tmp_path])
    error, skipped = session.run("Require Import L. Check A.").results
    assert error.message == "the library `L` has an error" and "internal error" in error.notes[0]
    assert isinstance(skipped, tt.Skipped) and session.names() == []


def test_a_bug_in_the_parser_ends_the_file(monkeypatch):
    parse = runner.parse

    def parse_one(*arguments):
        yield next(parse(*arguments))
        crash()

    monkeypatch.setattr(runner, "parse", parse_one)
    checked, error = tt.check_text("Check Type. Check Type.").results
    assert isinstance(checked, tt.Checked) and is_internal(error)


def test_with_tt_debug_the_exception_is_raised(monkeypatch):
    monkeypatch.setenv("TT_DEBUG", "1")
    with pytest.raises(KeyError, match="simulated"):
        tt.check_text("Print A.")
