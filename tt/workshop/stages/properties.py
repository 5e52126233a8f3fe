"""Random test cases. The property is always the same: a call comes out as the plain checker's does.

The first stages take any terms. The later ones need well-typed terms, and get them from programs.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from hypothesis import strategies as st

from tt.workshop import named, plain
from tt.workshop.plain import App, Dot, Entry, Lambda, Pi, Shift, Subst, Universe, Var
from tt.workshop.programs.generate import random_program
from tt.workshop.programs.program import Program, contexts
from tt.workshop.programs.terms import carried_out, places, shifted, with_closures
from tt.workshop.running.checker import TYPING_ERRORS
from tt.workshop.stages.trial import Call

_names = st.sampled_from(["x", "y", "A"])
_small = st.integers(0, 3)


def _either(classes: tuple[Any, ...], *fields: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
    return st.builds(lambda cls, *values: cls(*values), st.sampled_from(classes), *fields)


def _expressions(depth: int) -> st.SearchStrategy[Any]:
    leaves = st.builds(named.Name, _names) | st.builds(named.Type, _small)
    if depth == 0:
        return leaves
    part = _expressions(depth - 1)
    binders = _either((named.Fun, named.Forall), _names, part, part)
    return st.one_of(st.builds(named.Name, _names), st.builds(named.Apply, part, part), binders)


def _terms(depth: int) -> st.SearchStrategy[Any]:
    if depth == 0:
        return st.builds(Var, st.integers(0, 5)) | st.builds(Universe, _small)
    part = _terms(depth - 1)
    closures = st.builds(Subst, _substitutions(depth - 1), part)
    binders = _either((Lambda, Pi), _names, part, part)
    return st.one_of(_terms(0), st.builds(App, part, part), binders, closures)


def _substitutions(depth: int) -> st.SearchStrategy[Any]:
    def dots(terms: list[plain.Term], count: int) -> plain.Substitution:
        return Dot(terms[0], dots(terms[1:], count)) if terms else Shift(count)

    return st.builds(dots, st.lists(_terms(depth), max_size=4), st.integers(0, 5))


def _calls(function: str, *arguments: st.SearchStrategy[Any]) -> st.SearchStrategy[Call]:
    return st.builds(Call, st.just(function), st.tuples(*arguments))


UNTYPED = {
    1: _calls("desugar", st.lists(_names, max_size=5), _expressions(3)),
    2: _calls("subst", _substitutions(1), _terms(2)) | _calls("lift", _substitutions(1)),
    3: _calls("compose", _substitutions(1), _substitutions(1)),
}
"""The calls for a stage, by its number."""

PROGRAMS = st.builds(random_program, st.randoms(use_true_random=True), st.just(1), st.just(True))
"""Each ends in a definition, and a copy of it with one part changed."""


def calls_about(program: Program) -> Iterator[Call]:
    """Calls of the later stages' functions, about the last two declarations of `program`."""
    before = list(contexts(program))
    for i in range(max(0, len(program) - 2), min(len(program), len(before))):
        context, (name, term, _) = before[i], program[i]
        for function in ("infer", "level_of"):
            yield Call(function, (context, term))
        for function in ("assume", "define"):
            yield Call(function, (context, name, term))
        if context and context[0].value is not None:
            yield Call("check", (context, term, plain.type_of(context, 0)))
        if i + 1 < len(before):
            yield from _calls_on_well_typed(context, term)
    for k in range(len(before[-1])):
        yield from (Call(function, (before[-1], k)) for function in ("type_of", "value_of"))


def _calls_on_well_typed(context: tuple[Entry, ...], term: plain.Term) -> Iterator[Call]:
    type, closure = plain.infer(context, term), with_closures(term)
    yield Call("infer", (context, closure))
    for each in (term, closure, type):
        yield from (Call(function, (context, each)) for function in ("whnf", "normalize"))
    yield from _near_misses(context, term)
    pairs = [(term, closure), (plain.normalize(context, term), term)]
    if context and context[0].value is not None:
        pairs += [(term, shifted(context[0].value, 1)), (plain.type_of(context, 0), type)]
    for a, b in pairs:
        yield from (Call("equal", (context, a, b)), Call("equal", (context, b, a)))


def _near_misses(context: tuple[Entry, ...], term: plain.Term) -> Iterator[Call]:
    """Compares `term` with copies in which one name has given way to a new one of its type."""
    term = shifted(term, 1)  # to make room for the new name
    for subterm, depth, put in list(places(term))[-6:]:
        if isinstance(subterm, Var) and subterm.index > depth:
            type = carried_out(plain.type_of(context, subterm.index - depth - 1))
            longer, copy = plain.extend(context, "other", type), put(Var(depth))
            with suppress(*TYPING_ERRORS):
                plain.infer(longer, copy)
                yield Call("equal", (longer, term, copy))
