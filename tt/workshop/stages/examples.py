"""The worked examples of each stage, the simplest first. The plain checker gives their answers."""

import re
from collections.abc import Iterator
from functools import cache

from tt.workshop import plain
from tt.workshop.plain import ID, App, Context, Dot, Lambda, Pi, Shift, Subst, Term, Universe, Var
from tt.workshop.programs.program import Program, contexts, read_expression, read_program
from tt.workshop.programs.shrink import needed_for
from tt.workshop.programs.terms import with_closures
from tt.workshop.stages.trial import Call

# An example gets those of these declarations that it needs. `huge` has 2^65536 applications of `s`.
_SETTING = """
Parameter N : Type 0. Parameter z : N. Parameter s : N -> N. Parameter g : N -> N -> N.
Parameter P : N -> Type 0. Parameter p : P z. Parameter all : forall n : N, P n.
Definition one := s z. Definition uno := one. Definition next := s one.
Definition first := fun x y : N => x.
Definition Op := N -> N. Parameter op : Op. Definition Small := Type 0. Parameter M : Small.
Definition Nat := forall A : Type 0, (A -> A) -> A -> A.
Definition two := fun (A : Type 0) (f : A -> A) (x : A) => f (f x).
Definition pow2 := fun (n : Nat) (A : Type 0) => n (A -> A) (two A).
Definition huge := pow2 (pow2 (pow2 (pow2 two))) N s z.
Parameter h : P huge -> N. Parameter Q : P huge.
"""

V0, V1, V2, V3, V5 = Var(0), Var(1), Var(2), Var(3), Var(5)
TYPE = Universe(0)


def worked_examples(stage: int) -> list[Call]:
    """Those for the stage with this number."""
    stages = [
        _names,
        _substitution,
        _composition,
        _contexts,
        _reduction,
        _equality,
        _typing,
        _types,
    ]
    return list(stages[stage - 1]())


def _call(function: str, *arguments: object) -> Call:
    return Call(function, arguments, is_worked=True)


def _names() -> Iterator[Call]:
    for names, text in [
        ("", "Type 2"),
        ("x", "x"),
        ("y x", "x"),
        ("x", "y"),
        ("f x", "f x"),
        ("", "fun A : Type 0 => A"),
        ("", "forall A : Type 0, A"),
        ("A x", "fun y : A => x"),
        ("A B", "A -> B"),
        ("x A x", "x"),
        ("A", "fun x : A => fun x : A => x"),
        ("A", "fun A : A => A"),
        ("A", "forall A : A, A"),
        ("A", "(fun x : A => x) x"),
        ("A f", "f (forall x : A, x) A"),
    ]:
        yield _call("desugar", names.split(), read_expression(text))


def _substitution() -> Iterator[Call]:
    two = Dot(V5, Dot(TYPE, Shift(1)))
    for s, e in [
        (Shift(2), V1),
        (Shift(2), TYPE),
        (two, V0),
        (two, V1),
        (two, V3),
        (Shift(1), App(V0, V1)),
    ]:
        yield _call("subst", s, e)
    for s in (Shift(1), Dot(V3, ID), ID, two):
        yield _call("lift", s)
    for binder in (Lambda, Pi):
        yield _call("subst", Shift(1), binder("x", TYPE, V0))
        yield _call("subst", Shift(1), binder("x", V0, V1))
        yield _call("subst", Dot(V0, ID), binder("y", TYPE, V1))
    for s, e in [
        (Dot(Subst(Shift(1), V0), ID), V0),
        (Shift(1), Subst(Shift(2), V0)),
        (Dot(V5, ID), Subst(Shift(1), V0)),
        (Shift(1), Subst(Dot(V5, ID), V0)),
        (Shift(1), App(App(V0, V1), App(V2, V3))),
        (Shift(1), Lambda("x", App(V0, V1), App(V1, V0))),
        (Shift(1), Pi("x", App(V0, V1), App(V1, V0))),
    ]:
        yield _call("subst", s, e)


def _composition() -> Iterator[Call]:
    one, two = Dot(V5, ID), Dot(V5, Dot(TYPE, Shift(1)))
    for s, t in [
        (Shift(1), Shift(2)),
        (one, ID),
        (one, Shift(1)),
        (two, Shift(1)),
        (two, Shift(3)),
        (Shift(1), one),
        (ID, two),
        (Dot(V3, Shift(2)), Dot(V0, Dot(V2, Shift(1)))),
    ]:
        yield _call("compose", s, t)


def _contexts() -> Iterator[Call]:
    for function in ("type_of", "value_of"):
        for name in ("N", "z", "p", "one", "uno"):
            context, *_ = _setting(name)
            yield from (_call(function, context, k) for k in range(len(context)))


def _reduction() -> Iterator[Call]:
    texts = """
        Type 0; z; s z; fun x : N => x; N -> N; one; uno; (fun x : N => x) z; (fun x : N => s x) z;
        (fun x : N => x) one; (fun x : N => s x) one;
        s ((fun x : N => x) z); fun y : N => (fun x : N => x) y; (fun x y : N => x) z;
        (fun x y : N => x) z (s z); next; first z one; (fun f : N -> N => f) s one;
        fun y : N => (fun x y : N => x) y; fun x : N => one; forall x : N, P one;
        fun x : P one => x; P one -> N; g one one; two N (two N s) z; first z huge
    """
    for function in ("whnf", "normalize"):
        yield from _each(function, texts)
        yield _with_closure(function, "(fun x : N => s x) one")
        yield _with_closure(function, "(fun x : N => x) one")
    yield from _each("whnf", "s huge; fun x : N => huge; (fun x : N => s x) huge")


def _equality() -> Iterator[Call]:
    yield from _each(
        "equal",
        """
        z ≡ z; z ≡ s; Type 300 ≡ Type 300;
        Type 0 ≡ Type 0; Type 0 ≡ Type 1; Type 1 ≡ Type 0; N ≡ Type 0; Type 0 ≡ N;
        s z ≡ s z; s z ≡ z; s z ≡ s (s z); s z ≡ op z; one ≡ s z; s z ≡ one; s one ≡ s (s z);
        (fun x : N => x) z ≡ z; fun x : N => x ≡ fun y : N => y; fun x : N => x ≡ fun x : N => z;
        N -> N ≡ Op; N -> N ≡ N -> P z; N -> N ≡ P z -> N; forall x : N, N ≡ fun x : N => N;
        fun x : N => N ≡ forall x : N, N; fun x : N => z ≡ fun x : P z => z;
        fun x : N => s x ≡ s; fun x : N => one ≡ fun x : N => s z;
        forall x : N, P one ≡ forall y : N, P (s z); first ≡ fun x y : N => y;
        P one -> N ≡ P (s z) -> N; g z z ≡ g z; g z z ≡ g one z; g z z ≡ g z one;
        first z z ≡ first z one; fun x : N => g x x ≡ fun x : N => g x z;
        first z huge ≡ z; s huge ≡ z; z ≡ s huge; s (s huge) ≡ s z; s z ≡ s (s huge);
        fun x : N => s huge ≡ fun x : N => z; fun x : N => z ≡ fun x : N => s huge;
        P huge -> N ≡ N -> N; N -> N ≡ P huge -> N; g huge z ≡ s z; s z ≡ g huge z;
        g z huge ≡ g one huge; N -> P huge ≡ P z -> P huge
        """,
    )
    yield _with_closure("equal", "(fun x : N => s x) z ≡ s z")


def _typing() -> Iterator[Call]:
    yield from _each(
        "infer", "N; z; p; Type 0; N -> N; fun x : N => x; fun (A : Type 0) (x : A) => x"
    )
    yield from _each(
        "check", "z ≡ N; z ≡ Type 0; s ≡ Op; op ≡ N -> N; p ≡ P (first z one); p ≡ P one"
    )
    yield from _each(
        "infer",
        """
        fun x : z => x; s z; all z; all (s z); fun y : N => all y; op z; z z; one z; s s; P Op;
        s z z;
        (fun x : P (first z one) => x) p; (fun x : P one => x) p; fun x : N => s x x;
        (fun (A : Type 0) (x : A) => x) N; (fun A : Type 1 => A) N; z -> N; h z; Q z
        """,
    )
    yield _with_closure("infer", "(fun x : N => all x) z")


def _types() -> Iterator[Call]:
    yield from _each(
        "level_of",
        """
        Type 0; Type 3; N; P z; z; one; M;
        Small; N -> N; Type 1 -> N; N -> Type 2; Type 1 -> Type 1;
        forall A : Type 0, A -> A; forall x : N, P x; z -> N; N -> z; z -> s; forall x : N, x;
        fun x : N => N; P s; Q
        """,
    )
    for function, texts in [
        ("assume", "Type 0; N; P one; z; P s; P huge"),
        ("define", "Type 0; z; fun x : N => all x; s s; huge"),
    ]:
        for text in texts.split(";"):
            context, *terms = _setting(text)
            yield _call(function, context, "new", *terms)


def _each(function: str, texts: str) -> Iterator[Call]:
    """A call for each of the `texts`, which have `;` between them."""
    return (_call(function, *_setting(text)) for text in texts.split(";"))


def _with_closure(function: str, text: str) -> Call:
    context, *terms = _setting(text)
    return _call(function, context, *map(with_closures, terms))


def _setting(text: str) -> tuple[Context, *tuple[Term, ...]]:
    """The one term in `text`, or the two around its `≡`, after the context that they need."""
    exprs = [read_expression(part) for part in text.split("≡")]
    words = set(re.findall(r"\w+", text))
    *_, context = contexts(needed_for(_declarations(), words))
    return context, *(plain.desugar([entry.name for entry in context], e) for e in exprs)


@cache
def _declarations() -> Program:
    return read_program(_SETTING)
