"""Decides whether the implicit arguments that a printed term hides could be inferred again."""

from collections.abc import Container

from tt.dependent.elab.elaboration import Elaboration
from tt.dependent.elab.errors import HasGoals, TypingError
from tt.dependent.environment import Environment
from tt.dependent.printing.spelling import Spelling
from tt.dependent.syntax import surface, tree
from tt.dependent.syntax.notation import Implicits, explicit_only, implicits_in_type, is_ascribed
from tt.dependent.syntax.surface import Node
from tt.kernel.constants import Const
from tt.kernel.equality import equal
from tt.kernel.terms import Abstraction, App, Let, Pi, Term, Universe, Var, no_case, unapplied
from tt.support.budget import Budget, OutOfSteps


def reads_back(
    shown: Term,
    term: Term,
    spelling: Spelling,
    unsolved: Container[Term],
    environment: Environment,
    budget: Budget,
) -> bool:
    """Whether what `spelling` shows of `shown` elaborates to `term`.

    The constants in `unsolved` stand for metavariables. Raises `Unsolved` if some implicit argument
    cannot be inferred.
    """
    elaboration = Elaboration(environment, environment.empty_context(budget))
    try:
        node = _Hider(spelling, unsolved, budget).visible(shown)
        again = elaboration.run(lambda e: e.subject(node))
        return equal(term, again, budget, environment.switches)
    except HasGoals:
        return True  # the text has unsolved metavariables, so there is no term to compare
    except (TypingError, OutOfSteps):
        return False


class _Hider:
    """Makes the surface syntax that the printed text stands for. It has no positions."""

    def __init__(self, spelling: Spelling, unsolved: Container[Term], budget: Budget) -> None:
        self.spelling = spelling
        self.unsolved = unsolved
        self.budget = budget
        self.scope: list[Implicits] = []  # the implicit arguments of each variable, outermost first

    def visible(self, term: Term) -> Node:
        with self.budget.deeper():
            match term:
                case Universe(level):
                    return surface.Universe(0, 0, level)
                case Abstraction(x, domain, body):
                    binder = surface.Pi if isinstance(term, Pi) else surface.Lambda
                    parts = self.visible(domain), self._under(domain, body)
                    return binder(0, 0, tree.Name(0, 0, x), *parts, term.implicit)
                case Let(x, type, value, body):
                    stated = surface.Ascription(0, 0, self.visible(value), self.visible(type))
                    if is_ascribed(term):
                        return stated
                    return surface.Let(0, 0, tree.Name(0, 0, x), stated, self._under(type, body))
                case App() | Var() | Const():
                    return self._application(*unapplied(term))
            raise no_case(term)

    def _under(self, type: Term, body: Term) -> Node:
        self.scope.append(implicits_in_type(type))
        node = self.visible(body)
        self.scope.pop()
        return node

    def _application(self, head: Term, arguments: list[Term]) -> Node:
        spelling = self.spelling
        implicits: Implicits = ()
        if isinstance(head, Var):
            implicits = self.scope[-1 - head.index]
        elif isinstance(head, Const):
            implicits = spelling.notation.implicits_of(head)
        hides = spelling.hides(head, implicits, len(arguments))
        node: Node
        if head in self.unsolved:
            node = surface.Hole(0, 0, "unsolved")
        elif isinstance(head, Var):
            node = surface.Var(0, 0, head.index, not hides)
        elif isinstance(head, Const):
            node = surface.Const(0, 0, head, not hides)
        else:
            node = self.visible(head)
        for argument in explicit_only(arguments, implicits) if hides else arguments:
            node = surface.App(0, 0, node, self.visible(argument))
        return node
