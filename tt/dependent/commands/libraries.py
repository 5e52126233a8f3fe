"""Finds the libraries that a file requires, has each checked once, and merges what they declare."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from tt.dependent.environment import Change, Declaration, Environment, Library, Setup
from tt.dependent.syntax.notation import Operator
from tt.parsing.spelling import did_you_mean, quote
from tt.results import Diagnostic, Goal, Result
from tt.support.source import Source, UnreadableInput, read_file

_PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
# A wheel has the prelude inside the package, and a checkout beside it.
PRELUDE = os.path.join(_PACKAGE, "prelude")
if not os.path.isdir(PRELUDE):
    PRELUDE = os.path.join(os.path.dirname(_PACKAGE), "prelude")

_CYCLE = ""  # in place of a path: where the latest cycle is noted


class Refusal(NamedTuple):
    """Why a library cannot be imported, and the `names` that are missing for it."""

    message: str
    notes: tuple[str, ...] = ()
    hint: str | None = None
    names: tuple[str, ...] = ()


class Loader:
    """Loads libraries for `source`, which is being read for the files at the paths `outer`."""

    def __init__(self, source: Source, environment: Environment, outer: tuple[str, ...]) -> None:
        self.environment = environment
        # A library means the same by whatever link it is reached.
        is_link = outer and os.path.islink(source.name)
        path = os.path.realpath(source.name) if is_link else source.name
        self.folders = search_path(os.path.dirname(path), environment.setup)
        self.source = source
        self.outer = outer
        # A toplevel shares nothing between inputs, so that a library can be mended meanwhile.
        checked = environment.setup.checked
        self.checked: dict[str, Library | Refusal] = {} if checked is None else checked
        if not outer and _CYCLE in self.checked:
            self.checked.clear()  # what came of a cycle depends on where it was entered

    def load(
        self, name: str, check: Callable[[Source, Environment, tuple[str, ...]], Iterator[Result]]
    ) -> Library | Refusal:
        """The library `name`. `check` runs the commands of a file, for the files around it."""
        file = find_library(name, self.folders)
        if file is None:
            places = ", ".join(folder or "the current folder" for folder in self.folders[:-1])
            note = f"there is no {name}.tt in {places} or the prelude"
            known = available(self.folders)
            hint = did_you_mean(name, known) or f"the prelude has {', '.join(available([PRELUDE]))}"
            return Refusal(f"cannot find the library {quote(name)}", (note,), hint)

        path, chain = os.path.realpath(file), (*self.outer, os.path.realpath(self.source.name))
        if path in chain:
            cycle = [os.path.basename(p).removesuffix(".tt") for p in chain[chain.index(path) :]]
            note = "the folder of a file comes first, so its name hides a library of that name"
            message = f"libraries require one another: {' requires '.join([*cycle, name])}"
            self.checked[_CYCLE] = Refusal(message, (note,) if len(cycle) == 1 else ())
            return self.checked[_CYCLE]
        self.checked.update(self.environment.libraries)
        if path not in self.checked:
            # It sees nothing of the file that requires it, so it means the same to every one.
            inside = Environment(self.environment.setup._replace(checked=self.checked))
            try:
                results = list(check(read_file(file), inside, chain))
            except UnreadableInput as error:
                return Refusal(str(error))
            self.checked[path] = _fault(name, results, inside) or Library(
                name, path, inside.changes()
            )
        return self.checked[path]

    def merge(self, library: Library, earlier: list[Change]) -> list[Change] | Refusal:
        """The changes of `library` that are neither in force nor among the `earlier` ones."""
        environment, planned = self.environment, set(map(id, earlier))
        changes = [*library.changes, library]
        new = [c for c in changes if not environment.has(c) and id(c) not in planned]
        own = set(map(id, changes))
        # A library may hide what it has seen itself, and nothing else.
        others = {
            name
            for c in [*environment.changes(), *earlier]
            if id(c) not in own
            for name in _names(c)
        }
        names = [name for change in new for name in _names(change)]
        for change in new:
            for name in filter(others.__contains__, _names(change)):
                # A library comes after those that it requires.
                owner = next(c for c in new if isinstance(c, Library) and change in c.changes)
                which = "" if owner is library else f", which {quote(library.name)} requires,"
                message = (
                    f"{quote(name)} is already declared, and {quote(owner.name)}{which} has one too"
                )
                note = "all libraries share one namespace"
                return Refusal(message, (note,), "rename one of the two", tuple(names))
        return new


def search_path(beside: str, setup: Setup) -> list[str]:
    """The folders in which a file in the folder `beside` looks for a library, in order."""
    return [beside, *setup.folders, PRELUDE]


def find_library(name: str, folders: list[str]) -> str | None:
    """The file of the library `name`, in the first of `folders` that has it."""
    return next(filter(os.path.isfile, (os.path.join(f, f"{name}.tt") for f in folders)), None)


def available(folders: list[str]) -> list[str]:
    """The names of the libraries in `folders`."""
    names: set[str] = set()
    for folder in folders:
        with suppress(OSError):
            names.update(n[:-3] for n in os.listdir(folder or ".") if n.endswith(".tt"))
    return sorted(name for name in names if name.isidentifier())


def prelude_library_with(name: str) -> str | None:
    """The library of the prelude that seems to declare this name or operator."""
    return _prelude_index().get(name)


@cache
def _prelude_index() -> dict[str, str]:
    declared = r'^(?:Definition|Theorem|Lemma|Inductive|Infix|  \|) "?([^\s"]+)'
    texts = {
        name: read_file(os.path.join(PRELUDE, f"{name}.tt")).text for name in available([PRELUDE])
    }
    return {word: name for name, text in texts.items() for word in re.findall(declared, text, re.M)}


def _names(change: Change) -> list[str]:
    if isinstance(change, Declaration):
        return [constant.name for constant in change.constants]
    return [change.symbol] if isinstance(change, Operator) else []


def _fault(name: str, results: list[Result], inside: Environment) -> Refusal | None:
    """The first error or goal among the results of the library `name`."""
    names = (*inside.names(), *inside.notation.operators, *inside.failed_names())
    for result in results:
        place = f"{result.location.file}:{result.location.line}:{result.location.column}"
        if isinstance(result, Goal):
            note = f"{place}: the goal `?{result.name}` is not filled"
            return Refusal(f"the library {quote(name)} is unfinished", (note,), None, names)
        if isinstance(result, Diagnostic) and result.severity == "error":
            # An error in a `Require` has its own cause as a note.
            causes = result.notes if result.message.startswith("the library") else ()
            notes = (f"{place}: {result.message}", *causes)
            hint = f"`tt check {result.location.file}` shows it in full"
            return Refusal(f"the library {quote(name)} has an error", notes, hint, names)
    return None
