"""Picks the work for each command of a `.tt` text, and commits its changes last."""

from collections.abc import Iterator

from typing_extensions import override

from tt.dependent.commands import configure, declare, query
from tt.dependent.commands.libraries import Loader
from tt.dependent.commands.task import CommandError, Outcome, Task, Unfinished
from tt.dependent.environment import Environment
from tt.dependent.syntax import commands as syntax
from tt.dependent.syntax.commands import COMMANDS, Command
from tt.dependent.syntax.parser import parse
from tt.kernel.terms import no_case
from tt.parsing.language import help_text
from tt.results import Answer, Diagnostic, Help, Quit, Result, Skipped, Undone
from tt.support.limits import MAX_DEPTH, Watchdog
from tt.support.runner import Runner
from tt.support.source import Source, SourceError, Unparsed
from tt.support.style import Style


class TtRunner(Runner[Command]):
    """If the source is a library, `outer` has the paths of the files whose imports led to it."""

    def __init__(
        self,
        source: Source,
        environment: Environment,
        style: Style,
        watchdog: Watchdog,
        outer: tuple[str, ...] = (),
    ) -> None:
        super().__init__(source, style, watchdog)
        self.environment = environment
        self.is_library = bool(outer)
        self.loader = Loader(source, environment, outer, self._run_library)

    @override
    def commands(self, text: str) -> Iterator[Command | Unparsed]:
        environment = self.environment
        return parse(
            text, self.budget, lambda x: x in environment.failed or bool(environment.find(x))
        )

    @override
    def give_up(self, command: Command | Unparsed) -> None:
        for name in (
            command.names if isinstance(command, Unparsed) else [n.text for n in command.declared()]
        ):
            self.environment.record_failure(name)

    @override
    def free_memory(self) -> None:
        self.environment.forget_values()

    @override
    def run(self, command: Command) -> list[Result]:
        outcome = self._attempt(command)
        if outcome.changes:
            self.environment.commit(outcome.name, outcome.changes)
        elif isinstance(outcome.results[0], Undone):
            self.environment.undo()
        else:
            self.give_up(command)
        for name in outcome.missing:
            self.environment.record_failure(name)
        return outcome.results

    def _attempt(self, command: Command) -> Outcome:
        """What would come of `command`. The environment is left as it is."""
        here = self.locate(command)
        if isinstance(command, syntax.Fail):
            return Outcome(self._fail(command))
        if isinstance(command, syntax.Require):
            return self.loader.require(command, here)
        depth = 0
        for expr in command.expressions():
            depth = max(depth, expr.depth)
            if depth > MAX_DEPTH:
                message = f"this term is nested too deeply: the limit is {MAX_DEPTH:,} levels"
                return Outcome([Diagnostic(self.locate(expr), message)])
        environment, is_quiet = self.environment, self.is_library

        def work(room: int) -> Outcome:
            self.budget.room = room
            task = Task(
                command, here, self.source, environment, self.style, self.budget, is_quiet, []
            )
            try:
                outcome = _dispatch(task)
            except CommandError as error:
                outcome = Outcome([error.result])
            except SourceError as error:
                outcome = Outcome([self.source.diagnose(error)])
            except Unfinished as unfinished:
                outcome = Outcome([*unfinished.goals])
            outcome.results.extend(task.warnings)
            return outcome

        return self.watchdog.with_room(depth, work)

    def _fail(self, command: syntax.Fail) -> list[Result]:
        results = self._attempt(command.command).results
        if not isinstance(results[0], Skipped):
            for _ in range(command.count):
                results = [self.expect_failure(command, command.command, results)]
        return results

    def _run_library(
        self, source: Source, inside: Environment, outer: tuple[str, ...]
    ) -> Iterator[Answer]:
        return TtRunner(source, inside, self.style, self.watchdog, outer).answers()


def _dispatch(task: Task) -> Outcome:
    match command := task.command:
        case syntax.Declare():
            return declare.constant(command, task)
        case syntax.DeclareInductive():
            return declare.inductive(command, task)
        case syntax.Show():
            return Outcome(query.show(command, task))
        case syntax.Query():
            return Outcome([query.check_or_eval(command, task)])
        case syntax.Print():
            return Outcome([query.print_name(command, task)])
        case syntax.Arguments():
            return configure.arguments(command, task)
        case syntax.Infix():
            return configure.infix(command, task)
        case syntax.SetSwitch():
            return configure.switch(command, task)
        case syntax.Directive(word="Context"):
            return Outcome([query.context(task)])
        case syntax.Directive(word="Undo"):
            if name := task.environment.latest():
                return Outcome([Undone(task.location, name)])
            return Outcome([Diagnostic(task.location, "there is no declaration to undo")])
        case syntax.Directive(word="Help"):
            return Outcome([Help(task.location, help_text(COMMANDS, __file__))])
        case syntax.Directive(word="Quit"):
            return Outcome([Quit(task.location)])
    raise no_case(command)
