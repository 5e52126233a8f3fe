"""Shows goals, and says why a hole has no solution."""

from tt.dependent.elab.holes import Hole, is_open
from tt.dependent.elab.toplevel import goal_name
from tt.dependent.elab.unify import Postponed
from tt.dependent.printing.open_terms import Scene
from tt.dependent.syntax.sketch import Blank
from tt.kernel.terms import ANONYMOUS, Const
from tt.parsing.spelling import quote
from tt.results import Diagnostic, Entry, Goal, Location

_INDENT = 2  # the columns by which a goal is set in


def goal(hole: Hole, postponed: list[Postponed], location: Location, scene: Scene) -> Goal:
    """What is to be written for `?name`, whose context is that of `scene`."""
    width = scene.style.result_width
    display = scene.display(width and width - _INDENT, scene.style.result_size)
    type = display.folded(scene.close(hole.type))
    value = None if is_open(hole) else display.folded(scene.close(hole))
    sides = [
        [display.folded(scene.close(t, demand.context)) for t in (demand.found, demand.expected)]
        for demand in dict.fromkeys(entry.demand for entry in postponed if hole in entry.awaits)
    ]
    conditions = tuple((found, expected) for found, expected in sides)
    variables = list(scene.variables.values())
    texts = [
        (display.folded(v.type), v.definition and display.folded(v.definition)) for v in variables
    ]

    def shown(variable: Const) -> str:
        is_unused = variable.name == ANONYMOUS and variable not in scene.names
        return ANONYMOUS if is_unused else scene.name_of(variable)

    context = (Entry(shown(v), *text) for v, text in zip(variables, texts, strict=True))
    return Goal(location, goal_name(hole) or "", type, tuple(context), value, conditions)


def unsolved(
    hole: Hole, postponed: list[Postponed], location: Location, scene: Scene
) -> Diagnostic:
    """The error for a hole that nothing determines."""
    term = hole.origin.term
    if not isinstance(term, Blank):
        head = f" of {quote(term.name)}" if isinstance(term, Const) else ""
        message = f"cannot infer the implicit argument {quote(hole.origin.name)}{head}"
        explicit = f"`@{term.name}`" if isinstance(term, Const) else "`@`"
        hint = f"give it with {explicit}, or state the type of the whole: `(term : type)`"
    elif term.binder is not None:
        message = f"cannot infer the type of {quote(term.binder)}"
        hint = f"write it out: `({term.binder} : A)`"
        if scene.environment.declared(term.binder):
            hint = f"this binds a new name; for a value of that type, write `(x : {term.binder})`"
    else:
        message = "cannot infer a term for this `_`"
        hint = "write it out; or write `?name` there, to see it as a goal"

    notes = []
    if not isinstance(term, Blank) or term.binder is None:
        notes.append(f"its type is {scene.brief(scene.close(hole.type))}")
    for entry in [entry for entry in postponed if hole in entry.awaits][:1]:
        demand = entry.demand
        left, right = (
            scene.brief(scene.close(t, demand.context)) for t in (demand.found, demand.expected)
        )
        notes.append(
            f"{left} must equal {right}, but that is no pattern: a hole is solved only where it "
            "stands alone, or applied to distinct variables"
        )
    return Diagnostic(location, message, notes=(*notes, *scene.notes), hint=hint)
