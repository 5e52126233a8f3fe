"""Runs the commands of a `.tt` text, and makes a result of each answer."""

from collections.abc import Iterator
from typing import NamedTuple, assert_never

from tt.dependent.commands import declaring
from tt.dependent.commands.assumptions import foundations, needed_switches
from tt.dependent.commands.judging import Judge, Rejected, Unfinished
from tt.dependent.commands.libraries import Loader, Refusal
from tt.dependent.elab.toplevel import Reader
from tt.dependent.environment import Change, Declaration, Environment, Switch
from tt.dependent.errors.names import unknown_name
from tt.dependent.printing.display import Display
from tt.dependent.syntax import tree
from tt.dependent.syntax.desugar import UnknownName
from tt.dependent.syntax.errors import Misread
from tt.dependent.syntax.notation import Operator
from tt.dependent.syntax.parser import parse
from tt.kernel.eliminator import eliminator_name
from tt.kernel.infer import infer
from tt.kernel.switches import ALL
from tt.kernel.terms import Const, Term
from tt.parsing.recovery import Malformed
from tt.parsing.spelling import quote
from tt.results import (
    Assumptions,
    Checked,
    Configured,
    ContextListing,
    Declared,
    Diagnostic,
    Entry,
    Evaluated,
    Help,
    Location,
    Printed,
    Quit,
    Refused,
    Report,
    Result,
    Skipped,
    Undone,
)
from tt.support.budget import Budget, OutOfSteps
from tt.support.limits import MAX_DEPTH, Watchdog
from tt.support.source import Source, text_beside
from tt.support.style import Style


class Outcome(NamedTuple):
    """What a command says, and what it would change. `Undo` will call the changes `name`."""

    results: list[Result]
    name: str = ""
    changes: tuple[Change, ...] = ()
    missing: tuple[str, ...] = ()  # names that it fails to declare, besides its own
    has_verdict: bool = True


class Runner:
    """Runs the commands of one source. A command changes the environment last, or not at all.

    If the source is a library, `outer` has the paths of the files that are waiting for it.
    """

    def __init__(
        self,
        source: Source,
        environment: Environment,
        style: Style,
        watchdog: Watchdog,
        outer: tuple[str, ...] = (),
    ) -> None:
        self.source = source
        self.environment = environment
        self.style = style
        self.watchdog = watchdog
        self.is_library = bool(outer)
        self.loader = Loader(source, environment, outer)
        self.budget = Budget(watchdog.poll)
        self.display = Display(environment, style.result_width, style.result_size, self.budget)

    def commands(self, text: str) -> Iterator[tree.Command | Malformed]:
        """The commands of `text`, whose offsets are those of the source."""
        return parse(text, self.budget)

    def give_up(self, command: tree.Command | Malformed) -> None:
        """Notes that what `command` was to declare is missing."""
        for name in (
            command.names
            if isinstance(command, Malformed)
            else (n.text for n in _declared(command))
        ):
            self.environment.record_failure(name)

    def free_memory(self) -> None:
        """Drops what can be computed again."""
        self.environment.forget_values()

    def run(self, command: tree.Command) -> list[Result]:
        """What comes of `command`."""
        outcome = self._try(command)
        if outcome.changes:
            self.environment.commit(outcome.name, list(outcome.changes))
        elif isinstance(outcome.results[0], Undone):
            self.environment.undo()
        else:
            self.give_up(command)
        for name in outcome.missing:
            self.environment.record_failure(name)
        return outcome.results

    def _try(self, command: tree.Command) -> Outcome:
        """What would come of `command`. The environment is left as it is."""
        if isinstance(command, tree.Fail):
            return Outcome(self._fail(command))
        if isinstance(command, tree.Require):
            return self._require(command)
        deepest = max(tree.expressions(command), key=lambda expr: expr.depth, default=None)
        if deepest is not None and deepest.depth > MAX_DEPTH:
            message = f"this term is nested too deeply: the limit is {MAX_DEPTH:,} levels"
            return Outcome([Diagnostic(self._locate(deepest), message)])

        def work(room: int) -> Outcome:
            self.budget.room = room
            try:
                return self._dispatch(command)
            except Rejected as rejected:
                return Outcome([rejected.result])
            except Misread as misread:
                return Outcome([self.source.diagnose(misread.mistake)])
            except Unfinished as unfinished:
                return self._assume_for_now(command, unfinished)

        return self.watchdog.with_room(deepest.depth if deepest else 0, work)

    def _dispatch(self, command: tree.Simple) -> Outcome:
        here = self._locate(command)
        match command:
            case tree.Declaration() | tree.Inductive():
                return self._declare(command)
            case tree.Query():
                return Outcome([self._query(command)])
            case tree.Show():
                return self._show(command)
            case tree.Print():
                return Outcome([self._print(command)])
            case tree.Arguments():
                remark = declaring.remark(
                    command, self._constant(command.name, command), self.budget
                )
                implicit = ", ".join(
                    name.text for name, is_implicit in command.binders if is_implicit
                )
                result = Configured(
                    here, f"The implicit arguments of {command.name.text}: {implicit or 'none'}."
                )
                return Outcome([result], f"Arguments {command.name.text}", (remark,))
            case tree.Infix(symbol=symbol, name=name):
                operator = Operator(
                    symbol.text, self._constant(name, command), command.level, command.side
                )
                result = Configured(here, f"{symbol.text} stands for {name.text}.")
                return Outcome([result], f'Infix "{symbol.text}"', (operator,))
            case tree.Switch(name=switch):
                return Outcome(
                    [Configured(here, f"{switch} is on.")], f"Set {switch}", (Switch(switch),)
                )
            case tree.Directive():
                return Outcome([self._direct(command.word, here)])
            case _:
                assert_never(command)

    def _declare(self, command: tree.Declaration | tree.Inductive) -> Outcome:
        def work(reader: Reader) -> Declaration:
            if isinstance(command, tree.Inductive):
                return declaring.inductive(reader, command)
            if command.defines:
                return declaring.definition(reader, command)
            return declaring.axiom(reader.empty, command.name.text, reader.type(command.expr))

        if isinstance(command, tree.Inductive) or command.defines:
            declaring.refuse_known_names(_declared(command), self.environment)
        return self._announce(command, self._judge(command).judge(work), [])

    def _assume_for_now(self, command: tree.Simple, unfinished: Unfinished) -> Outcome:
        """A definition with goals is an axiom if its type is known, so that it can be used."""
        goals: list[Result] = [*unfinished.goals]
        if not isinstance(command, tree.Declaration) or (type := unfinished.type) is None:
            return Outcome(goals)
        assumed = self._judge(command).judge(
            lambda reader: declaring.unfinished(reader, command, type)
        )
        return self._announce(command, assumed, goals)

    def _announce(
        self,
        command: tree.Declaration | tree.Inductive,
        declaration: Declaration,
        results: list[Result],
    ) -> Outcome:
        name, *also = (constant.name for constant in declaration.constants)
        declaration.places.update((n.text, self._locate(n)) for n in _declared(command))
        is_defined = declaration.kind in ("definition", "inductive")
        is_unfinished = declaration.kind == "unfinished"
        results.append(
            Declared(self._locate(command), name, is_defined, tuple(also), is_unfinished)
        )
        earlier = self.environment.declared(name)
        if earlier is not None and not self.environment.is_unfinished(earlier):
            message = f"this hides the earlier {quote(name)}"
            numbered = self.environment.numbered_name(earlier)
            note = f"the earlier one is still there, as {quote(numbered or name)}"
            results.append(
                Diagnostic(self._locate(command.name), message, "warning", notes=(note,))
            )
        return Outcome(results, name, (declaration,))

    def _infer(self, command: tree.Query | tree.Show) -> tuple[Term, Term]:
        def work(reader: Reader) -> tuple[Term, Term]:
            term = reader.term(command.expr)
            return term, infer(reader.empty, term)

        return self._judge(command).judge(work)

    def _show(self, command: tree.Show) -> Outcome:
        """The work, and then the verdict. That is what `Check` would give, unwatched."""
        from tt.dependent.explain.answering import CHECKING_STEPS, Shower

        checked, verdict, has_verdict = None, list[Result](), True
        limit, self.budget.limit = self.budget.limit, self.budget.steps + CHECKING_STEPS
        try:
            checked = self._infer(command)
        except OutOfSteps:
            has_verdict = False
            message = f"stopped after {CHECKING_STEPS:,} steps, with no verdict"
            verdict.append(Diagnostic(self._locate(command), message, hint="`Check` has no limit"))
        except Unfinished as unfinished:
            verdict += unfinished.goals
        except Rejected as rejected:
            if not rejected.is_about_types:
                raise
            verdict.append(rejected.result)
        finally:
            self.budget.limit = limit
        if self.is_library:
            return Outcome(
                verdict or [Checked(self._locate(command), "", "")], has_verdict=has_verdict
            )
        shower = Shower(command, self.source, self.environment, self.style, self.budget)
        return Outcome(shower.answer(checked) + verdict, has_verdict=has_verdict)

    def _query(self, command: tree.Query) -> Result:
        term, type = self._infer(command)
        location, display = self._locate(command), self.display
        if self.is_library:
            return Checked(location, "", "")  # nobody will see it, so nothing is computed
        marks = self.environment.notation.marks_of(term) if isinstance(term, Const) else None
        shown = display.folded(type, marks)
        if command.evaluates:
            return Evaluated(location, display.normal_form(term), shown)
        return Checked(location, display.as_it_stands(term), shown)

    def _print(self, command: tree.Print) -> Result:
        constant, location = self._constant(command.name, command), self._locate(command)
        if self.is_library:
            return Printed(location, ())  # nobody will see it
        if not command.assumptions:
            constants = self.environment.declarations[constant].constants
            entries_of = map(self._entry, constants if constant is constants[0] else [constant])
            return Printed(location, tuple(entries_of), self.environment.is_unfinished(constant))
        found = foundations(constant, self.environment, self.budget)
        needed = {switch for d in found for switch in needed_switches(d, self.budget)}

        def entries(kind: str) -> tuple[Entry, ...]:
            return tuple(self._entry(d.constants[0]) for d in found if d.kind == kind)

        switches = tuple(switch for switch in ALL if switch in needed)
        return Assumptions(
            location, command.name.text, entries("axiom"), entries("unfinished"), switches
        )

    def _direct(self, word: str, location: Location) -> Result:
        match word:
            case "Context":
                return ContextListing(
                    location, tuple(map(self._entry, self.environment.constants()))
                )
            case "Undo":
                name = self.environment.latest()
                return (
                    Undone(location, name)
                    if name
                    else Diagnostic(location, "there is no declaration to undo")
                )
            case "Help":
                return Help(location, text_beside(__file__, "help.txt"))
        return Quit(location)

    def _fail(self, command: tree.Fail) -> list[Result]:
        inner = command.command
        results, *_, has_verdict = self._try(inner)
        if isinstance(results[0], Skipped) or not has_verdict:
            return results
        reason = next(iter(Report(tuple(results)).errors), None)
        for _ in range(command.count - 1):
            reason = None if reason else self._not_refused(inner)
        return [Refused(self._locate(command), reason) if reason else self._not_refused(inner)]

    def _not_refused(self, command: tree.Command) -> Diagnostic:
        return Diagnostic(self._locate(command), "this was to fail, but it is not refused")

    def _require(self, command: tree.Require) -> Outcome:
        changes: list[Change] = []
        errors: list[Result] = []
        missing: tuple[str, ...] = ()
        for name in command.names:
            library = self.loader.load(name.text, self._run_library)
            merged = (
                library if isinstance(library, Refusal) else self.loader.merge(library, changes)
            )
            if isinstance(merged, Refusal):
                message, notes, hint, names = merged
                errors.append(Diagnostic(self._locate(name), message, notes=notes, hint=hint))
                missing += names
            else:
                changes += merged
        if errors:  # the other libraries are imported all the same
            return Outcome(errors[:1], _imports(command), tuple(changes), missing)
        text = f"Imported {', '.join(name.text for name in command.names)}."
        if not changes:
            text = "Imported already. To load an edited library, first `Undo.` its import."
        return Outcome([Configured(self._locate(command), text)], _imports(command), tuple(changes))

    def _run_library(
        self, source: Source, inside: Environment, outer: tuple[str, ...]
    ) -> Iterator[Result]:
        runner = Runner(source, inside, self.style, self.watchdog, outer)
        for command in runner.commands(source.text):
            if isinstance(command, Malformed):
                runner.give_up(command)
                yield source.diagnose(command.mistake)
            elif isinstance((results := runner.run(command))[0], Quit):
                return
            else:
                yield from results

    def _entry(self, constant: Const) -> Entry:
        name, display = self.environment.name_of(constant), self.display
        marks = self.environment.notation.marks_of(constant)
        if constant.definition is None:
            return Entry(name, display.as_it_stands(constant.type, marks), None)
        return Entry(
            name, display.folded(constant.type, marks), display.as_it_stands(constant.definition)
        )

    def _constant(self, name: tree.Name, command: tree.Command) -> Const:
        constant = self.environment.find(name.text)
        if constant is None:
            mistake = unknown_name(
                UnknownName(name, [], False), None, self.source.text, self.environment
            )
            raise Misread(*mistake)
        if self.environment.is_stand_in(constant):
            raise Rejected(Skipped(self._locate(command), name.text))
        return constant

    def _judge(self, command: tree.Command) -> Judge:
        return Judge(command, self.source, self.environment, self.style, self.budget)

    def _locate(self, node: tree.Command | tree.Expr) -> Location:
        return self.source.locate(node.start, node.end)


def _declared(command: tree.Command) -> list[tree.Name]:
    """The names that `command` is to declare."""
    if isinstance(command, tree.Inductive):
        family, *constructors = tree.named(command)
        eliminator = tree.Name(family.start, family.end, eliminator_name(family.text))
        return [family, eliminator, *constructors]
    if isinstance(command, tree.Infix):
        return [command.symbol]
    return [command.name] if isinstance(command, tree.Declaration) else []


def _imports(command: tree.Require) -> str:
    return " ".join(["Require Import", *(name.text for name in command.names)])
