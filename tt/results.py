"""What running commands gives, as data. Terms are text, in the syntax that `tt` reads."""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Location(NamedTuple):
    """A stretch of a file. Lines and columns count characters from 1; the end is just past it."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int


@dataclass(frozen=True)
class Declared:
    """A `Definition`, or if not `defined` a `Parameter`, was accepted."""

    location: Location
    name: str
    defined: bool


@dataclass(frozen=True)
class Checked:
    """The answer to `Check`: the term and its type."""

    location: Location
    value: str
    type: str


@dataclass(frozen=True)
class Evaluated:
    """The answer to `Eval`: the normal form of the term, and its type."""

    location: Location
    value: str
    type: str


class Entry(NamedTuple):
    """A declaration in force. Only a definition has a `value`."""

    name: str
    type: str
    value: str | None


@dataclass(frozen=True)
class ContextListing:
    """The answer to `Context`: the declarations in force, oldest first."""

    location: Location
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Undone:
    """`Undo` took back the declaration of `name`."""

    location: Location
    name: str


@dataclass(frozen=True)
class Help:
    """The answer to `Help`."""

    location: Location
    text: str


@dataclass(frozen=True)
class Quit:
    """`Quit`: the rest of the input is not run."""

    location: Location


@dataclass(frozen=True)
class Skipped:
    """A command was not run, because it uses `name`, whose declaration failed."""

    location: Location
    name: str


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning. `expected` and `found` are types, and `hint` says what to try."""

    location: Location
    message: str
    severity: Literal["error", "warning"] = "error"
    expected: str | None = None
    found: str | None = None
    notes: tuple[str, ...] = ()
    hint: str | None = None

    def details(self) -> list[tuple[str, str]]:
        """What there is to say after the message, as pairs of a label and a text."""
        notes = [("note", note) for note in self.notes]
        pairs = [("expected", self.expected), ("found", self.found), *notes, ("help", self.hint)]
        return [(label, text) for label, text in pairs if text is not None]


Result = (
    Declared | Checked | Evaluated | ContextListing | Undone | Help | Quit | Skipped | Diagnostic
)


class Report(NamedTuple):
    """All that came of one input, in source order."""

    results: tuple[Result, ...]

    @property
    def errors(self) -> list[Diagnostic]:
        """The diagnostics that are errors."""
        return [r for r in self.results if isinstance(r, Diagnostic) and r.severity == "error"]

    @property
    def ok(self) -> bool:
        """Whether no command was refused or skipped."""
        return not self.errors and not any(isinstance(r, Skipped) for r in self.results)
