"""The interface of an engine, and the read-back that most of them share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Generic, Literal, NamedTuple, TypeVar

from tt.engines.terms import App, Const, Lam, Meta, Term, Var
from tt.results import Step
from tt.support.budget import Budget
from tt.support.counts import COUNTS

T = TypeVar("T")


class NoRule(Exception):
    """The engine has no rule for this term. The message says why."""


class Engine(ABC, Generic[T]):
    """Normalizes terms in a form T of its own. One instance serves one run."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.visit = budget.tick  # to be called for each node or cell that is worked on
        # Eager copying is costly, but it ends, so it has a higher limit of its own.
        self.copying = Budget(budget.poll, 10 * budget.limit)
        self.warning: str | None = None
        # If it is set, it is given for each rule that is applied a function that prints the step.
        self.tracer: Callable[[Callable[[], Step]], None] | None = None
        self._looked = 0

    @abstractmethod
    def load(self, term: Term) -> T:
        """A closed term, in the engine's form. This is neither counted nor timed."""

    @abstractmethod
    def normalize(self, t: T, weak: bool) -> Term:
        """The normal form of t; or if `weak`, its weak head normal form."""

    def visited(self) -> int:
        """How many nodes and cells have been worked on, apart from lookups."""
        return self.budget.steps + self.copying.steps - self._looked

    def look(self) -> None:
        """To be called for each step of finding a variable in a substitution."""
        COUNTS.lookups += 1
        self._looked += 1
        self.budget.tick()


Goal = Literal["strong", "weak", "none"]
"""How far to reduce: as a part of a normal form, to a weak head normal form, or not at all."""


class Form(NamedTuple, Generic[T]):
    """The top of a term: λ `binders`. `head` `parts`.

    A head that is a number is an index. One that is a name is a λ, and the first part is its body.
    """

    head: int | str | Const | Meta
    parts: Sequence[T]
    binders: Sequence[str] = ()


class HeadEngine(Engine[T]):
    """An engine that finds a head, and leaves the parts for later."""

    @abstractmethod
    def uncover(self, t: T, goal: Goal) -> Form[T]:
        """The top of t, once it is reduced as far as `goal` asks."""

    def normalize(self, t: T, weak: bool) -> Term:
        tops: list[Form[None]] = []  # in the order in which they are written
        todo = [t]
        goal: Goal = "weak" if weak else "strong"
        while todo:
            head, parts, binders = self.uncover(todo.pop(), goal)
            tops.append(Form(head, [None] * len(parts), binders))
            todo += reversed(parts)
            goal = "none" if weak else "strong"
        counted = COUNTS.terms
        answer = _assemble(tops)
        COUNTS.terms = counted  # the answer is the same for every engine
        return answer


def _assemble(tops: list[Form[None]]) -> Term:
    done: list[Term] = []
    for head, parts, binders in reversed(tops):
        arguments = len(parts)
        term: Term
        if isinstance(head, str):
            term, arguments = Lam(head, done.pop()), arguments - 1
        else:
            term = Var(head) if isinstance(head, int) else head
        for _ in range(arguments):
            term = App(term, done.pop())
        for name in reversed(binders):
            term = Lam(name, term)
        done.append(term)
    return done[0]
