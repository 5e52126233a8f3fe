"""Semantic tokens: the highlighter's roles, with bound names told from declared ones."""

import re
from weakref import WeakKeyDictionary

from tt.dependent.syntax.commands import Command, DeclareInductive, Fail
from tt.dependent.syntax.scopes import occurrences
from tt.editor.document import Done, Version
from tt.editor.positions import Positions
from tt.render.highlight import roles

TYPES = [
    "comment", "keyword", "type", "function", "macro",
    "number", "operator", "string", "parameter", "enumMember",
]  # fmt: skip
_TYPE_OF_ROLE = {"command": "keyword", "declared": "function", "goal": "macro"}

# The numbers for the text that ends with a command, and the line and column of its last token.
_Piece = tuple[list[int], tuple[int, int]]
_pieces: WeakKeyDictionary[Done, _Piece] = WeakKeyDictionary()


def encode(version: Version, at: Positions) -> list[int]:
    """Five numbers for each token, as the protocol has them. A command's are worked out once."""
    data: list[int] = []
    start, last = 0, (0, 0)
    for done in version.done[:]:
        if done.answer.command is not None:
            if done not in _pieces:
                _pieces[done] = _piece(
                    version, at, start, done.answer.end, done.answer.command, last
                )
            numbers, last = _pieces[done]
            data += numbers
            start = done.answer.end
    return data + _piece(version, at, start, len(version.source.text), None, last)[0]


def _piece(
    version: Version, at: Positions, start: int, end: int, command: object, last: tuple[int, int]
) -> _Piece:
    text, names, numbers = version.source.text[start:end], _names(command), list[int]()
    here = at.between(start, start).start
    line, column = here.line, here.character
    for first, past, role in roles(text, version.language.suffix):
        kind = _TYPE_OF_ROLE.get(role, role)
        kind = kind if role == "operator" else names.get(start + past, kind)
        for word in re.findall(r"\n|[^\n]+", text[first:past]):  # no token may span lines
            if word == "\n":
                line, column = line + 1, 0
                continue
            length = at.units(word)
            if kind:
                step = column - last[1] if line == last[0] else column
                numbers += [line - last[0], step, length, TYPES.index(kind), 0]
                last = line, column
            column += length
    return numbers, last


def _names(command: object) -> dict[int, str]:
    """The type of token for each name in `command`, by the offset of its end."""
    if isinstance(command, Fail):
        command = command.command
    if not isinstance(command, Command):
        return {}
    names = {n.end: "parameter" if binder else "function" for n, binder, _ in occurrences(command)}
    if isinstance(command, DeclareInductive):
        names |= {name.end: "enumMember" for name, _ in command.constructors}
        names[command.name.end] = "type"
    return names
