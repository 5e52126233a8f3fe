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


# A typed expression language, with every data type encoded as its own eliminator.
CHURCH_CHAPTER = """\
Definition Sort# : Type 0 := forall (X : Type 0) (number : X) (both maps : X -> X -> X), X.
Definition number# : Sort# := fun _ n _ _ => n.
Definition both# (s t : Sort#) : Sort# := fun X n b m => b (s X n b m) (t X n b m).
Definition maps# (s t : Sort#) : Sort# := fun X n b m => m (s X n b m) (t X n b m).
Definition Code# (s : Sort#) : Type 0 :=
  forall (C : Sort# -> Type 0) (zero : C number#) (next : C (maps# number# number#))
    (keep : forall s t, C (maps# s (maps# t s)))
    (pass : forall r s t, C (maps# (maps# r (maps# s t)) (maps# (maps# r s) (maps# r t))))
    (pair : forall s t, C (maps# s (maps# t (both# s t))))
    (left : forall s t, C (maps# (both# s t) s)) (right : forall s t, C (maps# (both# s t) t))
    (call : forall s t, C (maps# s t) -> C s -> C t), C s.
Definition zero# : Code# number# := fun C z n k s p l r c => z.
Definition next# : Code# (maps# number# number#) := fun C z n k s p l r c => n.
Definition keep# {a b} : Code# (maps# a (maps# b a)) := fun C z n k s p l r c => k _ _.
Definition pass# {a b d} : Code# (maps# (maps# a (maps# b d)) (maps# (maps# a b) (maps# a d))) :=
  fun C z n k s p l r c => s _ _ _.
Definition pair# {a b} : Code# (maps# a (maps# b (both# a b))) := fun C z n k s p l r c => p _ _.
Definition left# {a b} : Code# (maps# (both# a b) a) := fun C z n k s p l r c => l _ _.
Definition right# {a b} : Code# (maps# (both# a b) b) := fun C z n k s p l r c => r _ _.
Definition call# {a b} (f : Code# (maps# a b)) (x : Code# a) : Code# b :=
  fun C z n k s p l r c => c _ _ (f C z n k s p l r c) (x C z n k s p l r c).
Definition same# {a} : Code# (maps# a a) := call# (call# pass# keep#) (@keep# _ a).
Definition after# {a b d} (g : Code# (maps# b d)) (f : Code# (maps# a b)) : Code# (maps# a d) :=
  call# (call# pass# (call# keep# g)) f.
Definition fork# {a b d} (f : Code# (maps# a b)) (g : Code# (maps# a d)) :
  Code# (maps# a (both# b d)) := call# (call# pass# (after# pair# f)) g.
Definition swap# {a b} : Code# (maps# (both# a b) (both# b a)) := fork# right# left#.
Definition turn# {a b d} : Code# (maps# (both# (both# a b) d) (both# a (both# b d))) :=
  fork# (after# left# left#) (fork# (after# right# left#) right#).
Definition twice# {a} (f : Code# (maps# a a)) := after# f (after# same# f).
Definition test# := call# (after# swap# (after# turn# (twice# (after# swap# swap#))))
  (call# (fork# (fork# next# same#) (twice# (twice# next#))) zero#).
Definition Meaning# (s : Sort#) := s (Type 0) (forall X, (X -> X) -> X -> X)
  (fun A B => forall X, (A -> B -> X) -> X) (fun A B => A -> B).
Definition run# {s} (e : Code# s) : Meaning# s :=
  e Meaning# (fun _ f x => x) (fun n _ f x => f (n _ f x)) (fun _ _ x y => x)
    (fun _ _ _ f g x => f x (g x)) (fun _ _ x y _ k => k x y)
    (fun _ _ p => p _ (fun x y => x)) (fun _ _ p => p _ (fun x y => y)) (fun _ _ f x => f x).
Definition result# := run# test#.
Definition again# := run# (call# swap# test#).
"""

IMPLICIT_CHAPTER = """\
Definition Eq# {A : Type 0} (x y : A) := forall P : A -> Type 0, P x -> P y.
Definition refl# {A : Type 0} {x : A} : Eq# x x := fun P p => p.
Definition trans# {A : Type 0} {x y z : A} (p : Eq# x y) (q : Eq# y z) : Eq# x z :=
  fun P h => q P (p P h).
Definition sym# {A : Type 0} {x y : A} (p : Eq# x y) : Eq# y x :=
  fun P => p (fun w => P w -> P x) (fun h => h).
Definition cong# {A B : Type 0} (f : A -> B) {x y : A} (p : Eq# x y) : Eq# (f x) (f y) :=
  fun P => p (fun w => P (f w)).
Axiom G# : Type 0.
Axiom e# : G#. Axiom op# : G# -> G# -> G#. Axiom inv# : G# -> G#.
Axiom assoc# : forall x y z, Eq# (op# (op# x y) z) (op# x (op# y z)).
Axiom unit# : forall x, Eq# (op# e# x) x.
Axiom cancel# : forall x, Eq# (op# (inv# x) x) e#.
Definition undo# x y : Eq# (op# (inv# x) (op# x y)) y :=
  trans# (sym# (assoc# _ x y)) (trans# (cong# (fun w => op# w y) (cancel# x)) (unit# y)).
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


def implicit_library(chapters: int) -> str:
    """The proofs of `library` as one writes them with implicit arguments, 15 lines a chapter."""
    return "".join(IMPLICIT_CHAPTER.replace("#", f"_{i}") for i in range(chapters))


def vector(length: int) -> str:
    """A length-indexed vector whose every length is inferred."""
    return (
        "Axiom N : Type 0.\nAxiom z : N.\nAxiom s : N -> N.\nAxiom Vec : Type 0 -> N -> Type 0.\n"
        "Axiom vnil : forall {A : Type 0}, Vec A z.\n"
        "Axiom vcons : forall {A : Type 0} {n : N}, A -> Vec A n -> Vec A (s n).\n"
        f"Definition v := {'(vcons z ' * length}vnil{')' * length}.\n"
    )


def id_chain(count: int) -> str:
    """`id id ... id`: the inferred types have size 2**count unless they are shared."""
    return (
        "Definition idf {A : Type 0} (x : A) : A := x.\n"
        f"Definition chain {{A : Type 0}} : A -> A := {' '.join(['idf'] * count)}.\n"
    )


def church(chapters: int) -> str:
    """Church encodings, heavy in `_` and `{a}`, 40 lines a chapter. It needs `TypeInType`."""
    return "Set TypeInType.\n" + "".join(
        CHURCH_CHAPTER.replace("#", f"_{i}") for i in range(chapters)
    )


def require(_: int) -> str:
    """`hello`, and the prelude's natural numbers with all that they require."""
    return "Require Import Nat.\n" + re.sub(r"\b(add|mul)\b", r"\1'", NUMERALS)


PROGRAMS = """\
Inductive flag : Type 0 := yes | no.
Inductive num : Type 0 := Z | N (n : num).
Fixpoint below (m n : num) : flag :=
  match m, n with Z, _ => yes | N _, Z => no | N j, N k => below j k end.
"""


def unary(n: int) -> str:
    return "(N " * n + "Z" + ")" * n


def sort(length: int) -> str:
    """Sorts a falling list of unary numbers by insertion, in about length**3 / 6 steps."""
    return f"""{PROGRAMS}\
Inductive seq : Type 0 := stop | next (x : num) (rest : seq).
Fixpoint insert (x : num) (xs : seq) : seq :=
  match xs with
  | stop => next x stop
  | next y ys => match below x y with yes => next x xs | no => next y (insert x ys) end
  end.
Fixpoint sorted (xs : seq) : seq :=
  match xs with stop => stop | next x rest => insert x (sorted rest) end.
Fixpoint down (n : num) : seq := match n with Z => stop | N k => next k (down k) end.
Fixpoint all_below (xs : seq) (n : num) : flag :=
  match xs with
  | stop => yes
  | next x rest => match below x n with yes => all_below rest n | no => no end
  end.
Eval all_below (sorted (down {unary(length)})) {unary(length)}.
"""


def fib(n: int) -> str:
    """Whether a Fibonacci number is even, by the definition that calls itself twice."""
    return f"""{PROGRAMS}\
Fixpoint plus (m n : num) : num := match m with Z => n | N k => N (plus k n) end.
Fixpoint fibonacci (n : num) : num :=
  match n with
  | Z => Z
  | N m => match m with Z => N Z | N k => plus (fibonacci m) (fibonacci k) end
  end.
Fixpoint is_even (n : num) : flag :=
  match n with Z => yes | N Z => no | N (N k) => is_even k end.
Eval is_even (fibonacci {unary(n)}).
"""


def wide_match(count: int) -> str:
    """Equality on a type of `count` constructors. Its case tree has count**2 leaves."""
    names = [f"c{i}" for i in range(count)]
    clauses = "".join(f"  | {c}, {c} => yes\n" for c in names)
    return (
        f"{PROGRAMS}Inductive wide : Type 0 := {' | '.join(names)}.\n"
        f"Definition same (a b : wide) : flag := match a, b with\n{clauses}  | _, _ => no\n  end.\n"
    )


def deep_match(depth: int) -> str:
    """A recursive call inside `depth` nested matches."""
    matches = "".join(f"  match n{i} with Z => Z | N n{i + 1} =>\n" for i in range(depth))
    return f"{PROGRAMS}Fixpoint f (n0 : num) : num :=\n{matches}  f n{depth}{' end' * depth}.\n"


WORKLOADS = {
    f.__name__: f
    for f in (
        hello,
        library,
        binders,
        nat_conv,
        tree_conv,
        tree_fold,
        implicit_library,
        vector,
        id_chain,
        church,
        require,
        sort,
        fib,
        wide_match,
        deep_match,
    )
}


def for_coq(text: str) -> str:
    text = text.replace("Set TypeInType.", "Unset Universe Checking.")
    return re.sub(r"\bType 0\b", "Set", text).replace("Eval ", "Eval lazy in ")


def for_coq_vm(text: str) -> str:
    """The same, with the closing conversion or evaluation left to Coq's bytecode machine."""
    text = for_coq(text).replace("Eval lazy", "Eval vm_compute")
    return re.sub(r"\(fun q : (.*) => q\) p", r"p <: \1", text)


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
