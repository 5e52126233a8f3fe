"""Lets `literal.py` print surface syntax, by making a term of the same shape. It is never typed."""

from collections.abc import Callable
from typing import final

from tt.dependent.printing import phrases
from tt.dependent.printing.page import Part, Phrase, Subterm
from tt.dependent.syntax import surface
from tt.kernel.substitution import shift
from tt.kernel.terms import App, Lambda, Let, Opaque, Pi, Term, Universe, Var, no_case


@final
class SurfaceForm(Opaque):
    """A construct that the kernel lacks. `phrase` writes it, given its `parts`.

    Only a compiled class can inherit from `Opaque`, which is why `setup.py` compiles this module.
    """

    def __init__(self, phrase: Callable[..., Phrase], *parts: Term) -> None:
        self.free = max((part.free for part in parts), default=0)
        self.phrase = phrase
        self.parts = parts


def as_term(root: surface.Node, made: dict[surface.Node, Term]) -> Term:
    """The term for `root`. `made` keeps that of each node, so that none is made twice."""
    todo = [root]
    while todo:
        if missing := [child for child in todo[-1].children() if child not in made]:
            todo += missing
        else:
            node = todo.pop()
            made[node] = _assemble(node, made)
    return made[root]


def _assemble(node: surface.Node, made: dict[surface.Node, Term]) -> Term:
    match node:
        case surface.Var() | surface.Const():
            name = Var(node.index) if isinstance(node, surface.Var) else node.constant
            return SurfaceForm(phrases.explicit, name) if node.explicit else name
        case surface.Failed():
            return _word(node.name)
        case surface.Hole():
            return _word(f"?{node.goal}" if node.goal else "_")
        case surface.Universe():
            return Universe(node.level)
        case surface.App():
            return App(made[node.function], made[node.argument])
        case surface.Abstraction():
            binder = Pi if isinstance(node, surface.Pi) else Lambda
            return binder(node.name.text, made[node.domain], made[node.body], node.implicit)
        case surface.Let():
            return Let(node.name.text, _word("_"), made[node.value], made[node.body])
        case surface.Ascription():
            return SurfaceForm(_ascription, made[node.term], made[node.type])
        case surface.Shifted():
            return shift(made[node.inner], node.count)
    raise no_case(node)


def _word(text: str) -> Term:
    return SurfaceForm(lambda: phrases.atom(text))


def _ascription(term: Subterm, type: Subterm) -> Phrase:
    """(fun x => x : A), with no more brackets than the parser needs."""
    return phrases.ascription(phrases.atom(Part(phrases.BINDER, term)), type)
