"""`Axiom`, `Definition` and `Inductive`. The kernel checks each, and makes its constants."""

from tt.dependent.commands.task import Outcome, Task, Unfinished
from tt.dependent.elab.elaboration import Elaboration
from tt.dependent.environment import Environment, Global
from tt.dependent.syntax import tree
from tt.dependent.syntax.commands import Declare, DeclareInductive
from tt.dependent.syntax.notation import Implicits, implicits_in_type, trimmed
from tt.kernel.signature import Axiom, Certificate, Definition
from tt.kernel.terms import Lambda
from tt.parsing.spelling import quote
from tt.results import Declared, Diagnostic, Goal, Result
from tt.support.source import SourceError


def constant(command: Declare, task: Task) -> Outcome:
    """`Axiom` or `Definition`. With goals in it, one is assumed for now if its type is known."""
    name = command.name.text

    def work(elaboration: Elaboration) -> Certificate:
        if command.defines:
            return elaboration.certify(Definition(name, *elaboration.definition(command.expr)))
        return elaboration.certify(Axiom(name, elaboration.type(command.expr)))

    if command.defines:
        _refuse_known_names([command.name], task.environment)
    try:
        certificate = task.check(work)
    except Unfinished as unfinished:
        if unfinished.type is None:
            raise
        axiom = Axiom(name, unfinished.type)
        return _announce(task.check(lambda e: e.certify(axiom)), task, unfinished.goals)
    return _announce(certificate, task, [])


def inductive(command: DeclareInductive, task: Task) -> Outcome:
    """`Inductive`."""
    _refuse_known_names(command.declared(), task.environment)
    return _announce(task.check(lambda e: e.certify(e.family(command))), task, [])


def _announce(certificate: Certificate, task: Task, goals: list[Goal]) -> Outcome:
    environment, constants = task.environment, certificate.constants
    places = {name.text: task.locate(name) for name in task.command.declared()}
    name, *also = [constant.name for constant in constants]
    is_defined = not isinstance(certificate.declaration, Axiom)
    results: list[Result] = [*goals]
    results.append(Declared(task.location, name, is_defined, tuple(also), bool(goals)))
    earlier = environment.declared(name)
    if earlier is not None and not environment.is_unfinished(earlier):
        numbered = environment.numbered_name(earlier) or name
        note = f"the earlier one is still there, as {quote(numbered)}"
        message = f"this hides the earlier {quote(name)}"
        results.append(Diagnostic(places[name], message, "warning", notes=(note,)))
    return Outcome(
        results, name, [Global(certificate, _implicits(certificate), places, bool(goals))]
    )


def _implicits(certificate: Certificate) -> list[Implicits]:
    """A definition with no stated type takes them from its `fun`, and all else from its type."""
    declaration = certificate.declaration
    if isinstance(declaration, Definition) and declaration.type is None:
        body, written = declaration.body, []
        while isinstance(body, Lambda):
            written.append(body.implicit)
            body = body.body
        return [trimmed(written)]
    # As in Coq, an eliminator has none until it is given some.
    return [() if c.rules else implicits_in_type(c.type) for c in certificate.constants]


def _refuse_known_names(names: list[tree.Name], environment: Environment) -> None:
    """Raises unless all the names are new. An unfinished definition may be replaced."""
    seen: set[str] = set()
    for name in names:
        earlier = environment.declared(name.text)
        if name.text in seen:
            raise SourceError(name.start, name.end, f"{quote(name.text)} is declared twice here")
        if earlier is not None and not environment.is_unfinished(earlier):
            hint = "choose another name; or if it is the latest declaration, `Undo.` takes it back"
            if library := environment.library_of(earlier):
                hint = f"it is in the library {quote(library.name)}; choose another name"
            raise SourceError(name.start, name.end, f"{quote(name.text)} is already declared", hint)
        seen.add(name.text)
