"""The `tt` command, as a script or a pipe sees it."""

import os
import subprocess
from importlib.metadata import version

import pytest
from helpers import BASE, NUMERALS, TT, environ, records, run

from tt.session import kernel_is_compiled


def test_check_prints_answers_but_not_declarations():
    assert run("check", "-", stdin=BASE + "Check s z. Eval (fun x : N => x) z.") == (
        0,
        "s z\n    : N\n    = z\n    : N\n",
        "Checked 1 file: 7 commands accepted, no errors.\n",
    )


def test_files_are_checked_each_on_its_own_and_a_folder_means_its_files(tmp_path):
    (tmp_path / "inner").mkdir()
    (tmp_path / "a.tt").write_text(BASE + "Eval z.")
    (tmp_path / "inner" / "b.tt").write_text("Eval z.")
    (tmp_path / "notes.txt").write_text("not for us")
    status, out, _ = run(".", "--json", cwd=tmp_path)
    assert status == 1
    assert [(row["kind"], row["file"]) for row in records(out)] == [
        ("eval", "./a.tt"),
        ("error", "./inner/b.tt"),
    ]


def test_json_has_the_documented_keys():
    text = "Parameter A : Type 0. Parameter A : Type 0.\nCheck λ x : A ⇒ x. Eval A.\n"
    status, out, err = run(
        "check", "--json", "-", stdin=text + "Definition d := A A. Eval d. Context."
    )
    place = {"kind", "file", "line", "column", "end_line", "end_column"}
    rows = records(out)
    assert (status, err) == (1, "")
    assert [(row["kind"], row["line"], row["column"], set(row) ^ place) for row in rows] == [
        ("warning", 1, 33, {"message"}),
        ("check", 2, 1, {"value", "type"}),
        ("eval", 2, 20, {"value", "type"}),
        ("error", 3, 17, {"message"}),
        ("skipped", 3, 22, {"name"}),
        ("context", 3, 30, {"entries"}),
    ]
    assert (rows[1]["value"], rows[1]["type"]) == ("fun x : A => x", "A -> A")


def test_json_has_a_case_tree_and_a_simplified_goal_on_one_line_where_there_is_one():
    match = "fun m n : nat => match m, n with 0, _ => 1 | S _, 0 => 2 | _, _ => 3 end"
    text = f"Require Import Nat. Stages {match}. Stages 0. Lemma l n : S n + 1 = n := ?g."
    tree, plain, goal, other = records(run("--json", "-", stdin=f"{text} Check (?h : nat).")[1])
    assert (tree["case_tree"].count("match"), "\n" in tree["case_tree"]) == (2, False)
    assert goal["simplified"] == "S (n + 1) = n"
    assert ("case_tree" in plain, "simplified" in other) == (False, False)


def test_an_unreadable_file_gives_2_and_the_others_are_still_checked(tmp_path):
    status, out, err = run(tmp_path / "absent.tt", tmp_path, "-", stdin=BASE + "Eval z.")
    assert (status, out) == (2, "    = z\n    : N\n")
    assert "cannot read" in err
    assert "found no .tt or .ls files" in err
    assert records(run("--json", tmp_path / "absent.tt")[1])[0]["kind"] == "error"
    assert run("repl", "-l", tmp_path / "absent.tt")[0] == 2


@pytest.mark.parametrize(
    "arguments", ["check", "check --timeout 0 -", "--timeout nan -", "--what -"]
)
def test_bad_usage_gives_2(arguments):
    status, _, err = run(*arguments.split())
    assert (status, err[:6]) == (2, "usage:")


@pytest.mark.parametrize(
    "arguments", ["--timeout 9", "--timeout 9 repl", "--timeout 9 check -", "- --timeout=9"]
)
def test_options_may_stand_anywhere_and_the_command_may_be_implied(arguments):
    assert run(*arguments.split(), stdin="Check Type 0.")[:2] == (0, "Type 0\n    : Type 1\n")


def test_several_files_get_headings_and_quit_is_mentioned(tmp_path):
    for name in ("a.tt", "b.tt"):
        (tmp_path / name).write_text("Check Type 0. Quit. Check x.")
    assert run("a.tt", "b.tt", cwd=tmp_path)[2].splitlines() == [
        "In a.tt:",
        "In b.tt:",
        "Checked 2 files: 2 commands accepted, no errors, 2 ended by `Quit`.",
    ]


def test_version_says_which_kernel_runs():
    build = "compiled" if kernel_is_compiled() else "interpreted"
    assert run("--version") == (0, f"tt {version('tt-checker')} ({build} kernel)\n", "")
    assert os.environ.get("TT_EXPECT_KERNEL", build) == build


def test_lines_are_broken_to_the_width():
    _, out, _ = run("-", stdin=NUMERALS + "Eval pow2.", COLUMNS="40")
    assert 30 < max(map(len, out.splitlines())) <= 40


def test_a_stream_that_lacks_a_character_gets_an_escape():
    _, out, _ = run("-", stdin="Parameter α : Type 0. Check α.", PYTHONIOENCODING="ascii")
    assert out == "\\u03b1\n    : Type 0\n"


def test_the_piped_toplevel_answers_without_banner_or_prompt(tmp_path):
    (tmp_path / "base.tt").write_text(BASE)
    typed = "Parameter a : N.\nDefinition b :=\n s a.\nEval a a.\nEval b. Undo.\nQuit.\nEval a.\n"
    status, out, err = run("-l", tmp_path / "base.tt", stdin=typed)
    assert out == "a is assumed.\nb is defined.\n    = s a\n    : N\nb is taken back.\n"
    assert (status, "<stdin>:4:6" in err) == (1, True)


def test_the_piped_toplevel_answers_before_its_input_ends():
    with subprocess.Popen(TT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environ()) as tt:
        tt.stdin.write(b"Parameter A :\nType 0. (* one.\ntwo. *)\n")
        tt.stdin.flush()
        assert tt.stdout.readline() == b"A is assumed.\n"


def test_the_toplevel_elides_a_huge_result_and_says_so():
    status, out, _ = run(stdin=NUMERALS + "Eval huge z.")
    assert (status, "…" in out, "elided" in out.splitlines()[-1]) == (0, True, True)
    assert len(out.splitlines()) < 80


@pytest.mark.parametrize("name", ["a.ls", "a.lam", "a.txt"])
def test_declarations_are_checked_under_any_suffix(name, tmp_path):
    (tmp_path / name).write_text(BASE + "Eval z.")
    for command in (["check"], ["repl", "-l"]):
        status, out, _ = run(*command, tmp_path / name)
        assert (status, "= z" in out) == (0, True)
