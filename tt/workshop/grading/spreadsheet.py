"""Writes marks as CSV, with a row for each answer and a column for each problem."""

import csv
import io
import re
from collections.abc import Sequence

from tt.render.paint import harmless
from tt.workshop.grading.marks import Grade

# A spreadsheet takes `=a` and `+1` for formulas, `007` for a number, `1-2` and `mar1` for dates,
# and `true` for a truth value. It leaves other words alone, and paths.
_WORD_OR_PATH = re.compile(r"[^\W\d]|\.{0,2}/")
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_WORD_WITH_A_VALUE = re.compile(rf"true|false|{_MONTH}\W*\d[\d\W]*", re.IGNORECASE)


def csv_text(grades: Sequence[Grade]) -> str:
    """The text of the file. Its byte-order mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["answer", "score", "out of", *(_as_text(m.name) for m in grades[0].marks)])
    for grade in grades:
        points = [int(mark.is_earned) for mark in grade.marks]
        writer.writerow([_as_text(grade.file), grade.score, grade.out_of, *points])
    return "\ufeff" + text.getvalue()


def _as_text(name: str) -> str:
    """`name`, after an apostrophe if a spreadsheet could take it for anything but text."""
    is_plain = _WORD_OR_PATH.match(name) and not _WORD_WITH_A_VALUE.fullmatch(name)
    return harmless(name if is_plain else f"'{name}")
