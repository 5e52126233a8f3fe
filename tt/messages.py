"""Puts the kernel's refusals into words."""

from contextlib import suppress

from tt.difference import Binders, Difference, first_difference
from tt.display import Display, Style
from tt.environment import Environment
from tt.kernel.budget import Budget, OutOfSteps
from tt.kernel.equality import equal
from tt.kernel.errors import IllTyped, Mismatch, NotAFunction, TooLarge
from tt.kernel.machine import parts, whnf
from tt.kernel.normalize import unwind
from tt.kernel.substitution import close
from tt.kernel.terms import (
    ANONYMOUS,
    ID,
    App,
    Const,
    Dot,
    Lambda,
    Pi,
    Substitution,
    Term,
    Universe,
    listed,
)
from tt.results import Diagnostic, Location
from tt.syntax.naming import fresh_name

_BRIEF_SIZE = 12  # how much of a term is quoted in a sentence
_LAST_RESORT_SIZE = 1000  # how much is shown of a type that is too large to write out
_SHORT_TYPE = 16  # in types of so few characters, a difference needs no pointing out
_NOTE_STEPS = 200_000  # what a note may spend on reduction


def explain(
    error: IllTyped, location: Location, environment: Environment, style: Style, budget: Budget
) -> Diagnostic:
    """The diagnostic for `error`, whose offending subterm is at `location`."""
    explainer = _Explainer(error, environment, style, budget)
    if isinstance(error, Mismatch):
        return explainer.mismatch(location, error.expected)
    if isinstance(error, NotAFunction):
        return explainer.not_a_function(location)
    return explainer.not_a_type(location)


class _Explainer:
    """Turns the variables in scope into constants, so that every term it handles is closed."""

    def __init__(
        self, error: IllTyped, environment: Environment, style: Style, budget: Budget
    ) -> None:
        self.fault = error.fault
        self.environment = environment
        self.style = style
        self.budget = budget
        self.closing: Substitution = ID
        self.visible: dict[str, Const] = {}
        for binder in self.fault.context:
            variable = Const(binder.name, close(self.closing, binder.domain))
            self.closing = Dot(variable, self.closing)
            self.visible[binder.name] = variable
        self.term = close(self.closing, self.fault.term)
        self.found = close(self.closing, self.fault.found)
        self.binders: Binders = {}
        self.names: dict[Const, str] = {}
        self.name_notes: list[str] = []

    def mismatch(self, location: Location, expected: Term) -> Diagnostic:
        expected = close(self.closing, expected)
        shown = self._whole(expected), self._whole(self.found)
        assert isinstance(self.fault.parent, App)
        function, count = self._applied(self.fault.parent)
        which = f"argument {count} of {function}" if function else "this argument"
        message = f"{which} has the wrong type"
        notes = []
        place = first_difference(expected, self.found, self.binders, self.budget)
        if place is not None:
            if place.left is not expected and max(map(len, shown)) > _SHORT_TYPE:
                notes.append(self._point_out(place, expected))
            with suppress(OutOfSteps):
                notes += self._why_unequal(place, place.left is expected)
        notes += self.name_notes
        return Diagnostic(location, message, "error", *shown, tuple(notes))

    def not_a_function(self, location: Location) -> Diagnostic:
        found = self._whole(self.found)
        message = f"{self._brief(self.term)} is not a function, but it is given an argument"
        hint = None
        if isinstance(self.fault.term, App):
            function, count = self._applied(self.fault.term)
            arguments = "1 argument" if count == 1 else f"{count} arguments"
            hint = (
                f"{function or 'the function'} takes only {arguments} here; are brackets missing?"
            )
        return Diagnostic(location, message, "error", None, found, tuple(self.name_notes), hint)

    def not_a_type(self, location: Location) -> Diagnostic:
        found = self._whole(self.found)
        message = f"{self._brief(self.term)} is not a type, but a type is needed here"
        hint = None
        if isinstance(unwind(self.term, self.budget).head, Lambda):
            hint = "`fun` makes a function; the type of one is written with `forall` or `->`"
        elif isinstance(whnf(self.found, self.budget).head, Pi):
            hint = "it is a function; is an argument missing?"
        notes = ("a type is a term whose own type is `Type 0`, `Type 1`, and so on",)
        return Diagnostic(location, message, "error", None, found, (*notes, *self.name_notes), hint)

    def _point_out(self, place: Difference, expected: Term) -> str:
        left, right = self._brief(place.left), self._brief(place.right)
        call = place.call
        inside = "" if call is None or call is expected else f", in {self._brief(call)}"
        when = "with definitions unfolded, " if place.unfolded else ""
        return f"{when}they differ where {left} is expected and {right} is found{inside}"

    def _why_unequal(self, place: Difference, is_whole: bool) -> list[str]:
        """The rules of the theory that a reader may not expect, where one of them is the cause."""
        budget = Budget(self.budget.poll, _NOTE_STEPS)
        left, right = whnf(place.left, budget).head, whnf(place.right, budget).head
        if isinstance(left, Lambda) != isinstance(right, Lambda):
            a, b = place.left, place.right
            while any(isinstance(whnf(side, budget).head, Lambda) for side in (a, b)):
                x = Const("x", Universe(0))  # any new constant will do: equality looks at no types
                a, b = App(a, x), App(b, x)
            if equal(a, b, budget):
                return ["there is no η rule: `f` and `fun x : A => f x` are different terms"]
        if not (isinstance(left, Universe) and isinstance(right, Universe)):
            return []
        notes = self._why_at_level(right.level, budget) if is_whole else []
        if right.level < left.level:
            notes.append(
                f"universes are not cumulative: what is in `Type {right.level}` "
                f"is not also in `Type {left.level}`"
            )
        else:
            notes.append(
                f"what is in `Type {right.level}` is too large for `Type {left.level}`: "
                "a universe that held itself or a larger one would prove everything"
            )
        return notes

    def _why_at_level(self, level: int, budget: Budget) -> list[str]:
        """Why the offending term, which is a type, is in `Type level`."""
        below = f"`Type {level - 1}`"
        form = whnf(self.term, budget)
        if isinstance(form.head, Universe):
            return [f"a universe is in the next one up: {below} is in `Type {level}`"]
        if not isinstance(form.head, Pi):
            return []
        rule = "a product lives at the larger of the levels of its domain and its result"
        if not isinstance(self.fault.term, Pi):
            rule = f"{self._brief(self.term)} is a product, and {rule}"
        todo = [self.term]
        with suppress(OutOfSteps):
            while todo:
                form = whnf(todo.pop(), budget)
                if isinstance(form.head, Universe) and form.head.level == level - 1:
                    return [f"{rule}; this one has {below} in it, which is in `Type {level}`"]
                if isinstance(form.head, Pi):
                    todo += listed(parts(form))
        return [rule]

    def _applied(self, term: Term) -> tuple[str | None, int]:
        """The name at the head of `term`, if there is one, and how many arguments it is given."""
        count = 0
        while isinstance(term, App):
            term, count = term.function, count + 1
        is_named = not isinstance(term, Lambda)
        return self._brief(close(self.closing, term)) if is_named else None, count

    def _whole(self, type: Term) -> str:
        width, size = self.style.message_width, self.style.message_size
        try:
            return Display(self._name_of, width, size, self.budget).folded(type)
        except TooLarge:
            return Display(self._name_of, width, _LAST_RESORT_SIZE, self.budget).folded(type)

    def _brief(self, term: Term) -> str:
        display = Display(self._name_of, None, _BRIEF_SIZE, self.budget)
        return f"`{display.as_it_stands(term) if term is self.term else display.folded(term)}`"

    def _name_of(self, constant: Const) -> str:
        """Its own name if that means it at the fault. Otherwise another, with a note to say so."""
        if constant not in self.names:
            name = shown = constant.name
            meaning = self.visible.get(name) or self.environment.find(name)
            if meaning is None:
                self.visible[name] = constant  # bound inside a type, with a name of its own
            elif meaning is not constant:
                taken = {*self.visible, *self.environment.names(), *self.names.values()}
                shown = self.environment.numbered_name(constant) or fresh_name(name, taken, {})
            self.names[constant] = shown
            self._note_name(constant, shown)
        return self.names[constant]

    def _note_name(self, constant: Const, shown: str) -> None:
        name, in_found = constant.name, self.binders.get(constant)
        if in_found not in (None, name, ANONYMOUS):
            what = f"the bound variable that the found type calls `{in_found}`"
        elif shown == name:
            return
        elif in_found is None:
            what = f"a different `{name}` from the one in scope here"
        else:
            what = f"the `{name}` that is bound inside the expected type"
        self.name_notes.append(f"`{shown}` is {what}")
