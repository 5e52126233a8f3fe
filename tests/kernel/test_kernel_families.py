"""Each condition on an inductive family, and the eliminator of a family that meets them all."""

import oracle
import pytest
from kernel_notation import read, read_declaration
from kernel_theory import ORACLE, Theory, budget, normal

from tt.kernel.errors import BadInductive, IllFormed, Mismatch, NotAFunction, NotAType
from tt.kernel.inductive import Inductive
from tt.kernel.infer import infer_level
from tt.kernel.normalize import substitute
from tt.kernel.switches import SWITCHES
from tt.kernel.terms import App, Pi, Universe, Var

BROKEN = [
    ("arity", ": N :="),
    ("arity", ": N -> N :="),
    ("arity", "(X : Type 1) : X :="),
    ("result", ": Type 0 := c : N"),
    ("result", ": Type 0 := c : t -> N"),
    ("result", "(X : Type 0) : Type 0 := c : X"),
    ("result", ": Type 0 := c : list t"),
    ("result", ": Type 0 := c : t | d : K N t"),
    ("parameter", "(n : N) : Type 0 := c : t z"),
    ("parameter", "(n : N) : Type 0 := c : forall m : N, t m"),
    ("parameter", "(m n : N) : Type 0 := c : t n m"),
    ("parameter", "(m n : N) : Type 0 := c : t m m"),
    ("index", "(X : Type 0) : Type 0 := c : t (t X) -> t X"),
    ("index", ": Type 0 -> Type 0 := c : t (t N)"),
    ("index", ": Type 0 -> Type 0 := c : t (t N -> N) -> t N"),
    ("index", "(n : N) : N -> Type 0 -> Type 0 := c : t n z (t n z N)"),
    ("index", "(n : N) : Type 0 -> N -> Type 0 := c : t n (t n N z) z"),
    ("negative", ": Type 0 := c : (t -> N) -> t"),
    ("negative", ": Type 0 := c : (t -> t) -> t"),
    ("negative", ": Type 0 := c : N -> (N -> t -> t) -> t"),
    ("negative", ": Type 0 := c : ((t -> N) -> N) -> t"),
    ("negative", ": Type 0 := c : ((N -> t) -> t) -> t"),
    ("negative", ": Type 0 := c : (t -> K N t) -> t"),
    ("negative", ": Type 0 := c : Fun t N -> t"),
    ("negative", ": Type 0 := c : Fun (Fun t t) t"),
    ("negative", ": Type 0 := c : (K t N -> t) -> t"),
    ("negative", ": Type 0 := c : (let X : Type 0 := t in X -> N) -> t"),
    ("negative", ": Type 0 := c : (let X : Type 0 := N in t -> X) -> t"),
    ("negative", ": Type 0 := c : ((let X : Type 0 := N in Fun t) N) -> t"),
    ("negative", ": Type 0 := c : ((let X : Type 0 := N in Fun) t N) -> t"),
    ("negative", ": Type 0 := c : let X : Type 0 := t in (X -> X) -> X"),
    ("negative", ": Type 0 := c : bool_rect@1 (fun b : bool => Type 0) (t -> t) N true -> t"),
    ("negative", ": Type 0 := c : list (t -> N) -> t"),
    ("negative", ": Type 0 := c : (list t -> N) -> t"),
    ("argument", "(F : Type 0 -> Type 0) : Type 0 := c : F (t F) -> t F"),
    ("argument", "(F : (N -> Type 0) -> Type 0) : Type 0 := c : F (fun x : N => t F) -> t F"),
    (
        "argument",
        ": Type 0 := c : forall x : t, eq (t -> t) (fun y : t => y) (fun y : t => x) -> t",
    ),
    ("argument", ": Type 0 := c : forall b : bool, bool_rect@1 (fun b : bool => Set) t N b -> t"),
    ("size", ": Type 0 := c : Type 0 -> t"),
    ("size", ": Type 0 := c : N -> Type 0 -> N -> t"),
    ("size", ": Type 1 := c : Type 1 -> t"),
    ("size", ": Type 0 := c : (Type 0 -> t) -> t"),
    ("size", "(X : Type 1) : Type 0 := c : X -> t X"),
    ("size", "(X : Type 1) (Y : Type 0) : Type 0 := c : Y -> X -> t X Y"),
    ("size", ": Type 0 := c : let U : Type 1 := Type 0 in N -> U -> t"),
    ("size", ": Type 0 -> Type 0 := c : forall X : Type 0, t X"),
]


@pytest.mark.parametrize(("condition", "text"), BROKEN)
def test_a_condition_is_broken(condition, text):
    text = f"Inductive t {text}"
    with pytest.raises(oracle.Refused, match=condition):
        oracle.declare(ORACLE.under(()), read_declaration(text))
    theory = Theory()
    with pytest.raises(BadInductive) as raised:
        theory.declare(text)
    assert raised.value.condition == condition
    assert raised.value.constructor == (None if condition == "arity" else text.count("|"))
    assert raised.value.term is not None
    # No switch but TypeInType lifts a condition, and it lifts only one.
    theory.switches = frozenset(set(SWITCHES) - {"TypeInType" if condition == "size" else None})
    with pytest.raises(BadInductive):
        theory.declare(text)


def test_type_in_type_lifts_the_condition_on_size():
    text = "Inductive t : Type 1 := c : Type 2 -> t"
    Theory(["TypeInType"]).declare(text)
    with pytest.raises(BadInductive) as raised:
        Theory().declare(text)
    assert raised.value.levels == (3, 1)


def test_parameters_are_compared_under_the_switches():
    text = "Inductive t (f : N -> N) : Type 0 := c : t (fun x : N => f x)"
    Theory(["Eta"]).declare(text)
    with pytest.raises(BadInductive):
        Theory().declare(text)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (": z :=", NotAType),
        (": z -> Type 0 :=", NotAType),
        ("(x : z) : Type 0 :=", NotAType),
        (": K N (z z) -> Type 0 :=", NotAFunction),
        (": #0 -> Type 0 :=", IllFormed),
        (": N -> Type 0 := c : t", NotAType),
        (": N -> Type 0 := c : t N", Mismatch),
        (": Type 0 := c : t | d : t z", NotAFunction),
        (": Type 0 := c : K t (z z)", NotAFunction),
        ("(n : nat) : Type 0 := c : P n -> t n", Mismatch),
        (": Type 0 := c : #1 -> t", IllFormed),
    ],
)
def test_the_arity_and_the_constructors_must_be_types(text, error):
    with pytest.raises(error):
        Theory().declare(f"Inductive t {text}")


@pytest.mark.parametrize(
    ("arity", "count"),
    [
        ("Type 0", 1),
        ("N -> Type 0", 2),
        ("N -> Type 0", -1),
        ("let X : Type 0 := N in X -> Type 0", 1),
    ],
)
def test_the_arity_must_start_with_the_parameters(arity, count):
    theory = Theory()
    with pytest.raises(IllFormed, match="parameters"):
        theory.certify(Inductive("t", theory.term(arity), count, ()))


@pytest.mark.parametrize(
    "text",
    [
        ": Set := c : t | d : N -> t",
        ": Type 0 := c : list t -> t",
        ": Type 0 := c : (N -> list (list t)) -> t -> t",
        ": Type 0 := c : forall x : t, eq t x x -> t",
        "(n : N) : Type 0 := c : t (s n) -> t n",
        "(n : N) : Type 0 := c : (forall m : N, t m) -> t n",
        "(m n : N) : N -> Type 0 := c : list (t m m z) -> t m n n -> t m n z",
        ": Type 1 := c : forall X : Type 0, X -> t",
        "(X : Type 5) : Type 3 -> Type 0 := c : t X (Type 2)",
        "(X : Type 0) (x : X) : Type 0 := c : t (K X N) x -> t X x",
        "(X : Type 0) : Type 0 := c : t (K X (t X))",
        ": Type 0 -> Type 0 := c : t (K N (t N))",
        ": Type 0 := c : (K N t -> t) -> K N (t -> N) -> t",
        ": Type 0 := c : Fun N (Fun t t)",
        ": Type 0 := c : let X : Type 0 := t in (N -> X) -> X",
        "(m : N) : Type 0 := c : forall n : N, (let k : N := g m n in P k -> P n) -> t m",
        "(m : N) : Type 0 := c : forall n : N, P (let k : N := g m n in g k n) -> t m",
        "(m : N) : forall i : N, P i -> Type 0 := c : forall (n : N) (h : P n), "
        "(forall (k : N) (q : P k), t m (g k n) (p (g k n))) -> t m m (p m) -> t m n h",
    ],
)
def test_a_sound_family_has_the_oracles_constants(text):
    theory, signature = Theory(), ORACLE.under(())
    oracle.declare(signature, read_declaration(f"Inductive t {text}"))
    for constant in theory.declare(f"Inductive t {text}").constants:
        assert normal(constant.type) == oracle.normal(signature, signature[constant.name][0])
        infer_level(theory.context(), constant.type)


@pytest.mark.parametrize(
    ("text", "type"),
    [
        (": Type 0 :=", "forall (M : t -> Type 2) (x : t), M x"),
        (
            ": Type 0 := c : t | d : t -> N -> (N -> t) -> t",
            "forall M : t -> Type 2, M c -> (forall l : t, M l -> forall (n : N) (f : N -> t), "
            "(forall k : N, M (f k)) -> M (d l n f)) -> forall x : t, M x",
        ),
        (
            "(X : Type 0) : nat -> Type 0 := c : t X O | d : forall n : nat, t X n -> t X (S n)",
            "forall (X : Type 0) (M : forall n : nat, t X n -> Type 2), M O (c X) -> "
            "(forall (n : nat) (v : t X n), M n v -> M (S n) (d X n v)) -> "
            "forall (n : nat) (v : t X n), M n v",
        ),
    ],
)
def test_the_type_of_an_eliminator(text, type):
    theory, signature = Theory(), ORACLE.under(())
    theory.declare(f"Inductive t {text}")
    oracle.declare(signature, read_declaration(f"Inductive t {text}"))
    assert normal(theory.infer("t_rect@2")) == signature["t_rect@2"][0] == read(type)


def test_constructors_and_eliminators_keep_the_names_of_binders():
    theory = Theory()
    arity = Pi("X", Universe(0), Universe(0), True)
    field = Pi("rest", App(Var(1), Var(0)), App(Var(2), Var(1)))
    _, c, eliminator = theory.certify(Inductive("t", arity, 1, (("c", field),))).constants
    assert (c.type.name, c.type.implicit, c.type.body.name) == ("X", True, "rest")
    type = substitute(eliminator.type, budget())
    motive, method = type.body, type.body.body
    binders = [type, motive, motive.domain, method, method.domain, method.domain.body, method.body]
    assert [binder.name for binder in binders] == ["X", "P", "_", "_", "rest", "_", "_"]


def test_iota_passes_each_field_and_its_hypothesis():
    theory, scope = Theory(), ("m", "M", "a", "b", "n", "f", "x")
    theory.declare(
        "Inductive t (m : N) : N -> Type 0 := c : t m z "
        "| d : forall n : N, (forall k : N, P k -> t m (g k n)) -> t m m -> t m (s n)"
    )
    start = "t_rect m M a b"
    assert normal(theory.term(f"{start} z (c m)", *scope)) == read("a", scope)
    value = f"b n f (fun (k : N) (h : P k) => {start} (g k n) (f k h)) x ({start} m x)"
    assert normal(theory.term(f"{start} (s n) (d m n f x)", *scope)) == read(value, scope)
