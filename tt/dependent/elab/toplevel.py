"""Takes the expressions of one command from named syntax to terms that the kernel can check."""

from collections.abc import Callable

from tt.dependent.elab.demand import Demand
from tt.dependent.elab.elaborate import Elaborator
from tt.dependent.elab.errors import Undecided, Unsolved
from tt.dependent.elab.holes import Hole, Site, blocker, force, is_open, is_universe
from tt.dependent.elab.readback import Expander
from tt.dependent.environment import Environment
from tt.dependent.syntax import tree
from tt.dependent.syntax.desugar import Desugarer
from tt.dependent.syntax.sketch import Ascription, Blank, Explicit
from tt.kernel.context import Context
from tt.kernel.inductive import declare_inductive
from tt.kernel.substitution import close, lift
from tt.kernel.terms import Const, Lambda, Pi, Term

_ROOT = Site(None, 0)


class UsesFailedName(Exception):
    """The command has no fault of its own, but it uses `name`, whose declaration failed."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name


class HasGoals(Exception):
    """The command has no fault, but it has `goals` in it. `type` is that of a definition."""

    def __init__(self, goals: list[Hole], type: Term | None) -> None:
        super().__init__()
        self.goals = goals
        self.type = type


class Reader:
    """Desugars, and then elaborates if anything was left out. Use one of its methods, once.

    They raise `UnknownName`, `Misread`, `IllTyped`, `Unsolved`, `UsesFailedName` and `HasGoals`.
    """

    def __init__(
        self,
        environment: Environment,
        empty: Context,
        find: Callable[[str], Const | None] | None = None,
    ) -> None:
        failed: list[Const] = []
        named: set[Const] = set()
        look_up = find or environment.find

        def find_constant(name: str) -> Const | None:
            constant = look_up(name)
            if constant is not None and constant not in named:
                named.add(constant)
                if environment.is_stand_in(constant):
                    failed.append(constant)
            return constant

        self.empty = empty
        self.named = named  # the constants that the command mentions
        self.desugarer = Desugarer(find_constant, environment.notation, empty.budget)
        self.elaborator = Elaborator(empty, environment.notation, environment.ages, failed)
        self.root: tree.Expr | None = None

    def term(self, expr: tree.Expr) -> Term:
        """The subject of `Check` or `Eval`. A name alone is given no implicit arguments."""
        term = self._desugar(expr)
        if self._is_complete():
            return term
        term = Explicit(term) if isinstance(expr, tree.Name) else term
        return self._finish([self.elaborator.infer(self.empty, term, _ROOT)[0]])[0]

    def type(self, expr: tree.Expr) -> Term:
        """The type of an axiom."""
        term = self._desugar(expr)
        if self._is_complete():
            return term
        return self._finish([self.elaborator.type(self.empty, term, _ROOT)[0]])[0]

    def definition(self, expr: tree.Expr) -> tuple[Term, Term | None]:
        """The body of a definition, and its type if it states one."""
        term = inner = self._desugar(expr)
        if self._is_complete():
            return term, None
        body, type = self.elaborator.definiens(self.empty, term, _ROOT)
        while isinstance(inner, Lambda):
            inner = inner.body
        if not isinstance(inner, Ascription):
            return self._finish([body], type)[0], None
        type, body = self._finish([type, body], type)
        return body, type

    def family(self, command: tree.Inductive) -> tuple[Term, list[Term]]:
        """The arity, and the type of each constructor under the family and the parameters."""
        elaborator = self.elaborator
        arity, _ = elaborator.type(self.empty, self._desugar(command.arity), self._root_site())
        context, end = self._end_of(arity)
        universe = self._open_universe(context, end)
        if not is_universe((form := force(context, end)).head) and not blocker(context, form):
            # The kernel says what is wrong, before a constructor fails for the same reason.
            [arity] = self._finish([arity])
            declare_inductive(self.empty, command.name.text, arity, command.parameters, [])
        self.desugarer.enter(command.name.text)
        elaborator.parameters = command.parameters
        types = []
        for constructor in command.constructors:
            term = self._desugar(constructor.type)
            context, site = self.empty.bind(command.name.text, arity), self._root_site()
            # The parameters are read again for each constructor, and its result unifies them.
            for _ in range(command.parameters):
                assert isinstance(term, Pi)
                domain, _ = elaborator.type(context, term.domain, Site(term, 0))
                context, term, site = context.bind(term.name, domain), term.body, Site(term, 1)
            type, found = elaborator.type(context, term, site)
            if universe is not None:
                demand = Demand(context, type, found, universe, site)
                elaborator.levels.relate(found, universe, True, demand)
            types.append(type)
        arity, *types = self._finish([arity, *types])
        return arity, types

    def origin(self, site: Site) -> tree.Expr | None:
        """The expression at `site`, unless that is in a term that the user did not write."""
        if site.parent is None:
            return self.root
        if site.parent not in self.desugarer.origins:
            return None
        return self.desugarer.origin(site.parent, site.child)

    def _desugar(self, expr: tree.Expr) -> Term:
        self.root = expr
        return self.desugarer.desugar(expr)

    def _root_site(self) -> Site:
        """A site for the expression that was desugared last, in a command that has several."""
        assert self.root is not None
        parent = Blank(None)
        self.desugarer.origins[parent] = tree.Ascribed(0, 0, self.root, self.root)
        return Site(parent, 0)

    def _is_complete(self) -> bool:
        return self.desugarer.is_complete and not self.elaborator.failed

    def _end_of(self, arity: Term) -> tuple[Context, Term]:
        """What is left of `arity` under its products."""
        context, form = self.empty, force(self.empty, arity)
        while isinstance(product := form.head, Pi):
            context = context.bind(product.name, close(form.subst, product.domain))
            arity = close(lift(form.subst), product.body)
            form = force(context, arity)
        return context, arity

    def _open_universe(self, context: Context, end: Term) -> Hole | None:
        """If an arity ends in a hole, makes that a universe, as low as the fields will allow."""
        form = force(context, end)
        if not isinstance(form.head, Hole):
            return None
        origin = form.head.origin
        universe = self.elaborator.holes.fresh_universe(origin)
        self.elaborator.unifier.require(Demand(context, end, end, universe, origin.site), True)
        return universe

    def _finish(self, terms: list[Term], type: Term | None = None) -> list[Term]:
        """`terms` with no holes, once all that was postponed is solved."""
        elaborator, unifier = self.elaborator, self.elaborator.unifier
        unifier.conclude()
        if elaborator.failed:
            raise UsesFailedName(elaborator.failed[0].name)
        elaborator.levels.settle()
        if unifier.postponed:  # some may have waited for a level
            unifier.conclude()
            elaborator.levels.settle()
        expander = Expander(elaborator.holes)
        goals = [hole for hole in elaborator.written if goal_name(hole)]
        if goals:
            self._refuse_stray_blanks(goals)
            try:
                ground = None if type is None or unifier.postponed else expander.expand(type)
            except Unsolved:
                ground = None
            raise HasGoals(goals, ground)
        try:
            terms = [expander.expand(term) for term in terms]
        except Unsolved as unsolved:
            # A `_` that the user can see is blamed before an implicit argument.
            blanks = (hole for hole in elaborator.written if is_open(hole))
            raise Unsolved(next(blanks, unsolved.hole)) from None
        for entry in unifier.postponed:
            raise Undecided(entry.demand.fault(), entry.demand.expected)
        return terms

    def _refuse_stray_blanks(self, goals: list[Hole]) -> None:
        """An unsolved `_` is an error, unless filling in the goals might solve it."""
        if self.elaborator.unifier.postponed:
            return
        related: set[Hole] = set()

        def note(hole: Hole) -> Term:
            related.add(hole)
            return hole.type

        expander = Expander(self.elaborator.holes, note)
        for goal in goals:
            for type in [goal, goal.type, *(entry.type for entry in goal.context.entries())]:
                expander.expand(type)
        for hole in self.elaborator.written:
            if hole.solution is None and hole not in related:
                raise Unsolved(hole)


def goal_name(hole: Hole) -> str | None:
    """The name after `?`, if `hole` was made for a goal."""
    term = hole.origin.term
    return term.name if isinstance(term, Blank) else None
