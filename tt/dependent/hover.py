"""Says what a name in a command means: its type, and where it comes from. It is for editors."""

from contextlib import suppress
from typing import NamedTuple

from tt.dependent.commands.judging import FAULTS
from tt.dependent.commands.libraries import find_library, search_path
from tt.dependent.elab.toplevel import HasGoals, Reader
from tt.dependent.environment import Environment
from tt.dependent.printing.display import Display
from tt.dependent.printing.open_terms import Scene
from tt.dependent.syntax import tree
from tt.dependent.syntax.scopes import Occurrence, occurrences
from tt.kernel.context import Context
from tt.results import Entry, Location
from tt.support.budget import Budget, OutOfSteps
from tt.support.limits import SHALLOW, OutOfTime, Watchdog
from tt.support.source import Source
from tt.support.style import Style

_STYLE = Style(result_width=70, result_size=200)
_SECONDS = 1.0


class Meaning(NamedTuple):
    """The name at `location` was introduced at `origin`. It has an `entry` if its type is known."""

    location: Location
    origin: Location | None
    entry: Entry | None


def meaning(
    command: tree.Command, offset: int, source: Source, before: Environment, after: Environment
) -> Meaning | None:
    """What the name at `offset` means. It may change the environments `before` and `after`."""
    while isinstance(command, tree.Fail):
        command = command.command
    own = [Occurrence(name, None) for name in tree.named(command)]
    near = [o for o in [*own, *occurrences(command)] if o.name.start <= offset <= o.name.end]
    if not near:
        return None
    name, binder, innermost = min(near, key=lambda o: o.name.end == offset)
    location, origin, entry = source.locate(name.start, name.end), None, None
    if isinstance(command, tree.Require):
        file = find_library(name.text, search_path(source.folder(), before.setup))
        return Meaning(location, Location(file, 1, 1, 1, 1) if file else None, None)

    budget = Budget(Watchdog(_SECONDS, lambda seconds: None).poll)
    budget.room = SHALLOW
    with suppress(OutOfTime, RecursionError):
        if binder is not None and innermost is not None:
            origin = source.locate(binder.start, binder.end)
            entry = _variable(command, (binder, innermost), before, budget)
        else:
            is_new = Occurrence(name, None) in own or before.find(name.text) is None
            environment = after if is_new else before
            constant = environment.find(name.text)
            if constant is not None and not environment.is_stand_in(constant):
                origin = environment.declarations[constant].places.get(constant.name)
                display = Display(environment, _STYLE.result_width, _STYLE.result_size, budget)
                type = display.folded(constant.type, environment.notation.marks_of(constant))
                entry = Entry(environment.name_of(constant), type, None)
    return Meaning(location, origin, entry)


def _variable(
    command: tree.Command,
    binders: tuple[tree.Name, tree.Name],
    environment: Environment,
    budget: Budget,
) -> Entry | None:
    """Elaborates `command` again, as far as that goes, for the type of the first of `binders`.

    The names in that type mean what they do under the second.
    """
    for name, other, _ in occurrences(command):
        if other is None and name.text != "Set":
            environment.record_failure(name.text)  # if it is unknown, it now fits anything
    reader = Reader(environment, Context(budget, environment.switches()))
    reader.desugarer.is_complete = False
    limit = budget.limit
    with suppress(*FAULTS, HasGoals, OutOfSteps):
        if isinstance(command, tree.Inductive):
            reader.family(command)
        else:
            reader.definition(tree.expressions(command)[0])
    budget.room, budget.limit = SHALLOW, limit
    scopes = reader.elaborator.scopes
    own, inner = (
        [scopes[term] for term in reader.desugarer.bound_by(name) if term in scopes]
        for name in binders
    )
    if not own:
        return None
    context = own[0]
    here = next((other for other in inner if context in other.entries()), context)
    scene = Scene(here, reader, environment, _STYLE)
    display = scene.display(_STYLE.result_width, _STYLE.result_size)
    variable = scene.variables[context]
    value = variable.definition and display.folded(variable.definition)
    return Entry(context.name, display.folded(variable.type), value)
