"""Records the rules that the elaborator applies, and each unification equation with its solution."""

from tt.dependent.elab.metas import TERM, Meta, Metas
from tt.dependent.explain.nodes import Node, TreeBuilder, Unexpanded
from tt.dependent.syntax import surface
from tt.kernel.context import Context
from tt.kernel.terms import Term

# A rule is named after the class of its node, but for these.
_RULES = {surface.Hole: "Blank", surface.Shifted: "Subst", surface.Failed: "Const"}


class ElaboratorRecorder(TreeBuilder):
    """Watches `metas`. `posed` has the equations that solved a meta or had to wait."""

    def __init__(self, metas: Metas) -> None:
        super().__init__(metas.empty)
        self.metas = metas
        metas.observer = self
        self.posed: list[Node] = []
        self.seen = 0  # how much of the trail is accounted for

    def elaborate(self, context: Context, syntax: surface.Node, expected: Term | None) -> None:
        rule = _RULES.get(type(syntax), type(syntax).__name__)
        if expected is None:
            node = Node(rule, context, "{} ⇒ ✗", [syntax], is_judgement=True)
        else:
            rule = (
                rule if isinstance(syntax, surface.Lambda | surface.Let | surface.Hole) else "Check"
            )
            node = Node(rule, context, "{} ⇐ {}", [syntax, expected], is_judgement=True)
        node.time = len(self.metas.trail)
        self.open(node)

    def elaborated(self, type: Term) -> None:
        node = self.path.pop()
        if len(node.terms) == 1:
            node.words, node.time = "{} ⇒ {}", len(self.metas.trail)
            node.terms.append(type)
        elif node.rule == "Check" and not node.premises[-1].premises and len(node.premises) == 2:
            self.path[-1].premises[-1] = node.premises[0]  # the types were equal as they stood

    def unify(self, context: Context, left: Term, right: Term, below: bool) -> None:
        # Between two equations, a meta changes only by the unifier's last resort.
        for node in self._solutions("Assume", False):
            self.posed.append(self.add(node))
        words = "{}  ≤  {}" if below else "{}  ≟  {}"
        self.open(Node("Unify", context, words, [left, right], time=self.seen))

    def unified(self, is_postponed: bool, is_retry: bool) -> None:
        node = self.path[-1]
        self.add_solutions()
        if is_postponed and is_retry and not node.premises:
            self.path[-2].premises.pop()  # it is as it was
        elif is_postponed:
            self.add(Node("Postpone", node.context, "until a hole in it is solved", []))
        if node.premises:
            self.note_work()
            self.posed.append(node)
        self.path.pop()

    def add_solutions(self) -> None:
        """Adds what the open equation has solved so far."""
        self.path[-1].premises += self._solutions("Solve", True)

    def _solutions(self, rule: str, with_levels: bool) -> list[Node]:
        """A node for each meta solved since the last call. Levels count only if they are all."""
        trail = self.metas.trail
        solved = [meta for meta, before, _ in trail[self.seen :] if before is None]
        self.seen = len(trail)
        terms = [meta for meta in solved if meta.kind == TERM]
        return [
            Node(rule, meta.context, "{} := {}", [Unexpanded(meta), meta], time=self.seen)
            for meta in terms or (solved if with_levels else [])
        ]


class Timeline:
    """Sets the metas to how they were at any length of the trail."""

    def __init__(self, metas: Metas) -> None:
        self.metas = metas
        self.future: list[tuple[Meta, Term, list[Meta]]] = []
        self.end = len(metas.trail)

    def seek(self, time: int) -> None:
        """Goes to `time`."""
        trail, time = self.metas.trail, min(time, self.end)
        while len(trail) > time:
            meta = trail[-1][0]
            assert meta.solution is not None
            self.future.append((meta, meta.solution, meta.mentions))
            self.metas.undo(len(trail) - 1)
        while len(trail) < time:
            self.metas.assign(*self.future.pop())
