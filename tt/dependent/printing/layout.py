"""Breaks a printed term into lines, in linear time, in the manner of Oppen's pretty printer.

A document is a list of words, among which five special ones mark spaces and boxes. A `SPACE`
becomes a new line if what follows it in its box does not fit. The box gives its indentation.
"""

from typing import Final

from tt.support.budget import Budget
from tt.support.style import cells

SPACE: Final = " "
BOX: Final = "\x01"  # opens a box whose later lines start where it does
INDENTED_BOX: Final = "\x02"  # opens one whose later lines start two columns further in
EVEN_BOX: Final = "\x04"  # opens a `BOX` in which either every `SPACE` breaks, or none does
END_BOX: Final = "\x03"
_OPENERS: Final = (BOX, INDENTED_BOX, EVEN_BOX)

_TOO_DEEP_TO_INDENT: Final = 60  # inside so many boxes, indentation only wastes the line


def lay_out(words: list[str], width: int | None, budget: Budget) -> str:
    """The text of the document `words`: in `width` columns, or on one line if there is none."""
    if width is None:
        return "".join([word for word in words if word not in _OPENERS and word != END_BOX])
    lengths = _lengths(words)
    deepest = width // 2  # indentation stops here, and from then on lines are simply filled
    pieces: list[str] = []
    indents = [0]
    last_lines = [0]  # for each open box, the line of its start or its latest SPACE
    always_breaks = [False]  # for each open box
    line = column = 0
    for i, word in enumerate(words):
        budget.tick()
        if word in _OPENERS:
            indents.append(min(deepest, column + 2 if word == INDENTED_BOX else column))
            always_breaks.append(word == EVEN_BOX and column + lengths[i] > width)
            last_lines.append(line)
            continue
        if word == END_BOX:
            indents.pop()
            last_lines.pop()
            always_breaks.pop()
            continue
        is_too_deep = len(indents) > _TOO_DEEP_TO_INDENT
        indent = 2 if is_too_deep else indents[-1]
        if word != SPACE:
            breaks = column + _cells(word) > width
        elif indent < deepest and not is_too_deep:
            breaks = column + lengths[i] > width or last_lines[-1] != line or always_breaks[-1]
        else:
            breaks = column + 1 + _next_word_length(words, i) > width
        if breaks and column > indent:
            pieces.append("\n" + " " * indent)
            line, column = line + 1, indent
        elif word == SPACE:
            pieces.append(word)
            column += 1
        if word == SPACE:
            last_lines[-1] = line
        else:
            pieces.append(word)
            column += _cells(word)
    return "".join(pieces)


def _cells(word: str) -> int:
    """`cells`, which is not compiled, and so is called only when it is needed."""
    return len(word) if word.isascii() else cells(word)


def _lengths(words: list[str]) -> list[int]:
    """For each `SPACE`, the columns from it up to the next one of its own box or an outer one.

    For the start of a box, they are the columns of the box.
    """
    lengths = [0] * len(words)
    to_end = 0
    next_spaces, ends = [0], [0]
    for i in range(len(words) - 1, -1, -1):
        word = words[i]
        if word == END_BOX:
            next_spaces.append(next_spaces[-1])
            ends.append(to_end)
        elif word in _OPENERS:
            lengths[i] = to_end - ends.pop()
            next_spaces.pop()
        else:
            to_end += _cells(word)
            if word == SPACE:
                lengths[i] = to_end - next_spaces[-1]
                next_spaces[-1] = to_end
    return lengths


def _next_word_length(words: list[str], space: int) -> int:
    """The columns of the first word after a `SPACE`, with the brackets that open before it."""
    length, i = 0, space + 1
    while words[i] in _OPENERS or words[i] == "(":
        length += int(words[i] == "(")
        i += 1
    return length + _cells(words[i])
