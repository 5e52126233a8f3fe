"""Cuts a highlighted source into parts, each with the results that follow it."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tt.render.answers import QUIET, goal_lines, lines_of
from tt.render.highlight import roles
from tt.render.safety import harmless
from tt.results import Answer, Diagnostic, Goal, Result
from tt.support.source import Source
from tt.support.style import Style, for_page

WIDTH = 88
"""The columns of a result."""


class Run(NamedTuple):
    """Text in one style. If it `is_marked`, it is underlined."""

    role: str
    text: str
    is_marked: bool = False


Line = list[Run]


class Part(NamedTuple):
    """Lines of the source, from the one numbered `first`."""

    first: int
    lines: list[Line]
    results: list[Result]


def style(work_size: int, width: int = WIDTH) -> Style:
    """How terms are written in a handout."""
    return for_page(width, 2_000, 200, work_size)


def parts(source: Source, language: str, answers: Iterable[Answer]) -> Iterator[Part]:
    """The parts of `source`. A result stands under the line on which its command ends."""
    after: dict[int, list[Result]] = {}
    marked: set[int] = set()
    for answer in answers:
        for result in answer.results:
            if not isinstance(result, QUIET):
                after.setdefault(source.locate(answer.end, answer.end).line, []).append(result)
            if isinstance(result, Diagnostic):
                marked.update(range(*source.offsets(result.location)))
    lines, first = _lines(source.text, language, marked), 1
    for last in sorted({*after, len(lines)}):
        shown = lines[first - 1 : last]
        blank = next((i for i, line in enumerate(shown) if line), len(shown))
        while shown and not shown[-1]:
            shown.pop()
        if shown or last in after:
            yield Part(first + blank, shown[blank:], after.get(last, []))
        first = last + 1


def painted(result: Result) -> list[Line]:
    """The lines that a terminal would show for `result`, but for the name of the file."""
    if isinstance(result, Goal):
        lines = [_mark("strong", f"Goal ?{result.name}"), *goal_lines(result, WIDTH)]
    else:
        lines = lines_of(result, WIDTH, _mark)
    answer: list[Line] = [[]]
    for i, piece in enumerate("\n".join(lines).rstrip().split("\0")):
        role, _, text = piece.partition(" ") if i % 2 else ("", "", piece)
        for j, line in enumerate(text.split("\n")):
            answer += [[]] if j else []
            answer[-1] += [Run(role, harmless(line))] if line else []
    return answer


def _mark(role: str, text: str) -> str:
    return f"\0{role} {harmless(text)}\0"


def _lines(text: str, language: str, marked: set[int]) -> list[Line]:
    lines: list[Line] = [[]]
    for start, end, role in roles(text, language):
        for match in re.finditer(r"\n|[^\n]+", text[start:end]):
            if match[0] == "\n":
                lines.append([])
                continue
            run = Run(
                role, harmless(match[0].replace("\t", "    ")), start + match.start() in marked
            )
            line = lines[-1]
            if line and (line[-1].role, line[-1].is_marked) == (role, run.is_marked):
                run = run._replace(text=line.pop().text + run.text)
            line.append(run)
    return lines
