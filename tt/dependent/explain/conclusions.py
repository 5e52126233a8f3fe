"""Puts recorded nodes into words, with names or with indices."""

from functools import cache, partial

from typing_extensions import override

from tt.dependent.elab.metas import Meta
from tt.dependent.elab.zonk import Zonker
from tt.dependent.explain.elaborator import Timeline
from tt.dependent.explain.nodes import Node, State, Unexpanded
from tt.dependent.printing.context_printer import ContextPrinter
from tt.dependent.printing.literal import Literal, Scope, names
from tt.dependent.syntax import surface
from tt.kernel.constants import Const
from tt.kernel.context import Context
from tt.kernel.normalize import unwind
from tt.kernel.substitution import close
from tt.kernel.terms import ANONYMOUS, Term, Var, applied
from tt.results import Conclusion
from tt.support.folding import Tree
from tt.support.style import ELLIPSIS

_MOST_CHARACTERS = 3_000_000


class Writer(Tree[Node]):
    """Writes the recorded nodes that `fold` asks for. Each shows at most `widest` premises."""

    def __init__(
        self,
        printer: ContextPrinter,
        indices: bool,
        size: int | None,
        widest: int,
        timeline: Timeline,
    ) -> None:
        self.printer = printer
        self.indices = indices
        self.size = size
        self.widest = widest
        self.timeline = timeline
        self.display = printer.display(None, size, revealed=set())
        self.literal = Literal(printer.spelling(reveals_all=True), indices, size, printer.budget)
        self.scopes: dict[Context, tuple[str, Scope]] = {}
        self.written = 0
        self.has_cut = False
        self._cached_conclusion = cache(self._conclusion)
        self._entry = cache(self._write_entry)

    @override
    def rule(self, node: Node) -> str:
        return node.rule

    @override
    def conclusion(self, node: Node) -> str:
        return self._cached_conclusion(node)

    @override
    def is_leaf(self, node: Node) -> bool:
        return not self.premises(node)

    @override
    def premises(self, node: Node) -> list[Node]:
        found = node.premises
        if node.is_comparison and not (node.computes or node.is_failed):
            return []  # the two sides are the same as they stand
        if len(found) > self.widest or node.is_cut:
            self.has_cut = True
            last = found[-1:] if found and found[-1].is_failed else []
            more = Node("More", node.context, "further steps are left out", [])
            found = [*found[: min(self.widest, len(found) - len(last))], more, *last]
        return found

    @override
    def key(self, node: Node) -> object:
        if node.is_judgement and not node.is_failed and ELLIPSIS not in self.conclusion(node):
            return node.rule, self.conclusion(node)
        return node

    @override
    def rank(self, node: Node) -> int:
        return 0 if node.is_failed else 1 if node.computes else 2

    @override
    def has_room(self) -> bool:
        return self.written < _MOST_CHARACTERS

    def _conclusion(self, node: Node) -> str:
        context, scope, time = node.context, self._scope(node.context), node.time
        texts: list[str] = []
        for term in node.terms:
            term = term.as_term() if isinstance(term, State) else term
            is_subject = node.is_judgement and not texts
            if isinstance(term, Unexpanded):
                texts.append(self.literal.show(self.printer.stand_in(term.meta)))
            elif isinstance(term, surface.Node):
                texts.append(self.literal.show(term, self._as_written(context, scope)))
            else:
                is_equation = time is not None and not node.is_judgement
                texts.append(self._term(term, context, time, is_subject or is_equation))
        texts.append("⋯" if node.is_stopped else "✗")  # for a type that was never found
        text = node.template.format(*texts)
        entries = None
        if node.is_judgement:
            entries = ", ".join(self._entry(entry, time) for entry in context.entries())
            text = f"{entries} ⊢ {text}".lstrip()
        self.written += len(text)
        has_no_type = node.is_judgement and len(node.terms) == 1 and not node.is_stopped
        return Conclusion(text, entries, node.is_false or has_no_type)

    def _write_entry(self, entry: Context, time: int | None) -> str:
        type = self._term(entry.type, entry.outer, time)
        text = type if self.indices else f"{self.scopes[entry][0]} : {type}"
        if entry.value is None:
            return text
        return f"{text} := {self._term(entry.value, entry.outer, time)}"

    def _term(self, term: Term, context: Context, time: int | None, reveals: bool = False) -> str:
        """The text of `term`, with the metavariables as they were at `time`.

        `reveals` shows its implicit arguments. A subject needs them to match its premises, and an
        equation needs them to show the metavariables that it solves.
        """
        printer = self.printer
        if time is not None:
            self.timeline.seek(time)
            zonker = Zonker(printer.metas, printer.stand_in)
            zonker.closure = partial(self._closure, context)
            term = zonker.zonk(term)
        if self.indices:
            return self.literal.uncovered(term, lambda e: unwind(e, printer.budget))
        write = self.display.explicitly if reveals else self.display.as_it_stands
        return write(close(printer.closing(context), term))

    def _closure(self, context: Context, meta: Meta, entries: list[Term], depth: int) -> Term:
        """?m[σ], leaving out each entry of σ that would read `x := x`."""
        here, own = list(names(self._scope(context))), names(self._scope(meta.context))

        def is_itself(name: str, e: Term) -> bool:
            return isinstance(e, Var) and e.index >= depth and here[e.index - depth] == name

        pairs = list(zip(own, entries, strict=True))
        changed = [pair for pair in pairs if not is_itself(*pair)]
        stand_in = self.printer.stand_in(meta)
        if not changed:
            return stand_in
        changed = pairs if self.indices else changed
        head = Const(self.literal.show(stand_in), stand_in)
        self.printer.names[head] = head.name
        self.printer.closures[head] = [name for name, _ in changed]
        return applied(head, *(entry for _, entry in changed))

    def _as_written(self, context: Context, scope: Scope) -> Scope:
        """The part of `scope` that surface syntax sees, which inside a `match` is not all of it."""
        scopes, own = self.printer.scopes, list(names(scope))
        visible: Scope = None
        for written in reversed(range(context.size)):
            if (index := scopes.index(context, written)) < len(own):
                visible = own[index], visible
        return visible

    def _scope(self, context: Context) -> Scope:
        """Gives each variable of `context` a name that hides no other."""
        self.printer.closing(context)
        scope: Scope = None
        for entry in context.entries():
            if entry not in self.scopes:
                name = f"_{entry.size}" if entry.name == ANONYMOUS else entry.name
                self.scopes[entry] = self.literal.namer.bind(name, scope)
                self.printer.names[self.printer.variables[entry]] = self.scopes[entry][0]
            scope = self.scopes[entry]
        return scope
