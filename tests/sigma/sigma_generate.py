"""Random λσ expressions: raw ones full of closures, and well-typed ones."""

import itertools
from contextlib import suppress

from tt.sigma import terms as t
from tt.sigma.judgements import NIL, Ext, Ext2
from tt.sigma.rewriting import Redex, contract


def raw_term(rng, size=4):
    shape = rng.choice(["index", "app", "redex", "abs", "clos", "clos"]) if size > 0 else "index"
    if shape == "index":
        return t.index(rng.choice([1, 1, 1, 2, 2, 3, 5]))
    if shape == "abs":
        return t.Abs(raw_term(rng, size - 1))
    if shape == "clos":
        return t.Clos(raw_term(rng, size - 1), raw_subst(rng, size - 1))
    function = raw_term(rng, size - 1)
    return t.App(t.Abs(function) if shape == "redex" else function, raw_term(rng, size - 2))


def raw_subst(rng, size=3):
    shape = rng.choice(["leaf", "cons", "cons", "comp"]) if size > 0 else "leaf"
    if shape == "leaf":
        return t.shifts(rng.choice([0, 0, 1, 1, 2]))
    if shape == "cons":
        return t.Cons(raw_term(rng, size - 2), raw_subst(rng, size - 1))
    return t.Comp(raw_subst(rng, size - 1), raw_subst(rng, size - 1))


def named_term(rng, has_shift, size=4):
    """It has few names, so that capture is likely."""
    x = t.Name(rng.choice(["x", "y", "x0"]))
    shape = rng.choice(["app", "redex", "redex", "abs", "clos"]) if size > 0 else "name"
    if shape == "name":
        return x
    a, b = (named_term(rng, has_shift, size - rng.choice([1, 1, 2, 3])) for _ in range(2))
    if shape == "clos":
        s = t.NamedCons(b, x, t.ID)
        other = t.SHIFT if has_shift and rng.random() < 0.5 else t.NamedCons(x, t.Name("y"), t.ID)
        return t.Clos(a, rng.choice([s, t.Comp(s, other), t.Comp(other, s), t.Comp(s, t.ID)]))
    if shape == "abs":
        return t.NamedAbs(x, a)
    return t.App(t.NamedAbs(x, a) if shape == "redex" else a, b)


def has_closure(e):
    return any(isinstance(n, t.Clos | t.TyClos) and not t.index_of(n) for n in t.nodes(e))


def places(e, path=()):
    yield path, e
    if not t.index_of(e):
        for i, part in enumerate(t.parts(e)):
            yield from places(part, (*path, i))


def mutate(rng, e, order):
    """e with one part changed for another of its sort. Most often it is then ill-typed."""
    path, part = rng.choice(list(places(e)))
    if isinstance(part, t.Term):
        new = t.index(rng.randint(1, 6))
    elif isinstance(part, t.Subst):
        new = t.shifts(rng.choice([0, 1, 2, 5]))
    else:
        new = rng.choice(
            [t.Base("K"), t.type_index(rng.randint(1, 5)) if order == 2 else t.Base("L")]
        )
    return contract(e, Redex("", path, new))


# Well-typed terms are made from the meanings of their types, in which there are no closures and a
# free variable has an identity. A scope lists ("term", its type) and ("type", what it stands for).
K, L = ("base", "K"), ("base", "L")
BOTTOM = ("forall", ("bound", 0))


class Unwritable(Exception):
    """A type has a variable that a shift has put out of reach."""


def opened(A, value, depth=0):
    if ("bound", depth) == A:
        return value
    if A[0] == "arrow":
        return "arrow", opened(A[1], value, depth), opened(A[2], value, depth)
    return ("forall", opened(A[1], value, depth + 1)) if A[0] == "forall" else A


def abstracted(A, part, depth=0):
    if part == A:
        return "bound", depth
    if A[0] == "arrow":
        return "arrow", abstracted(A[1], part, depth), abstracted(A[2], part, depth)
    return ("forall", abstracted(A[1], part, depth + 1)) if A[0] == "forall" else A


class Typed:
    """A term `a` of the type `A`, a type `B` and a substitution `s`, all in the environment `E`."""

    def __init__(self, rng, order, closures=True, size=3):
        self.rng, self.order, self.closures = rng, order, closures
        self.identities = itertools.count()
        while True:
            with suppress(Unwritable):
                return self.generate(size)

    def generate(self, size):
        rng, order, closures = self.rng, self.order, self.closures
        self.E, scope = NIL, []
        for A in [K, L] if order == 1 else [BOTTOM]:
            self.E, scope = Ext(self.write(scope, A, 0), self.E), [("term", A), *scope]
        self.floor = len(scope)  # these make every type inhabited, and are never shifted away
        for _ in range(rng.randrange(4)):
            if order == 2 and rng.random() < 0.5:
                self.E, scope = Ext2(self.E), [("type", self.fresh()), *scope]
            else:
                A = self.meaning(scope, 1)
                self.E, scope = Ext(self.write(scope, A, 1), self.E), [("term", A), *scope]
        meaning = self.meaning(scope, 2)
        self.a, self.A = self.term(scope, meaning, size), self.write(scope, meaning, 0)
        self.B = self.write(scope, meaning, size)
        self.s, inner = self.subst(scope, size if closures else 0)
        self.p = len(inner)

    def fresh(self):
        return "variable", next(self.identities)

    def meaning(self, scope, size):
        shape = self.rng.choice(["leaf", "arrow", "forall"][: self.order + 1]) if size else "leaf"
        if shape == "leaf":
            return self.rng.choice([K, L, *(A for sort, A in scope * 3 if sort == "type")])
        if shape == "arrow":
            return "arrow", self.meaning(scope, size - 1), self.meaning(scope, size - 1)
        X = self.fresh()
        return "forall", abstracted(self.meaning([("type", X), *scope], size - 1), X)

    def write(self, scope, A, size):
        """The type with the meaning A. With size 0 it is in σ normal form."""
        if self.order == 2 and self.closures and size > 0 and self.rng.random() < 0.3:
            s, inner = self.subst(scope, size - 1)
            try:
                return t.TyClos(self.write(inner, A, size - 1), s)
            except Unwritable:
                pass
        if indices := [n for n, entry in enumerate(scope, 1) if entry == ("type", A)]:
            return t.type_index(self.rng.choice(indices))
        match A:
            case "base", name:
                return t.Base(name)
            case "arrow", B, C:
                inner = [("term", B), *scope]
                return t.Arrow(self.write(scope, B, size - 1), self.write(inner, C, size - 1))
            case "forall", B:
                X = self.fresh()
                return t.Forall(self.write([("type", X), *scope], opened(B, X), size - 1))
        raise Unwritable

    def term(self, scope, A, size):
        shapes = ["own", "app", *["tyapp"] * (self.order - 1), *["clos"] * 3 * self.closures]
        shape = self.rng.choice(shapes) if size > 0 else "own"
        if shape == "clos":
            s, inner = self.subst(scope, size - 1)
            try:
                return t.Clos(self.term(inner, A, size - 1), s)
            except Unwritable:
                pass
        if shape == "app":
            B = self.meaning(scope, 1)
            return t.App(self.term(scope, ("arrow", B, A), size - 1), self.term(scope, B, size - 1))
        if shape == "tyapp":
            B = self.meaning(scope, 0)
            general = self.term(scope, ("forall", abstracted(A, B)), size - 1)
            return t.TyApp(general, self.write(scope, B, size - 1))
        if indices := [n for n, entry in enumerate(scope, 1) if entry == ("term", A)]:
            return t.index(self.rng.choice(indices))
        match A:
            case "arrow", B, C:
                body = self.term([("term", B), *scope], C, size - 1)
                return t.TypedAbs(self.write(scope, B, size - 1), body)
            case "forall", B:
                X = self.fresh()
                return t.TyAbs(self.term([("type", X), *scope], opened(B, X), size - 1))
        return t.TyApp(t.index(len(scope)), self.write(scope, A, 0))

    def subst(self, scope, size):
        """A substitution, and the scope that it gives to the body of its closure."""
        shapes = ["leaf", "cons", "comp", "tycons", "tycons"][: 1 + 2 * self.order]
        shape = self.rng.choice(shapes) if size > 0 else "leaf"
        if shape == "leaf":
            n = self.rng.randint(0, min(2, len(scope) - self.floor))
            return t.shifts(n), scope[n:]
        tail, inner = self.subst(scope, size - 1)
        if shape == "comp":
            first, innermost = self.subst(inner, size - 1)
            return t.Comp(first, tail), innermost
        if shape == "tycons":
            A = self.meaning(scope, self.rng.randrange(2))
            return t.TyCons(self.write(scope, A, size - 1), tail), [("type", A), *inner]
        A = self.meaning(inner, 1)
        head, type = self.term(scope, A, size - 1), self.write(inner, A, size - 1)
        return t.TypedCons(head, type, tail), [("term", A), *inner]
