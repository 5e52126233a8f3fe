"""Presents results as JSON, one object a line, on standard output."""

import json
from typing import assert_never

from tt.display import Style
from tt.frontend.terminal import Console
from tt.results import (
    Checked,
    ContextListing,
    Declared,
    Diagnostic,
    Evaluated,
    Help,
    Quit,
    Result,
    Skipped,
    Undone,
)
from tt.source import Source


class JsonPresenter:
    """The keys are listed in docs/command-line.md."""

    def __init__(self, console: Console) -> None:
        self.console = console

    def style(self) -> Style:
        """Terms are whole, and on one line."""
        return Style()

    def present(self, result: Result, source: Source) -> None:
        """Writes `result`, unless it is one on which `tt check` is silent."""
        fields = _fields(result)
        if fields is not None:
            self.console.print(self.console.out, json.dumps(fields | result.location._asdict()))


def _fields(result: Result) -> dict[str, object] | None:
    match result:
        case Diagnostic():
            details = [f"{label}: {text}" for label, text in result.details()]
            return {"kind": result.severity, "message": "\n".join([result.message, *details])}
        case Checked(_, value, type):
            return {"kind": "check", "value": value, "type": type}
        case Evaluated(_, value, type):
            return {"kind": "eval", "value": value, "type": type}
        case ContextListing(_, entries):
            return {"kind": "context", "entries": [entry._asdict() for entry in entries]}
        case Help(_, text):
            return {"kind": "help", "text": text}
        case Skipped(_, name):
            return {"kind": "skipped", "name": name}
        case Declared() | Undone() | Quit():
            return None
        case _:
            assert_never(result)
