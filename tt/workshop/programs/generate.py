"""Random programs. Terms are made to fit a type, and then some have one part spoilt."""

from contextlib import suppress
from functools import cache
from random import Random

from tt.support.budget import TooLarge
from tt.workshop.plain import (
    ID,
    App,
    Context,
    Dot,
    Lambda,
    Pi,
    Subst,
    Term,
    Universe,
    Var,
    check,
    equal,
    extend,
    infer,
    normalize,
    type_of,
    whnf,
)
from tt.workshop.programs.program import Declaration, Program, contexts, read_program
from tt.workshop.programs.terms import carried_out, places, shifted, size
from tt.workshop.running.checker import TYPING_ERRORS

_PRELUDE = """
Parameter N : Type 0.
Parameter z : N.
Parameter w : N.
Parameter s : N -> N.
Parameter g : N -> N -> N.
Parameter P : N -> Type 0.
Parameter p : forall x : N, P x.
Parameter use : forall x : N, P x -> N.
Parameter F : Type 0 -> Type 0.
Parameter pure : forall A : Type 0, A -> F A.
Definition Op := N -> N.
Definition Small := Type 0.
Parameter M : Small.
Parameter m : M.
Parameter op : Op.
Definition first := fun x y : N => x.
Definition id := fun (A : Type 0) (x : A) => x.
"""

# There are few names, and two are the prelude's, so that binders often hide one another.
_NAMES = ("x", "x", "y", "f", "A", "z", "N")
_LARGEST = 60  # constructors in a definition or in its normal form


class _Stuck(Exception):
    """No term of the wanted type was found."""


def random_program(rng: Random, length: int = 2, spoilt: bool = False) -> Program:
    """A prelude, and `length` random definitions. If `spoilt`, a changed copy of the last follows.

    That copy is usually ill-typed. If it is not, it is nearly the same term, which tests equality.
    """
    program, context = _prelude()
    generator = _Generator(rng)
    for i in range(length):
        program += (Declaration(f"d{i}", generator.small_term(context), True),)
        context = program[-1].added_to(context)
    if spoilt:
        term = generator.spoil(context, shifted(program[-1].term, 1))
        program += (Declaration(f"d{length}", term, True),)
    return program


def random_comparison(rng: Random, spoilt: bool) -> Program:
    """A program that is good just if a random term equals its normal form.

    If `spoilt`, one variable of that normal form is replaced by another that fits there.
    """
    program, context = _prelude()
    generator = _Generator(rng)
    other: Term | None = None
    while other is None:
        term = generator.small_term(context)
        other = normalize(context, term)
        other = generator.near_miss(context, other) if spoilt else other
    # Parameter Q : T -> Type 0.  Parameter q : Q term.  Definition d := (fun r : Q other => r) q.
    family = Pi("_", carried_out(infer(context, term)), Universe(0))
    cast = Lambda("r", App(Var(1), shifted(other, 2)), Var(0))
    return (
        *program,
        Declaration("Q", family, False),
        Declaration("q", App(Var(0), shifted(term, 1)), False),
        Declaration("d", App(cast, Var(0)), True),
    )


@cache
def _prelude() -> tuple[Program, Context]:
    program = read_program(_PRELUDE)
    return program, list(contexts(program))[-1]


class _Generator:
    """Each method takes some `fuel`, which bounds the depth of its term."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng

    def small_term(self, context: Context) -> Term:
        """A term that has a type, and that no checker needs long for."""
        while True:
            with suppress(_Stuck, TooLarge):
                term = self.term(context, self.rng.choice([2, 2, 3]))
                if 4 < size(term) <= _LARGEST and size(normalize(context, term)) <= _LARGEST:
                    return term

    def spoil(self, context: Context, term: Term) -> Term:
        """`term` with one part replaced by a variable or a universe."""
        every = list(places(term))
        leaves = [place for place in every if isinstance(place.subterm, Var | Universe)]
        old, depth, put = self.rng.choice(self.rng.choice([every, leaves, leaves]))
        nearby: list[Term] = []
        if isinstance(old, Var):
            nearby = [
                Var(k) for k in (old.index - 1, old.index + 1) if 0 <= k < len(context) + depth
            ]
        elif isinstance(old, Universe):
            nearby = [Universe(old.level + 1), Universe(abs(old.level - 1))]
        return put(self.rng.choice([*nearby, self._variable(len(context) + depth), Universe(0)]))

    def near_miss(self, context: Context, term: Term) -> Term | None:
        """A term of the same type that differs from `term` in one variable, if we find one."""
        type = infer(context, term)
        leaves = [place for place in places(term) if isinstance(place.subterm, Var)]
        for _, depth, put in self.rng.sample(leaves, min(3, len(leaves))):
            for k in self.rng.sample(range(len(context) + depth), len(context) + depth):
                with suppress(*TYPING_ERRORS):
                    check(context, other := put(Var(k)), type)
                    if not equal(context, term, other):
                        return other
        return None

    def term(self, context: Context, fuel: int) -> Term:
        """A term of any type."""
        shape = self.rng.choice(["call", "fun", "fun", "redex", "type"]) if fuel else "call"
        if shape == "type":
            return self.type(context, self.rng.choice([0, 1, 1, 2]), fuel)
        if shape == "call":
            term: Term = self._variable(len(context))
            while isinstance(type := whnf(context, infer(context, term)), Pi):
                if self.rng.random() < 0.2:
                    break
                term = App(term, self.term_of(context, type.domain, max(0, fuel - 1)))
            return term
        x, domain = self._binder(context, fuel - 1)
        term = Lambda(x, domain, self.term(extend(context, x, domain), fuel - 1))
        return App(term, self.term_of(context, domain, fuel - 1)) if shape == "redex" else term

    def type(self, context: Context, level: int, fuel: int) -> Term:
        """A term of `Type level`."""
        if fuel and self.rng.random() < 0.5:
            i, j = self.rng.sample([level, self.rng.randint(0, level)], 2)
            x, domain = self.rng.choice(_NAMES), self.type(context, i, fuel - 1)
            return Pi(x, domain, self.type(extend(context, x, domain), j, fuel - 1))
        if level and self.rng.random() < 0.8:
            return Universe(level - 1)
        return self._call(context, Universe(level), fuel)

    def term_of(self, context: Context, type: Term, fuel: int) -> Term:
        """A term of the given `type`."""
        if fuel and self.rng.random() < 0.2:
            x, domain = self._binder(context, fuel - 1)
            body = self.term_of(extend(context, x, domain), shifted(type, 1), fuel - 1)
            return App(Lambda(x, domain, body), self.term_of(context, domain, fuel - 1))
        match whnf(context, type):
            case Universe(level):
                return self.type(context, level, fuel)
            case Pi(_, domain, codomain) if self.rng.random() < 0.8:
                x = self.rng.choice(_NAMES)
                body = self.term_of(extend(context, x, domain), codomain, max(0, fuel - 1))
                return Lambda(x, carried_out(domain), body)
        return self._call(context, type, fuel)

    def _call(self, context: Context, wanted: Term, fuel: int) -> Term:
        """A variable applied to arguments, of the type `wanted`. Each variable is tried in turn."""
        # To make a `P a`, it is worth trying `a` as an argument.
        goal = whnf(context, wanted)
        hint = carried_out(goal.argument) if isinstance(goal, App) else None
        indices = sorted(range(len(context)), key=lambda k: self.rng.random() * (k + 3))
        for k in indices:
            term, type = Var(k), type_of(context, k)
            with suppress(_Stuck):
                return self._apply(context, term, type, goal, hint, fuel)
        raise _Stuck

    def _apply(
        self, context: Context, term: Term, type: Term, goal: Term, hint: Term | None, fuel: int
    ) -> Term:
        if equal(context, type, goal):
            return term
        product = whnf(context, type)
        if not isinstance(product, Pi) or (not fuel and hint is None):
            raise _Stuck
        if hint is not None and equal(context, infer(context, hint), product.domain):
            argument, hint = hint, None
        elif fuel:
            argument = self.term_of(context, product.domain, self.rng.choice([0, fuel - 1]))
        else:
            raise _Stuck
        type = Subst(Dot(argument, ID), product.body)
        return self._apply(context, App(term, argument), type, goal, hint, fuel)

    def _binder(self, context: Context, fuel: int) -> tuple[str, Term]:
        return self.rng.choice(_NAMES), self.type(context, self.rng.choice([0, 0, 0, 1]), fuel)

    def _variable(self, count: int) -> Var:
        """One of `count` variables, and more often one of the newest."""
        return Var(self.rng.randrange(self.rng.choice([min(3, count), count])))
