"""Prints the states of the machine, for `Trace`.

The machine holds an argument or an entry of a substitution by a pointer, and never copies it. So
such a term is written once, in a note, and from then on by a label such as `$1`. A long
substitution gets a label such as `σ1`.
"""

from typing_extensions import override

from tt.dependent.explain.nodes import State
from tt.dependent.printing import phrases
from tt.dependent.printing.literal import Literal, Scope, drop, names
from tt.dependent.printing.page import Part, Phrase, Subterm
from tt.dependent.printing.phrases import APPLICATION, ATOM, BINDER
from tt.dependent.printing.spelling import Spelling
from tt.kernel.constants import Const
from tt.kernel.terms import (
    ANONYMOUS,
    Dot,
    Lambda,
    Shift,
    Subst,
    Substitution,
    Term,
    Universe,
    Var,
    Whnf,
    listed,
)
from tt.support.budget import Budget
from tt.support.naming import Variable
from tt.support.style import ELLIPSIS

_FRAMES_SHOWN = 3
_ENTRIES_SHOWN = 2  # a substitution with more entries gets a label


class StatePrinter(Literal):
    """Also prints explicit substitutions. A `fun` has no type, as the machine ignores it."""

    def __init__(self, spelling: Spelling, indices: bool, size: int | None, budget: Budget) -> None:
        super().__init__(spelling, indices, size, budget)
        self.scope: Scope = None  # of the part that is being reduced
        self.scopes: dict[Term, Scope] = {}  # for each subterm, the scope where it was written
        self.waiting: dict[Whnf, list[str]] = {}  # for a frame, the closures that it is forcing
        self.labels: dict[Term, str] = {}
        self.numbered = 0  # how many of those labels are numbers
        self.substitutions: dict[Substitution, str] = {}
        self.undefined: list[tuple[str, Term | Phrase, Scope]] = []  # labels with no note yet

    def state(self, state: State) -> str:
        """The whole state as one term. A frame is written as ⟨ ⟩ around what it waits for."""
        term, subst, args, frame = state
        phrase = self._closure(term, subst, self.scope)
        if args is not None:
            phrase = self._apply(Part(APPLICATION, phrase), listed(args))
        for _ in range(_FRAMES_SHOWN):
            if frame is None:
                break
            labels = self.waiting.get(frame.value)
            phrase = Phrase(ATOM, [f"⟨{labels[0]}: " if labels else "⟨", *phrase.items, "⟩"])
            arguments, head = listed(frame.args), frame.eliminator
            if head is not None and head.rules is not None:
                position = head.rules.position()
                front = self._apply(Part(ATOM, (head, None)), arguments[:position])
                phrase = phrases.application(Part(APPLICATION, front), [phrase])
                arguments = arguments[position + 1 :]
            if frame.shift:
                shift = phrases.atom(phrases.shift(frame.shift))
                phrase = phrases.closure(Part(APPLICATION, phrase), shift)
            phrase, frame = self._apply(Part(APPLICATION, phrase), arguments), frame.below
        return self.write(phrase) if frame is None else f"… ⟨{self.write(phrase)}⟩ …"

    def definitions(self, shown: Term | None) -> list[str]:
        """A note for each new label, except that of `shown`, which the state has in full."""
        notes = []
        while self.undefined:
            label, held, scope = self.undefined.pop(0)
            phrase = held if isinstance(held, Phrase) else self._in_full(held, scope)
            if held is not shown:
                notes.append(f"{label} = {self.write(phrase)}")
        return notes

    def name(self, term: Term, scope: Scope = None) -> str:
        """The label of `term`, which is given one if need be. A numeral needs none."""
        if term not in self.labels:
            if digits := self.spelling.numeral(term.term if isinstance(term, Subst) else term):
                return digits
            self.numbered += 1
            self.label(term, f"${self.numbered}", scope or self.scope)
        return self.labels[term]

    def label(self, term: Term, label: str, scope: Scope) -> None:
        """Gives `term` this label, unless it has one."""
        if term not in self.labels:
            self.labels[term] = label
            self.undefined.append((label, term, scope))

    def checkpoint(self) -> tuple[int, int, int]:
        """What `forget_since` needs, to forget the labels that are given from now on."""
        return self.numbered, len(self.labels), len(self.substitutions)

    def forget_since(self, checkpoint: tuple[int, int, int]) -> None:
        """Forgets the labels that were given since `checkpoint`."""
        self.numbered, labels, substitutions = checkpoint
        while len(self.labels) > labels:
            self.labels.popitem()
        while len(self.substitutions) > substitutions:
            self.substitutions.popitem()

    @override
    def expand(self, term: Term, scope: Scope) -> Phrase:
        if isinstance(term, Subst) and term in self.labels:
            return phrases.atom(self.labels[term])
        return self._in_full(term, scope)

    def _in_full(self, term: Term, scope: Scope) -> Phrase:
        scope = scope if term.free else None
        if isinstance(term, Subst):
            return self._closure(term.term, term.subst, scope)
        if isinstance(term, Lambda):
            return self._function(term, scope)
        return super().expand(term, scope)

    def _function(self, term: Term, scope: Scope) -> Phrase:
        """fun x y => e, or λ λ e"""
        variables = []
        while isinstance(term, Lambda):
            scope, term = self.bind(term.name, scope), term.body
            variables.append(Variable(scope[0]))
        if self.size is not None and len(variables) > self.size:
            variables[self.size :] = [Variable(ELLIPSIS)]
        if not self.indices:
            return phrases.binders(True, [(variables, None, False)], (term, scope), bracketed=False)
        phrase = phrases.atom(Part(BINDER, (term, scope)))
        for _ in variables:
            phrase = phrases.nameless_binder(True, None, False, phrase)
        return phrase

    def _closure(self, term: Term, whole: Substitution, scope: Scope) -> Phrase:
        """term[x := a · y := b · ↑n]. A substitution that can change nothing is left out."""
        if term.free == 0 or (isinstance(whole, Shift) and whole.count == 0):
            return self.expand(term, scope)
        subst, own, cells = whole, names(self.scopes.get(term)), []
        while isinstance(subst, Dot):
            scope = drop(scope, subst.shift)
            cells.append((next(own, ANONYMOUS), subst, scope))
            subst = subst.rest
        assert isinstance(subst, Shift)
        # The term sees the names of the entries, and beyond them those that the shift lets through.
        inner = drop(scope, subst.count) if term.free > len(cells) else None
        for name, _, _ in reversed(cells):
            inner = self.bind(name, inner)
        entries = [
            (cell.shift, "" if self.indices else name, Part(ATOM, self._held(cell.term, outer)))
            for name, (_, cell, outer) in zip(names(inner), cells[: self.size], strict=False)
        ]
        end = ELLIPSIS if len(entries) < len(cells) else phrases.shift(subst.count)
        phrase = phrases.dots(entries, end) if entries else phrases.atom(end)
        if len(entries) > _ENTRIES_SHOWN:
            if whole not in self.substitutions:
                self.substitutions[whole] = f"σ{len(self.substitutions) + 1}"
                self.undefined.append((self.substitutions[whole], phrase, None))
            phrase = phrases.atom(self.substitutions[whole])
        return phrases.closure(Part(ATOM, (term, inner)), phrase)

    def _apply(self, function: Part, arguments: list[Term]) -> Phrase:
        held = [self._held(argument, self.scope) for argument in self.cut(arguments)]
        return phrases.application(function, held)

    def _held(self, term: Term, scope: Scope) -> Subterm:
        """A term that the machine points to is written by its label, unless it is as short."""
        is_closure_of_label = (  # such as $1[↑1]
            isinstance(term, Subst) and isinstance(term.term, Subst) and term.term in self.labels
        )
        if is_closure_of_label or isinstance(term, Var | Const | Universe):
            return term, scope
        return phrases.atom(self.name(term, scope))
