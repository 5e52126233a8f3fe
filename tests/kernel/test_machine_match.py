"""How the machine runs `match` and `fix` on open terms, with its short cut for a known subject."""

import equations
import pytest
from generate import seeds
from hypothesis import given
from kernel_programs import on_bool, on_list, on_nat, programs
from kernel_theory import budget, normal
from oracle import meaning

from tt.kernel.machine import whnf
from tt.kernel.terms import ID, Dot, Subst


def number(rng, size, names):
    """A term of the type nat. Many subjects are variables whose values were found further out."""
    if size == 0:
        return rng.choice(["O", "(S O)", *names, *names[-2:]])
    x, y = f"x{len(names)}", f"x{len(names) + 1}"

    def part(*bound):
        return number(rng, rng.randrange(size), [*names, *bound])

    def twice(subject):
        inner = on_nat(subject, part(x), y, part(x, y))
        return on_nat(subject, part(x), "_", inner)

    def applied():
        zero, successor = f"fun {x} : nat => {part(x)}", f"fun {y} : nat => {part(x, y)}"
        return f"{on_nat(rng.choice(names), zero, x, successor, 'nat -> nat')} {part()}"

    def with_parameter():
        head = on_list("nat", "l", part(), rng.choice(["x", "S x"]))
        cases = on_list("nat", "l", "O", f"(fun {x} : nat => {head}) O")
        return f"(fun l : list nat => {cases}) (cons nat {part()} (nil nat))"

    def recursion():
        step = f"(fun {y} : nat => {part(x, y)}) (f {x})"
        return f"(fix f (n : nat) : nat := {on_nat('n', part(), x, step)}) {part()}"

    forms = [
        lambda: f"S {part()}",
        lambda: on_nat(part(), part(), x, part(x)),
        lambda: f"(fun {x} : nat => {twice(x)}) (S {part()})",
        lambda: f"let {x} : nat := {part()} in {twice(x)}",
        applied,
        with_parameter,
        recursion,
    ]
    return f"({rng.choice(forms)()})"


@given(seeds)
def test_open_programs_reduce_as_in_the_plain_definition(rng):
    theory, text = programs(), number(rng, 4, ["u", "v"])
    term = theory.term(f"fun u v : nat => {text}")
    assert normal(term) == meaning(equations.norm(term))


def known(term):
    """A closure of `term` that has its value already."""
    closure = Subst(ID, term)
    whnf(closure, budget())
    return closure


def test_a_known_subject_saves_steps():
    theory = programs()
    match, fresh, short = theory.term(on_bool("a", "m", "O"), "a"), budget(), budget()
    subject = theory.term("(fun x : bool => x) true")
    assert whnf(Subst(Dot(known(subject), ID), match), short).head is theory["m"]
    assert whnf(Subst(Dot(theory["b"], ID), match), fresh).head is theory["bool_case"]
    assert short.steps < 5 < fresh.steps


@pytest.mark.parametrize("pending", [0, 2])
def test_a_known_subject_gives_its_fields_and_the_branch_keeps_its_arguments(pending):
    theory = programs()
    subject = known(theory.term("cons nat #0 (nil nat)"))
    match = on_list("nat", "#0", "S", "fun y : nat => g x y", "nat -> nat")
    term = Subst(Dot(subject, ID, pending), theory.term(f"{match} m"))
    assert normal(term) == normal(theory.term(f"g #{pending} m"))


def test_a_branch_may_be_a_variable():
    theory = programs()
    assert normal(theory.term("nat_case #0 #1 #2 (S #3)")) == normal(theory.term("#2 #3"))


def test_a_known_subject_of_another_family_takes_no_branch():
    """This is ill-typed, as a term of the elaborator's may be for a while."""
    theory = programs()
    term = Subst(Dot(theory["O"], ID), theory.term(on_bool("#0", "m", "m")))
    assert whnf(term, budget()).head is theory["bool_case"]


def test_a_branch_that_the_short_cut_took_does_not_show_without_unfolding():
    theory = programs()
    closure = Subst(Dot(theory["true"], ID), theory.term(on_bool("#0", "m", "O")))
    assert whnf(closure, budget()).head is theory["m"]
    assert whnf(closure, budget(), False).head is theory["bool_case"]
