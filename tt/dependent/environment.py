"""What the commands so far have left: declarations, notation and switches."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar, assert_never

from tt.dependent.syntax.notation import Marks, Notation, Operator, as_declared
from tt.kernel.context import Context
from tt.kernel.switches import NONE, Switches
from tt.kernel.terms import Const, Term, Universe
from tt.results import Location

K = TypeVar("K")
V = TypeVar("V")


@dataclass(frozen=True, eq=False)
class Declaration:
    """The constants of one command: one, or a family with its constructors and its eliminator.

    The kernel checked `terms` under `switches`, and `recheck` has it do so again. A definition
    with a goal in it is "unfinished", and stands as an axiom.
    """

    kind: Literal["axiom", "definition", "inductive", "unfinished"]
    constants: list[Const]
    marks: list[Marks]
    terms: list[Term]
    switches: Switches
    recheck: Callable[[Context], object]
    places: dict[str, Location] = field(default_factory=dict)  # where each name is written


class Remark(NamedTuple):
    """`Arguments` gave `constant` new marks."""

    constant: Const
    marks: Marks


class Switch(NamedTuple):
    """`Set name.`"""

    name: str


@dataclass(frozen=True, eq=False)
class Library:
    """The file at `path` made these `changes`, those of the libraries that it requires included."""

    name: str
    path: str
    changes: list[Change]


Change = Declaration | Remark | Operator | Switch | Library


class Setup(NamedTuple):
    """What holds before the first command. `checked` has libraries that several files may share."""

    switches: Switches = NONE
    folders: tuple[str, ...] = ()
    checked: dict[str, Any] | None = None


# Linked lists, the latest first. They are never changed, so a snapshot only has to point at them.
_Log = tuple[int, object, object, object, "_Log"] | None  # a table, a key, the old and new value
_Commands = tuple[str, _Log, "_Commands"] | None  # a name, and the log before the command
_Failures = tuple[str, Const | None, "_Failures"] | None  # a name, and its stand-in from then on


class Environment:
    """Every change is logged, so that a command can be taken back, or gone back to.

    A later parameter may hide an earlier constant of the same name. The constants named `x` are
    always within reach as `x#1`, `x#2` and so on, so every term can be written down.
    """

    def __init__(self, setup: Setup | None = None) -> None:
        self.setup = setup or Setup()
        self.notation = Notation()
        self.ages: dict[Const, int] = {}  # every constant, with its place in the order
        self.declarations: dict[Const, Declaration] = {}
        self.libraries: dict[str, Library] = {}
        self._changes: dict[int, Change] = {}  # by identity, as two may be equal
        self._switches = dict.fromkeys(self.setup.switches, True)
        self._by_name: dict[str, tuple[Const, ...]] = {}
        self._stand_ins: dict[str, Const] = {}
        self._tables: list[dict[Any, Any]] = [
            self.ages, self.declarations, self.libraries, self._changes, self._switches,
            self._by_name, self.notation.marks, self.notation.operators,
        ]  # fmt: skip
        self._numbers = {id(table): number for number, table in enumerate(self._tables)}
        self._log: _Log = None
        self._commands: _Commands = None
        self._failures: _Failures = None

    def constants(self) -> list[Const]:
        """The constants, oldest first."""
        return list(self.ages)

    def changes(self) -> list[Change]:
        """All that is in force, oldest first."""
        return list(self._changes.values())

    def has(self, change: Change) -> bool:
        """Whether `change` is in force."""
        return id(change) in self._changes

    def assumed_since(self, earlier: Environment) -> list[str]:
        """The names of the axioms and the switches that are in force, and were not in `earlier`."""
        new = [c for c in self.changes() if isinstance(c, Declaration) and not earlier.has(c)]
        axioms = [change.constants[0].name for change in new if change.kind == "axiom"]
        return axioms + sorted(self.switches() - earlier.switches())

    def switches(self) -> Switches:
        """The switches that are on."""
        return frozenset(self._switches)

    def names(self) -> list[str]:
        """The names that are declared."""
        return list(self._by_name)

    def declared(self, name: str) -> Const | None:
        """The latest constant named `name`."""
        constants = self._by_name.get(name)
        return constants[-1] if constants else None

    def find(self, name: str) -> Const | None:
        """What a name or an operator means, or a stand-in for it if its declaration failed."""
        constants = self._by_name.get(name)
        if constants:
            return constants[-1]
        if name in self.notation.operators:
            return self.notation.operators[name].constant
        stem, _, number = name.partition("#")
        constants = self._by_name.get(stem, ())
        if 0 < len(number) < 10 and 0 < int(number) <= len(constants):
            return constants[int(number) - 1]
        return self._stand_ins.get(name)

    def name_of(self, constant: Const) -> str:
        """The name that `find` takes back to `constant`."""
        if self.find(constant.name) is constant:
            return constant.name
        return self.numbered_name(constant) or constant.name

    def numbered_name(self, constant: Const) -> str | None:
        """The name that reaches `constant` even where it is hidden, if it is one of ours."""
        if constant not in self.ages:
            return None
        return f"{constant.name}#{self._by_name[constant.name].index(constant) + 1}"

    def is_unfinished(self, constant: Const) -> bool:
        """Whether `constant` is a definition with a goal in it."""
        declaration = self.declarations.get(constant)
        return declaration is not None and declaration.kind == "unfinished"

    def library_of(self, constant: Const) -> Library | None:
        """The library that declares `constant`. It was imported before any that requires it."""
        declaration = self.declarations[constant]
        return next((lib for lib in self.libraries.values() if declaration in lib.changes), None)

    def commit(self, name: str, changes: list[Change]) -> None:
        """Makes the changes of one command, which `undo` will call `name`."""
        self._commands = name, self._log, self._commands
        try:
            for change in changes:
                self._apply(change)
        except KeyboardInterrupt:
            self.undo()
            raise

    def latest(self) -> str | None:
        """The name of the command that `undo` would take back."""
        return self._commands[0] if self._commands else None

    def undo(self) -> None:
        """Takes back the latest command that changed something. Nothing else can depend on it."""
        assert self._commands is not None
        while self._log is not None and self._log is not self._commands[1]:
            table, key, before, _, earlier = self._log
            if before is None:
                self._tables[table].pop(key, None)
            else:
                self._tables[table][key] = before
            self._log = earlier
        self._commands = self._commands[2]

    def snapshot(self) -> Callable[[], Environment]:
        """A way to make copies of this environment as it is now. It costs nothing until called."""
        return partial(_restore, self.setup, self._log, self._commands, self._failures)

    def record_failure(self, name: str) -> None:
        """Notes that a declaration of `name` failed. An earlier one of that name stays in force."""
        if self.find(name) is None:
            self._set_stand_in(name, Const(name, Universe(0)))

    def is_stand_in(self, constant: Const) -> bool:
        """Whether `constant` stands for a failed declaration. It must never reach the kernel."""
        return self._stand_ins.get(constant.name) is constant

    def failed_names(self) -> list[str]:
        """The names and operators whose declarations failed."""
        return list(self._stand_ins)

    def forget_values(self) -> None:
        """Frees the memory held by the reduced forms of definitions."""
        for constant in self.ages:
            if constant.definition is not None:
                constant.definition.value = None

    def _apply(self, change: Change) -> None:
        self._put(self._changes, id(change), change)
        match change:
            case Declaration():
                for constant, marks in zip(change.constants, change.marks, strict=True):
                    self._add(constant, change)
                    if marks:
                        self._put(self.notation.marks, constant, marks)
            case Remark(constant, marks):
                self._put(self.notation.marks, as_declared(constant), marks)
            case Operator(symbol):
                self._put(self.notation.operators, symbol, change)
                self._set_stand_in(symbol, None)
            case Switch(name):
                self._put(self._switches, name, True)
            case Library():
                self._put(self.libraries, change.path, change)
            case _:
                assert_never(change)

    def _add(self, constant: Const, declaration: Declaration) -> None:
        self._put(self.ages, constant, len(self.ages))
        self._put(self.declarations, constant, declaration)
        self._put(self._by_name, constant.name, (*self._by_name.get(constant.name, ()), constant))
        self._set_stand_in(constant.name, None)

    def _put(self, table: dict[K, V], key: K, value: V) -> None:
        self._log = self._numbers[id(table)], key, table.get(key), value, self._log
        table[key] = value

    def _set_stand_in(self, name: str, constant: Const | None) -> None:
        if constant is not None:
            self._stand_ins[name] = constant
        elif self._stand_ins.pop(name, None) is None:
            return
        self._failures = name, constant, self._failures


def _restore(setup: Setup, log: _Log, commands: _Commands, failures: _Failures) -> Environment:
    copy = Environment(setup)
    for table, key, _, value, _ in _oldest_first(log):
        copy._tables[table][key] = value
    for name, constant, _ in _oldest_first(failures):
        copy._set_stand_in(name, constant)
    copy._log, copy._commands, copy._failures = log, commands, failures
    return copy


def _oldest_first(link: tuple[Any, ...] | None) -> list[tuple[Any, ...]]:
    links = []
    while link is not None:
        links.append(link)
        link = link[-1]
    return links[::-1]
