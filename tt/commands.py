"""Runs one command: desugars it, asks the kernel, and makes a result of the answer."""

from collections.abc import Callable, Iterator
from typing import TypeVar, assert_never

from tt.display import Display, Style
from tt.environment import Environment
from tt.kernel.budget import Budget
from tt.kernel.errors import IllTyped
from tt.kernel.infer import assume, define, infer
from tt.kernel.terms import Const, Term
from tt.limits import MAX_DEPTH, Watchdog
from tt.messages import explain
from tt.recovery import check_independent_parts
from tt.results import (
    Checked,
    ContextListing,
    Declared,
    Diagnostic,
    Entry,
    Evaluated,
    Help,
    Location,
    Quit,
    Result,
    Skipped,
    Undone,
)
from tt.source import Source, help_beside
from tt.syntax import tree
from tt.syntax.desugar import Desugarer, UnknownName
from tt.syntax.lexer import COMMAND_WORDS
from tt.syntax.parser import parse
from tt.syntax.sentences import Malformed
from tt.syntax.spelling import did_you_mean, quote

T = TypeVar("T")


class Runner:
    """Runs the commands of one source. A command changes the environment last, or not at all."""

    def __init__(
        self, source: Source, environment: Environment, style: Style, watchdog: Watchdog
    ) -> None:
        self.source = source
        self.environment = environment
        self.style = style
        self.watchdog = watchdog
        self.budget = Budget(watchdog.poll)
        self.display = Display(
            environment.name_of, style.result_width, style.result_size, self.budget
        )

    def commands(self) -> Iterator[tree.Command | Malformed]:
        """The commands of the source."""
        return parse(self.source.text, self.budget)

    def give_up(self, command: tree.Command | Malformed) -> None:
        """Notes that what `command` was to declare is missing."""
        if isinstance(command, Malformed):
            for name in command.names:
                self.environment.record_failure(name)
        elif isinstance(command, tree.Declaration):
            self.environment.record_failure(command.name.text)

    def free_memory(self) -> None:
        """Drops what can be computed again."""
        self.environment.forget_values()

    def run(self, command: tree.Command) -> list[Result]:
        """What comes of `command`."""
        match command:
            case tree.Declaration():
                return self._declare(command)
            case tree.Query():
                return [self._query(command)]
            case tree.Directive():
                return [self._direct(command.word, self._locate(command))]
            case _:
                assert_never(command)

    def _declare(self, command: tree.Declaration) -> list[Result]:
        name = command.name.text
        earlier = self.environment.find(name) if self.environment.is_declared(name) else None
        if earlier is not None and command.defines:
            message = f"{quote(name)} is already declared"
            hint = "choose another name; or if it is the latest declaration, `Undo.` takes it back"
            return [Diagnostic(self._locate(command.name), message, hint=hint)]
        rule = define if command.defines else assume
        constant = self._judge(command, lambda term: rule(name, term, self.budget))
        if not isinstance(constant, Const):
            self.environment.record_failure(name)
            return [constant]
        self.environment.add(constant)
        declared = Declared(self._locate(command), name, command.defines)
        if earlier is None:
            return [declared]
        message = f"this hides the earlier {quote(name)}"
        note = f"the earlier one is still there, as {quote(self.environment.name_of(earlier))}"
        return [declared, Diagnostic(self._locate(command.name), message, "warning", notes=(note,))]

    def _query(self, command: tree.Query) -> Result:
        typed = self._judge(command, lambda term: (term, infer([], term, self.budget)))
        if not isinstance(typed, tuple):
            return typed
        term, type = typed
        location, display = self._locate(command), self.display
        if command.evaluates:
            return Evaluated(location, display.normal_form(term), display.folded(type))
        return Checked(location, display.as_it_stands(term), display.folded(type))

    def _direct(self, word: str, location: Location) -> Result:
        match word:
            case "Context":
                return ContextListing(location, tuple(map(self._entry, self.environment.constants)))
            case "Undo" if not self.environment.constants:
                return Diagnostic(location, "there is no declaration to undo")
            case "Undo":
                return Undone(location, self.environment.undo().name)
            case "Help":
                return Help(location, help_beside(__file__))
        return Quit(location)

    def _entry(self, constant: Const) -> Entry:
        name, display = self.environment.name_of(constant), self.display
        if constant.definition is None:
            return Entry(name, display.as_it_stands(constant.type), None)
        return Entry(name, display.folded(constant.type), display.as_it_stands(constant.definition))

    def _judge(
        self, command: tree.Declaration | tree.Query, judgement: Callable[[Term], T]
    ) -> T | Diagnostic | Skipped:
        """What `judgement` makes of the command's term, or why there is no such answer."""
        if command.expr.depth > MAX_DEPTH:
            message = f"this term is nested too deeply: the limit is {MAX_DEPTH:,} levels"
            return Diagnostic(self._locate(command.expr), message)
        failed: list[str] = []

        def find(name: str) -> Const | None:
            constant = self.environment.find(name)
            if constant is not None and self.environment.is_stand_in(constant):
                failed.append(name)
            return constant

        def work() -> T | Diagnostic | Skipped:
            desugarer = Desugarer(find, self.budget)
            try:
                term = desugarer.desugar(command.expr)
                if not failed:
                    return judgement(term)
                check_independent_parts(term, self.environment, self.budget)
                return Skipped(self._locate(command), failed[0])
            except UnknownName as unknown:
                return self._unknown(unknown, command)
            except IllTyped as error:
                parent, child = error.fault.parent, error.fault.child
                expr = command.expr if parent is None else desugarer.origin(parent, child)
                return explain(error, self._locate(expr), self.environment, self.style, self.budget)

        return self.watchdog.with_stack(command.expr.depth, work)

    def _unknown(self, unknown: UnknownName, command: tree.Command) -> Diagnostic:
        name = unknown.name.text
        message = f"unknown name {quote(name)}"
        hint: str | None
        if name in COMMAND_WORDS:
            message = f"the command before this {quote(name)} does not end with `.`"
            hint = "add `.` at its end"
        elif isinstance(command, tree.Declaration) and name == command.name.text:
            hint = "a declaration cannot mention itself: there is no recursion"
        elif name in ("Set", "Prop", "Type0", "Type1"):
            hint = "the universes are written `Type 0`, `Type 1`, and so on"
        else:
            hint = did_you_mean(name, [*self.environment.names(), *unknown.in_scope])
        return Diagnostic(self._locate(unknown.name), message, hint=hint)

    def _locate(self, node: tree.Command | tree.Expr) -> Location:
        return self.source.locate(node.start, node.end)
