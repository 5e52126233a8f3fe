"""What the names in patterns, motives and recursive functions mean."""

import pytest

from tt.editor.document import Version
from tt.parsing.language import Setup
from tt.support.source import Source
from tt.support.style import Style

BASE = "Require Import Logic Nat List Vec. Record box := { held : nat }.\n"


@pytest.mark.parametrize(
    ("marked", "type"),
    [
        ("Check fun l : list nat => match l with ^x :: _ => $x | _ => 0 end.", "nat"),
        ("Check fun n => match n with S (S _ as ^m) => $m | _ => 0 end.", "nat"),
        ("Check fun n => match n with (1 as ^m) | (2 as $m) => m | _ => 0 end.", "nat"),
        ("Check fun a b => match a, b with S ^k, _ | _, S k => $k | _, _ => 0 end.", "nat"),
        ("Check fun p : nat × unit => let (a, ^b) := p in $b.", "unit"),
        ("Check match 1 as ^m return $m = m with _ => eq_refl end.", "nat"),
        ("Check fun n : nat => match ^n return $n = n with _ => eq_refl end.", "nat"),
        ("Check fun v : vec nat 1 => match v in vec _ ^k return $k = k with _ => ?g end.", "nat"),
        ("Check fix ^f (n : nat) : nat := match n with 0 => 0 | S k => $f k end.", "nat -> nat"),
        ("Check let fix ^f (n : nat) : nat := n in $f 1.", "nat -> nat"),
        ("Fixpoint f A (^x : A) (n : nat) : A := (fun A : nat => $x) n.", "A0"),
        ("Check fun n => match n with 0 => unknown | S ^k => $k end.", "nat"),
        ("Check fun n => match n with S _ => unknown | ^k => $k end.", "nat"),
    ],
)
def test_a_variable_has_its_binder_and_its_type(marked, type):
    meaning = meaning_of(marked.replace("^", ""))
    assert meaning.origin[1:3] == (2, marked.index("^") + 1)
    assert meaning.entry.type == type


@pytest.mark.parametrize(
    ("marked", "type"),
    [
        ("Check fun O : nat => match O with $O => 0 | _ => 1 end.", "nat"),
        ("Check fun n => match n with S _ => unknown | $O => 0 end.", "nat"),
        ("Check fun held : nat => {| $held := held |}.", "box -> nat"),
        ("Check fun nat => match 0 in $nat return unit with _ => tt end.", "Type 0"),
    ],
)
def test_no_variable_hides_a_constructor_a_field_or_a_family(marked, type):
    meaning = meaning_of(marked)
    assert meaning.origin[:2] != ("a.tt", 2)
    assert meaning.entry.type == type


def meaning_of(marked):
    """The meaning of the name after the `$`."""
    version = Version(Source(BASE + marked.replace("$", ""), "a.tt"), Setup())
    list(version.check(Style()))
    return version.meaning_at(len(BASE) + marked.index("$"))
