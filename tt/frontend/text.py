"""Presents results as text: answers on standard output, diagnostics on standard error."""

from typing import assert_never

from tt.frontend.diagnostics import render, wrap
from tt.frontend.terminal import Console, harmless
from tt.results import (
    Assumptions,
    Checked,
    Configured,
    ContextListing,
    Declared,
    Derived,
    Diagnostic,
    Entry,
    Evaluated,
    Goal,
    Help,
    Judged,
    Marked,
    Measured,
    Printed,
    Quit,
    Reduced,
    Refused,
    Result,
    Skipped,
    Traced,
    Undone,
)
from tt.source import Source
from tt.style import Style
from tt.syntax.printer import ELLIPSIS

_TOPLEVEL_SIZE = 500
_MESSAGE_SIZE = 80
_INDENT = "  "
_RESULT_MARGIN = len("    = ")
_MESSAGE_MARGIN = len("9999 = expected type: ")


class TextPresenter:
    """At the `toplevel` it answers every command, and leaves out most of a huge term."""

    def __init__(self, console: Console, toplevel: bool) -> None:
        self.console = console
        self.toplevel = toplevel

    def style(self) -> Style:
        """How terms must be written to fit the streams as they are now."""
        return Style(
            result_width=self.console.out.width() - _RESULT_MARGIN,
            result_size=_TOPLEVEL_SIZE if self.toplevel else None,
            message_width=max(20, self.console.err.width() - _MESSAGE_MARGIN),
            message_size=_MESSAGE_SIZE,
        )

    def present(self, result: Result, source: Source) -> None:
        """Writes `result`, which came of `source`."""
        match result:
            case Diagnostic():
                self.console.print(self.console.err, render(result, source, self.console.err))
            case Checked(_, value, type):
                self._terms([value, _labelled(":", type)])
            case Evaluated(_, value, type):
                self._terms([_labelled("=", value), _labelled(":", type)])
            case ContextListing(_, entries):
                self._terms(self._entries(entries) or ["Nothing is declared."])
            case Printed(_, entries, unfinished):
                remark = ["    (unfinished: it has a goal in it)"] if unfinished else []
                self._terms(self._entries(entries) + remark)
            case Assumptions():
                self._assumptions(result)
            case Goal():
                self._goal(result)
            case Help(_, text):
                self.console.print(self.console.out, text)
            case Declared(_, name, _, _, True):
                self._answer(f"{name} is assumed for now. Define it again with its goals filled.")
            case Declared(_, name, defined, also):
                others = f", with {', '.join(also)}" if also else ""
                self._answer(f"{name} is {'defined' if defined else 'assumed'}{others}.")
            case Undone(_, name):
                self._answer(f"{name} is taken back.")
            case Skipped(_, name):
                if self.toplevel:
                    self.complain(f"this uses `{name}`, whose declaration failed")
            case Configured(_, text):
                self._answer(text)
            case Measured(_, conses, shifts):
                self._terms([_labelled("=", f"({conses}, {shifts})")])
            case Refused(_, reason):
                self._refused(reason)
            case Reduced() | Judged() | Marked() | Traced() | Derived():
                from tt.explain.text import draw

                out = self.console.out
                self._terms(draw(result, out.width(), out.paint))
            case Quit():
                pass
            case _:
                assert_never(result)

    def complain(self, message: str) -> None:
        """Writes an error that has no place in a source to show."""
        err = self.console.err
        self.console.print(err, f"{err.paint('error', 'error')}: {harmless(message)}")

    def _entries(self, entries: tuple[Entry, ...], indent: str = "") -> list[str]:
        lines = []
        for name, type, body in entries:
            inline = f"{name} : {type}"
            fits = "\n" not in type and len(indent + inline) <= self.console.out.width()
            lines += [inline] if fits else [name, _labelled(":", type)]
            lines += [] if body is None else [_labelled("=", body)]
        return [indent + line.replace("\n", "\n" + indent) for line in lines]

    def _assumptions(self, result: Assumptions) -> None:
        lines = []
        for heading, entries in (("Axioms:", result.axioms), ("Unfinished:", result.unfinished)):
            lines += [heading, *self._entries(entries, _INDENT)] if entries else []
        lines += [f"Switches: {', '.join(result.switches)}"] if result.switches else []
        self._terms(lines or [f"{result.name} rests on no axiom and no switch."])

    def _goal(self, goal: Goal) -> None:
        place = goal.location
        heading = self.console.out.paint("strong", f"Goal ?{goal.name}")
        lines = [f"{heading} at {harmless(place.file)}:{place.line}:{place.column}"]
        lines += [*self._entries(goal.context, _INDENT), _INDENT + "-" * 24]
        lines.append(_INDENT + goal.type.replace("\n", "\n" + _INDENT))
        lines += (
            [] if goal.value is None else [f"{_INDENT}It can only be", _labelled("=", goal.value)]
        )
        for types in goal.conditions:
            lines += [f"{_INDENT}It must make these equal:", *(_labelled("-", t) for t in types)]
        self._terms([*lines, ""])

    def _refused(self, reason: Diagnostic) -> None:
        out = self.console.out
        sentence = f"Line {reason.location.line} fails, as it should: {reason.message}"
        self.console.print(out, out.paint("faint", "\n    ".join(wrap(sentence, out.width() - 4))))

    def _answer(self, sentence: str) -> None:
        if self.toplevel:
            self.console.print(self.console.out, sentence)

    def _terms(self, lines: list[str]) -> None:
        out = self.console.out
        self.console.print(out, "\n".join(lines))
        if any(ELLIPSIS.name in line for line in lines):
            note = f"(elided at … after {_TOPLEVEL_SIZE:,} symbols; `tt check` does not elide)"
            self.console.print(out, out.paint("faint", note))


def _labelled(label: str, term: str) -> str:
    return f"    {label} " + term.replace("\n", "\n" + " " * _RESULT_MARGIN)
