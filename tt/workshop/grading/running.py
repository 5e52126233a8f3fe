"""Runs a file with a time limit for each command, so that an endless one spoils only itself."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from typing_extensions import override

from tt.dependent.commands.runner import TtRunner
from tt.dependent.environment import Environment
from tt.dependent.syntax.commands import Command
from tt.results import Answer, Diagnostic, Result
from tt.session import answers
from tt.support.limits import Watchdog
from tt.support.source import Source
from tt.support.style import Style

_TIMEOUTS_PER_FILE = 20  # or a file of a thousand endless commands would hold up the whole class


class Settings(NamedTuple):
    """`timeout` is in seconds, for one command. `on_progress` is called often during long work."""

    timeout: float
    style: Style
    on_progress: Callable[[], None]


class _TooSlow(Exception):
    """One command has taken all of its time."""


class TimedRunner(TtRunner):
    """Refuses a command that takes more than `timeout` seconds, and goes on with the next."""

    def __init__(
        self,
        source: Source,
        environment: Environment,
        style: Style,
        watchdog: Watchdog,
        timeout: float,
    ) -> None:
        super().__init__(source, environment, style, watchdog)
        self.timeout = timeout

    @override
    def run(self, command: Command) -> list[Result]:
        deadline = time.monotonic() + self.timeout

        def poll() -> None:
            self.watchdog.poll()
            if time.monotonic() > deadline:
                raise _TooSlow

        self.budget.poll = poll
        try:
            return super().run(command)
        except _TooSlow:
            self.give_up(command)
            self.free_memory()
            return [Diagnostic(self.locate(command), f"timed out after {self.timeout:g} s")]
        finally:
            self.budget.poll = self.watchdog.poll


def run_file(
    make_runner: Callable[..., TimedRunner],
    source: Source,
    environment: Environment,
    settings: Settings,
) -> Iterator[Answer]:
    """The answer to each command in `source`."""
    timeout, style, on_progress = settings
    runner, in_all = partial(make_runner, timeout=timeout), timeout * _TIMEOUTS_PER_FILE
    return answers(runner, source, environment, style, in_all, lambda *_: on_progress())
