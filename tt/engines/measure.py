"""Runs one engine on one job, and returns its answer and its cost."""

import time
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from tt.engines import catalog
from tt.engines.engine import Engine, NoRule
from tt.engines.options import Options
from tt.engines.qi import jobs
from tt.engines.qi.procedure import Procedure
from tt.engines.terms import Term
from tt.engines.trace import Trace
from tt.support.budget import Budget, OutOfSteps
from tt.support.counts import COUNTS
from tt.support.limits import OutOfTime, Watchdog

Stop = Literal["stuck", "out of steps", "out of time", "out of memory"]


class Cost(NamedTuple):
    """The work of a run. "The counts" in docs/engines.md defines each field."""

    betas: int = 0
    visited: int = 0
    terms: int = 0
    cells: int = 0
    lookups: int = 0
    seconds: float = 0.0

    def plus(self, other: "Cost") -> "Cost":
        """The sum of two costs."""
        return Cost._make(mine + theirs for mine, theirs in zip(self, other, strict=True))


class Answer(NamedTuple):
    """The result is `terms[""]`, or for the job `equal` a verdict and the unifier in `terms`."""

    terms: dict[str, Term]
    verdict: str | None = None


class Outcome(NamedTuple):
    """A run gives an `answer` or a reason to `stop`. `message` explains "stuck", or else warns."""

    answer: Answer | None
    stop: Stop | None
    cost: Cost
    message: str | None
    trace: Trace | None


def measure(inputs: Sequence[Term], options: Options, watchdog: Watchdog) -> Outcome:
    """Does the job in `options` on `inputs`: two terms for `equal`, and otherwise one."""
    try:
        return watchdog.with_any_stack(lambda: _measure(inputs, options, watchdog))
    except (MemoryError, RecursionError):  # even the largest stack was too small
        return Outcome(None, "out of memory", Cost(), None, None)


def _measure(inputs: Sequence[Term], options: Options, watchdog: Watchdog) -> Outcome:
    engine = catalog.create(options, Budget(watchdog.poll, options.steps))
    engine.trace = Trace() if options.trace else None
    loaded = [engine.load(term) for term in inputs]
    answer, message = None, None
    stop: Stop | None = None
    COUNTS.betas = COUNTS.terms = COUNTS.cells = COUNTS.lookups = 0
    started = time.perf_counter()
    try:
        watchdog.poll()
        answer = _run_job(engine, loaded, options)
    except OutOfSteps:
        stop = "out of steps"
    except OutOfTime:
        stop = "out of time"
    except MemoryError:
        stop = "out of memory"
    except NoRule as error:
        stop, message = "stuck", str(error)
    seconds = time.perf_counter() - started
    cost = Cost(COUNTS.betas, engine.visited(), COUNTS.terms, COUNTS.cells, COUNTS.lookups, seconds)
    return Outcome(answer, stop, cost, message or engine.warning, engine.trace)


def _run_job(engine: Engine[Any], loaded: list[Any], options: Options) -> Answer:
    if options.job == "normalize":
        return Answer({"": engine.normalize(loaded[0], options.weak)})
    assert isinstance(engine, Procedure)
    if options.job == "instantiate":
        return Answer({"": jobs.instantiate(engine, loaded[0])})
    unifier = jobs.Unifier(engine)
    verdict = unifier.run(*loaded)
    return Answer(unifier.values() if verdict == "equal" else {}, verdict)
