"""Writes results as JSON, one object to a line. The keys are listed in docs/command-line.md."""

import json
from typing import assert_never

from tt import results as r
from tt.results import Derivation, Diagnostic, Entry, Result


def json_line(result: Result) -> str | None:
    """`result` as a JSON object, or None if it is one that `tt check` does not report."""
    fields = _fields(result)
    return None if fields is None else json.dumps(fields | result.location._asdict())


def _fields(result: Result) -> dict[str, object] | None:
    match result:
        case r.Diagnostic():
            return {"kind": result.severity, "message": _message(result)}
        case r.Checked(_, value, type):
            return {"kind": "check", "value": value, "type": type}
        case r.Evaluated(_, value, type):
            return {"kind": "eval", "value": value, "type": type}
        case r.ContextListing(_, entries):
            return {"kind": "context", "entries": _entries(entries)}
        case r.Printed(_, entries, unfinished):
            return {"kind": "print", "entries": _entries(entries), "unfinished": unfinished}
        case r.Assumptions(_, name, axioms, unfinished, switches):
            rests_on = {"axioms": _entries(axioms), "unfinished": _entries(unfinished)}
            return {"kind": "assumptions", "name": name, **rests_on, "switches": switches}
        case r.Goal(_, name, type, context, solution, conditions, simplified):
            more = _omit_none(value=solution, conditions=conditions or None, simplified=simplified)
            return {"kind": "goal", "name": name, "type": type, "context": _entries(context)} | more
        case r.Help(_, text):
            return {"kind": "help", "text": text}
        case r.Skipped(_, name):
            return {"kind": "skipped", "name": name}
        case r.Reduced(_, value, desugared):
            return _omit_none(kind="eval", value=value, desugared=desugared)
        case r.Judged(_, judgement, value, type, named, inferred):
            kind = "eval" if inferred else "check"
            return _omit_none(kind=kind, value=value, type=type, judgement=judgement, named=named)
        case r.Measured(_, conses, shifts):
            return {"kind": "length", "conses": conses, "shifts": shifts}
        case r.Marked(_, which, value, marks, rule):
            marked = [_omit_none(**mark._asdict()) for mark in marks]
            return _omit_none(kind=which, value=value, marks=marked, rule=rule)
        case r.Traced(_, steps, last, notes):
            rules = [step.rule for step in steps]
            rows = [_omit_none(**step._asdict()) for step in steps]
            return _omit_none(
                kind="trace", rules=rules, steps=rows, value=last, notes=notes or None
            )
        case r.Derived(_, tree, problems, notes):
            more = _omit_none(problems=[_tree(p) for p in problems] or None, notes=notes or None)
            return {"kind": "derivation", "tree": _tree(tree)} | more
        case r.Staged(_, typed, desugared, elaborated, type, notes, case_tree):
            stages = {"typed": typed, "desugared": desugared, "elaborated": elaborated}
            more = _omit_none(type=type, notes=notes or None, case_tree=case_tree)
            return _omit_none(kind="stages", **stages) | more
        case r.Refused(_, reason):
            return {"kind": "refused", "message": _message(reason)}
        case r.Declared() | r.Undone() | r.Quit() | r.Configured():
            return None
        case _:
            assert_never(result)


def _entries(entries: tuple[Entry, ...]) -> list[dict[str, object]]:
    return [entry._asdict() for entry in entries]


def _message(diagnostic: Diagnostic) -> str:
    details = [f"{label}: {text}" for label, text in diagnostic.details()]
    return "\n".join([diagnostic.message, *details])


def _tree(tree: Derivation) -> dict[str, object]:
    return _omit_none(
        **tree._asdict() | {"premises": [_tree(premise) for premise in tree.premises]}
    )


def _omit_none(**fields: object) -> dict[str, object]:
    return {key: value for key, value in fields.items() if value is not None}
