"""A library for tests of `match` and `fix`, and short ways to write the commonest matches."""

from kernel_notation import read_declaration
from kernel_theory import LIBRARY, Theory

_MORE = """
Inductive empty : Type 0 := .
Inductive rose : Type 0 := branch : nat -> list rose -> rose.
Inductive thicket : Type 0 := clump : list (list thicket) -> thicket.
Inductive wood : Type 0 := trunk : forest -> wood
  with forest : Type 0 := bare : forest | more : wood -> forest -> forest.
Inductive alike (X : Type 0) : Type 0 -> Type 0 := itself : alike X X.
Inductive box (X : Type 0) : Type 0 := put : X -> box X.
Inductive poly : Type 0 := wrap : (forall X : Type 0, X -> X) -> poly -> poly.
Inductive fork : nat -> Type 0 := tines : forall n : nat, list (fork n) -> fork n
  | tips : forall n : nat, list (fork n) -> fork n.
Inductive steps (X : Type 0) : Type 0 := next : steps (list X) -> steps X.
Axiom size : Type 0 -> nat. Axiom absurd : empty. Axiom b : bool.
Axiom m : nat. Axiom T : nat -> Type 0.
Axiom path : forall X : Type 0, alike X X. Axiom use : (nat -> nat) -> nat.
Definition pred := fun n : nat => nat_case (fun x : nat => nat) n (fun k : nat => k) n.
Definition drop := fun (X : Type 0) (x : X) => O.
Definition call := fun (h : nat -> nat) (x : nat) => h x.
Definition sum := fun (X : Type 0) (h : X -> nat) => fix go (l : list X) : nat :=
  list_case X (fun x : list X => nat) O (fun (x : X) (xs : list X) => add (h x) (go xs)) l
"""
PROGRAMS = [*LIBRARY, *map(read_declaration, _MORE.split("."))]


def programs(*switches):
    return Theory(switches, PROGRAMS)


def on_nat(subject, zero, field, successor, type="nat"):
    """match subject with O => zero | S field => successor end"""
    branch = f"fun {field} : nat => {successor}"
    return f"(nat_case (fun _ : nat => {type}) ({zero}) ({branch}) ({subject}))"


def on_bool(subject, true, false, type="nat"):
    """if subject then true else false. The `type` may depend on `it`."""
    return f"(bool_case (fun it : bool => {type}) ({true}) ({false}) ({subject}))"


def on_list(element, subject, nil, cons, type="nat"):
    """match subject with nil => nil | cons x xs => cons end"""
    branch = f"fun (x : {element}) (xs : list {element}) => {cons}"
    motive = f"fun _ : list {element} => {type}"
    return f"(list_case {element} ({motive}) ({nil}) ({branch}) ({subject}))"


def cast(type, motive, term, proof="path", level=0):
    """`term`, along an equation between `type` and itself. In the `motive`, X is the far end."""
    motive = f"fun (X : Type 0) (_ : alike {type} X) => {motive}"
    return f"(alike_case@{level} {type} ({motive}) ({term}) {type} ({proof} {type}))"
