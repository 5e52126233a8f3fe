"""`match`: its meaning against a plain definition, its motives, and its errors."""

# A verdict is marked on its line, so each command is kept on one.
# ruff: noqa: E501

from itertools import product

import pytest
from generate import seeds
from helpers import last, marked
from hypothesis import given

import tt

IMPORTS = "Require Import Logic Bool Nat List Vec Fin.\n"
TREES = "Inductive nat := O | S (n : nat). Inductive t := A | B (x : t) | C (x y : t).\n"
ARITY = {"A": 0, "B": 1, "C": 2}


def pattern(rng, depth):
    """`None` is `_`. Otherwise it is a constructor and its fields."""
    if depth == 0 or rng.random() < 0.35:
        return None
    name = rng.choice("ABC")
    return name, *(pattern(rng, depth - 1) for _ in range(ARITY[name]))


def written(p):
    return "_" if p is None else f"({' '.join([p[0], *map(written, p[1:])])})"


def fits(p, value):
    return p is None or (p[0] == value[0] and all(map(fits, p[1:], value[1:])))


def values(depth):
    """Enough values to tell apart all patterns of this depth."""
    below = values(depth - 1) if depth else None
    if below is None:
        return [("A",)]
    return [(c, *fields) for c, n in ARITY.items() for fields in product(below, repeat=n)]


def matrix(rng):
    width = rng.choice([1, 2])
    rows = [[pattern(rng, 2) for _ in range(width)] for _ in range(rng.randint(1, 4))]
    rows += [[None] * width] * rng.choice([0, 1, 1])
    clauses = " ".join(f"| {', '.join(map(written, row))} => {i}" for i, row in enumerate(rows))
    names = ["a", "b"][:width]
    return rows, f"fun {' '.join(names)} : t => match {', '.join(names)} with {clauses} end"


@given(seeds)
def test_the_first_row_that_fits_is_chosen_and_the_errors_are_just_those_of_a_search(rng):
    rows, function = matrix(rng)
    chosen = {
        inputs: next((i for i, row in enumerate(rows) if all(map(fits, row, inputs))), None)
        for inputs in product(values(2), repeat=len(rows[0]))
    }
    session = tt.Session()
    errors = session.run(f"{TREES} Definition f := {function}.").errors
    if None in chosen.values():
        [error] = errors
        example = error.message.split("`")[3].replace("_", "A").split(", ")
        found = [next(v for v in values(2) if is_written(v, e)) for e in example]
        assert chosen[tuple(found)] is None
    elif set(chosen.values()) != set(range(len(rows))):
        assert [error.message for error in errors] == ["this pattern can never be chosen"]
    else:
        assert not errors
        for inputs in rng.sample(list(chosen), 6):
            [result] = session.run(f"Eval f {' '.join(map(written, inputs))}.").results
            assert result.value == str(chosen[inputs])
        [printed] = session.run("Eval f.").results
        assert session.run(f"Check fun (P : _ -> Type) (p : P f) => (p : P ({printed.value})).").ok


def is_written(value, text):
    return written(value).replace("(", "").replace(")", "") == text.replace("(", "").replace(
        ")", ""
    )


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("match 5 with 0 | 1 => 0 | S (S k) => k end", "3"),
        ("match 2 :: nil with (0 | 2) :: nil => true | _ => false end", "true"),
        ("match 3 with S (S _ as m) => m | _ => 0 end", "2"),
        ("match 1 + 2 with 0 => 0 | n => n * n end", "9"),
        ("match 1, 2 with 0, x | x, _ => x end", "1"),
        ("match vcons 7 vnil with @vcons _ n x _ => n + x | _ => 9 end", "7"),
        ("(fun k => match 3 with S k => k | _ => k end) 9", "2"),
        ("(fun z => match pair 1 2 with pair x y => (fun a b : nat => x + z) y y end) 5", "6"),
        ("if 0 then 1 else 2", "1"),
        ("1 + if false then 1 else if true then 2 else 3", "3"),
        ("let (a, b) := pair 1 2 in b", "2"),
        ("(fun S : nat => match S with S k => k | O => O end) 4", "3"),
        ("(λ x y, x + y) 1 2", "3"),
    ],
)
def test_the_forms_of_pattern(term, value):
    assert last(f"{IMPORTS} Compute {term}.").value == value


@pytest.mark.parametrize(
    "text",
    [
        # The motive is found by abstraction, or is given.
        """Check fun b => (match b with true => eq_refl | false => eq_refl end : negb (negb b) = b).
        Check fun b => (match b with true => eq_refl | false => eq_refl end : b = true). (* error *)
        Theorem a f (n : nat) : sum (f n = true) (f n = false) := if f n then inl eq_refl else inr eq_refl.
        Theorem b (x y z : nat) (p : x = y) (q : y = z) : x = z := match p, q with eq_refl, eq_refl => eq_refl end.
        Theorem c (p : nat × nat) : p = pair (fst p) (snd p) := let (_, _) := p in eq_refl.
        Theorem d n : n = n := match n with (0 | S _) as m => @eq_refl _ m end.
        Definition e n (v : vec nat n) : vec nat n := match v with vnil => vnil | w => w end.
        Definition f n (v : vec nat n) : vec nat n := match n with 0 => v | S _ => v end.
        Theorem r (m : nat) n : n + 0 * m = n + 0 := match m, n with 0, k => match k with 0 => @eq_refl _ 0 | S _ => eq_refl end | _, _ => eq_refl end.
        Definition Q (n : nat) := forall k : nat, nat -> k = k.
        Theorem q : Q 0 := fun k => match k with 0 => fun _ => @eq_refl _ 0 | S _ => fun _ => eq_refl end.
        Check fun (x y : nat) (p : x = y) => match p in _ = p return p = x with eq_refl => eq_refl end.
        Check fun b => if b as c return c = c then eq_refl else eq_refl. (* error *)
        Check fun b : bool => if b as c return c = c then eq_refl else eq_refl.
        Check fun a b => match a as x, b as y return x && y = x && y with true, false => eq_refl | _, _ => eq_refl end.
        Check fun (x y : nat) (p : x = y) => match p in _ = z return z = x with eq_refl => eq_refl end.
        Check fun n : nat => match n in bool return nat with _ => 0 end. (* error *)
        Check fun n => match n return n = n with 0 => @eq_refl _ n | S _ => eq_refl end. (* error *)""",
        # A constructor whose index cannot fit needs no clause.
        """Definition a n (v : vec nat (S n)) : vec nat n := match v with vcons _ xs => xs end.
        Definition b n (v : vec nat (S (S n))) := match v with vcons _ (vcons y _) => y end.
        Definition c (v : vec nat 2) := match v with vcons x (vcons y vnil) => x + y end.
        Definition d n (v : vec nat (S n)) := match v with vnil => 0 | vcons x _ => x end.
        Definition e n (v : vec nat (S n)) := match v return nat with vcons x _ => x end.
        Theorem f n (v : vec nat (S n)) : v = vcons (e n v) (a n v) := match v with vcons _ _ => eq_refl end.
        Theorem g m n (p : S m = S n) : m = n := match p with eq_refl => eq_refl end.
        Theorem h m (p : m <= 0) : m = 0 := match p with le_n _ => eq_refl end.
        Theorem i (i : fin 1) : i = fzero := match i with fzero => eq_refl | fsucc j => match j with end end.
        Definition j (s : sum nat empty) := match s with inl n => n end.
        Definition k n (v : vec nat (S n)) : Type 0 := match v with vcons x _ => x = x end.
        Fixpoint l {n} (v w : vec nat n) : nat := match v, w with vnil, vnil => 0 | vcons x v, vcons y w => l v w end.
        Definition m n (v : vec nat n) := match v with vcons x _ => x end. (* error *)
        Theorem o n (p : n = S n) : empty := match p with end. (* error *)""",
        # K is not assumed.
        """Theorem k (x : nat) (p : x = x) : p = eq_refl := match p with eq_refl => eq_refl end. (* error *)
        Theorem u (A : Set) (x y : A) (p q : x = y) : p = q := match p, q with eq_refl, eq_refl => eq_refl end. (* error *)""",
    ],
)
def test_verdicts(text):
    marked(IMPORTS + text)


@pytest.mark.parametrize(
    ("term", "place", "message"),
    [
        ("match 1 :: nil with nil => 0 | 0 :: _ => 1 end", "match", "no case for `S _ :: _`"),
        ("match true, 0 with true, _ => 0 | _, 0 => 1 end", "match", "no case for `false, S _`"),
        ("match 1 with 0 | 0 => 0 | _ => 1 end", "0 =>", "can never be chosen"),
        ("match 1, 2 with x, x => 0 end", "x, x", "bound twice"),
        ("match 1 with 0 | S k => 0 end", "0 |", "only in some alternatives"),
        ("match 1 with S => 0 end", "S =>", "takes 1 argument, not 0"),
        ("match 1 with pred n => 0 end", "pred", "no constructor"),
        ("match 1 with 0 => 0 | true => 1 end", "true", "constructor of `bool`"),
        ("match 1 with 0, 0 => 0 end", "0, 0", "one pattern for each subject"),
        ("match 1 :: nil with @nil x => 0 | _ => 1 end", "x =>", "must be `_`"),
        ("match S with 0 => 0 | _ => 1 end", "S with", "not inductive"),
        ("if tt then 1 else 2", "tt", "two constructors"),
        ("let (a, b, c) := pair 1 2 in a", "a, b", "one name for each field"),
        ("fun b => if b then 1 else 2", "b =>", "cannot infer the type of `b`"),
    ],
)
def test_an_error_is_located(term, place, message):
    error = last(f"{IMPORTS}Check {term}.")
    assert message in error.message
    assert f"Check {term}"[error.location.column - 1 :].startswith(place)


@pytest.mark.parametrize(
    ("variable", "warns"),
    [
        ("ture", True),
        ("True", True),
        ("tru", True),
        ("trues", True),
        ("t", False),
        ("tree1", False),
    ],
)
def test_a_variable_that_is_nearly_a_constructor_gets_a_warning(variable, warns):
    report = tt.check_text(f"{IMPORTS}Check match true with false => 0 | {variable} => 1 end.")
    hints = [r.hint for r in report.results if isinstance(r, tt.Diagnostic)]
    assert report.ok
    assert ["`true`" in hint for hint in hints] == [True] * warns


def test_a_goal_sees_the_variables_of_its_own_clause():
    text = "Check fun k n (v : vec nat n) => match k, v with S i, vnil => 0 | S j, vcons x _ => ?g | _, _ => k end."
    goal = last(IMPORTS + text)
    assert [entry.name for entry in goal.context] == ["k", "n", "v", "j", "n0", "x", "_"]


def test_an_error_in_a_clause_names_the_function_that_is_called():
    error = last(
        f"{IMPORTS}Check fun f : nat -> nat => match 1 :: nil with _ :: t => f t | _ => 0 end."
    )
    assert error.message == "argument 1 of `f` has the wrong type"


def test_if_and_its_kin_are_still_names():
    marked("""Require Import Bool Nat.
        Check fun if then else for struct : nat => if + then + else + for + struct.
        Check fun (if : nat -> nat -> nat -> nat -> nat -> nat) then else => if 0 then 1 else 2.
        Definition if (a b c d e : nat) := c. Check if true then 1 else 2.
        Definition then := 0. Definition else := 0.
        Theorem same : (if 7 then 8 else 9) = 8 := eq_refl.""")


def test_a_match_on_a_failed_name_is_skipped():
    text = "Inductive t := a (x : u). Check fun x : t => match x with y => y end. Check match 0 with a _ => 0 end."
    kinds = [type(result) for result in tt.check_text(IMPORTS + text).results[1:]]
    assert kinds == [tt.Diagnostic, tt.Skipped, tt.Skipped]


def test_an_error_deep_in_dependent_matches_is_found_without_trying_every_motive():
    names = [f"b{i}" for i in range(30)]
    statement = " && ".join(names)
    body = "".join(f"if {b} then " for b in names) + "0" + " else eq_refl" * 30
    error = last(
        f"{IMPORTS}Theorem t ({' '.join(names)} : bool) : {statement} = {statement} := {body}."
    )
    assert error.found == "nat"


def test_deep_matches_and_deep_patterns():
    nested = "".join(f"match n{i} with 0 => 0 | S n{i + 1} => " for i in range(600))
    assert last(f"{TREES} Eval (fun n0 => {nested} n600 {'end ' * 600}) 607.").value == "7"
    assert last(f"{TREES} Eval match 900 with 900 => 1 | _ => 0 end.").value == "1"


def test_an_index_whose_type_is_still_unknown_is_not_inverted():
    claim = "not (((Some : _ _) : _) 0 = None)"
    text = f"Require Import Nat Option. Theorem t : {claim} := fun p => match p with end."
    [error] = tt.check_text(text).errors
    assert "cannot infer" in error.message


def test_a_family_with_an_argument_too_many_is_not_taken_apart():
    """The casts put off the error in the type of n."""
    term = "fun n : ((nat : _ _) : _) nat => match n with 0 => 0 | S k => k end"
    assert len(tt.check_text(f"Require Import Nat. Check {term}.").errors) == 1
