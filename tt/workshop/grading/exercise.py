"""Checks an exercise, and finds its problems: the declarations that have goals in them."""

from dataclasses import dataclass

from tt.dependent.environment import Environment
from tt.kernel.constants import Const
from tt.parsing.language import Setup
from tt.parsing.spelling import quote
from tt.results import Declared, Diagnostic, Goal, Location, Report
from tt.support.source import Source
from tt.workshop.grading.running import Settings, TimedRunner, run_file


class BadExercise(Exception):
    """No answer can be graded against the exercise, because of `errors`."""

    def __init__(self, errors: list[Diagnostic]) -> None:
        super().__init__()
        self.errors = errors


@dataclass(frozen=True)
class Exercise:
    """The kernel has each of the `problems` as an axiom, whose type is the statement to prove."""

    source: Source
    environment: Environment
    problems: tuple[Const, ...]


def read_exercise(source: Source, setup: Setup, settings: Settings) -> Exercise:
    """The exercise in `source`. Raises `BadExercise`."""
    environment = Environment(setup._replace(checked={}))
    errors: list[Diagnostic] = []
    for answer in run_file(TimedRunner, source, environment, settings):
        errors += Report(tuple(answer.results)).errors
        first = answer.results[0]
        is_declared = any(isinstance(result, Declared) for result in answer.results)
        if isinstance(first, Goal) and answer.command.declared() and not is_declared:
            message = "this goal leaves the statement open, so no answer can be checked against it"
            hint = "give a whole type, as in `Definition x : nat := ?x.`"
            errors.append(Diagnostic(first.location, message, hint=hint))

    problems = tuple(filter(environment.is_unfinished, environment.ages))
    for problem in problems:
        latest = environment.declared(problem.name)
        if latest is not None and latest is not problem:
            message = f"{quote(problem.name)} is declared again after a goal"
            hint = "a problem is known by its name, so rename one of the two"
            errors.append(Diagnostic(place_of(latest, environment), message, hint=hint))
    if not problems and not errors:
        message = "no declaration has a goal, so there is nothing to grade"
        hint = "the exercise comes first, and has problems such as `Theorem t : 1 = 1 := ?proof.`"
        errors.append(Diagnostic(source.locate(0, 0), message, hint=hint))
    if errors:
        raise BadExercise(errors)
    return Exercise(source, environment, problems)


def place_of(constant: Const, environment: Environment) -> Location:
    """Where the name of `constant` is written in its declaration."""
    return environment.globals[constant].places[constant.name]
