"""Records the rules that the elaborator applies, and each unification problem with its solution."""

from tt.dependent.elab.holes import TERM, Hole, Holes
from tt.dependent.explain.nodes import Builder, Node, Unknown
from tt.dependent.syntax.sketch import Blank, Explicit
from tt.kernel.context import Context
from tt.kernel.terms import Lambda, Let, Term


class Problems(Builder):
    """Watches `holes`. `posed` has the problems that solved a hole or had to wait."""

    def __init__(self, holes: Holes) -> None:
        super().__init__(holes.empty)
        self.holes = holes
        holes.observer = self
        self.posed: list[Node] = []
        self.seen = 0  # how much of the trail is accounted for

    def elaborate(self, context: Context, term: Term, expected: Term | None) -> None:
        rule = type(term.head if isinstance(term, Explicit) else term).__name__
        if expected is None:
            node = Node(rule, context, "{} ⇒ ✗", [term], is_judgement=True)
        else:
            rule = rule if isinstance(term, Lambda | Let | Blank) else "Check"
            node = Node(rule, context, "{} ⇐ {}", [term, expected], is_judgement=True)
        node.time = len(self.holes.trail)
        self.open(node)

    def elaborated(self, type: Term) -> None:
        node = self.path.pop()
        if len(node.terms) == 1:
            node.words, node.time = "{} ⇒ {}", len(self.holes.trail)
            node.terms.append(type)
        elif node.rule == "Check" and not node.premises[-1].premises and len(node.premises) == 2:
            self.path[-1].premises[-1] = node.premises[0]  # the types were equal as they stood

    def unify(self, context: Context, left: Term, right: Term, below: bool) -> None:
        # Between two problems, a hole changes only by the unifier's last resort.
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
        """Adds what the open problem has solved so far."""
        self.path[-1].premises += self._solutions("Solve", True)

    def _solutions(self, rule: str, with_levels: bool) -> list[Node]:
        """A node for each hole solved since the last call. Levels count only if they are all."""
        trail = self.holes.trail
        solved = [hole for hole, before, _ in trail[self.seen :] if before is None]
        self.seen = len(trail)
        terms = [hole for hole in solved if hole.kind == TERM]
        return [
            Node(rule, hole.context, "{} := {}", [Unknown(hole), hole], time=self.seen)
            for hole in terms or (solved if with_levels else [])
        ]


class Timeline:
    """Sets the holes to how they were at any length of the trail."""

    def __init__(self, holes: Holes) -> None:
        self.holes = holes
        self.future: list[tuple[Hole, Term, list[Hole]]] = []
        self.end = len(holes.trail)

    def seek(self, time: int) -> None:
        """Goes to `time`."""
        trail, time = self.holes.trail, min(time, self.end)
        while len(trail) > time:
            hole = trail[-1][0]
            assert hole.solution is not None
            self.future.append((hole, hole.solution, hole.mentions))
            self.holes.undo(len(trail) - 1)
        while len(trail) < time:
            self.holes.assign(*self.future.pop())
