"""Runs the commands of the original dialect through the plain checker, or a student's."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from typing_extensions import override

from tt.dependent.language import TT
from tt.dependent.syntax import commands as syntax
from tt.dependent.syntax import tree
from tt.dependent.syntax.commands import Command
from tt.dependent.syntax.parser import parse
from tt.parsing.language import Language, last_word
from tt.parsing.spelling import quote
from tt.results import (
    Checked,
    ContextListing,
    Declared,
    Diagnostic,
    Entry,
    Evaluated,
    Help,
    Quit,
    Result,
    Skipped,
)
from tt.support.limits import Watchdog
from tt.support.runner import Runner
from tt.support.source import Source, SourceError, Unparsed, UnreadableInput, read_file
from tt.support.stack import more_frames
from tt.support.style import Style
from tt.workshop import plain
from tt.workshop.running.checker import (
    FILE_NAME,
    MAX_CALLS,
    Checker,
    Fault,
    Refusal,
    plain_source,
    translate,
)
from tt.workshop.running.diagnostics import (
    Subject,
    describe_fault,
    diagnose_fault,
    diagnose_refusal,
)
from tt.workshop.running.dialect import Reader, outside_dialect
from tt.workshop.running.guards import CLASSES
from tt.workshop.running.printing import text_of

_LOADING_STEPS = 1_000_000  # for any code that a student has left outside the functions
_WORDS = ("Parameter", "Definition", "Check", "Eval", "Context", "Help", "Quit")
_HELP = """\
This is the original dialect. Its commands are:
  Parameter x : A.     assume a variable of type A
  Definition x := e.   let x stand for e
  Check e.             show the type of e
  Eval e.              show the normal form of e, and its type
  Context.             list the declarations
  Help.   Quit.
Its expressions are:
  x    Type k    f a    A -> B    forall x : A, B    fun x : A => e"""


@dataclass
class State:
    """What the commands so far have left. The `context` is made of the checker's own classes."""

    checker: Checker
    context: tuple[Any, ...] = ()
    names: list[str] = field(default_factory=list)  # newest first; a hidden `x` is `x#1`
    failed: set[str] = field(default_factory=set)  # the names whose declarations failed


def language_with(which: str) -> Language:
    """`.tt` by the checker "plain", or by that in a file or a folder. Raises `UnreadableInput`."""
    path = os.path.join(which, FILE_NAME) if os.path.isdir(which) else which
    source = plain_source() if which == "plain" else read_file(path)
    try:
        checker = Checker(source, limit=_LOADING_STEPS)
    except Fault as fault:
        raise UnreadableInput(f"cannot load {describe_fault(fault, source)}") from fault
    checker.limit = None
    return TT._replace(
        first_state=lambda setup: State(checker), runner=PlainRunner, words_after=_words_after
    )


def _words_after(state: State, text: str, folder: str) -> list[str]:
    starts_command = last_word(TT.tokenize(text), ".") == "."
    return list(_WORDS) if starts_command else [*sorted(state.names), "fun", "forall", "Type"]


class PlainRunner(Runner[Command]):
    """Every verdict here is the checker's. The kernel has no say."""

    def __init__(self, source: Source, state: State, style: Style, watchdog: Watchdog) -> None:
        super().__init__(source, style, watchdog)
        self.state = state
        self.checker = state.checker
        self.checker.poll = watchdog.poll

    @override
    def commands(self, text: str) -> Iterator[Command | Unparsed]:
        return parse(text, self.budget, lambda x: x in self.state.names or x in self.state.failed)

    @override
    def give_up(self, command: Command | Unparsed) -> None:
        self.state.failed.update(
            command.names if isinstance(command, Unparsed) else [n.text for n in command.declared()]
        )

    @override
    def run(self, command: Command) -> list[Result]:
        try:
            with more_frames(MAX_CALLS):
                results = self._answer(command)
        except SourceError as error:
            results = [self.source.diagnose(error)]
        except (Fault, RecursionError) as fault:
            results = [diagnose_fault(fault, self.checker, self.locate(command))]
        if not isinstance(results[0], Declared):
            self.give_up(command)
        return results

    def _answer(self, command: Command) -> list[Result]:
        here = self.locate(command)
        match command:
            case syntax.Declare() | syntax.Query(word="Check" | "Eval"):
                return self._judge(command)
            case syntax.Directive(word="Context"):
                return [ContextListing(here, tuple(self._entries()))]
            case syntax.Directive(word="Help"):
                return [Help(here, _HELP)]
            case syntax.Directive(word="Quit"):
                return [Quit(here)]
            case syntax.Query(word="Simpl"):
                raise outside_dialect(command.start, command.end, "`simpl`")
        word = next(TT.tokenize(self.source.text[command.start : command.end])).text
        raise outside_dialect(command.start, command.start + len(word), quote(word))

    def _judge(self, command: syntax.Declare | syntax.Query) -> list[Result]:
        state, call, here = self.state, self.checker.call, self.locate(command)
        if isinstance(command, syntax.Declare) and command.defines:
            self._refuse_known_name(command.name)
        reader = Reader(self.source.text[command.start : command.end])
        expr, term = reader.read(command.expr), None
        try:
            term = call("desugar", list(state.names), expr)
            if isinstance(command, syntax.Declare):
                function = "define" if command.defines else "assume"
                return self._declare(
                    command, call(function, state.context, command.name.text, term)
                )
            type = self._text(state.names, call("infer", state.context, term))
            if command.word == "Check":
                return [Checked(here, self._text(state.names, term), type)]
            value = call("normalize", state.context, term)
            return [Evaluated(here, self._text(state.names, value), type)]
        except Refusal as refusal:
            error = translate(refusal.error, CLASSES)
            if isinstance(error, plain.UnknownName) and error.name.text in state.failed:
                return [Skipped(here, error.name.text)]
            subject = Subject(expr, term, reader.places, state.names)
            return [diagnose_refusal(refusal, subject, self.source, self.style, self.budget)]

    def _refuse_known_name(self, name: tree.Name) -> None:
        if name.text in self.state.names:
            message = f"{quote(name.text)} is already declared"
            raise SourceError(name.start, name.end, message, "choose another name")

    def _declare(self, command: syntax.Declare, context: tuple[Any, ...]) -> list[Result]:
        name, names = command.name.text, list(self.state.names)
        if len(context) != len(names) + 1:
            raise Fault(
                "a declaration must add one entry to the context", self.checker.last_return()
            )
        results: list[Result] = [Declared(self.locate(command), name, command.defines)]
        if name in names:
            numbered = f"{name}#{sum(x.partition('#')[0] == name for x in names)}"
            names[names.index(name)] = numbered
            message = f"this hides the earlier {quote(name)}"
            notes = (f"the earlier one is still there, as {quote(numbered)}",)
            results.append(Diagnostic(self.locate(command.name), message, "warning", notes=notes))
        self.state.context, self.state.names = context, [name, *names]
        return results

    def _entries(self) -> Iterator[Entry]:
        names = self.state.names
        for k, entry in reversed(list(enumerate(self.state.context))):
            value = None if entry.value is None else self._text(names[k + 1 :], entry.value)
            yield Entry(names[k], self._text(names[k + 1 :], entry.type), value)

    def _text(self, names: list[str], term: object) -> str:
        width, size = self.style.result_width, self.style.result_size
        return text_of(names, translate(term, CLASSES), width, size, self.budget)
