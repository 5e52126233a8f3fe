"""Tries a checker on graded programs and then on random ones, up to the first disagreement."""

import time
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from tt.workshop.judging.command import Run
from tt.workshop.judging.graded import GRADES, Case
from tt.workshop.judging.values import prints_the_value
from tt.workshop.programs.generate import random_comparison, random_program
from tt.workshop.programs.program import Program, accepted, write_program
from tt.workshop.programs.shrink import shrink

_SHRINKING_SECONDS = 40


class Disagreement(NamedTuple):
    """The checker's `run` on `case` was not right, as `message` says."""

    message: str
    case: Case
    run: Run


class Grade(NamedTuple):
    """The checker got so many of a grade's programs right, up to any `disagreement`."""

    title: str
    passed: int
    total: int
    disagreement: Disagreement | None


class Judge:
    """`run` runs the checker on a text, and is told which that is, for a progress line.

    With `values`, the checker's answers to `Eval` count too.
    """

    def __init__(self, run: Callable[[str, str], Run], values: bool) -> None:
        self.run = run
        self.values = values

    def grades(self, generated: int) -> Iterator[Grade]:
        """Each grade as it ends. The last has so many `generated` programs, the same every time."""
        for title, cases in GRADES.items():
            for passed, case in enumerate(cases):
                if disagreement := self._try(
                    case, f"{title.lower()}, {passed + 1} of {len(cases)}"
                ):
                    yield Grade(title, passed, len(cases), disagreement)
                    return
            yield Grade(title, len(cases), len(cases), None)
        title = "Generated programs"
        for passed in range(generated):
            program, work = (
                generated_program(passed),
                f"{title.lower()}, {passed + 1} of {generated}",
            )
            if disagreement := self._try(case_of(program), work):
                yield Grade(title, passed, generated, self._shrunk(program, disagreement))
                return
        yield Grade(title, generated, generated, None)

    def _try(self, case: Case, work: str) -> Disagreement | None:
        run = self.run(case.text, work)
        match run.verdict:
            case "crashed":
                message = "the checker crashed"
            case "hung":
                message = "the checker gave no verdict"
            case "accepted" if not case.is_good:
                message = "the checker accepts a program that is wrong"
            case "refused" if case.is_good:
                message = "the checker refuses a program that is right"
            case "accepted" if self.values and not prints_the_value(case.text, run.output):
                message = "the checker does not print the right value"
            case _:
                return None
        return Disagreement(message, case, run)

    def _shrunk(self, program: Program, first: Disagreement) -> Disagreement:
        """A disagreement of the same kind as the `first`, on a smaller program if there is one."""
        found, deadline = [first], time.monotonic() + _SHRINKING_SECONDS

        def still_fails(smaller: Program) -> bool:
            wanted = len(smaller) if first.case.is_good else len(smaller) - 1
            if accepted(smaller) != wanted:
                return False
            work = f"a smaller program, now of {len(found[-1].case.text)} characters"
            disagreement = self._try(case_of(smaller), work)
            if disagreement is None or disagreement.message != first.message:
                return False
            found.append(disagreement)
            return True

        shrink(program, still_fails, lambda: time.monotonic() < deadline)
        return found[-1]


def generated_program(seed: int) -> Program:
    """The kinds take turns. A good program shows more if it is long; a bad one has one fault."""
    rng, is_spoilt = Random(seed), seed % 2 == 1
    if seed % 4 >= 2:
        return random_comparison(rng, is_spoilt)
    return random_program(rng, 1 if is_spoilt else 6, is_spoilt)


def case_of(program: Program) -> Case:
    """The text of `program`. If that is good, it ends with an `Eval` of its last name."""
    is_good = accepted(program) == len(program)
    return Case(write_program(program) + f"Eval {program[-1].name}.\n" * is_good, is_good)
