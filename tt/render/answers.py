"""Says each result in lines of text. The terminal, the handouts and the editor all use these."""

import re
from collections.abc import Callable
from typing import assert_never

from tt.render.safety import harmless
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
    Staged,
    Traced,
    Undone,
)
from tt.support.style import RESULT_MARGIN

Paint = Callable[[str, str], str]
"""Gives a text the colour of a role: "strong", "faint" or "gutter"."""

QUIET = Declared | Undone | Configured | Quit
"""What only a toplevel mentions."""

_INDENT = "  "


def plain(role: str, text: str) -> str:
    """The `Paint` with no colours."""
    return text


def lines_of(result: Result, width: int, paint: Paint = plain) -> list[str]:
    """The lines that say `result`, in `width` columns. One with a long term has line ends in it."""
    match result:
        case Checked(_, value, type):
            return [value, _labelled(":", type)]
        case Evaluated(_, value, type):
            return [_labelled("=", value), _labelled(":", type)]
        case ContextListing(_, entries):
            return _entries(entries, width) or ["Nothing is declared."]
        case Printed(_, entries, unfinished):
            return _entries(entries, width) + ["    (unfinished: it has a goal in it)"] * unfinished
        case Assumptions():
            return _assumptions(result, width)
        case Goal(place, name):
            where = f"{harmless(place.file)}:{place.line}:{place.column}"
            return [
                f"{paint('strong', f'Goal ?{name}')} at {where}",
                *goal_lines(result, width),
                "",
            ]
        case Help(_, text) | Configured(_, text):
            return [text]
        case Declared(_, name, _, _, True):
            return [f"{name} is assumed for now. Define it again with its goals filled."]
        case Declared(_, name, defined, also):
            others = f", with {', '.join(also)}" if also else ""
            return [f"{name} is {'defined' if defined else 'assumed'}{others}."]
        case Undone(_, name):
            return [f"{name} is taken back."]
        case Skipped(_, name):
            return [f"this uses `{name}`, whose declaration failed"]
        case Measured(_, conses, shifts):
            return [_labelled("=", f"({conses}, {shifts})")]
        case Refused(_, reason):
            sentence = f"Line {reason.location.line} fails, as it should: {reason.message}"
            return [paint("faint", "\n    ".join(wrap(sentence, width - 4)))]
        case Diagnostic(_, message, severity):
            heading = paint(severity, severity) + paint("strong", f": {message}")
            return [heading, *details(result, _INDENT, width, paint)]
        case Reduced() | Judged() | Marked() | Traced() | Derived() | Staged():
            from tt.render.text import draw

            return draw(result, width, paint)
        case Quit():
            return []
        case _:
            assert_never(result)


def goal_lines(goal: Goal, width: int) -> list[str]:
    """The context of `goal`, and under a rule what is to be shown."""
    lines = [*_entries(goal.context, width, _INDENT), _INDENT + "-" * 24]
    lines.append(_INDENT + goal.type.replace("\n", "\n" + _INDENT))
    if goal.value is not None:
        lines += [f"{_INDENT}It can only be", _labelled("=", goal.value)]
    for types in goal.conditions:
        lines += [f"{_INDENT}It must make these equal:", *(_labelled("-", t) for t in types)]
    return lines


def details(diagnostic: Diagnostic, margin: str, width: int, paint: Paint = plain) -> list[str]:
    """What there is to say after the message of `diagnostic`, each part after `margin`."""
    lines = []
    for label, text in diagnostic.details():
        is_type = label in ("expected", "found")
        heading = f"{label + ' type':>13}:" if is_type and diagnostic.expected else f"{label}:"
        heading = "its type:" if heading == "found:" else heading
        indent = len(margin) + len(heading) + 1
        parts = text.split("\n") if is_type else wrap(text, width - indent)
        body = harmless(f"\n{' ' * indent}".join(parts))
        lines.append(f"{paint('gutter', margin)}{paint('strong', heading)} {body}")
    return lines


def wrap(sentence: str, width: int) -> list[str]:
    """Lines of `width` columns, broken inside a quoted term only if it is long."""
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
