"""Runs one engine on one job, and says what came of it and what it cost."""

import time
from collections.abc import Callable, Sequence
from typing import Any, Final, Literal, NamedTuple

from tt.engines import catalog
from tt.engines.engine import Engine, NoRule
from tt.engines.options import Options
from tt.engines.qi import jobs
from tt.engines.qi.procedure import Procedure
from tt.engines.terms import Term
from tt.results import Step
from tt.support.budget import Budget, OutOfSteps, TooLarge
from tt.support.counts import COUNTS
from tt.support.limits import OutOfTime, Watchdog

MAX_TRACE_STEPS: Final = 200

Stop = Literal["stuck", "out of steps", "out of time", "out of memory"]


class Cost(NamedTuple):
    """docs/engines.md defines these."""

    betas: int = 0
    visited: int = 0
    terms: int = 0
    cells: int = 0
    lookups: int = 0
    seconds: float = 0.0

    def plus(self, other: "Cost") -> "Cost":
        """The cost of both."""
        return Cost._make(mine + theirs for mine, theirs in zip(self, other, strict=True))


class Answer(NamedTuple):
    """A term, under the name "". Or for the job `equal`, a verdict and the values it needs."""

    terms: dict[str, Term]
    verdict: str | None = None


class Outcome(NamedTuple):
    """There is an `answer`, or else a `stop`. The `remark` explains "stuck", or is a warning."""

    answer: Answer | None
    stop: Stop | None
    cost: Cost
    remark: str | None
    trace: list[Step]
    trace_is_whole: bool


def measure(inputs: Sequence[Term], options: Options, watchdog: Watchdog) -> Outcome:
    """Does the job in `options` on `inputs`: two terms for `equal`, and otherwise one."""
    try:
        return watchdog.with_any_stack(lambda: _measure(inputs, options, watchdog))
    except (MemoryError, RecursionError):  # there is no stack that is deep enough
        return Outcome(None, "out of memory", Cost(), None, [], False)


def _measure(inputs: Sequence[Term], options: Options, watchdog: Watchdog) -> Outcome:
    engine = catalog.create(options, Budget(watchdog.poll, options.steps))
    recorder = _Recorder()
    engine.tracer = recorder.record if options.trace else None
    loaded = [engine.load(term) for term in inputs]
    answer, remark = None, None
    stop: Stop | None = None
    COUNTS.betas = COUNTS.terms = COUNTS.cells = COUNTS.lookups = 0
    started = time.perf_counter()
    try:
        watchdog.poll()
        answer = _do(engine, loaded, options)
    except OutOfSteps:
        stop = "out of steps"
    except OutOfTime:
        stop = "out of time"
    except MemoryError:
        stop = "out of memory"
    except NoRule as error:
        stop, remark = "stuck", str(error)
    seconds = time.perf_counter() - started
    cost = Cost(COUNTS.betas, engine.visited(), COUNTS.terms, COUNTS.cells, COUNTS.lookups, seconds)
    return Outcome(answer, stop, cost, remark or engine.warning, recorder.steps, recorder.is_whole)


def _do(engine: Engine[Any], loaded: list[Any], options: Options) -> Answer:
    if options.job == "normalize":
        return Answer({"": engine.normalize(loaded[0], options.weak)})
    assert isinstance(engine, Procedure)
    if options.job == "instantiate":
        return Answer({"": jobs.instantiate(engine, loaded[0])})
    unifier = jobs.Unifier(engine)
    verdict = unifier.run(*loaded)
    return Answer(unifier.values() if verdict == "equal" else {}, verdict)


class _Recorder:
    """Keeps the first steps of a trace, up to one that is too large to show."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.is_whole = True

    def record(self, step: Callable[[], Step]) -> None:
        self.is_whole &= len(self.steps) < MAX_TRACE_STEPS
        try:
            if self.is_whole:
                self.steps.append(step())
        except TooLarge:
            self.is_whole = False
