"""Converts positions: `tt` counts characters, but an editor counts code units, usually UTF-16."""

from lsprotocol import types

from tt.results import Location
from tt.support.source import Source

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """Converts the positions in one source. Unlike pygls, it ends no line at a form feed."""

    def __init__(self, source: Source, encoding: str) -> None:
        self.source = source
        self.codec, self.unit = _CODECS[encoding]

    def units(self, text: str) -> int:
        """The length of `text` in the editor's code units."""
        return len(text.encode(self.codec, "surrogatepass")) // self.unit

    def range(self, location: Location) -> types.Range:
        """`location` as the editor's range."""
        _, line, column, end_line, end_column = location
        return types.Range(self._position(line, column), self._position(end_line, end_column))

    def between(self, start: int, end: int) -> types.Range:
        """The range between two offsets."""
        return self.range(self.source.locate(start, end))

    def offset(self, position: types.Position) -> int:
        """The offset of `position`. If it is past the end of its line or the text, that end."""
        source, line = self.source, position.line + 1
        if line > source.locate(len(source.text), len(source.text)).line:
            return len(source.text)
        before = source.line(line).encode(self.codec, "surrogatepass")
        column = len(before[: position.character * self.unit].decode(self.codec, "replace")) + 1
        return source.offsets(Location(source.name, line, column, line, column))[0]

    def _position(self, line: int, column: int) -> types.Position:
        return types.Position(line - 1, self.units(self.source.line(line)[: column - 1]))
