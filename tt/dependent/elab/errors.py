"""Why elaboration gives no term. These carry terms; `tt.dependent.errors` finds the words."""

from typing import Literal, NamedTuple

from tt.dependent.elab.constraint import Constraint
from tt.dependent.elab.metas import Meta
from tt.dependent.syntax import surface
from tt.kernel.context import Context
from tt.kernel.equality import Clash
from tt.kernel.errors import IllTyped, Mismatch
from tt.kernel.terms import Term


class TypingError(Exception):
    """`cause`, which is about `node`. There is no node if the offending term was inferred."""

    def __init__(self, node: surface.Node | None, cause: IllTyped) -> None:
        super().__init__()
        self.node = node
        self.cause = cause


class Obstacle(NamedTuple):
    """Why `meta` cannot be `term`, which stands in `context`.

    "occurs": it would contain itself. "scope": it would use the variable `culprit`, which it
    cannot see. "type": it would have the type `culprit`, and not its own.
    """

    why: Literal["occurs", "scope", "type"]
    meta: Meta
    context: Context
    term: Term
    culprit: Term


class NotUnifiable(Exception):
    """An equation has no solution, as two rigid heads `clash` or because of an `obstacle`."""

    def __init__(self, clash: Clash | None = None, obstacle: Obstacle | None = None) -> None:
        super().__init__()
        self.clash = clash
        self.obstacle = obstacle


class Unsatisfied(Mismatch):
    """A constraint fails. If `is_assumed`, that is after the solver's last resort."""

    def __init__(
        self, constraint: Constraint, clash: Clash | None = None, obstacle: Obstacle | None = None
    ) -> None:
        c = constraint
        super().__init__(c.context, c.term, c.found, None, c.expected, clash)
        self.node = c.node
        self.obstacle = obstacle
        self.is_assumed = False

    def located(self) -> TypingError:
        """The error to raise for this."""
        return TypingError(self.node, self)


class Undecided(Unsatisfied):
    """Whether the two types are equal depends on a metavariable that is never solved."""


class LevelsClash(Unsatisfied):
    """No choice of levels fits: the right universe of the clash would have to be the left."""


class MissingCase(IllTyped):
    """No row of a `match` fits its subjects when they are like the closed terms in `patterns`."""

    def __init__(self, context: Context, patterns: list[Term]) -> None:
        super().__init__(context, patterns[0], patterns[0], None)
        self.patterns = patterns


class NoMotive(IllTyped):
    """To rule out a case, a `match` must abstract over the term, but that breaks its type."""


class NotDecreasing(IllTyped):
    """No argument that a `fix` may decrease on has an inductive type. The term is the last."""


class Unsolved(Exception):
    """Nothing determines `meta`."""

    def __init__(self, meta: Meta) -> None:
        super().__init__()
        self.meta = meta


class UsesFailedName(Exception):
    """No error was found in the command, but it uses `name`, whose declaration failed."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name


class HasGoals(Exception):
    """No error was found in the command, but it has `goals`.

    `types` has the type of each name that it defines, if they are all known.
    """

    def __init__(self, goals: list[Meta], types: list[Term]) -> None:
        super().__init__()
        self.goals = goals
        self.types = types
