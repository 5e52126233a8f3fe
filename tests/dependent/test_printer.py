"""Whatever is printed reads back as the same term, with the user's names."""

import pytest
from generate import seeds
from helpers import BASE, environment_of, last, read
from hypothesis import given
from oracle import meaning

from tt.dependent.printing.literal import Literal
from tt.dependent.printing.printer import show
from tt.dependent.printing.spelling import Spelling
from tt.kernel.terms import App, Lambda, Opaque, Pi, Universe, Var
from tt.support.budget import Budget
from tt.support.style import cells

# Few names, shared by binders and constants, and two constants that are hidden.
NAMES = ["x", "x0", "x1", "y", "Check", "型"]
ENVIRONMENT = environment_of("".join(f"Parameter {name} : Type 0." for name in [*NAMES, "x", "x"]))


def closed_term(rng, size, depth=0):
    shape = rng.choice(["leaf", "app", "app", "binder", "binder", "binder"]) if size else "leaf"
    if shape == "leaf":
        variables = [Var(k) for k in range(depth)] * 3
        return rng.choice([*variables, *list(ENVIRONMENT.ages), Universe(1)])
    left = closed_term(rng, rng.choice([0, size - 1]), depth)
    if shape == "app":
        return App(left, closed_term(rng, size - 1, depth))
    return rng.choice([Pi, Lambda])(rng.choice(NAMES), left, closed_term(rng, size - 1, depth + 1))


def constants(term):
    """`meaning` goes by names, so the constants are also compared as objects."""
    match term:
        case Pi(_, a, b) | Lambda(_, a, b) | App(a, b):
            return constants(a) + constants(b)
        case Var() | Universe():
            return []
    return constants(term.term) if hasattr(term, "term") else [term]


@given(seeds)
def test_print_then_parse_is_the_identity(rng):
    for width in (None, 20, 45):
        term = closed_term(rng, 7)
        printed = show(term, Spelling(ENVIRONMENT.name_of, ENVIRONMENT.notation), width, Budget())
        again = read(printed, ENVIRONMENT)
        assert (meaning(again), constants(again)) == (meaning(term), constants(term))
        lines = printed.split("\n")
        assert max(map(cells, lines)) <= width if width else len(lines) == 1


@pytest.mark.parametrize(
    "term",
    [
        "(N -> N) -> N",
        "N -> N -> N",
        "(forall x : N, P x) -> forall x : N, P x",
        "forall (A : Type 0) (x y : A) (Q : A -> A -> Type 0), Q x y -> Q y x",
        "fun x x : N => x",
        "fun (x : N) (s : N -> N) => s x",
        "fun N x : N -> N => N (x z)",
        "fun _ : N => z",
        "fun (f : forall x : N, P x) => f z",
        "(fun A : Type 1 => A) (Type 0)",
        "g (s z) ((fun x : N => x) z)",
    ],
)
def test_tidy_input_is_printed_as_it_was_written(term):
    assert last(f"{BASE} Check {term}.").value == term


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("forall x : N, N", "N -> N"),
        (
            "λ x : N ⇒ λ y : N ⇒ Π w : N, ∀ v : N, P w → P v",
            "fun x y : N => forall w v : N, P w -> P v",
        ),
        ("(fun y z : N => y) z", "fun z0 : N => z"),
        ("fun x : N => (fun y x : N => g y x) x", "fun x x0 : N => g x x0"),
        ("fun x x0 : N => (fun y x : N => g y x0) x", "fun x x0 x1 : N => g x x0"),
        ("fun x : N => (fun y x : N => x) x", "fun x x : N => x"),
    ],
)
def test_names_change_only_to_avoid_capture(term, value):
    assert last(f"{BASE} Eval {term}.").value == value


def test_a_class_with_no_syntax_is_reported_at_once():
    spelling, term = Spelling(ENVIRONMENT.name_of, ENVIRONMENT.notation), Opaque()
    term.free = 0
    with pytest.raises(TypeError, match="no case for the class Opaque"):
        show(term, spelling, None, Budget())
    with pytest.raises(TypeError, match="no case for the class Opaque"):
        Literal(spelling, False, None, Budget()).show(term)


def test_lines_break_at_the_outer_structure_first():
    environment = environment_of(BASE)
    term = read(
        "fun (first : N) (second : N -> N) => g (second (s (s first))) (s (s first))", environment
    )
    printed = show(term, Spelling(environment.name_of, environment.notation), 30, Budget())
    assert printed.split("\n") == [
        "fun (first : N)",
        "    (second : N -> N) =>",
        "  g (second (s (s first)))",
        "    (s (s first))",
    ]
