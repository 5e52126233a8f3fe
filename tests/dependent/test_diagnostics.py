"""What errors say and where they point. `TT_UPDATE_SNAPSHOTS=1 pytest` rewrites the snapshot."""

import os

import pytest
from helpers import BASE, NUMERALS, ROOT, last, run

from tt.support.style import cells


@pytest.mark.parametrize(
    ("source", "snapshot"),
    [
        ("mistakes.tt", "mistakes.txt"),
        ("language-mistakes.tt", "language-mistakes.txt"),
        ("mistakes.ls", "sigma-mistakes.txt"),
    ],
)
def test_the_messages_for_common_mistakes(source, snapshot):
    folder = ROOT / "tests" / "snapshots"
    status, out, err = run("check", source, cwd=folder)
    if os.environ.get("TT_UPDATE_SNAPSHOTS"):
        (folder / snapshot).write_text(err, encoding="utf-8")
    assert (status, out) == (1, "")
    assert err == (folder / snapshot).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "marked",
    [
        "Check s «s».",
        "Check «z» z.",
        "Check g z («g (s z)»).",
        "Check «(s) (z)» z.",
        "Check forall x : «z», z.",
        "Check N -> «z».",
        "Check forall (x y : N) (w : P x), «y».",
        "Check fun (A : Type 0) (x y : P «A») => x.",
        "Parameter x : («s z»).",
        "Check (* λ𝔹 *)\t«ℕ».",
    ],
)
def test_an_error_is_on_the_offending_subterm(marked):
    place = last(BASE + marked.replace("«", "").replace("»", "")).location
    assert (place.line, place.column, place.end_column) == (
        3,
        marked.index("«") + 1,
        marked.index("»"),
    )


def test_the_difference_is_not_sought_in_an_ignored_argument():
    error = last(
        f"{BASE} Definition first := fun x y : N => x."
        "Parameter p : P (g (first (s (s z)) z) (s (s (s z))))."
        "Check (fun h : P (g (first (s (s z)) (s z)) (s (s (g z z)))) => h) p."
    )
    assert error.notes == (
        "they differ where `g z z` is expected and `s z` is found, in `s (g z z)`",
    )


def test_an_ignored_argument_is_not_blamed_beside_one_that_matters():
    error = last(
        f"{BASE} Definition K := fun (f : N -> N) (A : Type 0) => A. Parameter k : K s N."
        "Check (fun h : K (fun x : N => s x) (P z) => h) k."
    )
    assert error.notes == (
        "they differ where `P z` is expected and `N` is found",
        "`K (fun x : N => s x) (P z)` computes to `P z`, and `K s N` computes to `N`",
    )


def test_a_note_says_which_variable_it_has_renamed():
    error = last(
        f"{BASE} Parameter Q : (N -> N) -> Type 0."
        "Check fun (y : N) (q : Q (fun _ : N => y)) => (fun h : Q (fun y : N => y) => h) q."
    )
    assert error.notes == (
        "they differ where `y0` is expected and `y` is found",
        "`y0` is the `y` that is bound inside the expected type",
    )


def test_a_note_says_when_the_two_types_name_a_variable_differently():
    error = last(
        f"{BASE} Parameter p : forall x y : N, P (g x x)."
        "Check (fun q : forall y x : N, P (g x x) => q) p."
    )
    assert error.notes[-1] == "`y` is the bound variable that the found type calls `x`"


def test_eta_is_blamed_through_several_binders():
    error = last(
        f"{BASE} Parameter Q : (N -> N -> N) -> Type 0. Parameter q : Q g."
        "Check (fun h : Q (fun x y : N => g x y) => h) q."
    )
    assert "η" in error.notes[-1]


def test_a_file_in_another_code_page_is_told_to_be_saved_as_utf_8():
    assert "UTF-8" in run("-", stdin="Check λ A : Type 0 ⇒ A.".encode("cp932"))[2]


def test_eta_is_blamed_only_when_it_is_the_cause():
    def notes(function):
        query = f"Check (fun q : Q ({function}) => q) q."
        return last(f"{BASE} Parameter Q : (N -> N) -> Type 0. Parameter q : Q s. {query}").notes

    assert "η" in notes("fun x : N => s x")[-1]
    assert "η" not in " ".join(notes("fun x : N => x"))


def test_an_error_is_reported_though_its_types_cannot_be_reduced():
    two = "(fun (A : Type 0) (f : A -> A) (x : A) => f (f x))"
    power = "(fun (n : Nat) (A : Type 0) => n (A -> A) (" + two + " A))"
    endless = f"{power} ({power} ({power} ({power} {two}))) N (fun x : N => x) z"
    error = last(f"{NUMERALS} Parameter p : P ({endless}). Check s p.")
    assert (error.expected, error.found[:9]) == ("N", "P ((fun (")


@pytest.mark.parametrize("before", ["\t\t", "(* 型型型 é́ *) ", "(* " + "long " * 50 + "*) "])
def test_the_underline_is_under_the_subterm(before):
    _, _, err = run("-", stdin=f"{before}Check missing. (* {'long ' * 50} *)")
    source, underline = err.splitlines()[3:5]
    assert cells(source[: source.index("missing")]) == underline.index("^")
    assert underline.count("^") == len("missing")
    assert cells(source) <= 80


def test_a_source_line_cannot_drive_the_terminal(tmp_path):
    path = tmp_path / "\x1b[2J.tt"
    path.write_text("(* \x1b]0;title\x07 \u202e \x9b *) Check \x1b.", encoding="utf-8")
    status, _, err = run(path, tmp_path / "absent\x1b[2J")
    assert status == 2
    assert "U+001B" in err
    assert not set(err) & set("\x1b\x07\u202e\x9b")
