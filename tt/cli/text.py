"""Presents results as text: answers on standard output, diagnostics on standard error."""

from tt.cli.diagnostics import render
from tt.cli.terminal import Console
from tt.render.answers import QUIET, lines_of
from tt.render.safety import harmless
from tt.results import Derived, Diagnostic, Help, Refused, Result, Skipped, Staged, Traced
from tt.support.source import Source
from tt.support.style import ELLIPSIS, RESULT_MARGIN, Style

_TOPLEVEL_SIZE = 500
_MESSAGE_SIZE = 80
_WORK_SIZE = 60
_MESSAGE_MARGIN = len("9999 = expected type: ")


class TextPresenter:
    """At the `toplevel` it answers every command, and leaves out most of a huge term."""

    def __init__(self, console: Console, toplevel: bool) -> None:
        self.console = console
        self.toplevel = toplevel

    def style(self) -> Style:
        """How terms must be written to fit the streams as they are now."""
        return Style(
            result_width=self.console.out.width() - RESULT_MARGIN,
            result_size=_TOPLEVEL_SIZE if self.toplevel else None,
            message_width=max(20, self.console.err.width() - _MESSAGE_MARGIN),
            message_size=_MESSAGE_SIZE,
            work_size=_WORK_SIZE,
        )

    def present(self, result: Result, source: Source) -> None:
        """Writes `result`, which came of `source`."""
        console, out = self.console, self.console.out
        if isinstance(result, Diagnostic):
            console.print(console.err, render(result, source, console.err))
            return
        if isinstance(result, QUIET | Skipped) and not self.toplevel:
            return
        lines = lines_of(result, out.width(), out.paint)
        if isinstance(result, Skipped):
            self.complain(lines[0])
        elif lines:
            console.print(out, "\n".join(lines))
        has_own_note = isinstance(result, Traced | Derived | Staged) and result.notes
        may_be_elided = (
            self.toplevel and not has_own_note and not isinstance(result, Refused | Help)
        )
        if may_be_elided and any(ELLIPSIS in line for line in lines):
            note = f"(elided at … after {_TOPLEVEL_SIZE:,} symbols; `tt check` does not elide)"
            console.print(out, out.paint("faint", note))

    def complain(self, message: str) -> None:
        """Writes an error that has no place in a source to show."""
        err = self.console.err
        self.console.print(err, f"{err.paint('error', 'error')}: {harmless(message)}")
