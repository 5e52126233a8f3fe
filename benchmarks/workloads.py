"""Write one benchmark workload, as a `.tt` file or as the same work for Coq.

workloads.py nat_conv 6 > w.tt
workloads.py nat_conv 6 --coq > w.v     # ulimit -s unlimited; coqtop -q -batch -l w.v
"""

import argparse
import re

NUMERALS = """\
Definition Nat := forall A : Type 0, (A -> A) -> A -> A.
Definition zero := fun (A : Type 0) (s : A -> A) (z : A) => z.
Definition suc := fun (n : Nat) (A : Type 0) (s : A -> A) (z : A) => s (n A s z).
Definition add := fun (m n : Nat) (A : Type 0) (s : A -> A) (z : A) => m A s (n A s z).
Definition mul := fun (m n : Nat) (A : Type 0) (s : A -> A) => m A (n A s).
Definition two := suc (suc zero).
Definition five := suc (add two two).
"""

TREES = """\
Parameter B : Type 0.
Parameter yes : B.
Parameter no : B.
Definition Bool := B -> B -> B.
Definition true := fun (t f : B) => t.
Definition and := fun (a b : Bool) (t f : B) => a (b t f) f.
Definition Tree := (Bool -> Bool -> Bool) -> Bool -> Bool.
Definition leaf := fun (n : Bool -> Bool -> Bool) (l : Bool) => l.
Definition node := fun (x y : Tree) (n : Bool -> Bool -> Bool) (l : Bool) => n (x n l) (y n l).
Definition full := fun d : Nat => d Tree (fun t : Tree => node t t) leaf.
"""

CHAPTER = """\
Definition Eq# := fun (A : Type 0) (x y : A) => forall P : A -> Type 0, P x -> P y.
Definition refl# := fun (A : Type 0) (x : A) (P : A -> Type 0) (p : P x) => p.
Definition trans# := fun (A : Type 0) (x y z : A) (p : Eq# A x y) (q : Eq# A y z) =>
  fun (P : A -> Type 0) (h : P x) => q P (p P h).
Definition sym# := fun (A : Type 0) (x y : A) (p : Eq# A x y) (P : A -> Type 0) =>
  p (fun w : A => P w -> P x) (fun h : P x => h).
Definition cong# := fun (A B : Type 0) (f : A -> B) (x y : A) (p : Eq# A x y) =>
  fun P : B -> Type 0 => p (fun w : A => P (f w)).
Parameter G# : Type 0.
Parameter e# : G#.
Parameter op# : G# -> G# -> G#.
Parameter inv# : G# -> G#.
Parameter assoc# : forall x y z : G#, Eq# G# (op# (op# x y) z) (op# x (op# y z)).
Parameter unit# : forall x : G#, Eq# G# (op# e# x) x.
Parameter cancel# : forall x : G#, Eq# G# (op# (inv# x) x) e#.
Definition undo# := fun x y : G# =>
  trans# G# (op# (inv# x) (op# x y)) (op# (op# (inv# x) x) y) y
    (sym# G# (op# (op# (inv# x) x) y) (op# (inv# x) (op# x y)) (assoc# (inv# x) x y))
    (trans# G# (op# (op# (inv# x) x) y) (op# e# y) y
      (cong# G# G# (fun w : G# => op# w y) (op# (inv# x) x) e# (cancel# x)) (unit# y)).
"""


def convertible(kind: str, left: str, right: str) -> str:
    return (
        f"Parameter P : {kind} -> Type 0.\nParameter p : P ({left}).\n"
        f"Definition goal := (fun q : P ({right}) => q) p.\n"
    )


def numeral(n: int) -> str:
    return "(suc " * n + "zero" + ")" * n


def nat_conv(digits: int) -> str:
    """Two Church numerals worth 10**digits, built in different orders, are equal."""
    text = NUMERALS + "Definition a1 := mul two five.\nDefinition b1 := mul five two.\n"
    for i in range(2, digits + 1):
        text += f"Definition a{i} := mul a{i - 1} a1.\nDefinition b{i} := mul b1 b{i - 1}.\n"
    return text + convertible("Nat", f"a{digits}", f"b{digits}")


def tree_conv(depth: int) -> str:
    """Two full binary trees, built by different functions, are equal."""
    other = (
        "Definition full2 := fun d : Nat => fun (n : Bool -> Bool -> Bool) (l : Bool) =>\n"
        "  d (Bool -> Bool) (fun (t : Bool -> Bool) (k : Bool) => n (t k) (t k))\n"
        "    (fun k : Bool => k) l.\n"
    )
    d = numeral(depth)
    return NUMERALS + TREES + other + convertible("Tree", f"full {d}", f"full2 {d}")


def tree_fold(depth: int) -> str:
    """Fold a conjunction over a full binary tree. The answer is `yes`."""
    return NUMERALS + TREES + f"Eval full {numeral(depth)} and true yes no.\n"


def library(chapters: int) -> str:
    """A long file of small proofs, 20 lines a chapter."""
    return "".join(CHAPTER.replace("#", f"_{i}") for i in range(chapters))


def binders(count: int) -> str:
    """One dependent telescope of `count` binders, instantiated in full."""
    names = [f"x{i}" for i in range(count)]
    telescope = " ".join(f"({x} : A) (h{x} : R x0 {x})" for x in names)
    arguments = " ".join(f"{x} h{x}" for x in names)
    return (
        "Parameter A : Type 0.\nParameter R : A -> A -> Type 0.\n"
        f"Parameter f : forall {telescope}, R x0 {names[-1]}.\n"
        f"Definition g := fun {telescope} => f {arguments}.\n"
    )


def hello(_: int) -> str:
    """A first file: this measures start-up."""
    return NUMERALS


WORKLOADS = {f.__name__: f for f in (hello, library, binders, nat_conv, tree_conv, tree_fold)}


def for_coq(text: str) -> str:
    return re.sub(r"\bType 0\b", "Set", text).replace("Eval ", "Eval lazy in ")


def for_coq_vm(text: str) -> str:
    """The same, with the closing conversion left to Coq's bytecode machine."""
    return re.sub(r"\(fun q : (.*) => q\) p", r"p <: \1", for_coq(text))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("workload", choices=WORKLOADS)
    parser.add_argument("size", type=int)
    parser.add_argument("--coq", action="store_true", help="write the same work in Coq's syntax")
    parser.add_argument("--coq-vm", action="store_true", help="the same, converting by Coq's VM")
    args = parser.parse_args()
    source = WORKLOADS[args.workload](args.size)
    print(for_coq_vm(source) if args.coq_vm else for_coq(source) if args.coq else source, end="")
