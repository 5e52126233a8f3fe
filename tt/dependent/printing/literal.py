"""Prints a term as it is stored, with no operators, no hidden arguments and no grouped binders."""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import count

from tt.dependent.printing import phrases
from tt.dependent.printing.eliding import Elider
from tt.dependent.printing.layout import lay_out
from tt.dependent.printing.page import Page, Part, Phrase
from tt.dependent.printing.phrases import APPLICATION, ATOM, BINDER
from tt.dependent.printing.spelling import OMITTED, Spelling
from tt.dependent.printing.unelaborated import SurfaceForm, as_term
from tt.dependent.syntax import surface
from tt.dependent.syntax.notation import is_ascribed
from tt.kernel.constants import Const
from tt.kernel.terms import (
    ANONYMOUS,
    Abstraction,
    App,
    Lambda,
    Let,
    Shift,
    Subst,
    Term,
    Universe,
    Var,
    Whnf,
    no_case,
    unapplied,
)
from tt.support.budget import Budget
from tt.support.naming import Variable, fresh_name

Scope = tuple[str, "Scope"] | None
"""The names of the variables around a subterm, as a linked list with the innermost first."""


class Literal:
    """Writes one line, leaving out what comes after `size` parts. With `indices`, Var(k) is `#k`.

    The subterms in its phrases are pairs of a term and a scope.
    """

    def __init__(self, spelling: Spelling, indices: bool, size: int | None, budget: Budget) -> None:
        self.spelling = spelling
        self.indices = indices
        self.size = size
        self.budget = budget
        self._surface_terms: dict[surface.Node, Term] = {}
        self.namer = Namer()

    def show(self, term: Term | surface.Node, scope: Scope = None) -> str:
        """The text of `term`."""
        term = as_term(term, self._surface_terms) if isinstance(term, surface.Node) else term
        return self.write(phrases.atom(Part(BINDER, (term, scope))))

    def uncovered(self, term: Term, head_form: Callable[[Term], Whnf]) -> str:
        """The text of `term` with no closures, as `head_form` uncovers it level by level."""
        return self.show(Elider(head_form, self.size, self.spelling).write_out(term))

    def write(self, phrase: Phrase) -> str:
        """The text of `phrase`."""
        counter = count(1)

        def expand(subterm: tuple[Term, Scope]) -> Phrase:
            term, scope = subterm
            is_late = self.size is not None and next(counter) > self.size
            is_name = isinstance(term, Var | Const)
            return self.expand(OMITTED if is_late and not is_name else term, scope)

        return lay_out(Page().write(phrase, expand, self.budget), None, self.budget)

    def expand(self, term: Term, scope: Scope) -> Phrase:
        """The phrase for the outermost construct of `term`."""
        scope = scope if term.free else None  # a closed term may use any name again
        if digits := self.spelling.numeral(term):
            return phrases.atom(digits)
        match term:
            case Var(index):
                name = ANONYMOUS if self.indices else next(names(drop(scope, index)), ANONYMOUS)
                return phrases.atom(f"#{index}" if name == ANONYMOUS else name)
            case Const():
                return phrases.atom(self.spelling.name_of(term))
            case Universe(level):
                return phrases.universe(level)
            case App():
                return self._application(term, scope)
            case Abstraction():
                return self._binder(term, scope)
            case Let(_, type, value, body):
                inner = self.bind(name_of(term), scope)
                variable = None if self.indices else Variable(inner[0])
                return phrases.lets([(variable, (type, scope), (value, scope))], (body, inner))
            case Subst(Shift(by), body):
                shift = phrases.atom(phrases.shift(by))
                return phrases.closure(Part(ATOM, (body, drop(scope, by))), shift)
            case SurfaceForm():
                scopes = [reduce(lambda s, name: (name, s), own, scope) for own in term.binds]
                return term.phrase(*zip(term.parts, scopes, strict=True))
        raise no_case(term)

    def bind(self, name: str, scope: Scope) -> tuple[str, Scope]:
        """`scope` with one more variable. Its name need not be fresh if it is never shown."""
        return (name, scope) if self.indices else self.namer.bind(name, scope)

    def cut(self, arguments: list[Term]) -> list[Term]:
        """`arguments`, with one `…` for all those after the first `size`."""
        is_long = self.size is not None and len(arguments) > self.size
        return [*arguments[: self.size], OMITTED] if is_long else arguments

    def _application(self, term: Term, scope: Scope) -> Phrase:
        head, terms = unapplied(term)
        function, arguments = Part(ATOM, (head, scope)), [(e, scope) for e in self.cut(terms)]
        if length := len(self.spelling.closures.get(head, ())):
            entries = [(0, "", Part(APPLICATION, entry)) for entry in arguments[:length]]
            function = Part(ATOM, phrases.closure(function, phrases.dots(entries)))
        return phrases.application(function, arguments[length:])

    def _binder(self, term: Abstraction, scope: Scope) -> Phrase:
        inner, is_function = self.bind(term.name, scope), isinstance(term, Lambda)
        domain, body = (term.domain, scope), (term.body, inner)
        if self.indices:
            return phrases.nameless_binder(is_function, domain, term.implicit, body)
        if not is_function and term.name == ANONYMOUS and not term.implicit:
            return phrases.arrows([domain], body)
        group = [Variable(inner[0])], domain, term.implicit
        return phrases.binders(is_function, [group], body, bracketed=False)


class Namer:
    """Extends scopes. It keeps the names of the latest, so a run of binders takes linear time."""

    def __init__(self) -> None:
        self.latest: Scope = None
        self.taken: set[str] = set()
        self.counters: dict[str, int] = {}

    def bind(self, name: str, scope: Scope) -> tuple[str, Scope]:
        """`scope` with one more variable, whose name is changed if it would hide another."""
        if scope is not self.latest:
            if name == ANONYMOUS:
                return name, scope
            self.taken, self.counters = set(names(scope)), {}
        if name != ANONYMOUS and name in self.taken:
            name = fresh_name(name, self.taken, self.counters)
        self.taken.add(name)
        self.latest = name, scope
        return self.latest


def name_of(binder: Abstraction | Let) -> str:
    """The name of the variable. An ascription is a `let` with no name, so it is given one."""
    return "it" if isinstance(binder, Let) and is_ascribed(binder) else binder.name


def names(scope: Scope) -> Iterator[str]:
    """The names in `scope`, innermost first."""
    while scope is not None:
        name, scope = scope
        yield name


def drop(scope: Scope, count: int) -> Scope:
    """`scope` without its `count` innermost names."""
    while count and scope is not None:
        scope, count = scope[1], count - 1
    return scope
