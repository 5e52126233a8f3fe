"""Checks an expression once more, with observers, and makes the result that shows the work."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from tt.dependent.elab.elaboration import Elaboration
from tt.dependent.elab.errors import HasGoals, TypingError, Unsolved
from tt.dependent.elab.zonk import Zonker
from tt.dependent.explain.conclusions import Writer
from tt.dependent.explain.elaborator import ElaboratorRecorder, Timeline
from tt.dependent.explain.kernel import KernelRecorder
from tt.dependent.explain.nodes import Node, TreeBuilder
from tt.dependent.explain.reductions import Reductions
from tt.dependent.explain.states import StatePrinter
from tt.dependent.explain.trace import Tracer
from tt.dependent.printing.context_printer import ContextPrinter
from tt.dependent.printing.literal import Literal
from tt.dependent.printing.spelling import Spelling
from tt.dependent.syntax.commands import MAX_STEPS_SHOWN, Show
from tt.kernel.context import Context
from tt.kernel.errors import IllTyped, Mismatch, NotAFunction, NotAType, Unguarded
from tt.kernel.infer import infer
from tt.kernel.machine import whnf
from tt.kernel.normalize import substitute, unwind
from tt.kernel.terms import Term
from tt.results import Derived, Location, Result, Staged, Traced
from tt.support.budget import Budget, OutOfSteps
from tt.support.folding import descendants, fold
from tt.support.limits import COSMETIC_STEPS, SHOWN_CHECK_STEPS, TRACE_STEPS
from tt.support.source import Source
from tt.support.style import ELLIPSIS, Style

_DEFAULT_STEPS = 1_000
_EVENTS_PER_STEP = 50  # most of the machine's steps only move along the term
_TREE_WIDTH = 60
_LONGEST_PATH = 40  # the most judgements that are shown on the way to a failure


def show_work(
    command: Show,
    checked: tuple[Term, Term] | None,
    first: Elaboration,
    source: Source,
    style: Style,
) -> list[Result]:
    """What `command` has to show. `first` gave its term and type `checked`, unless it failed."""
    first.environment.forget_values()  # otherwise the work would depend on what was run before
    run = _WatchedRun(command, first, source, style)
    if command.word == "Explain":
        return [run.explain()]
    if command.word == "Stages":
        return [run.stages(checked)]
    if checked is None:
        return []
    return [run.reductions(checked[0]) if command.is_coarse else run.trace(checked[0])]


class _WatchedRun:
    """The second run of `command`. The first has shown that all its names are in scope."""

    def __init__(self, command: Show, first: Elaboration, source: Source, style: Style) -> None:
        environment, budget = first.environment, first.empty.budget
        self.command = command
        self.source = source
        self.location: Location = source.locate(command.start, command.end)
        self.steps = command.steps or style.work_size or _DEFAULT_STEPS
        self.size = style.work_size and max(style.work_size, self.steps)
        # The observed run has a budget of its own, as a failure leaves it in any state.
        empty = environment.empty_context(budget.separate(SHOWN_CHECK_STEPS))
        self.elaboration = Elaboration(environment, empty, first.is_eager)
        self.budget = budget
        self.printer = ContextPrinter(Context(budget), self.elaboration, style)

    def explain(self) -> Derived:
        root, posed = self._record()
        timeline, widest = Timeline(self.elaboration.elaborator.metas), max(4, self.steps // 3)
        writer = Writer(self.printer, self.command.indices, self.size, widest, timeline)
        notes = []
        if root.time is not None:
            notes.append("This is the elaborator's tree, as the kernel was given no term.")
        root, skipped = _near_failure(root, min(_LONGEST_PATH, self.steps // 4 + 2))
        notes += [f"The outermost {skipped:,} rules are left out."] if skipped else []
        shown = tuple(fold(writer, node, self.steps) for node in posed[: self.steps // 2 + 1])
        derivation = fold(writer, root, self.steps)
        is_folded = any(node.folded == "limit" for node in descendants(derivation))
        texts = (node.conclusion for each in (derivation, *shown) for node in descendants(each))
        if skipped or writer.has_cut or len(shown) < len(posed) or is_folded or _is_elided(texts):
            notes.append(self._how_to_see_more())
        return Derived(self.location, derivation, shown, tuple(notes))

    def _record(self) -> tuple[Node, list[Node]]:
        """The kernel's tree and the equations solved before it, or else the elaborator's tree."""
        elaboration, budget = self.elaboration, self.elaboration.empty.budget
        equations, kernel = ElaboratorRecorder(elaboration.elaborator.metas), None
        try:
            term = elaboration.term(self.command.expr)
            kernel = KernelRecorder(elaboration.empty, _EVENTS_PER_STEP * self.steps)
            infer(elaboration.empty, term)
        except HasGoals:
            pass
        except (TypingError, IllTyped, Unsolved, OutOfSteps) as error:
            budget.limit = budget.steps + TRACE_STEPS
            if kernel is None:
                self._compare_in_kernel(equations)
            cause = error.cause if isinstance(error, TypingError) else error
            _record_failure(kernel or equations, cause)
        budget.observer, budget.limit = None, Budget().limit
        if kernel is not None:
            return kernel.roots()[0], equations.posed
        root, *later = equations.roots()  # the postponed equations are taken up after the root
        root.is_failed = any(node.is_failed for node in equations.roots())
        root.premises += later
        return root, []

    def _compare_in_kernel(self, equations: ElaboratorRecorder) -> None:
        """If an equation failed and has no metavariables left, shows how its sides differ."""
        equation = equations.open_equation()
        if equation is None:
            return
        equations.add_solutions()
        context, zonker, kernel = equation.context, Zonker(equations.metas), None
        with suppress(Unsolved, OutOfSteps):
            found, expected = (
                zonker.zonk(context.expand(side))
                for side in equation.terms
                if isinstance(side, Term)
            )
            kernel = KernelRecorder(self.elaboration.empty, _EVENTS_PER_STEP * self.steps)
            kernel.check_again(context, found, expected)
        equation.premises += kernel.roots() if kernel else []

    def trace(self, term: Term) -> Traced:
        spelling = self.printer.spelling(reveals_all=True)
        states = StatePrinter(spelling, self.command.indices, self.size, self.budget)
        tracer = Tracer(states, self.steps)
        with suppress(OutOfSteps):  # the elaborator's own closures would clutter the trace
            term = substitute(term, self.budget.separate(COSMETIC_STEPS))
        normal = tracer.normalize(term)
        notes = []
        if normal is None:
            notes.append(
                f"There is no normal form within {TRACE_STEPS:,} steps; `Eval` has no limit."
            )
        elif tracer.more:
            notes.append(f"The machine took {tracer.more:,} more steps.")
        texts = (text for step in tracer.steps for text in (step.term, *step.notes))
        if tracer.more or (self.size and _is_elided(texts)):
            notes.append(self._how_to_see_more())
        display = self.printer.display(None, self.size)
        write = states.show if self.command.indices else display.as_it_stands
        value = None if normal is None else write(normal)
        return Traced(self.location, tuple(tracer.steps), value, tuple(notes))

    def reductions(self, term: Term) -> Traced:
        show: Callable[[Term], str]
        if self.command.indices:
            show = Literal(
                self.printer.spelling(reveals_all=True), True, self.size, self.budget
            ).show
        else:
            show = self.printer.display(None, self.size, revealed=set()).as_it_stands
        reductions = Reductions(self.printer, show)
        is_normal, steps = reductions.run(term, self.steps), tuple(reductions.steps)
        notes = [] if is_normal else ["This is not yet the normal form; `Eval` has no limit."]
        if len(steps) > self.steps or _is_elided(step.term for step in steps):
            notes.append(self._how_to_see_more())
        return Traced(self.location, steps, steps[-1].term if is_normal else None, tuple(notes))

    def stages(self, checked: tuple[Term, Term] | None) -> Staged:
        start, end = self.command.text
        typed = " ".join(self.source.text[start:end].split())
        printer, budget = self.printer, self.budget
        # This spelling has no digits, since numerals are desugared too.
        spelling = Spelling(printer.name_of, printer.environment.notation, reveals_all=True)
        literal = Literal(spelling, self.command.indices, self.size, budget)
        desugared = literal.show(self.elaboration.resolve(self.command.expr))
        term = type = tree = None
        if checked is not None:
            if self.elaboration.resolver.has_match:
                width = printer.style.result_width and min(_TREE_WIDTH, printer.style.result_width)
                tree = printer.display(width, self.size, set()).as_it_stands(checked[0])
            term = literal.uncovered(checked[0], lambda e: unwind(e, budget))
            tidying = budget.separate(TRACE_STEPS)
            try:
                type = literal.uncovered(checked[1], lambda e: whnf(e, tidying, False))
            except OutOfSteps:
                type = literal.uncovered(checked[1], lambda e: unwind(e, budget))
        notes = (self._how_to_see_more(),) if _is_elided([desugared, term, type]) else ()
        return Staged(self.location, typed, desugared, term, type, notes, tree)

    def _how_to_see_more(self) -> str:
        if self.steps == MAX_STEPS_SHOWN:
            return "No more than this is shown: try a part of the term."
        more = min(MAX_STEPS_SHOWN, 4 * self.steps)
        return f"To see more, end the command `with {more} steps.`"


def _record_failure(builder: TreeBuilder, error: Exception) -> None:
    """Ends the tree with the premise that fails. An equality check that fails is there already."""
    last, leaf, time, equation = builder.path[-1], None, None, None
    if isinstance(builder, ElaboratorRecorder):
        time, equation = len(builder.metas.trail), builder.open_equation()
    if isinstance(error, OutOfSteps):
        for node in builder.path:
            node.is_stopped = True
        leaf = Node("More", last.context, "the check was stopped here", [])
    elif isinstance(error, Unsolved):
        leaf = Node("Fails", error.meta.context, "nothing determines {}", [error.meta], time=time)
    elif isinstance(error, Unguarded) and error.call.argument is not None:
        terms = error.call.function, error.call.argument, error.call.whole
        leaf = Node(
            "Guard",
            error.context,
            "{} is called on {}, which is no part of {}",
            [*terms],
            time=time,
        )
    elif isinstance(error, NotAFunction | NotAType):
        words = "{} is not " + ("a product" if isinstance(error, NotAFunction) else "a universe")
        leaf = Node("Fails", error.context, words, [error.found], time=time)
    elif not any(premise.is_failed for premise in last.premises):
        words = "they have no unifier" if equation else "some problem is unsolved"
        is_other = isinstance(error, IllTyped) and not isinstance(error, Mismatch)
        words = "the error below says why" if is_other else words
        leaf = Node("Fails", last.context, words, [])
    if leaf is not None:
        leaf.is_failed, leaf.is_false = True, not isinstance(error, OutOfSteps)
        builder.add(leaf)
    builder.fail()


def _near_failure(root: Node, most: int) -> tuple[Node, int]:
    """The judgement `most` levels above the innermost one that fails, and its depth."""
    path = [root]
    while failed := [p for p in path[-1].premises if p.is_failed and p.is_judgement]:
        path.append(failed[-1])
    skipped = max(0, len(path) - most)
    return path[skipped], skipped


def _is_elided(texts: Iterable[str | None]) -> bool:
    return any(ELLIPSIS in (text or "") for text in texts)
