"""Prints results as text or JSON. In text, diagnostics go to standard error."""

from tt.cli.terminal import Console
from tt.render.excerpt import with_excerpt
from tt.render.text import QUIET, lines_of
from tt.results import Derived, Diagnostic, Help, Location, Refused, Result, Skipped, Staged, Traced
from tt.support.source import Source, UnreadableInput
from tt.support.style import ELLIPSIS, RESULT_MARGIN, Style

# The sizes past which a term is elided: see `Style`.
_TOPLEVEL_SIZE = 500
_MESSAGE_SIZE = 80
_WORK_SIZE = 60
_MESSAGE_MARGIN = len("9999 = expected type: ")


class Presenter:
    """Prints results. At the `toplevel` it confirms commands and elides huge terms."""

    def __init__(self, console: Console, as_json: bool = False, toplevel: bool = False) -> None:
        self.console = console
        self.as_json = as_json
        self.toplevel = toplevel

    def style(self) -> Style:
        """How terms must be written to fit the terminal as it is now. In JSON they are whole."""
        if self.as_json:
            return Style()
        return Style(
            result_width=self.console.out.width() - RESULT_MARGIN,
            result_size=_TOPLEVEL_SIZE if self.toplevel else None,
            message_width=max(20, self.console.err.width() - _MESSAGE_MARGIN),
            message_size=_MESSAGE_SIZE,
            work_size=_WORK_SIZE,
        )

    def announce(self, source: Source) -> None:
        """Says which of several files the next results belong to."""
        if not self.as_json:
            err = self.console.err
            self.console.print(err, err.paint("strong", f"In {source.name}:"))

    def unreadable(self, file: str, error: UnreadableInput) -> None:
        """Says that `file` cannot be read."""
        if self.as_json:
            self.present(Diagnostic(Location(file, 1, 1, 1, 1), str(error)), Source("", file))
        else:
            self.console.error(str(error))

    def present(self, result: Result, source: Source) -> None:
        """Prints `result`, which comes from a command in `source`."""
        console, out, err = self.console, self.console.out, self.console.err
        if self.as_json:
            from tt.render.json import json_line  # on use, so that `tt` starts quickly

            if line := json_line(result):
                console.print(out, line)
            return
        if isinstance(result, Diagnostic):
            console.print(err, with_excerpt(result, source, err.width(), err.paint))
            return
        if isinstance(result, QUIET | Skipped) and not self.toplevel:
            return
        lines = lines_of(result, out.width(), out.paint)
        if isinstance(result, Skipped):
            console.error(lines[0])
        elif lines:
            console.print(out, "\n".join(lines))
        has_own_note = isinstance(result, Traced | Derived | Staged) and result.notes
        may_be_elided = (
            self.toplevel and not has_own_note and not isinstance(result, Refused | Help)
        )
        if may_be_elided and any(ELLIPSIS in line for line in lines):
            note = f"(elided at … after {_TOPLEVEL_SIZE:,} symbols; `tt check` does not elide)"
            console.print(out, out.paint("faint", note))
