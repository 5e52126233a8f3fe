"""`tt normalize`: each term of a `.lam` text is a command, and its normal form is the answer."""

from collections.abc import Iterator
from typing import Final

from typing_extensions import override

from tt.engines.measure import measure
from tt.engines.named.terms import to_indices
from tt.engines.options import WEAK_ONLY, Options
from tt.engines.syntax.parser import Entry, parse
from tt.engines.syntax.printer import show
from tt.results import Diagnostic, Reduced, Result, Traced
from tt.support.limits import OutOfTime, Watchdog
from tt.support.runner import Runner
from tt.support.source import Source, Unparsed
from tt.support.style import Style


class LamRunner(Runner[Entry]):
    """Normalizes the terms of one source."""

    def __init__(self, source: Source, options: Options, style: Style, watchdog: Watchdog) -> None:
        super().__init__(source, style, watchdog)
        self.options = options

    @override
    def commands(self, text: str) -> Iterator[Entry | Unparsed]:
        return parse(text, self.budget)

    @override
    def run(self, command: Entry) -> list[Result]:
        here, options = self.locate(command), self.options
        term = self.watchdog.with_any_stack(lambda: to_indices(command.term, self.budget.tick))
        outcome = measure([term], options, self.watchdog)
        # Running out of time or memory is reported in one place for all the languages.
        if outcome.stop == "out of time":
            raise OutOfTime
        if outcome.stop == "out of memory":
            raise MemoryError
        value = show(outcome.answer.terms[""], self.budget) if outcome.answer else None
        results: list[Result] = []
        if trace := outcome.trace:
            results.append(Traced(here, tuple(trace.steps), value if trace.is_complete else None))
        if value is not None:
            results.append(Reduced(here, value, None))
        elif outcome.stop == "out of steps":
            form = "weak head normal form" if options.weak else "normal form"
            message = f"stopped at the step limit of {options.steps:,}"
            message += f"; this may have no {form}, or a huge one"
            notes = (_BY_VALUE,) if options.engine in WEAK_ONLY else ()
            hint = "the option `--steps N` changes the limit"
            results.append(Diagnostic(here, message, notes=notes, hint=hint))
        if outcome.message:
            severity: Final = "error" if outcome.stop == "stuck" else "warning"
            results.append(Diagnostic(here, outcome.message, severity))
        return results


_BY_VALUE = "this engine reduces every argument, even one that is not needed"
