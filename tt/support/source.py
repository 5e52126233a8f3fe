"""Reads input, however it was saved, and turns offsets in it into lines and columns."""

import codecs
import os
import re
from bisect import bisect_right
from contextlib import suppress
from typing import IO, NamedTuple

from tt.results import Diagnostic, Location

MAX_BYTES = 100_000_000
STDIN = "<stdin>"

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class UnreadableInput(OSError):
    """A file cannot be opened, or does not hold text."""


class SourceError(Exception):
    """The text from offset `start` up to `end` is wrong. `hint` says what to do about it."""

    def __init__(self, start: int, end: int, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.start = start
        self.end = end
        self.message = message
        self.hint = hint


class Unparsed(NamedTuple):
    """A command that has a syntax error, and the names that it was going to declare."""

    error: SourceError
    names: tuple[str, ...] = ()


class Source:
    """A named text with `\\n` for its line ends. It may be a part of the input, from `line` on."""

    def __init__(self, text: str, name: str, line: int = 1) -> None:
        # Old DOS programs end a text with Ctrl-Z.
        text = text.removeprefix("\ufeff").removesuffix("\x1a")
        self.text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.name = name
        self._first_line = line
        self._starts = [0, *(match.end() for match in re.finditer("\n", self.text))]

    def locate(self, start: int, end: int) -> Location:
        """Where the text from offset `start` up to `end` is."""
        starts, before = self._starts, self._first_line - 1
        first, last = bisect_right(starts, start), bisect_right(starts, end)
        column, end_column = start - starts[first - 1] + 1, end - starts[last - 1] + 1
        return Location(self.name, before + first, column, before + last, end_column)

    def folder(self) -> str:
        """The folder of the file, which is empty for the current one."""
        return os.path.dirname(self.name)

    def offsets(self, location: Location) -> tuple[int, int]:
        """The offsets of the start and the end of `location`: the inverse of `locate`."""
        _, line, column, end_line, end_column = location
        starts, first = self._starts, self._first_line
        return starts[line - first] + column - 1, starts[end_line - first] + end_column - 1

    def diagnose(self, error: SourceError) -> Diagnostic:
        """The diagnostic for an error in this text."""
        return Diagnostic(self.locate(error.start, error.end), error.message, hint=error.hint)

    def line(self, number: int) -> str:
        """The text of a line, without its end."""
        start = self._starts[number - self._first_line]
        end = self.text.find("\n", start)
        return self.text[start:] if end < 0 else self.text[start:end]


def read_file(path: str | os.PathLike[str]) -> Source:
    """The file at `path`. Raises `UnreadableInput`."""
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            data = read_all(file)
    except OSError as error:
        raise UnreadableInput(f"cannot read {name}: {error.strerror}") from error
    return Source(decode(data, name), name)


def text_beside(module: str, name: str) -> str:
    """The text of the file `name` in the folder of the file `module`."""
    return read_file(os.path.join(os.path.dirname(module), name)).text.rstrip()


def read_all(stream: IO[bytes]) -> bytes:
    """The rest of `stream`, or enough of it for `decode` to see that it is too long."""
    return stream.read(MAX_BYTES + 1)


def wide_encoding(data: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding that `data` starts in, if it does."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero byte beside its first character, which is ASCII.
    if data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def decode(data: bytes, name: str) -> str:
    """The text in `data`: UTF-16 or UTF-32 if it looks so, else UTF-8 or else Windows-1252."""
    if len(data) > MAX_BYTES:
        raise UnreadableInput(f"cannot read {name}: the limit is {MAX_BYTES:,} bytes")
    encoding = wide_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _decode_bytes(data)
    except UnicodeDecodeError as error:
        raise UnreadableInput(f"cannot read {name}: it is not text, or is cut short") from error
    if "\0" in text:
        raise UnreadableInput(f"cannot read {name}: it is not text, as it has a zero byte")
    return text


def _decode_bytes(data: bytes) -> str:
    """Goes by the majority, so that one pasted `é` does not garble every `λ` in a UTF-8 file."""
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    text = data.decode("utf-8", "surrogateescape")
    others = re.findall("[^\0-\x7f]", text)
    strays = [character for character in others if "\udc80" <= character <= "\udcff"]
    if 2 * len(strays) > len(others):
        return data.decode("cp1252", "replace")
    legacy = {ord(c): bytes([ord(c) - 0xDC00]).decode("cp1252", "replace") for c in set(strays)}
    return text.translate(legacy)
