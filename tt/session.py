"""Runs a text command by command, and yields the results as data. Front ends only present them."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol

from tt.dependent.commands.runner import Runner
from tt.dependent.environment import Environment, Setup
from tt.dependent.syntax import tree
from tt.dependent.syntax.lexer import tokenize
from tt.engines.options import Options
from tt.kernel import machine
from tt.kernel.errors import TooLarge
from tt.kernel.normalize import MAX_SIZE
from tt.parsing.recovery import Malformed
from tt.results import Answer, Declared, Diagnostic, Location, Quit, Report, Result
from tt.sigma.settings import Settings
from tt.support.limits import MAX_OBJECTS, OutOfTime, Watchdog
from tt.support.source import Source, read_file
from tt.support.style import Style

Progress = Callable[[Location, float], None]
"""Is told, ten times a second, which command is running and how long the run has taken."""


class _AnyRunner(Protocol):
    """What `answers` needs of a language. A command has the offsets `start` and `end`."""

    def commands(self, text: str) -> Iterator[Any]: ...
    def run(self, command: Any) -> list[Result]: ...
    def give_up(self, command: Any) -> None: ...
    def free_memory(self) -> None: ...


def check_text(text: str, *, file: str = "<text>", timeout: float | None = None) -> Report:
    """Checks `text` on its own. `file` is its name in locations."""
    return Session(timeout=timeout).run(text, file=file)


def check_file(path: str | os.PathLike[str], *, timeout: float | None = None) -> Report:
    """Checks the file at `path` on its own. Raises `UnreadableInput` if it cannot be read."""
    return Session(timeout=timeout).run_file(path)


def kernel_is_compiled() -> bool:
    """Whether this install runs the kernel as built by mypyc."""
    return not machine.__file__.endswith(".py")


class Session:
    """Runs commands, and keeps their declarations. `timeout` is in seconds, for each run.

    `include` has the folders in which to look for libraries, as `-I` does.
    """

    def __init__(
        self, *, timeout: float | None = None, include: Iterable[str | os.PathLike[str]] = ()
    ) -> None:
        self._timeout = timeout
        self._environment = Environment(
            Setup(folders=tuple(os.fspath(folder) for folder in include))
        )
        self._settings = Settings()

    def run(self, text: str, *, file: str = "<text>") -> Report:
        """Runs the commands in `text`."""
        return self._run(Source(text, file))

    def run_file(self, path: str | os.PathLike[str]) -> Report:
        """Runs the commands in a file. Raises `UnreadableInput` if it cannot be read."""
        return self._run(read_file(path))

    def names(self) -> list[str]:
        """The names that are declared."""
        return self._environment.names()

    def _run(self, source: Source) -> Report:
        state = self._settings if checked_as(source) == ".ls" else self._environment
        results: list[Result] = []
        before = self._environment.snapshot()
        for answer in answers(source, state, timeout=self._timeout):
            results += answer.results
            # A program that refuses every assumption must see those that come in these two ways.
            if isinstance(answer.command, tree.Require | tree.Switch):
                location = answer.results[0].location
                names = self._environment.assumed_since(before())
                results += [Declared(location, name, False) for name in names]
            before = self._environment.snapshot()
        return Report(tuple(results))


def language_of(source: Source) -> str:
    """The suffix of its language: ".tt", ".ls" or ".lam". A telling first word outranks its own."""
    suffix = os.path.splitext(source.name)[1].lower()
    first = None if suffix == ".tt" else next(tokenize(source.text), None)
    word = first.text if first else ""
    if word in ("Parameter", "Definition"):
        return ".tt"
    if suffix in (".ls", ".lam"):
        return suffix
    return ".ls" if word == "System" else ".tt"


def checked_as(source: Source) -> str:
    """The language in which `source` is checked: ".ls", or else ".tt"."""
    return ".ls" if language_of(source) == ".ls" else ".tt"


def first_state(language: str, setup: Setup, steps: int | None = None) -> Environment | Settings:
    """What a file of this language starts from."""
    return Settings(steps) if language == ".ls" else Environment(setup)


def stream(
    source: Source,
    state: Environment | Settings | Options,
    style: Style | None = None,
    timeout: float | None = None,
    progress: Progress = lambda location, seconds: None,
) -> Iterator[Result]:
    """The results of `answers`, one after another."""
    for answer in answers(source, state, style, timeout, progress):
        yield from answer.results


def answers(
    source: Source,
    state: Environment | Settings | Options,
    style: Style | None = None,
    timeout: float | None = None,
    progress: Progress = lambda location, seconds: None,
    start: int = 0,
) -> Iterator[Answer]:
    """The answer to each command in `source` from the offset `start` on, as soon as it is known.

    `state` is what earlier commands have left, or the options. Its class gives the language.
    """
    end = start  # of the command being run; while parsing, both are the end of the one before

    def here() -> Location:
        return source.locate(start, end)

    watchdog = Watchdog(timeout, lambda seconds: progress(here(), seconds))
    runner: _AnyRunner
    if isinstance(state, Environment):
        runner = Runner(source, state, style or Style(), watchdog)
    elif isinstance(state, Options):
        from tt.engines.commands import LamRunner

        runner = LamRunner(source, state, watchdog)
    else:
        from tt.sigma.commands import SigmaRunner

        runner = SigmaRunner(source, state, style or Style(), watchdog)
    try:
        for command in runner.commands(" " * start + source.text[start:]):
            if isinstance(command, Malformed):
                end = command.mistake.end
                runner.give_up(command)
                yield Answer(command.mistake.start, end, [source.diagnose(command.mistake)])
            else:
                start, end = command.start, command.end
                watchdog.poll()
                results = _run_within_limits(command, runner, watchdog, here)
                yield Answer(start, end, results, command)
                if isinstance(results[0], Quit):
                    return
            start = end
    except OutOfTime:
        note = "nothing after this was checked"
        error = Diagnostic(here(), f"timed out after {timeout:g} s", notes=(note,))
        yield Answer(start, end, [error])
    except MemoryError:
        error = Diagnostic(here(), "ran out of memory while reading the next command")
        yield Answer(start, end, [error])


def _run_within_limits(
    command: object, runner: _AnyRunner, watchdog: Watchdog, here: Callable[[], Location]
) -> list[Result]:
    # Terms hold hardly any cycles, so the cycle collector would only waste time on them.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return runner.run(command)
    except TooLarge:
        message = f"a term is too large to write out: the limit is {MAX_SIZE:,} symbols"
    except RecursionError:
        message = "this command is nested too deeply"
    except MemoryError:
        message = "this command needs more memory than the limit allows"
        runner.free_memory()
    finally:
        # What one command leaves in the definitions' caches must not starve the next of memory.
        if watchdog.objects > MAX_OBJECTS // 8:
            runner.free_memory()
            watchdog.objects = 0
        if was_collecting:
            gc.enable()
    runner.give_up(command)
    return [Diagnostic(here(), message)]
