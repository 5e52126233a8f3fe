"""The toplevel: answers commands as they come, from a person or from a pipe."""

import sys
from collections.abc import Iterator
from typing import IO

from tt import __version__
from tt.environment import Environment
from tt.frontend.terminal import Console
from tt.frontend.text import TextPresenter
from tt.results import Declared, Quit, Report
from tt.session import stream
from tt.source import MAX_BYTES, STDIN, Source, decode, read_all, read_file, wide_encoding
from tt.syntax.lexer import last_kind


class Toplevel:
    """Keeps the declarations made so far, through any error and any Ctrl-C."""

    def __init__(self, timeout: float | None, console: Console) -> None:
        self.timeout = timeout
        self.console = console
        self.presenter = TextPresenter(console, toplevel=True)
        self.environment = Environment()
        self.failed = False

    def run(self, files: list[str]) -> int:
        """Loads `files`, answers standard input to its end, and returns the exit status."""
        loads = [read_file(file) for file in files]
        if sys.stdin.isatty():
            return self._converse(loads)
        for source in loads:
            self._answer(source, loading=True)
        for source in _piped_commands(sys.stdin.buffer):
            if not self._answer(source):
                break
        return int(self.failed)

    def _converse(self, loads: list[Source]) -> int:
        from tt.frontend.prompt import Prompt

        console = self.console
        console.print(console.out, f"tt {__version__}. `Help.` lists the commands; Ctrl-D leaves.")
        prompt = Prompt(self.environment.names, console.out.has_colour)
        while True:
            try:
                if loads:
                    self._answer(loads.pop(0), loading=True)
                elif not self._answer(Source(prompt.read(), "<toplevel>")):
                    return 0
            except EOFError:
                return 0
            except KeyboardInterrupt:
                console.print(console.err, "Interrupted. All that was declared is still there.")

    def _answer(self, source: Source, loading: bool = False) -> bool:
        """Runs `source`. Returns whether to go on, which is unless it says `Quit`."""
        style, declared, going_on = self.presenter.style(), 0, True
        progress = self.console.show_progress
        for result in stream(source, self.environment, style, self.timeout, progress):
            if loading and isinstance(result, Declared):
                declared += 1
            else:
                self.presenter.present(result, source)
            self.failed = self.failed or not Report((result,)).ok
            going_on = not isinstance(result, Quit)
        self.console.clear_progress()
        if loading and sys.stdin.isatty():
            plural = "" if declared == 1 else "s"
            loaded = f"Loaded {declared} declaration{plural} from {source.name}."
            self.console.print(self.console.out, self.console.out.paint("faint", loaded))
        return going_on


def _piped_commands(pipe: IO[bytes]) -> Iterator[Source]:
    """The input, cut at each line that ends a command, so that the writer can wait for answers."""
    lines: list[str] = []
    line_number, kind = 1, "PERIOD"
    data = pipe.readline(MAX_BYTES + 1)
    if wide_encoding(data):
        data += read_all(pipe)  # its line ends are not single bytes
    while data:
        lines.append(decode(data, STDIN))
        # Only a line that can end the command, or the open comment, is worth a new look.
        if "*)" in lines[-1] or ("." in lines[-1] and kind != "OPEN_COMMENT"):
            kind = last_kind("".join(lines))
            if kind == "PERIOD":
                source = Source("".join(lines), STDIN, line_number)
                yield source
                lines, line_number = [], line_number + source.text.count("\n")
        data = pipe.readline(MAX_BYTES + 1)
    yield Source("".join(lines), STDIN, line_number)
