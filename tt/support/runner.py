"""The command loop, and the meaning of `Fail`. They are the same for every language."""

import gc
import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Generic, Protocol, TypeVar

from tt.results import Answer, Diagnostic, Location, Quit, Refused, Report, Result
from tt.support.budget import MAX_SIZE, Budget, TooLarge
from tt.support.limits import MAX_OBJECTS, OutOfTime, Watchdog
from tt.support.source import Source, Unparsed
from tt.support.style import Style


class Located(Protocol):
    """Anything that runs from the offset `start` up to `end` of its source."""

    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


C = TypeVar("C", bound=Located)


class NoVerdict(Exception):
    """A check reached a step limit, as the last of `results` says. That does not satisfy `Fail`."""

    def __init__(self, results: list[Result]) -> None:
        super().__init__()
        self.results = results


class Runner(ABC, Generic[C]):
    """Runs the commands of one source. A language fills in `commands` and `run`."""

    def __init__(self, source: Source, style: Style, watchdog: Watchdog) -> None:
        self.source = source
        self.style = style
        self.watchdog = watchdog
        self.budget = Budget(watchdog.poll)
        # The offsets of the command being run. While parsing, both are the end of the one before.
        self.start = self.end = 0

    @abstractmethod
    def commands(self, text: str) -> Iterator[C | Unparsed]:
        """The commands of `text`, whose offsets are those of the source."""

    @abstractmethod
    def run(self, command: C) -> list[Result]:
        """What comes of `command`. It changes the state last, so an error changes nothing."""

    def give_up(self, command: C | Unparsed) -> None:
        """Notes that whatever `command` was to declare is missing."""

    def free_memory(self) -> None:
        """Drops what can be computed again."""

    def locate(self, node: Located) -> Location:
        """Where `node` is in the source."""
        return self.source.locate(node.start, node.end)

    def answers(self, offset: int = 0) -> Iterator[Answer]:
        """The answer to each command from `offset` on, as soon as it is known."""
        self.start = self.end = offset
        commands = self.commands(" " * offset + self.source.text[offset:])
        while True:
            try:
                command = next(commands, None)
            except _NOT_BUGS:
                raise
            except Exception as error:  # the parser cannot go on, so this is the last answer
                yield Answer(self.start, self.end, [internal_error(self.locate(self), error)])
                return
            if command is None:
                return
            if isinstance(command, Unparsed):
                self.end = command.error.end
                self.give_up(command)
                yield Answer(command.error.start, self.end, [self.source.diagnose(command.error)])
            else:
                self.start, self.end = command.start, command.end
                self.watchdog.poll()
                results = self._run_within_limits(command)
                yield Answer(self.start, self.end, results, command)
                if isinstance(results[0], Quit):
                    return
            self.start = self.end

    def expect_failure(self, command: Located, inner: Located, results: list[Result]) -> Result:
        """The result of `Fail inner`, when `inner` has given `results`."""
        if errors := Report(tuple(results)).errors:
            return Refused(self.locate(command), errors[0])
        return Diagnostic(self.locate(inner), "this was to fail, but it is not refused")

    def _run_within_limits(self, command: C) -> list[Result]:
        # Terms hold hardly any cycles, so the cycle collector would only waste time on them.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return self.run(command)
        except NoVerdict as stopped:
            return stopped.results
        except TooLarge as error:
            message = f"a term is too large to write out: the limit is {MAX_SIZE:,} symbols"
            diagnostic = Diagnostic(self.locate(command), message, notes=error.args)
        except RecursionError:
            diagnostic = Diagnostic(self.locate(command), "this command is nested too deeply")
        except MemoryError:
            self.free_memory()
            message = "this command needs more memory than the limit allows"
            diagnostic = Diagnostic(self.locate(command), message)
        except _NOT_BUGS:
            raise
        except Exception as error:
            diagnostic = internal_error(self.locate(command), error)
        finally:
            # What one command leaves in the definitions' caches must not starve the next of memory.
            if self.watchdog.objects > MAX_OBJECTS // 8:
                self.free_memory()
                self.watchdog.objects = 0
            if was_collecting:
                gc.enable()
        self.give_up(command)
        return [diagnostic]


# These are passed on to the caller, except for a `MemoryError` inside one command. An `OSError`
# comes from a front end that cannot write its progress line.
_NOT_BUGS = OutOfTime, MemoryError, OSError


def internal_error(location: Location, error: Exception) -> Diagnostic:
    """The diagnostic for a bug in `tt`. With TT_DEBUG set, the exception is raised instead."""
    if os.environ.get("TT_DEBUG"):
        raise error
    return Diagnostic(
        location,
        "internal error: `tt` failed on this command, and has no verdict on it",
        notes=(f"{type(error).__name__}: {error}",),
        hint="this is a bug in `tt`: please report it with this file; TT_DEBUG=1 shows where it is",
    )
