"""Presents results as JSON, one object a line, on standard output."""

import json
from typing import assert_never

from tt.cli.terminal import Console
from tt.results import (
    Assumptions,
    Checked,
    Configured,
    ContextListing,
    Declared,
    Derivation,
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
from tt.support.source import Source
from tt.support.style import Style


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
            return {"kind": result.severity, "message": _message(result)}
        case Checked(_, value, type):
            return {"kind": "check", "value": value, "type": type}
        case Evaluated(_, value, type):
            return {"kind": "eval", "value": value, "type": type}
        case ContextListing(_, entries):
            return {"kind": "context", "entries": _entries(entries)}
        case Printed(_, entries, unfinished):
            return {"kind": "print", "entries": _entries(entries), "unfinished": unfinished}
        case Assumptions(_, name, axioms, unfinished, switches):
            rests_on = {"axioms": _entries(axioms), "unfinished": _entries(unfinished)}
            return {"kind": "assumptions", "name": name, **rests_on, "switches": switches}
        case Goal(_, name, type, context, solution, conditions):
            more = _present(value=solution, conditions=conditions or None)
            return {"kind": "goal", "name": name, "type": type, "context": _entries(context)} | more
        case Help(_, text):
            return {"kind": "help", "text": text}
        case Skipped(_, name):
            return {"kind": "skipped", "name": name}
        case Reduced(_, value, desugared):
            return _present(kind="eval", value=value, desugared=desugared)
        case Judged(_, judgement, value, of, named, inferred):
            kind = "eval" if inferred else "check"
            return _present(kind=kind, value=value, type=of, judgement=judgement, named=named)
        case Measured(_, conses, shifts):
            return {"kind": "length", "conses": conses, "shifts": shifts}
        case Marked(_, which, value, marks, rule):
            marked = [_present(**mark._asdict()) for mark in marks]
            return _present(kind=which, value=value, marks=marked, rule=rule)
        case Traced(_, steps, last, notes):
            rules = [step.rule for step in steps]
            rows = [_present(**step._asdict()) for step in steps]
            return _present(kind="trace", rules=rules, steps=rows, value=last, notes=notes or None)
        case Derived(_, tree, problems, notes):
            more = _present(problems=[_tree(p) for p in problems] or None, notes=notes or None)
            return {"kind": "derivation", "tree": _tree(tree)} | more
        case Staged(_, typed, desugared, elaborated, of, notes):
            stages = _present(typed=typed, desugared=desugared, elaborated=elaborated, type=of)
            return {"kind": "stages"} | stages | _present(notes=notes or None)
        case Refused(_, reason):
            return {"kind": "refused", "message": _message(reason)}
        case Declared() | Undone() | Quit() | Configured():
            return None
        case _:
            assert_never(result)


def _entries(entries: tuple[Entry, ...]) -> list[dict[str, object]]:
    return [entry._asdict() for entry in entries]


def _message(diagnostic: Diagnostic) -> str:
    details = [f"{label}: {text}" for label, text in diagnostic.details()]
    return "\n".join([diagnostic.message, *details])


def _tree(tree: Derivation) -> dict[str, object]:
    return _present(**tree._asdict() | {"premises": [_tree(premise) for premise in tree.premises]})


def _present(**fields: object) -> dict[str, object]:
    """The fields that have a value."""
    return {key: value for key, value in fields.items() if value is not None}
