"""Runs a text command by command, and yields the results as data. Front ends only present them."""

import gc
import os
from collections.abc import Callable, Iterator

from tt.commands import Runner
from tt.display import Style
from tt.environment import Environment
from tt.kernel import machine
from tt.kernel.errors import TooLarge
from tt.kernel.normalize import MAX_SIZE
from tt.limits import MAX_OBJECTS, OutOfTime, Watchdog
from tt.results import Diagnostic, Location, Quit, Report, Result
from tt.source import Source, read_file
from tt.syntax import tree
from tt.syntax.parser import Malformed, parse

Progress = Callable[[Location, float], None]
"""Is told, ten times a second, which command is running and how long the run has taken."""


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
    """Runs commands, and keeps their declarations. `timeout` is in seconds, for each run."""

    def __init__(self, *, timeout: float | None = None) -> None:
        self._timeout = timeout
        self._environment = Environment()

    def run(self, text: str, *, file: str = "<text>") -> Report:
        """Runs the commands in `text`."""
        return Report(tuple(stream(Source(text, file), self._environment, timeout=self._timeout)))

    def run_file(self, path: str | os.PathLike[str]) -> Report:
        """Runs the commands in a file. Raises `UnreadableInput` if it cannot be read."""
        return Report(tuple(stream(read_file(path), self._environment, timeout=self._timeout)))

    def names(self) -> list[str]:
        """The names that are declared."""
        return self._environment.names()


def stream(
    source: Source,
    environment: Environment,
    style: Style | None = None,
    timeout: float | None = None,
    progress: Progress = lambda location, seconds: None,
) -> Iterator[Result]:
    """The results of the commands in `source`, each as soon as it is known."""
    start = end = 0  # the command being run, or while parsing, the end of the one before

    def here() -> Location:
        return source.locate(start, end)

    watchdog = Watchdog(timeout, lambda seconds: progress(here(), seconds))
    runner = Runner(source, environment, style or Style(), watchdog)
    try:
        for command in parse(source.text, runner.budget):
            if isinstance(command, Malformed):
                start, end, message, hint = command.mistake
                for name in command.names:
                    environment.record_failure(name)
                yield Diagnostic(here(), message, hint=hint)
            else:
                start, end = command.start, command.end
                watchdog.poll()
                results = _run_within_limits(command, runner)
                yield from results
                if isinstance(results[0], Quit):
                    return
            start = end
    except OutOfTime:
        note = "nothing after this was checked"
        yield Diagnostic(here(), f"timed out after {timeout:g} s", notes=(note,))
    except MemoryError:
        yield Diagnostic(here(), "ran out of memory while reading the next command")


def _run_within_limits(command: tree.Command, runner: Runner) -> list[Result]:
    # Terms hold no cycles, so the cycle collector would only spend time looking through them.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return runner.run(command)
    except TooLarge:
        message = f"the result is too large to write out: the limit is {MAX_SIZE:,} symbols"
    except MemoryError:
        message = "this command needs more memory than the limit allows"
        runner.environment.forget_values()
    finally:
        # What one command leaves in the definitions' caches must not starve the next of memory.
        if runner.watchdog.objects > MAX_OBJECTS // 8:
            runner.environment.forget_values()
            runner.watchdog.objects = 0
        if was_collecting:
            gc.enable()
    if isinstance(command, tree.Declaration):
        runner.environment.record_failure(command.name.text)
    return [Diagnostic(runner.source.locate(command.start, command.end), message)]
