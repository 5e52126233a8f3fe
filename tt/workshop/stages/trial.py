"""Makes a call of one checker, with arguments and a result of the plain checker's own classes."""

import io
from contextlib import redirect_stderr
from dataclasses import dataclass
from typing import Any, NamedTuple

from tt.workshop.running.checker import Checker, Copies, Fault, Refusal, TypingError, translate
from tt.workshop.running.guards import CLASSES


@dataclass(frozen=True)
class Call:
    """A test case. For a worked example that is refused, the parts of the error are tested too."""

    function: str
    arguments: tuple[Any, ...]
    is_worked: bool = False


@dataclass(frozen=True)
class Returned:
    value: Any


@dataclass(frozen=True)
class Refused:
    error: TypingError


Outcome = Returned | Refused | Fault


class Trial(NamedTuple):
    """What came of a call, the line at which it ended, and what it printed on the way."""

    outcome: Outcome
    line: int | None
    printed: str
    steps: int


def make_call(checker: Checker, call: Call, limit: int) -> Trial:
    """Gives `checker` at most `limit` steps for `call`."""
    checker.limit = limit
    copies: Copies = {}
    arguments = translate(call.arguments, checker.namespace, copies)
    # On the way back, a part of an argument becomes the very object that it was copied from.
    originals = {id(copy): (copy, original) for original, copy in copies.values()}
    outcome: Outcome
    with redirect_stderr(printed := io.StringIO()):
        try:
            value = checker.call(call.function, *arguments)
            outcome, line = Returned(translate(value, CLASSES, originals)), checker.last_return()
        except Refusal as refusal:
            outcome, line = (
                Refused(translate(refusal.error, CLASSES, originals)),
                checker.line_of(refusal.error),
            )
        except Fault as fault:
            outcome, line = fault, fault.line
        except RecursionError:
            line = checker.last_return()
            outcome = Fault(f"`{call.function}` returns a term that is far too deep", line)
    if call.function == "desugar" and arguments[0] != call.arguments[0]:
        outcome, line = (
            Fault("`desugar` changes the list `names`, which its caller needs", None),
            None,
        )
    return Trial(outcome, line, printed.getvalue(), checker.steps)
