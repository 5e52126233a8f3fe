"""Gives the same random definitions to `tt` and to `coqtop`, and compares their verdicts.

They are recursive functions, for the guard condition, or with `--types` inductive types, for
positivity. The exit status is 1 if `tt` accepts a function that Coq refuses.

Coq 8.16 alone accepts some functions, by rules that are unsound or can lose normal forms:

- It lets a doubtful call go if it is in an argument of another call.
- It trusts a part that has passed through a `match` whose motive is `list X` or `X -> nat`.
- It lets the value of an argument of a stuck `match` settle a doubt in a branch.

`tt` alone accepts a type whose name is in a wrong place, if reduction removes it from there.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from random import Random
from typing import NamedTuple

from run import row

import tt

PRELUDE = """
Inductive empty : Set := .
Inductive bool : Set := true | false.
Inductive nat : Set := O | S (n : nat).
Inductive list (A : Set) : Set := nil | cons (x : A) (xs : list A).
Inductive ord : Set := zero | limit (f : nat -> ord).
Inductive rose : Set := bud | branch (n : nat) (kids others : list rose).
Inductive tree : Set := leaf | node (n : nat) (f : forest)
with forest : Set := none | more (t : tree) (f : forest).
Inductive same (A : Set) : Set -> Set := refl : same A A.
Axiom R : nat -> nat -> Set.
Inductive acc (x : nat) : Set := access (h : forall y : nat, R y x -> acc y).
Axiom r : R O O. Axiom absurd : empty. Axiom some : forall A : Set, A.
Definition first (A B : Set) (x : A) (y : B) : A := x.
Definition left (A B : Set) : Set := A.
Definition apply (A B : Set) (h : A -> B) (x : A) : B := h x.
Definition pred (n : nat) : nat := match n with O => n | S k => k end.
Definition pred0 (n : nat) : nat := match n with O => O | S k => k end.
Fixpoint sub (m n : nat) {struct m} : nat :=
  match m with O => m | S j => match n with O => m | S k => sub j k end end.
Definition head (A : Set) (d : A) (l : list A) : A :=
  match l with nil _ => d | cons _ x _ => x end.
Definition fold (A B : Set) (h : A -> B -> B) (b : B) : list A -> B :=
  fix go (l : list A) : B := match l with nil _ => b | cons _ x xs => h x (go xs) end.
Fixpoint map (A B : Set) (h : A -> B) (l : list A) {struct l} : list B :=
  match l with nil _ => nil B | cons _ x xs => cons B (h x) (map A B h xs) end.
Inductive pair (A B : Set) : Set := both (a : A) (b : B).
Inductive arrow (A B : Set) : Set := lambda (f : A -> B).
Inductive phantom (A : Set) : Set := ghost.
Inductive nest (A B : Set) : Set := flat (a : A) (b : B) | deep (n : nest A (pair B B)).
Inductive bush (A : Set) : Set := twig (a : A) (kids : list (bush A)).
Inductive sigma (A : Set) (B : A -> Set) : Set := exist (a : A) (b : B a).
Inductive odd (A : Set) : Set := one (e : even A) with even (A : Set) : Set := two (a : A).
"""

BELOW = "(forall y : nat, R y O -> acc y)"
# For each type, its constructors as they are applied, with the types of their fields.
DATA: dict[str, dict[str, list[str]]] = {
    "bool": {"true": [], "false": []},
    "nat": {"O": [], "S": ["nat"]},
    "(list nat)": {"nil nat": [], "cons nat": ["nat", "(list nat)"]},
    "ord": {"zero": [], "limit": ["(nat -> ord)"]},
    "rose": {"bud": [], "branch": ["nat", "(list rose)", "(list rose)"]},
    "(list rose)": {"nil rose": [], "cons rose": ["rose", "(list rose)"]},
    "tree": {"leaf": [], "node": ["nat", "forest"]},
    "forest": {"none": [], "more": ["tree", "forest"]},
    "(acc O)": {"access O": [BELOW]},
}
# For a field that is a function, some arguments, and the type that it has with them.
FUNCTIONS = {"(nat -> ord)": ("O", "ord"), BELOW: ("O r", "(acc O)")}
GROUPS = [["nat"], ["nat"], ["(list nat)"], ["ord"], ["rose"], ["rose"], ["(acc O)"], ["tree"]]
GROUPS += [["nat", "nat"], ["tree", "forest"], ["rose", "(list rose)"], ["nat", "(list nat)"]]


class Known(NamedTuple):
    """A term in scope. Its `size` is 2 for a strict part, 1 for the whole, and otherwise 0."""

    text: str
    type: str
    size: int


Scope = list[Known]


class Programs:
    """Writes well-typed functions. Each choice aims to keep the guard, unless it is spoilt."""

    def __init__(self, rng: Random, name: str) -> None:
        self.rng, self.count = rng, 0
        self.spoil = rng.choice([0, 0.05, 0.15, 0.3])
        self.functions = {f"{name}_{i}": type for i, type in enumerate(rng.choice(GROUPS))}

    def definition(self) -> str:
        texts = []
        for name, type in self.functions.items():
            scope = [Known("a", type, 1), Known("m", "nat", 0), Known("b", "nat", 0)]
            scope.append(Known("(some bool)", "bool", 0))
            struct = self.rng.choice(["{struct a} ", "{struct a} ", ""])
            body = self.match(scope[0], "nat", scope, 0, self.rng.choice([1, 2, 2, 3]))
            texts.append(f"{name} (b : nat) (a : {type}) (m : nat) {struct}: nat := {body}")
        return f"Fixpoint {' with '.join(texts)}."

    def fresh(self, type: str, size: int) -> Known:
        self.count += 1
        return Known(f"x{self.count}", type, size)

    def pick(self, scope: Scope) -> Known:
        """Some data, and most often a part."""
        data = [known for known in scope if known.type in DATA]
        return self.rng.choices(data, [1 + 3 * known.size for known in data])[0]

    def leaf(self, type: str, scope: Scope, size: int) -> str:
        """With a `size` of 2 a part, and with 0 a recursive call, if one can be found."""
        rng, is_spoilt = self.rng, self.rng.random() < self.spoil
        parts = [known for known in scope if known.size == 2 or is_spoilt]
        callable = [f for f, t in self.functions.items() if any(k.type == t for k in parts)]
        if size == 0 and type == "nat" and callable:
            f = rng.choice(callable)
            argument = self.term(self.functions[f], scope, 2, rng.choice([0, 0, 1, 1, 2]))
            other = self.term("nat", scope, 0, rng.randrange(2)) if rng.random() < 0.15 else "m"
            return f"({f} b {argument} {other})"
        texts = [known.text for known in (parts if size else scope) if known.type == type]
        if texts and not (is_spoilt and rng.random() < 0.3):
            return rng.choice(texts)
        return f"(some {type})" if is_spoilt or not size else f"match absurd return {type} with end"

    def match(self, subject: Known, type: str, scope: Scope, size: int, depth: int) -> str:
        def branch(inner: Scope) -> str:
            return self.term(type, inner, size, self.rng.randrange(depth + 1))

        motive = self.rng.choice([f"return {type} ", ""])
        return f"match {subject.text} {motive}with {self.branches(subject, scope, branch)} end"

    def branches(self, subject: Known, scope: Scope, branch: Callable[[Scope], str]) -> str:
        texts = []
        for constructor, types in DATA[subject.type].items():
            is_part = [subject.size and (t != "nat" or subject.type == "nat") for t in types]
            fields = [self.fresh(t, 2 * bool(p)) for t, p in zip(types, is_part, strict=True)]
            pattern = " ".join([re.sub(" .*", " _", constructor), *(x.text for x in fields)])
            for x in list(fields):
                if x.type in FUNCTIONS:
                    arguments, type = FUNCTIONS[x.type]
                    fields.append(Known(f"({x.text} {arguments})", type, x.size))
            texts.append(f"{pattern} => {branch(scope + fields)}")
        return " | ".join(texts)

    def term(self, type: str, scope: Scope, size: int, depth: int) -> str:
        """A `leaf`, in `depth` layers of other constructs."""
        if depth == 0:
            return self.leaf(type, scope, size)
        rng, given = self.rng, self.pick(scope)
        u, x, y = given.type, self.fresh(given.type, given.size), self.fresh(type, size)

        def inner(more: Scope = scope) -> str:
            return self.term(type, more, size, rng.randrange(depth))

        def value() -> str:
            return self.term(u, scope, 2, rng.randrange(depth)) if given.size == 2 else given.text

        def function() -> str:
            return f"(fun {x.text} : {u} => {inner([*scope, x])})"

        def built() -> Known:
            """A constructor that is applied, so that a `match` or a `fix` on it reduces."""
            constructor, types = rng.choice(list(DATA[u].items()))
            fields = [self.leaf(t, scope, 2) for t in types]
            return Known(f"({' '.join([constructor, *fields])})", u, given.size)

        def inner_fix() -> str:
            def branch(more: Scope) -> str:
                smaller = [k.text for k in more[len(scope) + 1 :] if k.type == u]
                return inner(more + [Known(f"({y.text} {k})", type, size) for k in smaller])

            body = f"match {x.text} return {type} with {self.branches(x, [*scope, x], branch)} end"
            start = built().text if rng.random() < 0.2 else value()
            first = f"{y.text} ({x.text} : {u}) : {type} :="
            if rng.random() < 0.2:
                body += f" with {first.replace(y.text, y.text + '_')} {inner([*scope, x])}"
                body += f" for {y.text}"
            return f"((fix {first} {body}) {start})"

        def convoy() -> str:
            subject = rng.choice([self.pick(scope), self.pick(scope), built()])
            domain = rng.choice([u, u, f"(fun _ => {u}) z"])
            arms = self.branches(
                subject, scope, lambda more: f"fun {x.text} => {inner([*more, x])}"
            )
            return (
                f"(match {subject.text} as z return {domain} -> {type} with {arms} end {value()})"
            )

        def cast(type: str) -> tuple[str, str]:
            """The start of a `match` on an equation, and what stands for `type` in its motive."""
            a = type[6:-1] if type.startswith("(list") and rng.random() < 0.5 else type
            proof = rng.choice([f"some (same {a} {a})", f"some (same {a} {a})", f"refl {a}"])
            shown = rng.choice([type.replace(a, "X"), type, f"left {type} X"])
            return f"match {proof} in same _ X return", shown

        def cast_argument() -> str:
            start, shown = cast(u)
            return f"({start} {shown} -> {type} with refl _ => {function()} end {value()})"

        def eliminator() -> str:
            n, k = self.pick([k for k in scope if k.type == "nat"]), self.fresh("nat", 0)
            step = inner([*scope, k._replace(size=2 * bool(n.size)), y])
            methods = f"{inner()} (fun ({k.text} : nat) ({y.text} : {type}) => {step})"
            return f"(nat_rect (fun _ : nat => {type}) {methods} {n.text})"

        def over_list() -> str:
            kids = rng.choice([k.text for k in scope if k.type == "(list rose)"] or ["(nil rose)"])
            kid = self.fresh("rose", 2)
            body = inner([*scope, kid, y] if (folds := rng.random() < 0.7) else [*scope, kid])
            if folds:
                step = f"(fun ({kid.text} : rose) ({y.text} : {type}) => {body})"
                return f"(fold rose {type} {step} {inner()} {kids})"
            mapped = f"(map rose {type} (fun {kid.text} : rose => {body}) {kids})"
            return f"(head {type} {inner()} {mapped})"

        forms: list[Callable[[], str]] = [
            lambda: self.match(given, type, scope, size, depth - 1),
            lambda: self.match(given._replace(text=value()), type, scope, size, depth - 1),
            lambda: self.match(built(), type, scope, size, depth - 1),
            lambda: f"(let {x.text} : {u} := {value()} in {inner([*scope, x])})",
            lambda: f"(let {y.text} := {function()} in {y.text} {value()})",
            lambda: f"({function()} {value()})",
            lambda: f"(apply {u} {type} {function()} {value()})",
            lambda: f"(first {type} ({u} -> {type}) {inner()} {function()})",
            lambda: "{} {} with refl _ => {} end".format(*cast(type), inner()),
            *[inner_fix, inner_fix, convoy, cast_argument, eliminator],
        ]
        if any(known.type == "(list rose)" for known in scope):
            forms += [over_list] * 3
        if type == "nat":
            forms.append(lambda: f"({rng.choice(['pred', 'pred', 'pred0', 'S'])} {inner()})")
            forms.append(lambda: f"(sub {inner()} {self.leaf('nat', scope, 0)})")
        if type == "nat" and not size:
            forms.append(lambda: f"(some (({u} -> nat) -> nat) {function()})")
            forms.append(lambda: f"(some (R {inner()} O -> nat) (some _))")
            forms.append(lambda: f"((fun _ : Set => O) (forall {x.text} : {u}, R O {inner()}))")
            for f in [f for f, t in self.functions.items() if t == u][:1]:
                short = f"match {self.leaf('bool', scope, 0)} with true => {f} b | _ => {f} m end"
                for h in [f"({f} b)", f"(apply nat _ {f} b)", f"({short})"]:
                    forms.append(partial(lambda h: f"(apply {u} _ {h} {value()} m)", h))
        return rng.choice(forms)()


def inductive(rng: Random, name: str) -> str:
    """Up to three mutual types, which may be nested, and may vary their parameters."""
    names = [f"{name}_{i}" for i in range(rng.choice([1, 1, 2, 3]))]
    parameters = rng.choice([[], [], ["A"], ["A", "B"]])

    def type(depth: int) -> str:
        if depth == 0 or rng.random() < 0.2:
            if rng.random() < 0.45:
                return rng.choice(["nat", *parameters])
            given = [p if rng.random() < 0.8 else type(max(depth - 1, 0)) for p in parameters]
            return f"({' '.join([rng.choice(names), *given])})"
        forms = ["list {0}", "bush {0}", "pair {0} {1}", "nat -> {0}", "{0} -> {1}", "phantom {0}"]
        forms += ["arrow {0} {1}", "nest {0} {1}", "nest {0} nat", "odd {0}", "same {0} {1}"]
        forms += ["sigma {0} (fun _ => {1})", "let X := {0} in list X", "left {0} {1}"]
        return f"({rng.choice(forms).format(type(depth - 1), type(depth - 1))})"

    def family(name: str) -> str:
        fields = [type(rng.randrange(3)) for _ in range(rng.choice([1, 1, 2]))]
        binders = "".join(f"({p} : Set) " for p in parameters)
        constructors = " | ".join(f"{name}_c{i} (x : {field})" for i, field in enumerate(fields))
        return f"{name} {binders}: Set := {constructors}"

    return f"Inductive {' with '.join(map(family, names))}."


def by_coq(texts: list[str]) -> list[str]:
    """The error for each of `texts`, or "". A name that is not found marks where each one ends."""
    script = " Check next_one.\n".join([PRELUDE, *texts, ""])
    done = subprocess.run(
        ["coqtop", "-q"], input=script, capture_output=True, text=True, check=True
    )
    answers = re.split(r"Error: The reference next_one", done.stderr)[:-1]
    errors = [" ".join("".join(answer.partition("Error:")[1:]).split()) for answer in answers]
    assert len(errors) == len(texts) + 1 and not errors[0], errors[0]
    return errors[1:]


def by_tt(texts: list[str]) -> list[str]:
    """The error for each of `texts`, or ""."""
    session = tt.Session(timeout=20)
    reports = [session.run(text) for text in [PRELUDE, *texts]]
    errors = ["".join(error.message for error in report.errors) for report in reports]
    assert not errors[0], errors[0]
    return errors[1:]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=5000, help="how many definitions")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--types", action="store_true", help="declare types, and not functions")
    options = parser.parse_args()
    rng, counts = Random(options.seed), Counter[str]()
    reasons = "ill-formed|Cannot guess decreasing|strictly positive"
    for start in range(0, options.count, 500):
        names = [f"d{number}" for number in range(start, min(start + 500, options.count))]
        texts = [
            inductive(rng, d) if options.types else Programs(rng, d).definition() for d in names
        ]
        for text, ours, theirs in zip(texts, by_tt(texts), by_coq(texts), strict=True):
            if bool(ours) != bool(theirs):
                verdict = "only Coq accepts" if ours else "only tt accepts"
                print(f"(* {verdict}: {(ours or theirs)[:200]} *)\n{text}\n", flush=True)
            elif ours:
                verdict = "both refuse" + ("" if re.search(reasons, theirs) else ", as ill-typed")
            else:
                verdict = "both accept"
            counts[verdict] += 1
    row("verdict", "definitions")
    row("---", "---")
    for verdict in ["accept", "refuse", "refuse, as ill-typed"]:
        row(f"both {verdict}", counts[f"both {verdict}"])
    for checker in ["Coq", "tt"]:
        row(f"only {checker} accepts", counts[f"only {checker} accepts"])
    return 1 if counts["only tt accepts"] and not options.types else 0


if __name__ == "__main__":
    sys.exit(main())
