"""Has the kernel judge one declaration or query, and turns each way of failing into a result."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from tt.dependent.elab.errors import NoUnifier, Undecided, Unsolved
from tt.dependent.elab.holes import Site
from tt.dependent.elab.toplevel import HasGoals, Reader, UsesFailedName
from tt.dependent.environment import Environment
from tt.dependent.errors import holes
from tt.dependent.errors.inductives import bad_inductive
from tt.dependent.errors.names import unknown_name
from tt.dependent.errors.types import explain
from tt.dependent.printing.open_terms import Scene
from tt.dependent.syntax import tree
from tt.dependent.syntax.desugar import UnknownName
from tt.dependent.syntax.errors import Misread
from tt.kernel.context import Context
from tt.kernel.errors import BadInductive, IllTyped, Mismatch, NotATerm
from tt.kernel.switches import ALL, CUMULATIVITY, ETA, TYPE_IN_TYPE
from tt.results import Diagnostic, Goal, Location, Skipped
from tt.support.budget import Budget, OutOfSteps
from tt.support.source import Source
from tt.support.style import Style

T = TypeVar("T")

FAULTS = (UnknownName, Misread, IllTyped, BadInductive, Unsolved, UsesFailedName, NotATerm)
"""How reading and checking may refuse a command."""

_CURES = (ETA,), (CUMULATIVITY,), (ETA, CUMULATIVITY), (TYPE_IN_TYPE,), (ETA, TYPE_IN_TYPE)
_CURE_STEPS = 2_000_000  # what it may cost to find out whether a switch would help


class Rejected(Exception):
    """The command is not accepted, and `result` says why."""

    def __init__(self, result: Diagnostic | Skipped, is_about_types: bool = False) -> None:
        super().__init__()
        self.result = result
        self.is_about_types = is_about_types  # and not about names


class Unfinished(Exception):
    """The command has `goals` in it."""

    def __init__(self, goals: list[Goal], cause: HasGoals) -> None:
        super().__init__()
        self.goals = goals
        self.type = cause.type


class Judge:
    """Judges `command`, which stands in `source`."""

    def __init__(
        self,
        command: tree.Command,
        source: Source,
        environment: Environment,
        style: Style,
        budget: Budget,
    ) -> None:
        self.command = command
        self.source = source
        self.environment = environment
        self.style = style
        self.budget = budget

    def judge(self, work: Callable[[Reader], T]) -> T:
        """What `work` makes of the command's expressions. Raises `Rejected` or `Unfinished`."""
        reader = Reader(self.environment, Context(self.budget, self.environment.switches()))
        try:
            return _run(work, reader)
        except HasGoals as error:
            # A goal in a parameter of a family is read again for each constructor.
            goals: dict[Location, Goal] = {}
            postponed = reader.elaborator.unifier.postponed
            for hole in error.goals:
                location = self._locate(hole.origin.site, reader)
                if location not in goals:
                    scene = self._scene(hole.context, reader)
                    goals[location] = holes.goal(hole, postponed, location, scene)
            raise Unfinished([goals[location] for location in sorted(goals)], error) from None
        except FAULTS as error:
            result = self._explain(error, reader)
            if isinstance(result, Diagnostic) and isinstance(error, Mismatch | BadInductive):
                result = self._with_cure(result, work)
            raise Rejected(result, isinstance(error, IllTyped | Unsolved)) from None

    def _explain(self, error: Exception, reader: Reader) -> Diagnostic | Skipped:
        command, location = self.command, self._place(error, reader)
        if isinstance(error, UsesFailedName):
            return Skipped(location, error.name)
        if isinstance(error, Misread):
            return self.source.diagnose(error.mistake)
        if isinstance(error, UnknownName):
            declaring = command.name.text if isinstance(command, tree.Declaration) else None
            return self.source.diagnose(
                unknown_name(error, declaring, self.source.text, self.environment)
            )
        if isinstance(error, Unsolved):
            postponed = reader.elaborator.unifier.postponed
            return holes.unsolved(
                error.hole, postponed, location, self._scene(error.hole.context, reader)
            )
        if isinstance(error, BadInductive):
            assert isinstance(command, tree.Inductive)
            return bad_inductive(error, command, location, self._scene(reader.empty, reader))
        if not isinstance(error, IllTyped):
            return Diagnostic(
                location, "the elaborator left a hole in this: that is a fault in `tt`"
            )
        diagnostic = explain(error, location, self._scene(error.fault.context, reader))
        if isinstance(error, NoUnifier) and error.is_assumed:
            note = "this is after a guess at a hole, such as a motive; if it is wrong, write it out"
            diagnostic = replace(diagnostic, notes=(*diagnostic.notes, note))
        for function, product in reader.elaborator.misnamed[:1]:
            note = (
                f"`fun {function.name}` binds the implicit argument `{product.name}`; "
                f"if it was meant for a later one, write `fun {{{product.name}}} {function.name}`"
            )
            return replace(diagnostic, notes=(*diagnostic.notes, note))
        return diagnostic

    def _with_cure(self, diagnostic: Diagnostic, work: Callable[[Reader], object]) -> Diagnostic:
        """`diagnostic`, naming the mildest switches under which the command has no error."""
        on = self.environment.switches()

        def passes(more: tuple[str, ...]) -> bool:
            context = Context(self.budget.portion(_CURE_STEPS), on.union(more))
            try:
                with suppress(HasGoals, UsesFailedName):
                    _run(work, Reader(self.environment, context))
            except (*FAULTS, OutOfSteps):
                return False
            return True

        if not passes(ALL):
            return diagnostic
        cure = next((cure for cure in _CURES if on.isdisjoint(cure) and passes(cure)), None)
        if cure is None:
            return diagnostic
        hint = " and ".join(f"`Set {switch}.`" for switch in cure) + " would allow this"
        hint += ", but then every statement has a proof" if TYPE_IN_TYPE in cure else ""
        return replace(diagnostic, hint=f"{diagnostic.hint}; {hint}" if diagnostic.hint else hint)

    def _place(self, error: Exception, reader: Reader) -> Location:
        if isinstance(error, IllTyped):
            return self._locate(Site(error.fault.parent, error.fault.child), reader)
        if isinstance(error, Unsolved):
            return self._locate(error.hole.origin.site, reader)
        node: tree.Command | tree.Expr = self.command
        if isinstance(error, BadInductive) and isinstance(self.command, tree.Inductive):
            number = error.constructor
            node = self.command.arity if number is None else self.command.constructors[number].name
        return self.source.locate(node.start, node.end)

    def _locate(self, site: Site, reader: Reader) -> Location:
        node = reader.origin(site) or self.command
        return self.source.locate(node.start, node.end)

    def _scene(self, context: Context, reader: Reader) -> Scene:
        return Scene(context, reader, self.environment, self.style)


def _run(work: Callable[[Reader], T], reader: Reader) -> T:
    """Runs `work`, and leaves the budget as it found it, however that ends."""
    budget = reader.empty.budget
    room, limit = budget.room, budget.limit
    try:
        return work(reader)
    except OutOfSteps:
        if budget.steps > limit:
            raise
        # The unifier set the limit, since a term in doubt may reduce for ever.
        demand = reader.elaborator.unifier.doubt
        assert demand is not None
        raise Undecided(demand.fault(), demand.expected) from None
    finally:
        budget.room, budget.limit = room, limit
