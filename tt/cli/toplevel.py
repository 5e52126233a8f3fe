"""The toplevel: answers commands as they come, from a person or from a pipe."""

import sys
from collections.abc import Iterator
from typing import IO

from tt import __version__
from tt.cli.dialect import Dialect, dialect_of
from tt.cli.terminal import Console
from tt.cli.text import TextPresenter
from tt.dependent.environment import Environment
from tt.results import Declared, Quit, Report
from tt.session import language_of, stream
from tt.sigma.settings import Settings
from tt.support.source import (
    MAX_BYTES,
    STDIN,
    Source,
    UnreadableInput,
    decode,
    read_all,
    read_file,
    wide_encoding,
)


class Toplevel:
    """Keeps its `state`, through any error and any Ctrl-C."""

    def __init__(
        self, state: Environment | Settings, timeout: float | None, console: Console
    ) -> None:
        self.state = state
        self.dialect = dialect_of(state)
        self.timeout = timeout
        self.console = console
        self.presenter = TextPresenter(console, toplevel=True)
        self.failed = False

    def run(self, files: list[str]) -> int:
        """Loads `files`, answers standard input to its end, and returns the exit status."""
        loads = [read_file(file) for file in files]
        for source in loads:
            foreign = self.dialect.foreign_suffix
            if source.name.lower().endswith(foreign) and language_of(source) == foreign:
                raise UnreadableInput(f"cannot load {source.name}: {self.dialect.foreign_advice}")
        if sys.stdin.isatty():
            return self._converse(loads)
        for source in loads:
            self._answer(source, loading=True)
        for source in _piped_commands(sys.stdin.buffer, self.dialect):
            if not self._answer(source):
                break
        return int(self.failed)

    def _converse(self, loads: list[Source]) -> int:
        from tt.cli.prompt import Prompt

        console = self.console
        help = f"`Help{self.dialect.terminator}` lists the commands"
        console.print(console.out, f"tt {__version__}. {help}; Ctrl-D leaves.")
        prompt = Prompt(self.dialect, console.out.has_colour)
        while True:
            try:
                if loads:
                    self._answer(loads.pop(0), loading=True)
                elif not self._answer(Source(self.dialect.expand(prompt.read()), "<toplevel>")):
                    return 0
            except EOFError:
                return 0
            except KeyboardInterrupt:
                console.print(console.err, f"Interrupted. {self.dialect.after_interrupt}")

    def _answer(self, source: Source, loading: bool = False) -> bool:
        """Runs `source`. Returns whether to go on, which is unless it says `Quit`."""
        style, declared, going_on = self.presenter.style(), 0, True
        progress = self.console.show_progress
        for result in stream(source, self.state, style, self.timeout, progress):
            if loading and isinstance(result, Declared):
                declared += 1
            else:
                self.presenter.present(result, source)
            self.failed = self.failed or not Report((result,)).ok
            going_on = not isinstance(result, Quit)
        self.console.clear_progress()
        if loading and sys.stdin.isatty():
            what = f"{declared} declaration{'' if declared == 1 else 's'} from "
            loaded = f"Loaded {what if isinstance(self.state, Environment) else ''}{source.name}."
            self.console.print(self.console.out, self.console.out.paint("faint", loaded))
        return going_on


def _piped_commands(pipe: IO[bytes], dialect: Dialect) -> Iterator[Source]:
    """The input, cut at each line that ends a command, so that the writer can wait for answers."""
    lines: list[str] = []
    line_number, last = 1, ""
    data = pipe.readline(MAX_BYTES + 1)
    if wide_encoding(data):
        data += read_all(pipe)  # its line ends are not single bytes
    while data:
        line = decode(data, STDIN)
        if not lines and not line.strip():
            line_number += 1
        else:
            lines.append(line if lines else dialect.expand(line))
        # Only a line that can end the command, or the open comment, is worth a new look.
        latest = "".join(lines[-1:])
        if "*)" in latest or (dialect.terminator in latest and last != "(*"):
            last = dialect.last_token("".join(lines))
            if last == dialect.terminator:
                source = Source("".join(lines), STDIN, line_number)
                yield source
                lines, line_number = [], line_number + source.text.count("\n")
        data = pipe.readline(MAX_BYTES + 1)
    yield Source("".join(lines), STDIN, line_number)
