"""`Require Import`: has each library checked once, and merges what it declares."""

import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tt.dependent.commands.task import Outcome
from tt.dependent.environment import Change, Environment, Global, Library
from tt.dependent.library_paths import PRELUDE, available, find_library, search_path
from tt.dependent.syntax.commands import Require
from tt.dependent.syntax.notation import Operator
from tt.parsing.spelling import did_you_mean, quote
from tt.results import Answer, Configured, Diagnostic, Goal, Location, Result
from tt.support.source import Source, UnreadableInput, read_file

RunFile = Callable[[Source, Environment, tuple[str, ...]], Iterator[Answer]]
"""Runs a file in an environment, given the paths of the files that are waiting for it."""

_CYCLE = ""  # the key, in place of a path, under which the latest cycle is noted


class LibraryError(NamedTuple):
    """Why a library cannot be imported, and the `names` that are missing because of that."""

    message: str
    notes: tuple[str, ...] = ()
    hint: str | None = None
    names: tuple[str, ...] = ()


class Loader:
    """Loads libraries for `source`. `outer` has the paths of the files whose imports led to it."""

    def __init__(
        self, source: Source, environment: Environment, outer: tuple[str, ...], run: RunFile
    ) -> None:
        self.source = source
        self.environment = environment
        self.outer = outer
        self.run = run
        # A library means the same by whatever link it is reached.
        is_link = outer and os.path.islink(source.name)
        path = os.path.realpath(source.name) if is_link else source.name
        self.folders = search_path(os.path.dirname(path), environment.setup)
        # The interactive toplevel has no such cache, so that it reads a mended library again.
        checked = environment.setup.checked
        self.checked: dict[str, Library | LibraryError] = {} if checked is None else checked
        if not outer and _CYCLE in self.checked:
            self.checked.clear()  # what came of a cycle depends on where it was entered

    def require(self, command: Require, location: Location) -> Outcome:
        """The first error is reported, and the libraries that have none are still imported."""
        changes: list[Change] = []
        errors: list[Result] = []
        missing: tuple[str, ...] = ()
        for name in command.names:
            library = self._load(name.text)
            merged = library if isinstance(library, LibraryError) else self._merge(library, changes)
            if isinstance(merged, LibraryError):
                place = self.source.locate(name.start, name.end)
                errors.append(
                    Diagnostic(place, merged.message, notes=merged.notes, hint=merged.hint)
                )
                missing += merged.names
            else:
                changes += merged
        names = [name.text for name in command.names]
        text = f"Imported {', '.join(names)}."
        if not changes:
            text = "Imported already. To load an edited library, first `Undo.` its import."
        results = errors[:1] or [Configured(location, text)]
        return Outcome(results, " ".join(["Require Import", *names]), changes, missing)

    def _load(self, name: str) -> Library | LibraryError:
        file = find_library(name, self.folders)
        if file is None:
            places = ", ".join(folder or "the current folder" for folder in self.folders[:-1])
            note = f"there is no {name}.tt in {places} or the prelude"
            known = available(self.folders)
            hint = did_you_mean(name, known) or f"the prelude has {', '.join(available([PRELUDE]))}"
            return LibraryError(f"cannot find the library {quote(name)}", (note,), hint)

        path, chain = os.path.realpath(file), (*self.outer, os.path.realpath(self.source.name))
        if path in chain:
            cycle = [os.path.basename(p).removesuffix(".tt") for p in chain[chain.index(path) :]]
            note = "the folder of a file comes first, so its name hides a library of that name"
            message = f"libraries require one another: {' requires '.join([*cycle, name])}"
            self.checked[_CYCLE] = LibraryError(message, (note,) if len(cycle) == 1 else ())
            return self.checked[_CYCLE]
        self.checked.update(self.environment.libraries)
        if path not in self.checked:
            # It sees nothing of the file that requires it, so it means the same to every one.
            inside = Environment(self.environment.setup._replace(checked=self.checked))
            try:
                answers = list(self.run(read_file(file), inside, chain))
            except UnreadableInput as error:
                return LibraryError(str(error))
            library = Library(name, path, inside.changes())
            self.checked[path] = _first_error(name, answers, inside) or library
        return self.checked[path]

    def _merge(self, library: Library, earlier: list[Change]) -> list[Change] | LibraryError:
        """The changes of `library` that are neither in force nor among the `earlier` ones."""
        present, own = [*self.environment.changes(), *earlier], [*library.changes, library]
        present_ids, own_ids = set(map(id, present)), set(map(id, own))
        new = [change for change in own if id(change) not in present_ids]
        # A library may declare a name again only if that comes from itself or its own imports.
        taken = {name for c in present if id(c) not in own_ids for name in _names(c)}
        for change in new:
            for name in filter(taken.__contains__, _names(change)):
                # A library comes after those that it requires.
                owner = next(c for c in new if isinstance(c, Library) and c.has(change))
                which = "" if owner is library else f", which {quote(library.name)} requires,"
                message = (
                    f"{quote(name)} is already declared, and {quote(owner.name)}{which} has one too"
                )
                note, hint = "all libraries share one namespace", "rename one of the two"
                return LibraryError(
                    message, (note,), hint, tuple(n for c in new for n in _names(c))
                )
        return new


def _names(change: Change) -> list[str]:
    if isinstance(change, Global):
        return [constant.name for constant in change.certificate.constants]
    return [change.symbol] if isinstance(change, Operator) else []


def _first_error(name: str, answers: list[Answer], inside: Environment) -> LibraryError | None:
    """The first error or goal among the answers of the library `name`."""
    names = (*inside.names(), *inside.notation.operators, *inside.failed)
    for answer in answers:
        for result in answer.results:
            place = f"{result.location.file}:{result.location.line}:{result.location.column}"
            if isinstance(result, Goal):
                note = f"{place}: the goal `?{result.name}` is not filled"
                return LibraryError(
                    f"the library {quote(name)} is unfinished", (note,), None, names
                )
            if isinstance(result, Diagnostic) and result.severity == "error":
                # An error in a `Require` has its own cause as a note.
                causes = result.notes if isinstance(answer.command, Require) else ()
                notes = (f"{place}: {result.message}", *causes)
                hint = f"`tt check {result.location.file}` shows it in full"
                return LibraryError(f"the library {quote(name)} has an error", notes, hint, names)
    return None
