"""`tt compare`: runs several engines on the same terms, and holds their answers to one another."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Literal, NamedTuple

from tt.engines.measure import Answer, Cost, measure
from tt.engines.named.terms import to_indices
from tt.engines.options import Options
from tt.engines.syntax.parser import parse
from tt.engines.syntax.printer import show
from tt.engines.terms import App, Lam, Term, same
from tt.kernel.budget import Budget
from tt.kernel.errors import TooLarge
from tt.limits import OutOfTime, Watchdog
from tt.results import Diagnostic, Location
from tt.source import Source
from tt.syntax.sentences import Malformed

Status = Literal[
    "reference", "agrees", "differs", "stuck", "out of steps", "out of time", "out of memory"
]


class Task(NamedTuple):
    """One term, or the two that are to be compared."""

    location: Location
    inputs: list[Term]


class Row(NamedTuple):
    """The cost of all the tasks for one engine. If any went wrong, `line` is that of the first."""

    engine: str
    status: Status
    cost: Cost
    line: int | None = None

    @property
    def ok(self) -> bool:
        """Whether every answer came, and was the same as the others."""
        return self.status in ("reference", "agrees")


def read_tasks(source: Source, job: str) -> tuple[list[Task], list[Diagnostic]]:
    """The tasks in `source`, and its errors. For the job `equal`, terms go two by two."""
    watchdog = Watchdog(None, lambda seconds: None)
    budget = Budget(watchdog.poll)
    tasks, errors = [], []
    for entry in parse(source.text, budget):
        if isinstance(entry, Malformed):
            start, end, message, hint = entry.mistake
            errors.append(Diagnostic(source.locate(start, end), message, hint=hint))
            continue
        here = source.locate(entry.start, entry.end)
        try:
            term = watchdog.with_any_stack(partial(to_indices, entry.term, budget.tick))
        except (RecursionError, MemoryError):
            errors.append(Diagnostic(here, "this term is nested too deeply"))
        else:
            tasks.append(Task(here, [term]))
    if job != "equal":
        return tasks, errors
    if errors:
        return [], errors  # with a term missing, there is no telling which go together
    if len(tasks) % 2:
        errors.append(
            Diagnostic(tasks.pop().location, "this term has no other to be compared with")
        )
    pairs = zip(tasks[::2], tasks[1::2], strict=True)
    return [Task(left.location, left.inputs + right.inputs) for left, right in pairs], errors


class Comparison:
    """The first engine to finish a task gives the answer that the others are held to."""

    def __init__(self, tasks: Sequence[Task], timeout: float | None) -> None:
        self.tasks = tasks
        self.timeout = timeout
        self.answers: dict[int, Answer] = {}

    def run(self, options: Options, progress: Callable[[Location], None]) -> Row:
        """The row of one engine, which has `timeout` seconds for all the tasks."""
        total, faults, was_compared = Cost(), [], False
        place = self.tasks[0].location
        watchdog = Watchdog(self.timeout, lambda seconds: progress(place))
        for number, (place, inputs) in enumerate(self.tasks):
            progress(place)
            fault: Status | None = None
            try:
                watchdog.poll()
                outcome = measure(inputs, options, watchdog)
                total = total.plus(outcome.cost)
                if outcome.answer is None:
                    fault = "stuck" if outcome.stuck else "out of steps"
                elif self.answers.setdefault(number, outcome.answer) is not outcome.answer:
                    was_compared = True
                    if not _agree(self.answers[number], outcome.answer, options, watchdog):
                        fault = "differs"
            except (MemoryError, RecursionError):
                fault = "out of memory"
            except OutOfTime:
                fault = "out of time"
            if fault:
                faults.append(Row(options.engine, fault, total, place.line))
            if fault == "out of time":
                break
        if faults:
            worst = next((row for row in faults if row.status == "differs"), faults[0])
            return worst._replace(cost=total)
        return Row(options.engine, "agrees" if was_compared else "reference", total)

    def findings(self) -> Iterator[tuple[Location, str | None, dict[str, str]]]:
        """For each task that was finished: its place, its verdict, and its terms as text."""
        for number, (terms, verdict) in sorted(self.answers.items()):
            texts = {name: _text(term) for name, term in terms.items()}
            yield self.tasks[number].location, verdict, texts


def _text(term: Term) -> str:
    try:
        return show(term, Budget())
    except TooLarge:
        return "(too large to write out)"


def _agree(first: Answer, second: Answer, options: Options, watchdog: Watchdog) -> bool:
    if (first.verdict, first.terms.keys()) != (second.verdict, second.terms.keys()):
        return False
    if all(same(term, second.terms[name]) for name, term in first.terms.items()):
        return True
    if not options.weak:
        return False
    # Weak head normal forms may differ in how far their parts are reduced. They must have the same
    # head, and the same normal form as far as the step limit lets that be found.
    s, t = first.terms[""], second.terms[""]
    strong = Options("kernel", steps=options.steps)
    one, other = (measure([term], strong, watchdog).answer for term in (s, t))
    if one and other:
        return same(one.terms[""], other.terms[""])
    while isinstance(s, App) and isinstance(t, App):
        s, t = s.function, t.function
    return isinstance(t, Lam) if isinstance(s, Lam) else same(s, t)
