"""Runs a student's answer, and keeps what went wrong in it, to say why a name is missing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from typing_extensions import override

from tt.dependent.commands.libraries import LibraryError, Loader
from tt.dependent.environment import Environment, Library
from tt.dependent.library_paths import PRELUDE, find_library
from tt.dependent.syntax.commands import Command, Fail, Print, Query, Require
from tt.kernel.constants import Const
from tt.parsing.spelling import quote
from tt.results import Answer, Diagnostic, Goal, Location, Quit, Skipped, Undone
from tt.support.limits import Watchdog
from tt.support.source import Source, Unparsed
from tt.support.style import Style
from tt.workshop.grading.exercise import Exercise, place_of
from tt.workshop.grading.marks import Reason
from tt.workshop.grading.running import Settings, TimedRunner, run_file

_MOST_NOTES = 3


class Submission:
    """The answer in `source`, once it is run. It may import the libraries in `folders`."""

    def __init__(
        self, source: Source, exercise: Exercise, folders: tuple[str, ...], settings: Settings
    ) -> None:
        # The libraries of the exercise are not checked again, so both files share their constants.
        setup, libraries = exercise.environment.setup, exercise.environment.libraries
        self.environment = Environment(setup._replace(folders=folders, checked=dict(libraries)))
        self._reasons: dict[str, Reason] = {}  # why a name has no finished declaration
        self._notes: list[tuple[str, str]] = []  # mishaps that could be the cause for any name
        runner = partial(_Runner, given=libraries.values())
        for answer in run_file(runner, source, self.environment, settings):
            self._record(answer)

    def place_of(self, constant: Const) -> Location | None:
        """Where the answer declares `constant`, unless a library does."""
        is_own = self.environment.library_of(constant) is None
        return place_of(constant, self.environment) if is_own else None

    def why_missing(self, name: str) -> Reason:
        """Why the answer has no finished declaration of `name`."""
        reason = self._reasons.get(name, Reason(f"the answer does not declare {quote(name)}"))
        return replace(reason, details=(*reason.details, *self._notes[:_MOST_NOTES]))

    def _record(self, answer: Answer) -> None:
        result, command = answer.results[0], answer.command
        if isinstance(result, Undone):
            message = f"`Undo` takes back {quote(result.name)}"
            self._reasons[result.name] = Reason(message, result.location)
        elif isinstance(result, Quit):
            self._notes.append(_note(result.location, "`Quit` ends the answer here"))
        elif isinstance(result, Goal | Skipped | Diagnostic):
            # An import, or a command that does not parse, has left its names among the failed.
            if command is None or isinstance(command, Require):
                names = list(self.environment.failed - self._reasons.keys())
            else:
                names = [name.text for name in command.declared()]
            for name in names:
                self._reasons[name] = self._reason(name, result)
            if not names and isinstance(result, Diagnostic):
                self._notes.append(_note(result.location, result.message))

    def _reason(self, name: str, result: Goal | Skipped | Diagnostic) -> Reason:
        match result:
            case Goal():
                message = f"{quote(name)} still has the goal {quote('?' + result.name)}"
                return Reason(message, result.location)
            case Skipped():
                message = f"{quote(name)} uses {quote(result.name)}, whose declaration failed"
                cause = self._reasons.get(result.name)
                notes = (_note(cause.location, cause.message),) if cause and cause.location else ()
                return Reason(message, result.location, notes)
            case Diagnostic():
                message = f"{quote(name)} has an error: {result.message}"
                return Reason(message, result.location, tuple(result.details()))


def _note(location: Location, text: str) -> tuple[str, str]:
    return "note", f"line {location.line}: {text}"


class _Runner(TimedRunner):
    """Runs the commands of an answer that can bear on its marks."""

    def __init__(
        self,
        source: Source,
        environment: Environment,
        style: Style,
        watchdog: Watchdog,
        timeout: float,
        given: Iterable[Library],
    ) -> None:
        super().__init__(source, environment, style, watchdog, timeout)
        self.loader = _Loader(self.loader, given)

    @override
    def commands(self, text: str) -> Iterator[Command | Unparsed]:
        # These declare nothing, so there is no need to wait for them.
        return (c for c in super().commands(text) if not isinstance(c, Query | Print | Fail))


class _Loader(Loader):
    """Offers the libraries that the exercise has `given`, those of `-I`, and the prelude.

    Any other file beside the answer or the exercise could be a classmate's, or the solution.
    """

    def __init__(self, usual: Loader, given: Iterable[Library]) -> None:
        super().__init__(usual.source, usual.environment, usual.outer, usual.run)
        self.folders = [*usual.environment.setup.folders, PRELUDE]
        self.given = {library.name: library for library in given}

    @override
    def _load(self, name: str) -> Library | LibraryError:
        if name in self.given:
            return self.given[name]
        if find_library(name, self.folders) is None:
            return LibraryError(f"{quote(name)} is not one of the exercise's libraries")
        return super()._load(name)
