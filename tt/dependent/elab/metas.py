"""Metavariables, and the trail by which their solutions can be taken back."""

from __future__ import annotations

from typing import Final, final

from tt.dependent.elab.observer import Observer
from tt.dependent.syntax import surface
from tt.kernel.constants import Const, Rules
from tt.kernel.context import Context
from tt.kernel.terms import ID, Dot, Opaque, Subst, Term, Universe

# The kinds of metavariable.
TERM: Final = 0
UNIVERSE: Final = 1  # stands for some `Type k`
FAILED: Final = (
    2  # stands for a name whose declaration failed: it fits anything, and stays unsolved
)


@final
class Origin:
    """A metavariable was made for `node`, and is shown as ?`name`.

    `node` is a hole, or else a function of which `name` is an implicit argument.
    """

    __slots__ = ("name", "node")

    def __init__(self, node: surface.Node, name: str) -> None:
        self.node = node
        self.name = name


@final
class Meta(Opaque):
    """?m, where `context` ⊢ ?m : `type`. In any other context it stands as a closure ?m[σ].

    `mentions` has every metavariable in `solution`, so a solution with none is ground.
    """

    __slots__ = ("context", "kind", "mentions", "origin", "solution", "type")

    def __init__(self, context: Context, type: Term, origin: Origin, kind: int = TERM) -> None:
        self.free = context.size
        self.context = context
        self.type = type
        self.origin = origin
        self.kind = kind
        self.solution: Term | None = None
        self.mentions: list[Meta] = []

    def goal(self) -> str | None:
        """The name after `?`, if this was made for a goal."""
        node = self.origin.node
        return node.goal if isinstance(node, surface.Hole) else None


@final
class Metas:
    """The metavariables of one command. `trail` has what each was before it was assigned."""

    def __init__(
        self, empty: Context, is_eager: bool = True, fixpoints: dict[Term, Const] | None = None
    ) -> None:
        self.empty = empty
        self.fixpoints: dict[Term, Const] = fixpoints or {}  # see `Notation`
        # Some steps are right nearly always, and solve more: pruning inside a call, for one. An
        # eager elaboration takes them, and notes that it has. If it fails, a careful one is tried.
        self.is_eager = is_eager
        self.has_taken_risk = False
        self.universes: list[Meta] = []
        self.trail: list[tuple[Meta, Term | None, list[Meta]]] = []
        self.observer: Observer | None = None

    def fresh_universe(self, origin: Origin) -> Meta:
        """A new metavariable for a `Type k`. Its `type` is a dummy: `Levels` finds the real one."""
        self.universes.append(Meta(self.empty, Universe(0), origin, UNIVERSE))
        return self.universes[-1]

    def fresh_type(self, context: Context, origin: Origin) -> Meta:
        """A new metavariable for a type, in a universe that is yet to be found."""
        return Meta(context, self.fresh_universe(origin), origin)

    def assign(self, meta: Meta, solution: Term, mentions: list[Meta]) -> None:
        """?m := solution."""
        self.trail.append((meta, meta.solution, meta.mentions))
        meta.solution, meta.mentions = solution, mentions

    def has_solved(self, length: int) -> bool:
        """Whether an unsolved metavariable was solved since the trail had this length."""
        return any(before is None for _, before, _ in self.trail[length:])

    def undo(self, length: int) -> None:
        """Takes back what was assigned since the trail had this length."""
        while len(self.trail) > length:
            meta, solution, mentions = self.trail.pop()
            meta.solution, meta.mentions = solution, mentions


def at_universe(rules: Rules, universe: Term) -> Const:
    """The eliminator for motives in `universe`. It is a placeholder, until it is zonked."""
    return Const(rules.name, Subst(Dot(universe, ID), rules.type), None, rules)


def is_universe(head: Term) -> bool:
    """Whether `head` is `Type k`, for a k that may not be known yet."""
    return isinstance(head, Universe) or (isinstance(head, Meta) and head.kind == UNIVERSE)
