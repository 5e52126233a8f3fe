"""Draws a handout as LaTeX. All of it is in a fixed-width font, so that widths can be counted."""

import os
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from tt.render.captions import abridged, conclusion_of, footnotes
from tt.render.diagrams import line_spans, wrapped
from tt.render.handout import WIDTH, Line, Part, Run, painted
from tt.render.latex_escape import escape
from tt.render.paint import harmless
from tt.results import Derivation, Derived, Diagnostic, Goal, Result, Step, Traced
from tt.support.source import text_beside
from tt.support.style import cells

WORK_SIZE = 60  # see `Style.work_size`

_SOURCE_WIDTH = 100
_TREE_WIDTH, _TREE_HEIGHT = 104, 28  # in columns and lines
_CONCLUSION_WIDTH, _CONCLUSION_HEIGHT = 72, 20
_GAP = 2  # the columns between two premises
_COLOURS = {
    "comment": "green", "command": "purple", "keyword": "blue", "operator": "blue", "type": "teal",
    "number": "teal", "string": "teal", "goal": "amber", "warning": "amber", "error": "red",
    "strong": "purple", "faint": "grey", "gutter": "blue",
}  # fmt: skip


def page(file: str, parts: Iterable[Part], summary: str) -> str:
    """The handout for `file`."""
    title = escape(harmless(os.path.basename(file)))
    out = [text_beside(__file__, "preamble.tex"), "", r"\begin{document}", r"\ttfamily"]
    out += [rf"{{\Large {title}\par}}\bigskip\small"]
    names = count(1)
    for part in parts:
        for number, line in enumerate(part.lines, part.first):
            rows = enumerate(_broken(line))
            out += [rf"\ttline{{{'' if i else number}}}{{{_line(row)}}}" for i, row in rows]
        for result in part.results:
            out += [r"\nobreak\smallskip", *_result(result, names)]
        out.append(r"\medskip")
    out += [rf"\ttline{{}}{{{_line([Run('faint', row)])}}}" for row in wrapped(summary, WIDTH)]
    return "\n".join([*out, r"\end{document}", ""])


def _result(result: Result, names: Iterator[int]) -> list[str]:
    trees: list[str] = []
    if isinstance(result, Derived):
        for root in (*result.problems, result.tree):
            trees += _ProofTree(names).displays(abridged(root))
        lines = [[Run("faint", row)] for note in footnotes(result) for row in wrapped(note, WIDTH)]
    elif isinstance(result, Traced) and result.steps and isinstance(result.steps[0], Step):
        lines = _rewriting([step for step in result.steps if isinstance(step, Step)], result.value)
    else:
        lines = painted(result)
    role = result.severity if isinstance(result, Diagnostic) else "gutter"
    colour = _COLOURS["goal" if isinstance(result, Goal) else role]
    rows = (row for line in lines for row in _broken(line))
    return trees + [rf"\ttout{{tt{colour}}}{{{_line(row)}}}" for row in rows]


def _rewriting(steps: list[Step], value: str | None) -> list[Line]:
    """Each term beside its rule, with the redex underlined."""
    margin, lines = max(len(step.rule) for step in steps) + 2, []
    for rule, term, (first, last) in [*steps, Step("=" if value else "", value or "⋮", (0, 0))]:
        for start, end in line_spans(term, WIDTH - margin):
            a, b = (min(max(offset, start), end) for offset in (first, last))
            label = Run("strong", ("" if start else rule).ljust(margin))
            redex = Run("", term[a:b], is_marked=True)
            lines.append([label, Run("", term[start:a]), redex, Run("", term[b:end])])
    return lines


def _line(line: Line) -> str:
    pieces = []
    for role, text, is_marked in line:
        text = escape(text)
        if role in _COLOURS:
            text = rf"\textcolor{{tt{_COLOURS[role]}}}{{{text}}}"
        pieces.append(rf"\ttmark{{{text}}}" if is_marked and text else text)
    return "".join(pieces)


def _broken(line: Line) -> list[Line]:
    """`line`, cut wherever it reaches the edge of the page."""
    rows: list[Line] = [[]]
    room = _SOURCE_WIDTH
    for run in line:
        for start in range(0, len(run.text), _SOURCE_WIDTH):
            text = run.text[start : start + _SOURCE_WIDTH]
            rows[-1].append(run._replace(text=text[:room]))
            if len(text) > room:
                rows.append([run._replace(text=text[room:])])
                room += _SOURCE_WIDTH
            room -= len(text)
    return rows


class _Box(NamedTuple):
    """LaTeX code, with the columns and lines that it takes on the page."""

    code: str
    width: int
    height: int


class _ProofTree:
    """Draws a proof tree. A premise that would not fit the page gets a name, and is drawn apart."""

    def __init__(self, names: Iterator[int]) -> None:
        self.names = names
        self.apart: list[str] = []

    def displays(self, root: Derivation) -> list[str]:
        """The LaTeX for each part of the tree. A part comes before the one that refers to it."""
        whole = self._box(root)
        return [*self.apart, rf"\tttree{{}}{{{whole.code}}}"]

    def _box(self, node: Derivation) -> _Box:
        lines = wrapped(conclusion_of(node), _CONCLUSION_WIDTH)
        if len(lines) > _CONCLUSION_HEIGHT:
            lines[1 : 1 - _CONCLUSION_HEIGHT] = ["⋮"]
        below = _stack([_Box(rf"\strut{{}}{escape(line)}", cells(line), 1) for line in lines])
        label = len(node.rule) + 1
        premises = [self._box(premise) for premise in node.premises]
        above = _flow(premises, _TREE_WIDTH - label)

        def is_crowded(trees_only: bool) -> bool:
            is_wide = sum(box.width + _GAP for box in premises) + label > _TREE_WIDTH
            return (is_wide and trees_only) or above.height + below.height > _TREE_HEIGHT

        # Subtrees are set apart first, starting with the widest. Leaves can wrap onto more rows.
        def order(i: int) -> tuple[bool, int]:
            return not node.premises[i].premises, -premises[i].width

        for i in sorted(range(len(premises)), key=order):
            if is_crowded(bool(node.premises[i].premises)):
                premises[i] = self._set_apart(premises[i])
                above = _flow(premises, _TREE_WIDTH - label)
        top = r"$\vdots$" if node.folded else above.code
        code = f"\\ttrule{{{escape(node.rule)}}}{{%\n{top}}}{{%\n{below.code}}}"
        return _Box(code, max(above.width, below.width) + label, above.height + below.height)

    def _set_apart(self, box: _Box) -> _Box:
        name = rf"\ttname{{{next(self.names)}}}"
        self.apart.append(rf"\tttree{{{name}:}}{{{box.code}}}")
        return _Box(name, 5, 1)


def _flow(boxes: list[_Box], width: int) -> _Box:
    """`boxes` side by side, in as many rows as it takes."""
    rows: list[_Box] = []
    for box in boxes:
        if rows and rows[-1].width + _GAP + box.width <= width:
            row = rows.pop()
            code = f"{row.code}{'~' * _GAP}%\n{box.code}"
            box = _Box(code, row.width + _GAP + box.width, max(row.height, box.height))
        rows.append(box)
    return _stack(rows)


def _stack(rows: list[_Box]) -> _Box:
    if len(rows) < 2:
        return rows[0] if rows else _Box("", 0, 0)
    code = "%\n".join(rf"\ttrow{{{row.code}}}" for row in rows)
    return _Box(rf"\ttrows{{{code}}}", max(r.width for r in rows), sum(r.height for r in rows))
