"""Runs one `.ls` command: desugars it, hands it to the reducer or a checker, and gives results."""

from collections.abc import Collection, Iterator
from typing import cast

from typing_extensions import override

from tt.parsing.language import help_text
from tt.parsing.spelling import quote
from tt.results import (
    Configured,
    Derived,
    Diagnostic,
    Help,
    Location,
    Measured,
    Quit,
    Reduced,
    Refused,
    Result,
    Traced,
)
from tt.sigma import listings, verdicts
from tt.sigma.binding import NoLength, length
from tt.sigma.judgements import Env
from tt.sigma.normal import IllSorted
from tt.sigma.reducer import Reducer
from tt.sigma.rewriting import contract
from tt.sigma.rules import Calculus
from tt.sigma.settings import DEFAULT_STEPS, DEFAULT_TRACE_STEPS, SETTINGS, STRATEGIES, Settings
from tt.sigma.syntax.desugar import Desugarer
from tt.sigma.syntax.desugar_judgement import read_judgement
from tt.sigma.syntax.lexer import COMMANDS
from tt.sigma.syntax.parser import Phrase, parse
from tt.sigma.syntax.phrase_errors import PhraseError
from tt.sigma.syntax.printer import Printer
from tt.sigma.syntax.scope import EMPTY, Sort
from tt.sigma.systems import NAMED_SHIFT, SYSTEMS, UNTYPED
from tt.sigma.terms import Expr, Subst, TyCons
from tt.sigma.typed.decide import CHECKERS, decide
from tt.sigma.typed.proof import NotDerivable
from tt.support.budget import Budget, OutOfSteps
from tt.support.limits import Watchdog
from tt.support.runner import NoVerdict, Runner
from tt.support.source import Source, Unparsed
from tt.support.style import Style


class SigmaRunner(Runner[Phrase]):
    """Runs the commands of one `.ls` source."""

    def __init__(
        self, source: Source, settings: Settings, style: Style, watchdog: Watchdog
    ) -> None:
        super().__init__(source, style, watchdog)
        self.settings = settings

    @override
    def commands(self, text: str) -> Iterator[Phrase | Unparsed]:
        return parse(text, lambda: self.settings.system, self.budget)

    @override
    def run(self, command: Phrase) -> list[Result]:
        return self.watchdog.with_any_stack(lambda: self._attempt(command.parts[0]))

    def _attempt(self, command: Phrase) -> list[Result]:
        try:
            return self._run(command)
        except PhraseError as error:
            return [self.source.diagnose(error)]

    def _run(self, command: Phrase) -> list[Result]:
        here, settings = self.locate(command), self.settings
        match command:
            case Phrase("system", [name]):
                settings.system = SYSTEMS[_one_of(name, "system", SYSTEMS)]
                settings.history = []
                return [Configured(here, f"The system is {name.text}.")]
            case Phrase("set", [word, name, *number]):
                return [Configured(here, _set(settings, word.text == "Set", name, number))]
            case Phrase("compute", [word, phrase]):
                return [self._compute(command, word.text, phrase)]
            case Phrase("trace", [strategy, phrase]):
                return self._trace(command, strategy, phrase)
            case Phrase("ask", [word, phrase]):
                return [self._ask(command, word.text, phrase)]
            case Phrase("step", number):
                return [self._step(command, number)]
            case Phrase("fail", [inner]):
                trial = SigmaRunner(self.source, settings.copy(), self.style, self.watchdog)
                results = trial._attempt(inner)
                verdict = self.expect_failure(command, inner, results)
                # A trace that ends in the error is still shown.
                return [*results[:-1], verdict] if isinstance(verdict, Refused) else [verdict]
            case Phrase(_, [Phrase(text="Undo")]):
                if len(settings.history) < 2:
                    raise PhraseError(command, "there is no `Step` to undo")
                return [self._list_redexes(command, settings.history[:-1])]
            case Phrase(_, [Phrase(text="Rules")]):
                return [Help(here, "\n".join(rule.text for rule in self._calculus().all()))]
            case Phrase(_, [Phrase(text="Help")]):
                return [Help(here, help_text(COMMANDS, __file__))]
            case Phrase(_, [Phrase(text="Quit")]):
                return [Quit(here)]
        raise ValueError(f"the grammar has a command that is not run here: {command.kind}")

    def _compute(self, command: Phrase, word: str, phrase: Phrase) -> Result:
        here, system, printer = self.locate(command), self.settings.system, self._printer()
        desugarer = Desugarer(system, True, self.budget)
        e = _expression(desugarer, phrase, "substitution" if word == "Length" else None)
        if word == "Binders" and system.has_names:
            raise PhraseError(command, "this system has names, and no indices")
        try:
            if word == "Length":
                return Measured(here, *length(cast(Subst, e)))
            if word == "Binders":
                return listings.binders(here, e, printer)
        except NoLength as error:
            meta = desugarer.origins[error.meta]
            raise PhraseError(meta, "a metavariable has no length") from None
        if word == "Redexes":
            return self._list_redexes(command, [e])
        reducer = self._reducer(DEFAULT_STEPS)
        reduce = {"Sigma": reducer.sigma, "Normalize": reducer.normal_form}
        try:
            value = reduce.get(word, reducer.weak_head_normal_form)(e)
        except OutOfSteps:
            return self._out_of_steps(phrase, reducer.steps, "" if word == "Sigma" else _MAY_LOOP)
        except IllSorted as error:
            sorts = ("term", "type") if isinstance(error.cons, TyCons) else ("type", "term")
            message = "an index that is a {} is given a {} here".format(*sorts)
            hint = "if the whole is a type, write `:: Ty` after it"
            raise PhraseError(desugarer.origins.get(error.cons, phrase), message, hint) from None
        return Reduced(here, printer.show(value), printer.show(e) if desugarer.used_sugar else None)

    def _trace(self, command: Phrase, name: Phrase, phrase: Phrase) -> list[Result]:
        system, printer = self.settings.system, self._printer()
        strategy = _one_of(name, "strategy", STRATEGIES)
        is_untyped_only = strategy in ("whnf", "machine")
        if (is_untyped_only and system != UNTYPED) or (strategy == "weak" and system.has_names):
            message = f"System {system.name} has no strategy {quote(strategy)}"
            raise PhraseError(name, message, "try `System untyped;`")
        desugarer = Desugarer(system, not is_untyped_only, self.budget)
        e = _expression(desugarer, phrase, None if strategy in ("sigma", "normal") else "term")
        reducer = self._reducer(DEFAULT_TRACE_STEPS)
        steps, value = reducer.trace(strategy, e, printer)
        if value is None:
            ending = "" if strategy == "sigma" else _MAY_LOOP
            stopped = self._out_of_steps(phrase, reducer.steps, ending)
            return [Traced(self.locate(command), steps, None), stopped]
        return [Traced(self.locate(command), steps, printer.show(value))]

    def _step(self, command: Phrase, number: list[Phrase]) -> Result:
        history = self.settings.history
        if not history:
            raise PhraseError(command, "there is no term to rewrite", "start with `Redexes a;`")
        redexes = list(listings.all_redexes(history[-1], self._calculus(), self.budget))
        n = int(number[0].text) if number else 1
        if not 1 <= n <= len(redexes):
            choice = f"choose from 1 to {len(redexes)}" if redexes else "the term is in normal form"
            raise PhraseError(number[0] if number else command, f"there is no redex {n}", choice)
        redex = redexes[n - 1]
        return self._list_redexes(command, [*history, contract(history[-1], redex)], redex.rule)

    def _list_redexes(self, command: Phrase, history: list[Expr], by: str | None = None) -> Result:
        """Lists the redexes of the last term of `history`, and then makes that the history."""
        here = self.locate(command)
        listing = listings.redexes(here, history[-1], self._calculus(), self._printer(), by)
        self.settings.history = history
        return listing

    def _ask(self, command: Phrase, word: str, phrase: Phrase) -> Result:
        here, system = self.locate(command), self.settings.system
        desugarer = Desugarer(system, False, self.budget)
        asked = read_judgement(desugarer, phrase)
        if word == "Equal" and asked.relation not in ("∼", "↔"):
            raise PhraseError(phrase, "`Equal` compares two sides", "write `Equal E ⊢ a ∼ b : A;`")

        def locate(candidates: list[Expr | Env]) -> Location:
            written = (desugarer.origins[e] for e in candidates if e in desugarer.origins)
            return self.locate(next(written, phrase))

        # A low limit is meant for reductions, which may not terminate. Checking always does.
        limit = max(self.settings.steps or 0, DEFAULT_STEPS)
        checker = CHECKERS[system.name](Budget(self.budget.poll, limit), word == "Explain")
        try:
            verdict = decide(checker, asked)
        except NotDerivable as error:
            return verdicts.diagnose(error, locate, desugarer.used_sugar, self.budget)
        except OutOfSteps:
            stopped = self._out_of_steps(phrase, checker.budget, ", with no verdict")
            raise NoVerdict([stopped]) from None
        if word == "Explain":
            return Derived(here, verdicts.derivation(checker, Printer(None, self.budget)))
        return verdicts.judged(
            here,
            verdict,
            self._printer(),
            inferred=word == "Infer",
            normalize=asked.classifier is None,
            used_names=desugarer.used_sugar,
        )

    def _out_of_steps(self, phrase: Phrase, spent: Budget, ending: str) -> Diagnostic:
        message = f"stopped at the step limit of {spent.limit:,}{ending}"
        hint = "`Set Steps N;` or the option `--steps N` changes the limit"
        return Diagnostic(self.locate(phrase), message, hint=hint)

    def _reducer(self, default_limit: int) -> Reducer:
        steps = Budget(self.budget.poll, self.settings.steps or default_limit)
        return Reducer(self._calculus(), steps)

    def _calculus(self) -> Calculus:
        switches = self.settings.switches
        return Calculus(self.settings.system, "ExtraRules" in switches, "Dynamic" in switches)

    def _printer(self) -> Printer:
        return Printer(self.style.result_size, self.budget)


_MAY_LOOP = "; this term may have no normal form"


def _expression(desugarer: Desugarer, phrase: Phrase, sort: Sort | None) -> Expr:
    """If no `sort` is required, what could be a term is one, unless `:: Ty` follows it."""
    if sort is None and phrase.kind == "is_type":
        phrase, sort = phrase.parts[0], "type"
    return desugarer.read(phrase, sort or desugarer.sort_of(phrase, EMPTY) or "term", EMPTY)


def _set(settings: Settings, on: bool, name: Phrase, number: list[Phrase]) -> str:
    """Changes a setting, and says what holds now."""
    setting = _one_of(name, "setting", SETTINGS)
    if setting == "Steps" and on:
        if not number or int(number[0].text) == 0:
            raise PhraseError(name, "`Steps` needs a number above 0", "write `Set Steps 1000;`")
        settings.steps = int(number[0].text)
        return f"The step limit is {settings.steps:,}."
    if number:
        raise PhraseError(number[0], "only `Set Steps` takes a number")
    if setting == "Steps":
        settings.steps = None
        return f"The step limit is {DEFAULT_STEPS:,}, and {DEFAULT_TRACE_STEPS:,} for a trace."
    settings.switches = settings.switches | {setting} if on else settings.switches - {setting}
    where = "named-shift" if setting == "Dynamic" else "every system but named-shift"
    has_no_effect = on and (setting == "Dynamic") != (settings.system == NAMED_SHIFT)
    caveat = f", but acts only in {where}" if has_no_effect else ""
    return f"{setting} is {'on' if on else 'off'}{caveat}."


def _one_of(name: Phrase, noun: str, choices: Collection[str]) -> str:
    if name.text not in choices:
        hint = f"choose among {', '.join(choices)}"
        hint += " (→n is normal, and →wn is weak)" if noun == "strategy" else ""
        raise PhraseError(name, f"unknown {noun} {quote(name.text)}", hint)
    return name.text
