"""Loads a copy of `plain.py` and calls its functions. Whatever goes wrong there is a `Fault`."""

import ast
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from contextlib import redirect_stdout
from functools import cache
from itertools import takewhile
from types import CodeType, ModuleType
from typing import Any, Literal, TypeVar

from tt.support.source import Source, read_file
from tt.workshop import plain
from tt.workshop.running.guards import CLASSES, FUNCTIONS, Guards, Misuse, with_guards

T = TypeVar("T")

FILE_NAME = "checker.py"
"""What a student's copy is called."""

MAX_CALLS = 10_000
"""How deep a checker may recurse. Whoever calls it makes room for so many frames."""

TYPING_ERRORS = (plain.UnknownName, plain.NotAType, plain.NotAFunction, plain.Mismatch)
TypingError = plain.UnknownName | plain.NotAType | plain.NotAFunction | plain.Mismatch

_LONGEST_MESSAGE = 300

FaultKind = Literal["blank", "deep", "endless", "index", "other"]


class Fault(Exception):
    """The checker went wrong at this `line` of its file, and gave no verdict."""

    def __init__(self, message: str, line: int | None, kind: FaultKind = "other") -> None:
        super().__init__(message)
        self.message = message
        self.line = line
        self.kind = kind


class Refusal(Exception):
    """The checker refused a term, by raising `error`, which is of one of its own classes."""

    def __init__(self, error: Any) -> None:
        super().__init__()
        self.error = error


class _Stop(BaseException):
    """Unwinds the checker when its steps are used up, or when `poll` has raised the `reason`."""

    def __init__(self, reason: Exception | None = None) -> None:
        super().__init__()
        self.reason = reason


def plain_source() -> Source:
    """The text of the plain checker."""
    return read_file(plain.__file__)


class Checker:
    """The checker in `source`. Making one runs the file, and so may raise a `Fault`.

    A call takes at most `limit` steps, if there is a limit. Now and then it calls `poll`.
    """

    def __init__(self, source: Source, limit: int | None = None) -> None:
        self.source = source
        self.is_ours = source.name == plain.__file__  # which needs no check of its classes
        self.limit = limit
        self.poll: Callable[[], None] = lambda: None
        self.steps = 0  # those of the latest call
        module = ModuleType("checker")
        self.namespace: dict[str, Any] = vars(module)
        self.guards = Guards(self.namespace, self._step)
        self.namespace.update(__file__=source.name, __guards__=self.guards)
        self._run(lambda: _execute(source, module, not self.is_ours))
        for name, ours in CLASSES.items():
            theirs = self.namespace.get(name)
            fields = ours.__match_args__
            if getattr(theirs, "__match_args__", None) != fields or theirs is ours:
                wanted = f"the class `{name}` must be defined here, as it was given"
                raise Fault(f"{wanted}, with the fields {', '.join(fields)}", None)
            if not self.is_ours:
                self.guards.watch(theirs)

    def stand_in_for_all_but(self, kept: Collection[str]) -> None:
        """Replaces each function that is not `kept` by that of the plain checker."""
        ours = ModuleType("stand_ins")
        vars(ours)["__guards__"] = self.guards
        _execute(plain_source(), ours, checks_classes=True)
        vars(ours).update({name: self.namespace[name] for name in CLASSES})
        vars(ours)["ID"] = self.namespace["Shift"](0)
        vars(ours).update({f: self.namespace[f] for f in kept if f in self.namespace})
        self.namespace.update({f: vars(ours)[f] for f in FUNCTIONS if f not in kept})

    def call(self, function: str, *arguments: object) -> Any:
        """What `function` returns. Raises a `Refusal` or a `Fault` if it does not."""
        if not callable(self.namespace.get(function)):
            raise Fault(f"there is no function `{function}`", None)

        def work() -> object:
            result = self.namespace[function](*arguments)
            self.guards.hold_result(function, result)  # it may not have been made by a `def`
            return result

        return self._run(work)

    def last_return(self) -> int | None:
        """The line at which the latest call returned."""
        file, line = self.guards.last_return
        return line if file == self.source.name else None

    def line_of(self, error: BaseException) -> int | None:
        """The line of this checker's file that is to blame for `error`."""
        return self._culprit(error)[1]

    def _culprit(self, error: BaseException) -> tuple[str, int | None]:
        """The name of the function that is to blame, and the line."""
        stack = [(frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)]
        if isinstance(error, Misuse) and error.blames_caller:
            del stack[-2:]  # the guard, and the function that was being entered
        own = [(code, line) for code, line in stack if code.co_filename == self.source.name]
        if isinstance(error, RecursionError | _Stop):
            # Where it happened to stop says little. The line that is most often waiting says more.
            waiting = [(code, line) for code, line in own if line != code.co_firstlineno] or own
            own = [place for place, _ in Counter(reversed(waiting)).most_common(1)]
        return (own[-1][0].co_name, own[-1][1]) if own else ("<module>", None)

    def _step(self) -> None:
        self.steps += 1
        if self.limit is not None and self.steps > self.limit:
            raise _Stop
        if self.steps % 1024 == 0:
            try:
                self.poll()
            except RecursionError:
                raise
            except Exception as reason:
                raise _Stop(reason) from None

    def _run(self, work: Callable[[], T]) -> T:
        self.steps = 0
        try:
            with redirect_stdout(sys.stderr):  # a student's `print` must not get among the results
                return work()
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            if isinstance(error, _Stop) and error.reason is not None:
                raise error.reason from None
            name = type(error).__name__
            if name in CLASSES and type(error) is self.namespace.get(name):
                raise Refusal(error) from None
            raise self._fault(error) from None

    def _fault(self, error: BaseException) -> Fault:
        function, line = self._culprit(error)
        where = "this file" if function == "<module>" else f"`{function}`"
        match error:
            case NotImplementedError():
                return Fault(f"{where} is not written yet", line, "blank")
            case _Stop():
                return Fault(
                    f"{where} is still running after {self.limit:,} steps", line, "endless"
                )
            case RecursionError():
                return Fault(f"{where} recurses without end, or too deeply", line, "deep")
            case Misuse():
                return Fault(str(error), line)
            case SyntaxError() if error.filename == self.source.name:
                return Fault(f"{type(error).__name__}: {error.msg}", error.lineno)
        kind: FaultKind = "index" if isinstance(error, IndexError) else "other"
        what = traceback.format_exception_only(error)[-1].strip()[:_LONGEST_MESSAGE]
        codes = [frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__)]
        below = takewhile(lambda code: code.co_filename != self.source.name, reversed(codes))
        ours = [code.co_name for code in below if code.co_filename == plain.__file__]
        if ours and line and not self.is_ours:
            where = f"{where} calls our `{ours[-1]}` with arguments that do not fit, and that"
        return Fault(f"{where} raised {what}", line, kind)


Copies = dict[int, tuple[Any, Any]]
"""For the `id` of an object: that object, and its copy."""


def translate(value: Any, classes: Mapping[str, Any], copies: Copies | None = None) -> Any:
    """`value`, made again from another checker's `classes`. What it shares stays shared."""
    copies = {} if copies is None else copies
    if id(value) not in copies:
        name = type(value).__name__
        if isinstance(value, tuple | list):
            copy = type(value)([translate(part, classes, copies) for part in value])
        elif name in CLASSES:
            fields = [getattr(value, field) for field in CLASSES[name].__match_args__]
            copy = classes[name](*[translate(part, classes, copies) for part in fields])
        else:
            return value
        copies[id(value)] = value, copy
    return copies[id(value)][1]


def _execute(source: Source, module: ModuleType, checks_classes: bool) -> None:
    sys.modules[module.__name__] = module  # `dataclass` looks there for the module of a class
    exec(_compiled(source.text, source.name, checks_classes), vars(module))


@cache
def _compiled(text: str, file: str, checks_classes: bool) -> CodeType:
    module = with_guards(ast.parse(text, file), checks_classes)
    return compile(module, file, "exec", dont_inherit=True)
