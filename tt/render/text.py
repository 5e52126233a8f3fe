"""Writes each result as lines of text. The terminal, the handouts and the editor all use these."""

import re
from typing import assert_never

from tt import results as r
from tt.render.paint import Paint, harmless, no_colour
from tt.results import Assumptions, Diagnostic, Entry, Goal, Result
from tt.support.style import RESULT_MARGIN

QUIET = r.Declared | r.Undone | r.Configured | r.Quit
"""The results that only confirm a command. A toplevel shows them, but `tt check` does not."""

_INDENT = "  "


def lines_of(result: Result, width: int, paint: Paint = no_colour) -> list[str]:
    """`result` as lines of `width` columns. A line that holds a long term has line breaks in it."""
    match result:
        case r.Checked(_, value, type):
            return [value, _labelled(":", type)]
        case r.Evaluated(_, value, type):
            return [_labelled("=", value), _labelled(":", type)]
        case r.ContextListing(_, entries):
            return _entries(entries, width) or ["Nothing is declared."]
        case r.Printed(_, entries, unfinished):
            return _entries(entries, width) + ["    (unfinished: it has a goal in it)"] * unfinished
        case r.Assumptions():
            return _assumptions(result, width)
        case r.Goal(place, name):
            where = f"{harmless(place.file)}:{place.line}:{place.column}"
            heading = paint("strong", f"Goal ?{name}")
            return [f"{heading} at {where}", *goal_lines(result, width), ""]
        case r.Help(_, text) | r.Configured(_, text):
            return [text]
        case r.Declared(_, name, unfinished=True):
            return [f"{name} is assumed for now. Define it again with its goals filled."]
        case r.Declared(_, name, defined, also):
            others = f", with {', '.join(also)}" if also else ""
            return [f"{name} is {'defined' if defined else 'assumed'}{others}."]
        case r.Undone(_, name):
            return [f"{name} is taken back."]
        case r.Skipped(_, name):
            return [f"this uses `{name}`, whose declaration failed"]
        case r.Measured(_, conses, shifts):
            return [_labelled("=", f"({conses}, {shifts})")]
        case r.Refused(_, reason):
            sentence = f"Line {reason.location.line} fails, as it should: {reason.message}"
            return [paint("faint", "\n    ".join(_wrap(sentence, width - 4)))]
        case r.Diagnostic(_, message, severity):
            heading = paint(severity, severity) + paint("strong", f": {message}")
            return [heading, *details(result, _INDENT, width, paint)]
        case r.Reduced() | r.Judged() | r.Marked() | r.Traced() | r.Derived() | r.Staged():
            from tt.render.diagrams import draw  # on use, so that `tt` starts quickly

            return draw(result, width, paint)
        case r.Quit():
            return []
        case _:
            assert_never(result)


def goal_lines(goal: Goal, width: int) -> list[str]:
    """The context of `goal`, a horizontal line, and under it the type to be proved."""
    lines = [*_entries(goal.context, width, _INDENT), _INDENT + "-" * 24]
    lines.append(_INDENT + goal.type.replace("\n", "\n" + _INDENT))
    if goal.simplified is not None:
        lines += [f"{_INDENT}That simplifies to", _labelled(":", goal.simplified)]
    if goal.value is not None:
        lines += [f"{_INDENT}It can only be", _labelled("=", goal.value)]
    for types in goal.conditions:
        lines += [f"{_INDENT}It must make these equal:", *(_labelled("-", t) for t in types)]
    return lines


def details(diagnostic: Diagnostic, margin: str, width: int, paint: Paint = no_colour) -> list[str]:
    """The types, notes and hint of `diagnostic`, each with `margin` and a label before it."""
    lines = []
    for label, text in diagnostic.details():
        is_type = label in ("expected", "found")
        heading = f"{label + ' type':>13}:" if is_type and diagnostic.expected else f"{label}:"
        heading = "its type:" if heading == "found:" else heading
        indent = len(margin) + len(heading) + 1
        parts = text.split("\n") if is_type else _wrap(text, width - indent)
        body = harmless(f"\n{' ' * indent}".join(parts))
        lines.append(f"{paint('gutter', margin)}{paint('strong', heading)} {body}")
    return lines


def _wrap(sentence: str, width: int) -> list[str]:
    """`sentence` in lines of `width` columns. A short term in backquotes is never broken."""
    import textwrap

    glued = re.sub(
        "`[^`]*`", lambda m: m[0].replace(" ", "\0" if len(m[0]) < 30 else " "), sentence
    )
    lines = textwrap.wrap(glued, max(30, width), break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def _entries(entries: tuple[Entry, ...], width: int, indent: str = "") -> list[str]:
    lines = []
    for name, type, body in entries:
        inline = f"{name} : {type}"
        fits = "\n" not in type and len(indent + inline) <= width
        lines += [inline] if fits else [name, _labelled(":", type)]
        lines += [] if body is None else [_labelled("=", body)]
    return [indent + line.replace("\n", "\n" + indent) for line in lines]


def _assumptions(result: Assumptions, width: int) -> list[str]:
    lines = []
    for heading, entries in (("Axioms:", result.axioms), ("Unfinished:", result.unfinished)):
        lines += [heading, *_entries(entries, width, _INDENT)] if entries else []
    lines += [f"Switches: {', '.join(result.switches)}"] if result.switches else []
    return lines or [f"{result.name} rests on no axiom and no switch."]


def _labelled(label: str, term: str) -> str:
    return f"    {label} " + term.replace("\n", "\n" + " " * RESULT_MARGIN)
