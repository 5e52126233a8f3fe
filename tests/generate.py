"""Random terms: raw ones full of closures, and well-typed programs."""

import random

import oracle
from hypothesis import strategies as st
from oracle import apply

from tt.kernel.constants import Const
from tt.kernel.terms import ID, App, Dot, Lambda, Let, Pi, Shift, Subst, Universe, Var

CONSTANT = Const("c", Universe(0))
seeds = st.integers(0, 2**32).map(random.Random)


def raw_term(rng, size=4):
    """A term that need not be well-typed or closed."""
    shape = rng.choice(["leaf", "app", "binder", "let", "subst", "subst"]) if size else "leaf"
    if shape == "leaf":
        return rng.choice([Var(rng.randrange(3)), Var(rng.randrange(20)), Universe(0), CONSTANT])
    if shape == "subst":
        return Subst(raw_substitution(rng, size - 1), raw_term(rng, size - 1))
    left, right = raw_term(rng, size - 1), raw_term(rng, size - 1)
    if shape == "let":
        return Let("x", raw_term(rng, 0), left, right)
    return App(left, right) if shape == "app" else rng.choice([Pi, Lambda])("x", left, right)


def raw_substitution(rng, size=3):
    """Some are long enough for their jumps to matter, and most have shifts pending."""
    s = rng.choice([ID, Shift(rng.randrange(4)), Shift(70)])
    length = rng.choice([0, 1, 2, 3, 18])
    for _ in range(length):
        s = Dot(raw_term(rng, size // 2 if length < 4 else 0), s, rng.choice([0, 0, 1, 2]))
    return s


def c(name):
    return ("const", name)


V0, V1, V2 = (("var", k) for k in range(3))
A, TYPE_0 = c("A"), ("type", 0)

# `any0` to `any4` inhabit every type, so that there is always a term of the type that is wanted.
PARAMETERS = {
    "A": TYPE_0,
    "a": A,
    "b": A,
    "g": ("pi", A, ("pi", A, A)),
    "P": ("pi", A, TYPE_0),
    "p": ("pi", A, apply(c("P"), V0)),
    "F": ("pi", TYPE_0, TYPE_0),
    **{f"any{k}": ("pi", ("type", k), V0) for k in range(5)},
}
DEFINITIONS = {
    "first": ("fun", A, ("fun", A, V1)),
    "double": ("fun", A, apply(c("g"), V0, V0)),
    "id": ("fun", TYPE_0, ("fun", V0, V0)),
    "twice": ("fun", TYPE_0, ("fun", ("pi", V0, V1), ("fun", V1, apply(V1, apply(V1, V0))))),
    "Holds": ("fun", A, ("pi", ("pi", A, TYPE_0), apply(V0, V1))),
}


class Program:
    """A signature that ends in a few random definitions, and a source of terms over it."""

    def __init__(self, rng, definitions=2):
        self.rng = rng
        self.signature = oracle.Signature()
        self.signature.update({name: (type, None) for name, type in PARAMETERS.items()})
        for name, body in DEFINITIONS.items():
            self._define(name, body)
        for i in range(definitions):
            self._define(f"d{i}", self.term([], 2))

    def _define(self, name, body):
        self.signature[name] = (self.type_of([], body), body)

    def text(self):
        return "".join(
            f"Parameter {name} : {oracle.text(type)}.\n"
            if body is None
            else f"Definition {name} := {oracle.text(body)}.\n"
            for name, (type, body) in self.signature.items()
        )

    def declarations(self):
        return [
            ("axiom", name, type) if body is None else ("definition", name, body, None)
            for name, (type, body) in self.signature.items()
        ]

    def type_of(self, context, term):
        return oracle.type_of(self.signature, context, term)

    def normal(self, term):
        return oracle.normal(self.signature, term)

    def term(self, context, size):
        """A well-typed term, of whatever type."""
        shape = self.rng.choice(["head", "fun", "fun", "redex", "type"]) if size else "head"
        if shape == "type":
            return self.type(context, size)
        if shape == "head":
            term = self.rng.choice(self._heads(context))
            while (type := self.type_of(context, term))[0] == "pi" and self.rng.random() < 0.8:
                if term[0] == "app" and not size:
                    break
                term = ("app", term, self.term_of(context, type[1], max(0, size - 1)))
            return term
        domain = self.rng.choice([TYPE_0, A, self.type(context, size - 1)])
        term = ("fun", domain, self.term([domain, *context], size - 1))
        if shape == "redex":
            return ("app", term, self.term_of(context, self.normal(domain), size - 1))
        return term

    def type(self, context, size):
        if size and self.rng.random() < 0.4:
            domain = self.type(context, size - 1)
            return ("pi", domain, self.type([domain, *context], size - 1))
        return self.term_of(context, ("type", self.rng.choice([0, 0, 0, 1])), size)

    def term_of(self, context, type, size):
        """A term of the given type, which is in normal form."""
        rng = self.rng
        if size and rng.random() < 0.25:
            domain = self.type(context, size - 1)
            body = self.term_of([domain, *context], oracle.shift(type, 1), size - 1)
            return apply(
                ("fun", domain, body), self.term_of(context, self.normal(domain), size - 1)
            )
        if type[0] == "pi" and rng.random() < 0.8:
            return ("fun", type[1], self.term_of([type[1], *context], type[2], max(0, size - 1)))
        for _ in range(8):
            term = rng.choice(self._heads(context))
            for _ in range(4 if size else 1):
                found = self.type_of(context, term)
                if found == type:
                    return term
                if found[0] != "pi" or not size:
                    break
                argument = self.term_of(context, found[1], rng.choice([0, 0, size - 1]))
                term = ("app", term, argument)
        if type[0] == "type":
            return ("type", type[1] - 1) if type[1] else A
        if type == A:
            return rng.choice([c("a"), c("b")])
        return apply(c(f"any{oracle.level(self.signature, context, type)}"), type)

    def _heads(self, context):
        constants = [c(name) for name in self.signature if not name.startswith("any")]
        return constants + 4 * [("var", k) for k in range(len(context))]

    def mutant(self, term, depth=0):
        """`term` with one leaf changed. It is well-scoped, and usually ill-typed."""
        if len(term) == 2:
            return self.rng.choice([*self._heads([None] * depth), TYPE_0, ("type", 1)])
        tag, left, right = term
        if self.rng.random() < 0.5:
            return (tag, self.mutant(left, depth), right)
        return (tag, left, self.mutant(right, depth + (tag != "app")))

    def reduct(self, term):
        """`term` after a few steps, anywhere in it."""
        for _ in range(self.rng.randint(1, 4)):
            term = self.rng.choice(list(oracle.reducts(self.signature, term)) or [term])
        return term


programs = seeds.map(Program)


def eroded(term, rng, rate, depth=0, is_argument=False):
    """The text of `term` with some parts left out, and some redexes written as `let`."""
    if rng.random() < (rate if is_argument else rate / 8):
        return "_"
    match term:
        case ("app", ("fun", _, body), value) if rng.random() < 0.5:
            value, body = eroded(value, rng, rate, depth), eroded(body, rng, rate, depth + 1)
            return f"(let v{depth} := {value} in {body})"
        case ("app", ("app", f, a), b):  # an argument that a later one may determine
            f, a, b = (eroded(part, rng, rate, depth, part is a) for part in (f, a, b))
            return f"({f} {a} {b})"
        case ("app", f, a):
            return f"({eroded(f, rng, rate, depth)} {eroded(a, rng, rate, depth)})"
        case (tag, domain, body):
            word, separator = ("fun", " =>") if tag == "fun" else ("forall", ",")
            stated = "" if rng.random() < rate else f" : {eroded(domain, rng, rate, depth, True)}"
            return f"({word} v{depth}{stated}{separator} {eroded(body, rng, rate, depth + 1)})"
    return oracle.text(term, depth)
