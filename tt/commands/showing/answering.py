"""Runs an expression once more, with observers, and makes the result that shows the work."""

from contextlib import suppress

from tt.commands.environment import Environment
from tt.commands.reading import HasGoals, Reader
from tt.commands.scene import Scene
from tt.commands.showing.literal import Literal
from tt.commands.showing.nodes import Builder, Node
from tt.commands.showing.problems import Problems, Timeline
from tt.commands.showing.recording import Recorder
from tt.commands.showing.tracing import MAX_STEPS, Tracer
from tt.commands.showing.writing import Writer
from tt.elab.errors import Unsolved
from tt.folding import fold, is_cut
from tt.kernel.budget import Budget, OutOfSteps
from tt.kernel.context import Context
from tt.kernel.errors import IllTyped, Mismatch, NotAFunction
from tt.kernel.infer import infer
from tt.kernel.normalize import normalize, substitute
from tt.kernel.terms import Term
from tt.results import Derivation, Derived, Location, Result, Staged, Traced
from tt.source import Source
from tt.style import Style
from tt.syntax import tree
from tt.syntax.build_commands import MAX_STEPS_SHOWN
from tt.syntax.printer import ELLIPSIS

_DEFAULT_STEPS = 1_000
_EVENTS_PER_STEP = 50  # most of the machine's steps only move along the term
_LONGEST_PATH = 40  # to a failure


class Shower:
    """Answers a `command` all of whose names are known."""

    def __init__(
        self,
        command: tree.Show,
        source: Source,
        environment: Environment,
        style: Style,
        budget: Budget,
    ) -> None:
        self.command = command
        self.source = source
        self.location: Location = source.locate(command.start, command.end)
        self.environment = environment
        self.steps = command.steps or style.work_size or _DEFAULT_STEPS
        self.size = style.work_size and max(style.work_size, self.steps)
        # The observed run has a budget of its own, as a failure leaves it in any state.
        self.reader = Reader(environment, Context(budget.portion(), environment.switches()))
        self.scene = Scene(Context(budget), self.reader, environment, style)
        self.display = self.scene.display(None, style.result_size)
        self.literal = Literal(self.display.spelling(), command.indices, self.size, budget)

    def answer(self, checked: tuple[Term, Term] | None) -> list[Result]:
        """What there is to show. `checked` has the term and its type, unless it was refused."""
        self.environment.forget_values()  # or the work would depend on what was run before
        if self.command.word == "Explain":
            return [self._explain()]
        if self.command.word == "Stages":
            return [self._stages(checked)]
        return [] if checked is None else [self._trace(checked[0])]

    def _explain(self) -> Derived:
        reader = self.reader
        problems, kernel = Problems(reader.elaborator.holes), None
        try:
            term = reader.term(self.command.expr)
            kernel = Recorder(reader.empty, _EVENTS_PER_STEP * self.steps)
            infer(reader.empty, term)
        except (IllTyped, Unsolved, HasGoals, OutOfSteps) as error:
            _record_failure(kernel or problems, error)
        observed, budget = reader.empty.budget, self.scene.budget
        observed.observer, observed.limit, observed.room = None, budget.limit, budget.room
        timeline = Timeline(reader.elaborator.holes)
        elaboration, checking = self._writer(timeline), self._writer(None)
        notes = []
        posed = problems.posed if kernel else []
        shown = tuple(fold(elaboration, node, self.steps) for node in posed[: self.steps // 2 + 1])
        if kernel is None:
            notes.append("This is the elaborator's tree, as the kernel was given no term.")
            root, *later = problems.roots()
            root.premises += later
            root.is_failed = any(node.is_failed for node in problems.roots())
        else:
            [root] = kernel.roots()
        root, skipped = _near_failure(root, min(_LONGEST_PATH, self.steps // 4 + 2))
        notes += [f"The outermost {skipped:,} rules are left out."] if skipped else []
        derivation = fold(checking if kernel else elaboration, root, self.steps)
        is_partial = skipped or checking.has_cut or elaboration.has_cut or len(shown) < len(posed)
        if is_partial or is_cut(derivation) or any(map(_is_elided, [derivation, *shown])):
            notes.append(self._how_to_see_more())
        return Derived(self.location, derivation, shown, tuple(notes))

    def _trace(self, term: Term) -> Traced:
        tracer = Tracer(self.literal, self.steps)
        normal = tracer.normalize(substitute(term, self.scene.budget))
        notes = []
        if normal is None:
            notes.append(
                f"There is no normal form within {MAX_STEPS:,} steps; `Eval` has no limit."
            )
        elif tracer.more:
            notes.append(f"The machine took {tracer.more:,} more steps.")
        texts = (text for step in tracer.steps for text in (step.term, *step.notes))
        if tracer.more or (self.size and any(ELLIPSIS.name in text for text in texts)):
            notes.append(self._how_to_see_more())
        value = None
        if normal is not None:
            self.literal.size = self.display.size = self.size
            value = (self.literal.show if self.command.indices else self.display.as_it_stands)(
                normal
            )
        return Traced(self.location, tuple(tracer.steps), value, tuple(notes))

    def _stages(self, checked: tuple[Term, Term] | None) -> Staged:
        start, end = self.command.text
        typed = " ".join(self.source.text[start:end].split())
        literal, budget = self.literal, self.scene.budget
        literal.size = self.display.size
        literal.spelling.zero = None  # a numeral is one of the things that are desugared
        desugared = literal.show(self.reader.desugarer.desugar(self.command.expr))
        if checked is None:
            return Staged(self.location, typed, desugared, None, None)
        term, type = substitute(checked[0], budget), substitute(checked[1], budget)
        with suppress(OutOfSteps):
            type = normalize(type, budget.portion(MAX_STEPS), unfold=False)
        return Staged(self.location, typed, desugared, literal.show(term), literal.show(type))

    def _writer(self, timeline: Timeline | None) -> Writer:
        widest = max(4, self.steps // 3)
        return Writer(self.scene, self.command.indices, self.size, widest, timeline)

    def _how_to_see_more(self) -> str:
        if self.steps == MAX_STEPS_SHOWN:
            return "No more than this is shown: try a part of the term."
        more = min(MAX_STEPS_SHOWN, 4 * self.steps)
        return f"To see more, end the command `with {more} steps.`"


def _record_failure(builder: Builder, error: Exception) -> None:
    """Ends the tree with the premise that fails."""
    if isinstance(error, HasGoals):
        return
    open_node = builder.path[-1]
    if isinstance(error, Unsolved):
        hole = error.hole
        leaf = Node("Fails", hole.context, "nothing determines {}", [hole])
    elif isinstance(error, IllTyped) and not isinstance(error, Mismatch):
        what = "a product" if isinstance(error, NotAFunction) else "a universe"
        leaf = Node("Fails", error.fault.context, f"{{}} is not {what}", [error.fault.found])
    elif isinstance(builder, Recorder):
        leaf = None  # the equality check is there, and says how it fails
    else:
        words = "they have no unifier" if open_node.rule == "Unify" else "some problem is unsolved"
        leaf = Node("Fails", open_node.context, words, [])
    if leaf is not None:
        builder.add(leaf).is_failed = True
    builder.fail()


def _near_failure(root: Node, most: int) -> tuple[Node, int]:
    """The judgement `most` levels above the last one that fails, and its own level."""
    path = [root]
    while failed := [p for p in path[-1].premises if p.is_failed and p.is_judgement]:
        path.append(failed[-1])
    skipped = max(0, len(path) - most)
    return path[skipped], skipped


def _is_elided(derivation: Derivation) -> bool:
    return ELLIPSIS.name in derivation.conclusion or any(map(_is_elided, derivation.premises))
