"""Tests one stage of a student's checker: first the worked examples, and then random cases."""

import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import redirect_stderr, suppress
from typing import Any, NamedTuple

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis.errors import NoSuchExample
from hypothesis.strategies import SearchStrategy

from tt.support.source import Source
from tt.workshop.plain import Var
from tt.workshop.programs.program import Program
from tt.workshop.programs.shrink import shrink
from tt.workshop.running.checker import Checker, Fault
from tt.workshop.stages.agreement import OUR_STEPS, objection, ours
from tt.workshop.stages.examples import worked_examples
from tt.workshop.stages.failure import Failure, Verdict, rows_for
from tt.workshop.stages.properties import PROGRAMS, UNTYPED, calls_about
from tt.workshop.stages.slips import slip_behind
from tt.workshop.stages.table import TOGETHER, WRITTEN, Stage
from tt.workshop.stages.trial import Call, Outcome, Returned, Trial, make_call

_UNTYPED_CASES = 100
_PROGRAMS = 25
_SHRINKING_STEPS = 300_000  # the student's steps, after which an example is small enough


class _Counterexample(NamedTuple):
    call: Call
    wanted: Outcome
    trial: Trial
    objection: str


def run_stage(source: Source, stage: Stage, on_call: Callable[[], None] = lambda: None) -> Verdict:
    """Tests the checker in `source`. `on_call` is told each time that its code is about to run."""
    try:
        on_call()
        with redirect_stderr(io.StringIO()):
            checker = Checker(source, OUR_STEPS)
    except Fault as fault:
        return Verdict(stage, 0, Failure(fault.message, fault.line))
    checker.stand_in_for_all_but(stage.functions)
    test = _Test(checker, stage, on_call)
    found = test.counterexample()
    if found is None:
        return Verdict(stage, test.cases, None)
    call, wanted, (got, line, printed, _), message = found
    if isinstance(got, Fault) and got.kind == "blank":
        return Verdict(stage, test.cases, Failure(message, line, is_blank=True))
    rows, slip = rows_for(call, wanted, got), slip_behind(checker, stage.number, call)
    failure = Failure(message, line, False, call.function, rows, slip and slip.sentence, printed)
    return Verdict(stage, test.cases, failure)


class _Test:
    def __init__(self, checker: Checker, stage: Stage, on_call: Callable[[], None]) -> None:
        self.checker = checker
        self.stage = stage
        self.on_call = on_call
        self.cases = 0
        self.found: _Counterexample | None = None  # the latest, which is also the smallest
        self.steps_since_found = 0
        self.latest: Outcome | None = None  # what came of the latest call

    def counterexample(self) -> _Counterexample | None:
        """A call on which the checker goes wrong, made as small as we can."""
        numbers = [each.number for each in WRITTEN if self.stage in (each, TOGETHER)]
        if self._fails(call for number in numbers for call in worked_examples(number)):
            return self.found
        if self.stage.number in UNTYPED:
            self._search(
                UNTYPED[self.stage.number], _UNTYPED_CASES, self._fails_on_call, Phase.shrink
            )
        elif program := self._search(PROGRAMS, _PROGRAMS, self._fails_on_program):
            shrink(program, self._fails_on_program, self._has_time)
        return self.found

    def _search(
        self, cases: SearchStrategy[Any], count: int, fails: Callable[[Any], bool], *more: Phase
    ) -> Any:
        """A case that `fails`, if hypothesis finds one. Every run tries the same cases."""
        how = settings(
            max_examples=count,
            derandomize=True,
            database=None,
            deadline=None,
            phases=[Phase.generate, *more],
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.quiet,
        )
        failed: list[Any] = []

        def condition(case: Any) -> bool:
            if case not in failed and self._has_time() and fails(case):
                failed.append(case)
            return case in failed

        with suppress(NoSuchExample):
            case = find(cases, condition, settings=how)
            fails(case)  # so that it is the latest
            return case
        return None

    def _has_time(self) -> bool:
        return self.steps_since_found < _SHRINKING_STEPS

    def _fails_on_call(self, call: Call) -> bool:
        return self._fails([call])

    def _fails_on_program(self, program: Program) -> bool:
        if self.stage == TOGETHER:
            return self._fails(self._whole_run(program))
        return self._fails(c for c in calls_about(program) if c.function in self.stage.functions)

    def _whole_run(self, program: Program) -> Iterator[Call]:
        """The calls for `program` and an `Eval` of its last name, each on the results so far."""
        context: Any = ()
        for name, term, defines in program:
            yield Call("define" if defines else "assume", (context, name, term))
            if not isinstance(self.latest, Returned):
                break
            context = self.latest.value
        if context:
            yield from (Call(function, (context, Var(0))) for function in ("infer", "normalize"))

    def _fails(self, calls: Iterable[Call]) -> bool:
        for call in calls:
            self.on_call()
            wanted, _, _, steps = ours(call)
            self.latest = wanted
            if isinstance(wanted, Fault):  # it is too long for a test
                continue
            # There is room for a checker that works far harder than ours.
            trial = make_call(self.checker, call, 5_000 + 30 * steps)
            self.latest = trial.outcome
            self.steps_since_found += trial.steps + 100 if self.found else 0
            if why := objection(call, wanted, trial.outcome):
                self.found = _Counterexample(call, wanted, trial, why)
                return True
            self.cases += self.found is None
        return False
