"""Writes marks for a reader, for a script and for Gradescope."""

import json
from collections.abc import Sequence

from tt.parsing.spelling import quote
from tt.render.paint import Paint, harmless
from tt.results import Location
from tt.support.style import cells
from tt.workshop.gradescope import Point, results_json
from tt.workshop.grading.marks import Grade, Reason


def lost_points(grade: Grade, paint: Paint) -> str:
    """A line for each lost point, which starts with its place and is followed by any details."""
    lines = []
    for mark in grade.marks:
        if reason := mark.reason:
            place = _one_line(grade.file)
            if reason.location:
                place += f":{reason.location.line}:{reason.location.column}"
            verdict = paint("error", f"no point for {quote(mark.name)}")
            lines.append(f"{paint('strong', place)}: {verdict}: {harmless(_text(reason))}")
    return "\n".join(lines)


def table(grades: Sequence[Grade], paint: Paint) -> str:
    """A row for each answer, with its score and the problems that it has lost."""
    rows = [("answer", "score", "lost")]
    for grade in grades:
        lost = ", ".join(mark.name for mark in grade.marks if not mark.is_earned)
        score = f"{grade.score}/{grade.out_of}"
        rows.append((_one_line(grade.file), score, lost if grade.score else "all"))
    names, scores = (max(cells(row[column]) for row in rows) for column in (0, 1))
    heading, *lines = (
        f"{name}{' ' * (names - cells(name))}  {score:>{scores}}  {lost}".rstrip()
        for name, score, lost in rows
    )
    return "\n".join([paint("strong", heading), *lines])


def json_line(grade: Grade) -> str:
    """The JSON object of the kind `grade`. The keys are listed in docs/grading.md."""
    points = []
    for mark in grade.marks:
        point: dict[str, object] = {"name": mark.name, "earned": mark.is_earned}
        if reason := mark.reason:
            point["reason"] = _text(reason, indent="")
            point |= reason.location._asdict() if reason.location else {}
        points.append(point)
    fields = {"kind": "grade", "score": grade.score, "out_of": grade.out_of, "points": points}
    return json.dumps(fields | Location(grade.file, 1, 1, 1, 1)._asdict())


def gradescope(grade: Grade) -> str:
    """The text of `results.json`."""
    return results_json([Point(m.name, m.is_earned, _comment(m.reason)) for m in grade.marks])


def _comment(reason: Reason | None) -> str:
    if reason is None:
        return "Proved."
    return f"Line {reason.location.line}: {_text(reason)}" if reason.location else _text(reason)


def _text(reason: Reason, indent: str = "    ") -> str:
    lines = [reason.message]
    for label, text in reason.details:
        start = f"{indent}{label}: "
        lines.append(start + text.replace("\n", "\n" + " " * len(start)))
    return "\n".join(lines)


def _one_line(name: str) -> str:
    """A file's name is the student's to choose, and must not pass for a row of the table."""
    return harmless(name).replace("\n", "\ufffd")
