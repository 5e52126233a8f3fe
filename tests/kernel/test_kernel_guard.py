"""The guard condition. Every term here is well-typed but for the guard, which alone decides."""

import pytest
from kernel_programs import cast, on_bool, on_list, on_nat, programs

from tt.kernel.errors import NotInductive, Unguarded
from tt.kernel.guard import check_guard
from tt.kernel.terms import ID, Shift, Subst

DEAD = "(empty_case (fun _ : empty => nat) absurd)"
IDENTITY = "fun x : nat => x"
ANY_ID = "fun (X : Type 0) (x : X) => x"


def down(start, zero, step):
    """A `fix` on x, applied to `start`. Its `step` has the field y, and the function h."""
    return f"((fix h (x : nat) : nat := {on_nat('x', zero, 'y', step)}) ({start}))"


def given_to_a_match(function):
    """`function m`, where only the size of `function` is known."""
    call = "fun c : nat -> nat => c m"
    return f"{on_bool('b', call, call, '(nat -> nat) -> nat')} ({function})"


def on_successor(body):
    return f"fix f (n : nat) : nat := {on_nat('n', 'O', 'k', body)}"


# Each of these stands where f decreases on n, and n is `S k`.
PARTS = {
    "a field": "k",
    "by let": "let j : nat := k in j",
    "by beta": f"({IDENTITY}) k",
    "by delta": "pred k",
    "by iota": "pred (S k)",
    "in every branch": on_bool("b", "k", "pred k"),
    "a field of the whole": on_nat("n", "k", "j", "j"),
    "from an empty match": DEAD,
    "a field of that": on_nat(DEAD, "k", "j", "j"),
    "passed to a match": on_bool("b", IDENTITY, IDENTITY, "nat -> nat") + " k",
    "passed at any type to a match that is not dependent": (
        f"bool_case@1 (fun _ : bool => forall X : Type 0, X -> X) ({ANY_ID}) ({ANY_ID}) b nat k"
    ),
    "by iota on a let": "let j : nat := S k in pred j",
    "by an inner fix with no argument": given_to_a_match("fix h (x : nat) : nat := k"),
    "by an inner fix": down("k", "x", "h y"),
    "by an eliminator": "nat_rect (fun _ : nat => nat) k (fun j r : nat => r) m",
    "past a cast that shows the type": cast("nat", "K nat X", "k"),
    "passed to such a cast": cast("nat", "K nat X -> nat", IDENTITY) + " k",
}
NOT_PARTS = {
    "the whole": "n",
    "rebuilt": "S k",
    "a constant": "O",
    "something else": "m",
    "a result": "f k",
    "the whole by delta": "pred n",
    "the whole in the first branch": on_bool("b", "n", "k"),
    "the whole in the last branch": on_bool("b", "k", "n"),
    "nothing in the first branch": on_bool("b", "m", "k"),
    "nothing in the last branch": on_bool("b", "k", "m"),
    "a field of something else": on_nat("m", "k", "j", "j"),
    "the whole passed to a match": on_bool("b", IDENTITY, IDENTITY, "nat -> nat") + " n",
    "the whole by an inner fix": down("n", "x", "h y"),
    "something else by an inner fix": down("m", "k", "y"),
    "the missing argument of an inner fix": given_to_a_match("fix h (x : nat) : nat := x"),
    "grown by an inner fix": down("k", "x", "S (h y)"),
    "another argument of an inner fix": (
        f"(fix h (a : nat) (x : nat) : nat := {on_nat('x', 'a', 'y', 'h (S a) y')}) k k"
    ),
    "another function of an inner fix": (
        f"(fix h (x : nat) : nat with i (x : nat) : nat := {on_nat('x', 'x', 'y', 'i y')} | n) k"
    ),
    "by an inner fix at any type": (
        "(fix h (X : Type 0) (x : nat) : X := "
        + on_nat("x", "empty_case (fun _ : empty => X) absurd", "y", "h X y", "X")
        + ") nat k"
    ),
    "the result of a cast": cast("nat", "X", "k"),
    "the argument of a cast": cast("nat", "X -> nat", IDENTITY) + " k",
    "an argument that the motive hides": cast("(nat -> nat)", "X", IDENTITY) + " k",
    "cast by a motive with a name": (
        "alike_case nat ((fun (Y : Type 0) (X : Type 0) (_ : alike Y X) => X) nat) k nat (path nat)"
    ),
    "cast by an eliminator": (
        "alike_rect nat (fun (X : Type 0) (_ : alike nat X) => X) k nat (path nat)"
    ),
}
GUARDED = {
    "under let": "let j : nat := k in f j",
    "under beta": "(fun j : nat => f j) k",
    "on what a let reduces to": "let j : nat := S k in f (pred j)",
    "renamed": "let h : nat -> nat := f in h k",
    "given to a definition": "call f k",
    "given to a definition by name": "let c : (nat -> nat) -> nat -> nat := call in c f k",
    "dropped": "drop (nat -> nat) f",
    "in a branch that is dropped": on_bool("true", "O", on_nat("m", "O", "j", "f j")),
    "on a field that iota gives": on_nat("S k", "O", "j", "f j"),
    "given to a match that reduces": on_bool("true", "call", "call", "(nat -> nat) -> nat -> nat")
    + " f k",
    "short in a branch": on_bool("b", "f", "f", "nat -> nat") + " k",
    "in an inner fix": down("k", "f x", "add (f y) (h y)"),
    "in an inner fix on the whole": down("n", "O", "f y"),
    "in an inner fix that unfolds": "(fix h (x : nat) : nat := "
    + on_nat("x", "O", "y", "f y")
    + ") (S k)",
    "in an eliminator": "nat_rect (fun _ : nat => nat) O (fun j r : nat => f j) n",
    "in a type": "drop (T (f k) -> nat) (fun _ : T (f k) => O)",
    "in a match with no subject": "use (nat_case (fun _ : nat => nat) O (fun j : nat => f k))",
    "on a cast that will reduce": "(fun c : alike nat nat -> nat -> nat => c (itself nat) k) "
    "(fun (e : alike nat nat) (j : nat) => "
    "f (alike_case nat (fun (X : Type 0) (_ : alike nat X) => X) j nat e))",
    "past a cast that reduces": cast("nat", "X -> nat", "fun x : nat => f x", "itself") + " k",
}
UNGUARDED = {
    "short": "use f",
    "on a bound variable": "use (fun j : nat => f j)",
    "renamed": "let h : nat -> nat := f in h n",
    "renamed and short": "let h : nat -> nat := f in use h",
    "under beta": "(fun j : nat => f j) n",
    "given to a definition": "call f n",
    "given to a variable": "let c : (nat -> nat) -> nat := use in c f",
    "in an argument that is dropped": "drop nat (f n)",
    "in a let that is not used": "let j : nat := f n in O",
    "in the type of a let": "let j : K nat (T (f n)) := O in O",
    "in the type of a binder": "use (fun j : K nat (T (f n)) => O)",
    "short in the domain of a product": "size (T (use f) -> nat)",
    "in a product": "size (forall j : nat, T (f j))",
    "in a subject": on_nat("f n", "O", "j", "O"),
    "short in a subject": on_nat("use f", "O", "j", "O"),
    "in a motive": on_bool("b", "O", "O", "K nat (T (f n))"),
    "in a parameter": (
        "box_case (K nat (T (f n))) (fun _ : box nat => nat) (fun x : nat => O) (put nat O)"
    ),
    "in an index": (
        "alike_case nat (fun (X : Type 0) (_ : alike nat X) => nat) O (K nat (T (f n))) (path nat)"
    ),
    "on a field of something else": on_nat("m", "O", "j", "f j"),
    "on a field that iota shows to be the whole": on_nat("S n", "O", "j", "f j"),
    "given to a match": on_bool("b", "use", "use", "(nat -> nat) -> nat") + " f",
    "on the whole, passed to a match": on_bool("b", "f", "f", "nat -> nat") + " n",
    "on the argument of a cast": cast("nat", "X -> nat", "fun x : nat => f x") + " k",
    "on an argument that the motive hides": cast("(nat -> nat)", "X", "f") + " k",
    "on what a function gives, past a match": on_bool(
        "b", "fun c : nat -> nat => f (c n)", "use", "(nat -> nat) -> nat"
    )
    + f" ({IDENTITY})",
    "in a match with no subject": "use (nat_case (fun _ : nat => nat) O (fun j : nat => f j))",
    "in an inner fix on the whole": down("n", "f x", "O"),
    "in an inner fix on something else": down("m", "O", "f y"),
    "in an inner fix with no argument": "use (fix h (x : nat) : nat := f x)",
    "in the type of an inner fix": "(fix h (x : nat) : K nat (T (f n)) := O) k",
    "in a binder of an inner fix": ("fix_0 (fun h : nat -> nat => fun x : K nat (T (f n)) => O) k"),
    "on another argument of an inner fix": (
        f"(fix h (a : nat) (x : nat) : nat := {on_nat('x', 'f a', 'y', 'h (S a) y')}) k k"
    ),
    "in another function of an inner fix": (
        "(fix h (x : nat) : nat with i (x : nat) : nat := O | f x) k"
    ),
    "given to an inner fix": "(fix h (c : nat -> nat) (x : nat) : nat := c n) f k",
    "in an eliminator": "nat_rect (fun _ : nat => nat) O (fun j r : nat => f r) n",
    # Coq 8.16 accepts each of these, and each is of a kind that can run for ever.
    "on a field of what may not be a part": (
        f"let c : bool -> nat -> nat := fun (a : bool) (x : nat) => "
        f"f {on_nat(on_bool('a', 'x', 'k'), 'k', 'j', 'j')} in c true (S n)"
    ),
    "short in an inner fix that unfolds": (
        f"(fix h (x : nat) : nat -> nat := {on_nat('x', 'f', 'y', 'h y', 'nat -> nat')}) (S O) n"
    ),
    "dropped by a value that is stuck outside a match": on_bool(
        "b",
        "fun a : bool => " + on_bool("a", "O", on_nat("m", "O", "j", "f j")),
        "fun a : bool => O",
        "bool -> nat",
    )
    + " true",
}


def cases(table):
    """The names are in ASCII, as mutmut cannot select a test by any other."""
    return pytest.mark.parametrize("text", table.values(), ids=table)


def accepts(text, *switches):
    try:
        programs(*switches).infer(text)
    except Unguarded:
        return False
    return True


@cases(PARTS)
def test_a_part(text):
    assert accepts(on_successor(f"f ({text})"))


@cases(NOT_PARTS)
def test_what_is_not_a_part(text):
    assert not accepts(on_successor(f"f ({text})"))


@cases(GUARDED)
def test_a_guarded_call(text):
    assert accepts(on_successor(text))


@cases(UNGUARDED)
def test_an_unguarded_call(text):
    assert not accepts(on_successor(text))


def on_rose(body):
    branch = f"fun (label : nat) (kids : list rose) => {body}"
    return f"fix f (r : rose) : nat := rose_case (fun _ : rose => nat) ({branch}) r"


def over_kids(step):
    return on_rose(f"(fix h (l : list rose) : nat := {on_list('rose', 'l', 'O', step)}) kids")


def on_first_of_first(motive):
    """A call on the head of the head of a field, which has passed a cast with this `motive`."""
    rows = cast("thicket", motive, "rows")
    body = on_list("(list thicket)", rows, "O", on_list("thicket", "x", "O", "f x"))
    branch = f"fun rows : list (list thicket) => {body}"
    return f"fix f (t : thicket) : nat := thicket_case (fun _ : thicket => nat) ({branch}) t"


def two(first, second, types=("nat", "nat")):
    return f"fix f (n : {types[0]}) : nat with h (n : {types[1]}) : nat := {first} | {second}"


WOOD = "wood_case (fun _ : wood => nat) (fun ws : forest => h ws) n"
FOREST = "forest_case (fun _ : forest => nat) O (fun (w : wood) (ws : forest) => {}) n"
ROSE = "rose_case (fun _ : rose => nat) (fun (label : nat) (kids : list rose) => {}) n"
TREE = "fix f (t : tree) : nat := tree_case (fun _ : tree => nat) O (fun c : bool -> tree => {}) t"
LAST = (
    f"(fix h (l : list rose) : list rose := {on_list('rose', 'l', 'l', 'h xs', 'list rose')}) kids"
)
ANY_LIST = "fix f (Y : Type 0) (l : list Y) : nat := " + on_list("Y", "l", "O", "{}")
NO_LIST = "fun Z : Type 0 => empty_case (fun _ : empty => list Z) absurd"
FORK = "(fun (i : nat) (l : list (fork i)) => l)"
EITHER = f"fork_case (fun (i : nat) (_ : fork i) => list (fork i)) {FORK} {FORK} n t"

ENDING = {
    "a field that is a function": TREE.format("f (c true)"),
    "the second argument": f"fix f (a : nat) (n : nat) : nat := {on_nat('n', 'a', 'k', 'f n k')}",
    "a head of a nested list": on_rose(on_list("rose", "kids", "O", "f x")),
    "every head, by an inner fix": over_kids("add (f x) (h xs)"),
    "every head, by a definition": on_rose("sum rose f kids"),
    "a head past a cast that shows it": on_rose(
        on_list("rose", cast("nat", "list (K rose X)", "kids"), "O", "f x")
    ),
    "a head of a head past such a cast": on_first_of_first("list (list (K thicket X))"),
    "a tail past a match with no indices": "fix f (l : list N) : nat := "
    + on_list("N", "l", "O", "f " + on_bool("b", "xs", "xs", "list (K N (eq bool it it))")),
    "a head of either of two lists": "fix f (n : nat) (t : fork n) : nat := "
    + on_list("(fork n)", EITHER, "O", "f n x"),
    "past a cast in a parameter that varies": "fix f (Y : Type 0) (t : steps Y) : nat := "
    "steps_case Y (fun _ : steps Y => nat) "
    f"(fun r : steps (list Y) => f (list Y) {cast('(list Y)', 'steps X', 'r')}) t",
    "mutual functions": two(on_nat("n", "O", "k", "h k"), on_nat("n", "O", "k", "f k")),
    "mutual types": two(WOOD, FOREST.format("add (f w) (h ws)"), ("wood", "forest")),
    "a container, as a mutual function": two(ROSE.format("h kids"), "O", ("rose", "list rose")),
}
ENDLESS = {
    "no match": "fix f (n : nat) : empty := f n",
    "the wrong argument": f"fix f (a : nat) (n : nat) : nat := {on_nat('n', 'a', 'k', 'f k n')}",
    "a part of the wrong argument": (
        f"fix f (a : nat) (n : nat) : nat := {on_nat('a', 'a', 'k', 'f k k')}"
    ),
    "in the type of an argument": (
        "fix_1 (fun f : nat -> nat -> nat => fun (a : K nat (T (f O O))) (n : nat) => O)"
    ),
    "in the type of a mutual function": (
        "fix f (n : nat) : nat with h (n : nat) : K nat (T (f O)) := O | O"
    ),
    "short in another argument of a call": "fix f (n : nat) : nat -> nat := fun a : nat => "
    + on_nat("n", "a", "k", "f k (use (fun j : nat => f j a))"),
    "a field that is not recursive": two(ROSE.format("h label"), "O", ("rose", "nat")),
    "a head of a plain list": two("O", on_list("rose", "n", "O", "f x"), ("rose", "list rose")),
    "a head of a list of lists": two(
        on_list("(list N)", "n", "O", "h x"), "O", ("list (list N)", "list N")
    ),
    "a head of some other list": on_rose("sum rose f (cons rose r kids)"),
    "a head past a cast": on_rose(on_list("rose", cast("rose", "list X", "kids"), "O", "f x")),
    "a head of a head past a cast": on_first_of_first("list (list X)"),
    "a head that an inner fix has cast": over_kids(f"add (f x) (h {cast('rose', 'list X', 'xs')})"),
    "a head of a list that is only known to be a part": on_rose(
        on_list("rose", on_bool("b", "kids", LAST, "list rose"), "O", "f x")
    ),
    "the same, with the branches swapped": on_rose(
        on_list("rose", on_bool("b", LAST, "kids", "list rose"), "O", "f x")
    ),
    "a list of what a cast is given": ANY_LIST.format(
        cast("nat", "forall Z : Type 0, list Z -> K nat X", "f", level=1) + " Y xs"
    ),
    "a list of what a cast is to be given": ANY_LIST.format(
        f"f Y ({cast('nat', 'forall Z : Type 0, K (list Z) X', NO_LIST, level=1)} Y)"
    ),
    "the first of mutual functions": two("h n", on_nat("n", "O", "k", "f k")),
    "the last of mutual functions": two(on_nat("n", "O", "k", "h k"), "f n"),
    "a mutual type rebuilt": two(WOOD, FOREST.format("f (trunk ws)"), ("wood", "forest")),
}


@cases(ENDING)
def test_a_function_that_ends(text):
    assert accepts(text)


@cases(ENDLESS)
def test_a_function_that_may_not_end(text):
    assert not accepts(text)


def on_poly(subject, branch, type):
    fields = "fun (c : forall X : Type 0, X -> X) (rest : poly)"
    return f"(poly_case (fun _ : poly => {type}) ({fields} => {branch}) ({subject}))"


def test_a_polymorphic_field_is_not_recursive():
    """With the identity for c, `c poly p` is the whole again."""
    again = on_poly("h y", "c poly p", "poly")
    by_fix = f"(fix h (x : nat) : poly := {on_nat('x', 'rest', 'y', again, 'poly')}) m"
    for argument in ["rest", "c poly p", by_fix]:
        text = f"fix f (p : poly) : empty := {on_poly('p', f'f ({argument})', 'empty')}"
        assert accepts(text, "TypeInType") == (argument == "rest")


@pytest.mark.parametrize(
    "body",
    [
        "f kids",
        on_nat("kids", "O", "k", "f k"),
        on_list("rose", on_bool("b", "kids", on_list("rose", "kids", "kids", "x")), "O", "h xs"),
        "h " + cast("nat", "K nat X", "kids"),
    ],
)
def test_a_part_of_one_family_is_not_taken_for_another(body):
    """These are ill-typed. The elaborator asks the guard before it knows all the types."""
    theory = programs()
    term = theory.term(two(ROSE.format(body), "O", ("rose", "list rose")))
    with pytest.raises(Unguarded):
        check_guard(theory.context(), term.function.rules, term.argument)


def test_a_variable_from_outside_is_not_the_argument():
    for binder in ["fun n : nat =>", "let n : nat := S O in"]:
        assert not accepts(f"{binder} fix f (a : nat) : nat := {on_nat('n', 'O', 'k', 'f a')}")
    assert not accepts(f"fun n : nat => fix f (a : nat) : nat := {on_nat('n', 'O', 'k', 'f k')}")


def test_a_let_may_name_a_variable_from_outside():
    body = f"let c : bool := a in f {on_bool('c', 'k', 'k')}"
    assert accepts(f"fun a : bool => {on_successor(body)}")


def test_a_let_from_outside_is_unfolded():
    assert accepts(f"let c : nat -> nat := {IDENTITY} in " + on_successor("f (c k)"))
    assert not accepts("fun c : nat -> nat => " + on_successor("f (c k)"))


@pytest.mark.parametrize("type", ["N", "nat -> nat", "Type 0"])
def test_the_decreasing_argument_is_inductive(type):
    with pytest.raises(NotInductive):
        programs().infer(f"fix f (x : {type}) : nat := O")


def test_a_shared_term_is_read_in_each_of_its_scopes():
    """One object is `f #0` twice: where #0 is a part, and where it is not."""
    theory = programs()
    theory.names["shared"] = Subst(ID, theory.term("#2 #0"))
    good = on_nat("n", "O", "k", "shared")
    theory.infer(f"fix f (n : nat) : nat := {good}")
    with pytest.raises(Unguarded):
        theory.infer(f"fix f (n : nat) : nat := add {good} (use (fun j : nat => shared))")


def test_a_shared_doubt_is_not_forgotten():
    theory = programs()
    theory.names["shared"] = Subst(Shift(1), theory.term("use #0"))
    with pytest.raises(Unguarded):
        theory.infer("fix f (n : nat) : nat := add (drop nat shared) shared")


def test_a_refusal_names_the_call_and_the_parts():
    with pytest.raises(Unguarded) as raised:
        programs().infer(on_successor("f n"))
    call = raised.value.call
    assert call.argument is call.whole
    assert len(raised.value.smaller) == 1


def test_a_refusal_names_the_parts_of_every_match_around_the_call():
    with pytest.raises(Unguarded) as raised:
        programs().infer(on_successor(on_nat("k", "O", "j", "f n")))
    assert len(set(raised.value.smaller)) == 2
