"""Writes down each state of the machine, for `Trace`.

An argument or an entry of a substitution is held by a pointer, and is never copied. So it is
written once, in a note, and from then on by a label such as `$1`. So is a long substitution.
"""

from contextlib import suppress

from tt.dependent.printing.literal import (
    APPLICATION,
    ATOM,
    BINDER,
    Item,
    Literal,
    Scope,
    bind,
    drop,
    name_of,
)
from tt.dependent.printing.printer import OMITTED
from tt.kernel.constants import Const
from tt.kernel.frames import Frame
from tt.kernel.machine import whnf
from tt.kernel.normalize import read_back
from tt.kernel.observer import Observer
from tt.kernel.substitution import is_shared
from tt.kernel.telescope import open_products
from tt.kernel.terms import (
    ANONYMOUS,
    Abstraction,
    App,
    Lambda,
    Let,
    Shift,
    Spine,
    Subst,
    Substitution,
    Term,
    Universe,
    Var,
    Whnf,
    listed,
    no_case,
)
from tt.results import Transition
from tt.support.budget import Budget, OutOfSteps
from tt.support.limits import TRACE_STEPS

_FRAMES_SHOWN = 3
_ENTRIES_SHOWN = 2
_IDLE = {"Start", "Part", "App", "Clos", "Force", "Update", "Subject", "Stuck"}


class Tracer(Observer):
    """Watches one reduction, and keeps its first `most` steps. `more` counts the others."""

    def __init__(self, literal: Literal, most: int) -> None:
        self.literal = literal
        self.most = most
        self.steps: list[Transition] = []
        self.more = 0
        self.scope: Scope = None  # of the part that is being reduced
        self.scopes: dict[Term, Scope] = {}  # for each piece of code, where it was written
        self.labels = literal.labels
        self.waiting: dict[Whnf, list[str]] = {}  # for a frame, the closures that it is forcing
        self.substitutions: dict[Substitution, str] = {}
        self.unexplained: list[tuple[str, Term | list[Item], Scope]] = []
        self.numbered = 0
        self.before: tuple[Term, Frame | None] = OMITTED, None
        self.place = ""
        literal.held, literal.whole, literal.scope_of = self._held, self._whole, self.scopes.get
        literal.has_domains = False  # the machine never looks at them

    def normalize(self, term: Term) -> Term | None:
        """The normal form of `term`, if it is found in time. Each part gets a run of its own."""
        budget = self.literal.budget.separate(TRACE_STEPS)
        budget.observer = self
        places: list[tuple[str, Scope]] = [("", None)]

        def head_form(part: Term) -> Whnf:
            self.place, self.scope = places.pop()
            saved = (
                len(self.steps),
                self.more,
                self.numbered,
                len(self.labels),
                len(self.substitutions),
            )
            form = whnf(part, budget)
            if self.place and all(map(_is_idle, self.steps[saved[0] :])):
                self._take_back(*saved)
            places.extend(reversed(self._places(form)))
            return form

        self._learn(term, None)
        with suppress(OutOfSteps):
            return read_back(term, head_form)
        return None

    def step(
        self, rule: str, term: Term, subst: Substitution, args: Spine | None, frame: Frame | None
    ) -> None:
        if self.more or len(self.steps) >= self.most:
            self.more += rule != "Start"
            return
        notes = self._follow(rule, term, frame)
        forced, self.before = self.before[0], (term, frame)
        text = self._state(term, subst, args, frame)
        while self.unexplained:
            label, held, scope = self.unexplained.pop(0)
            items = held if isinstance(held, list) else self.literal.expand(held, scope, False)[1]
            if not (rule == "Force" and held is forced):  # or the frame shows it
                notes.append(f"{label} = {self.literal.write(items)}")
        if rule == "Start" and self.place:
            rule, notes = "Part", [self.place, *notes]
        elif rule == "App" and self.steps[-1].rule == "App":  # one line for a run of arguments
            notes[:0] = self.steps.pop().notes
        elif rule in ("App", "Clos", "Force") and text == self.steps[-1].term and not notes:
            return
        self.steps.append(Transition(rule, text, tuple(notes)))

    def _take_back(self, steps: int, more: int, numbered: int, labels: int, substs: int) -> None:
        """Leaves out a part that was already normal."""
        if self.more == more or len(self.steps) == steps:
            del self.steps[steps:]
            self.numbered = numbered
            while len(self.labels) > labels:
                self.labels.popitem()
            while len(self.substitutions) > substs:
                self.substitutions.popitem()

    def _follow(self, rule: str, term: Term, frame: Frame | None) -> list[str]:
        """Keeps track of names and frames through one step, and says what it did to a closure."""
        before, below = self.before
        scope = self.scopes.get(before)
        if rule == "App":
            self.scopes[term] = scope  # a `Var` may be one object in many places
        elif rule in ("Beta", "Zeta") and isinstance(before, Lambda | Let):
            self.scopes[term] = name_of(before), scope
        elif rule == "Delta" and isinstance(before, Const) and isinstance(term, Subst):
            self._learn(term.term, None)
            if is_shared(term) and not self.literal.numeral(term.term):
                self._label(term, f"${self.literal.spelling.name_of(before)}", None)
        elif rule == "Iota" and below and below.eliminator and isinstance(before, Const):
            self._learn(term, _scope_of_case(below.eliminator, before, self.literal.budget))
        if rule == "Share":
            return [f"{self._name(before)} was forced before, and its value is shared"]
        if rule == "Force" and frame is not None and "$" in (label := self._name(before)):
            self.waiting.setdefault(frame.value, []).append(label)
        if rule in ("Update", "Iota", "Stuck") and below is not None:
            labels = self.waiting.pop(below.value, [])
            return [f"the value is kept in {', '.join(labels)}"] if labels else []
        return []

    def _state(
        self, term: Term, subst: Substitution, args: Spine | None, frame: Frame | None
    ) -> str:
        """The whole state as one term. A frame is ⟨ ⟩ around what it waits for."""
        level, items = self.literal.closure(term, subst, self.scope)
        items = ["(", *items, ")"] if level == BINDER and args else items
        items += self._arguments(listed(args))
        for _ in range(_FRAMES_SHOWN):
            if frame is None:
                break
            labels = self.waiting.get(frame.value)
            items = [f"⟨{labels[0]}: " if labels else "⟨", *items, "⟩"]
            arguments, head = listed(frame.args), frame.eliminator
            if head is not None and head.rules is not None:
                position = head.rules.position()
                front = self._arguments(arguments[:position])
                items = [(head, None, ATOM), *front, " ", *items]
                arguments = arguments[position + 1 :]
            items += [f"[↑{frame.shift}]" if frame.shift else "", *self._arguments(arguments)]
            frame = frame.below
        return self.literal.write(items if frame is None else ["… ⟨", *items, "⟩ …"])

    def _arguments(self, arguments: list[Term]) -> list[Item]:
        size = self.literal.size
        shown = (
            arguments if size is None or len(arguments) <= size else [*arguments[:size], OMITTED]
        )
        return [item for argument in shown for item in (" ", self._held(argument, self.scope))]

    def _held(self, term: Term, scope: Scope) -> Item:
        if isinstance(term, Var | Const | Universe):
            return term, scope, ATOM
        if isinstance(term, Subst) and term.term in self.labels and isinstance(term.term, Subst):
            return term, scope, APPLICATION  # such as $1[↑1]
        return self._name(term, scope)

    def _name(self, term: Term, scope: Scope = None) -> str:
        """The label of `term`. A numeral is its own."""
        if term not in self.labels:
            if digits := self.literal.numeral(term.term if isinstance(term, Subst) else term):
                return digits
            self.numbered += 1
            self._label(term, f"${self.numbered}", scope or self.scope)
        return self.labels[term]

    def _label(self, term: Term, label: str, scope: Scope) -> None:
        if term not in self.labels:
            self.labels[term] = label
            self.unexplained.append((label, term, scope))

    def _whole(self, subst: Substitution, items: list[Item]) -> list[Item]:
        if subst not in self.substitutions:
            if items.count(" · ") <= _ENTRIES_SHOWN:
                return items
            self.substitutions[subst] = f"σ{len(self.substitutions) + 1}"
            self.unexplained.append((self.substitutions[subst], items, None))
        return [self.substitutions[subst]]

    def _places(self, form: Whnf) -> list[tuple[str, Scope]]:
        """Where each of the parts of `form` stands."""
        head, scope = form.head, self.scope
        if self.more:
            count = 2 if isinstance(head, Abstraction) else len(listed(form.args))
            return [("later", None)] * count
        if isinstance(head, Abstraction):
            inner = bind(head.name, scope)
            which = "the binder" if self.literal.indices else f"`{inner[0]}`"
            return [(f"in the type of {which}", scope), (f"under {which}", inner)]
        name = self.literal.show(head, scope)
        count = len(listed(form.args))
        return [(f"in argument {i + 1} of `{name}`", scope) for i in range(count)]

    def _learn(self, root: Term, scope: Scope) -> None:
        """Notes the scope of each subterm of `root`, since a `Dot` has no names of its own."""
        self.scopes.pop(root, None)
        todo = [(root, scope)]
        while todo:
            self.literal.budget.tick()
            term, scope = todo.pop()
            if term in self.scopes:
                continue
            self.scopes[term] = scope
            match term:
                case App(function, argument):
                    todo += [(function, scope), (argument, scope)]
                case Abstraction(name, domain, body):
                    todo += [(domain, scope), (body, (name, scope))]
                case Let(_, type, value, body):
                    todo += [(type, scope), (value, scope), (body, (name_of(term), scope))]
                case Subst(Shift(count), inner):
                    todo.append((inner, drop(scope, count)))
                case Var() | Const() | Universe() | Subst():
                    pass
                case _:
                    raise no_case(term)


def _is_idle(step: Transition) -> bool:
    """Whether `step` neither reduces nor shows a substitution."""
    return step.rule in _IDLE and "[" not in step.term


def _scope_of_case(eliminator: Const, constructor: Const, budget: Budget) -> Scope:
    """Names for the variables of a computation rule, which has no binders to take them from."""
    rules = eliminator.rules
    assert rules is not None
    leading = [x.name for x in open_products(eliminator.type, budget, rules.leading)[0]]
    methods = iter(f"on_{case.name}" for case in rules.cases)
    fields = [x.name for x in open_products(constructor.type, budget)[0][rules.parameters :]]
    scope: Scope = "rec", None
    for name in leading:
        scope = next(methods, name) if name == ANONYMOUS else name, scope
    for number, name in enumerate(fields, 1):
        scope = f"field{number}" if name == ANONYMOUS else name, scope
    return scope
