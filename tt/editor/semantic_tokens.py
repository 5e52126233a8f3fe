"""Highlighting for an editor. Unlike `render/highlight.py`, it knows which names are bound."""

from weakref import WeakKeyDictionary

from tt.dependent.language import TT
from tt.dependent.syntax.commands import Command, DeclareInductive, Fail
from tt.dependent.syntax.scopes import occurrences
from tt.editor.document import Done, Version
from tt.editor.positions import Positions
from tt.render.highlight import roles
from tt.results import Answer

TYPES = [
    "comment", "keyword", "type", "function", "macro",
    "number", "operator", "string", "parameter", "enumMember",
]  # fmt: skip
_TYPE_OF_ROLE = {"command": "keyword", "declared": "function", "goal": "macro"}

# The encoded tokens of one command, and the line and column of the last of them.
_Piece = tuple[list[int], tuple[int, int]]
_pieces: WeakKeyDictionary[Done, _Piece] = WeakKeyDictionary()


def encode(version: Version, at: Positions) -> list[int]:
    """The tokens of `version`, as the protocol's five numbers each. They are cached by command."""
    data: list[int] = []
    start, last = 0, (0, 0)
    for done in version.done[:]:
        if done.answer.command is not None:
            if done not in _pieces:
                _pieces[done] = _piece(version, at, start, done.answer, last)
            numbers, last = _pieces[done]
            data += numbers
            start = done.answer.end
    return data + _piece(version, at, start, None, last)[0]


def _piece(
    version: Version, at: Positions, start: int, answer: Answer | None, last: tuple[int, int]
) -> _Piece:
    """Encodes from `start` to the end of `answer`, or of the text. `last` is the token before."""
    text, numbers = version.source.text[start : answer.end if answer else None], list[int]()
    names = _names(answer.command) if answer and version.language is TT else {}
    here = at.between(start, start).start
    line, column = here.line, here.character
    for offset, word, role in roles(text, version.language):
        if word == "\n":
            line, column = line + 1, 0
            continue
        kind, length = _TYPE_OF_ROLE.get(role, role), at.units(word)
        kind = kind if role == "operator" else names.get(start + offset + len(word), kind)
        if kind:
            step = column - last[1] if line == last[0] else column
            numbers += [line - last[0], step, length, TYPES.index(kind), 0]
            last = line, column
        column += length
    return numbers, last


def _names(command: Command) -> dict[int, str]:
    """The type of token for each name in `command`, by the offset of its end."""
    if isinstance(command, Fail):
        command = command.command
    names = {n.end: "parameter" if binder else "function" for n, binder, _ in occurrences(command)}
    if isinstance(command, DeclareInductive):
        names |= {name.end: "enumMember" for name, _ in command.constructors}
        names[command.name.end] = "type"
    return names
