"""Writes marks as the `results.json` that a Gradescope autograder leaves."""

import json
from collections.abc import Sequence
from typing import NamedTuple


class Point(NamedTuple):
    """One point that could be earned, and what the student is told about it."""

    name: str
    is_earned: bool
    comment: str


def results_json(points: Sequence[Point]) -> str:
    """The text of the file. Comments are marked as plain text, since they quote a student's."""
    tests = [
        {
            "name": point.name,
            "name_format": "text",
            "score": int(point.is_earned),
            "max_score": 1,
            "status": "passed" if point.is_earned else "failed",
            "output": point.comment,
            "output_format": "text",
        }
        for point in points
    ]
    score = sum(point.is_earned for point in points)
    return json.dumps({"score": score, "tests": tests}, indent=2) + "\n"
