"""Writes out the kernel's terms and types, which are full of closures, for people to read."""

from collections.abc import Callable

from tt.dependent.elab.errors import Unsolved
from tt.dependent.elab.toplevel import HasGoals, Reader, UsesFailedName
from tt.dependent.environment import Environment
from tt.dependent.printing.eliding import Elider
from tt.dependent.printing.printer import ELLIPSIS, Spelling, show
from tt.dependent.syntax import tree
from tt.dependent.syntax.desugar import UnknownName
from tt.dependent.syntax.notation import Marks, as_declared
from tt.dependent.syntax.parser import parse
from tt.kernel.context import Context
from tt.kernel.equality import equal
from tt.kernel.errors import IllTyped
from tt.kernel.machine import whnf
from tt.kernel.normalize import unwind
from tt.kernel.terms import Const, Pi, Term, Whnf
from tt.support.budget import Budget, OutOfSteps
from tt.support.limits import MAX_DEPTH

_TIDYING_STEPS = 200_000
_MOST_REVEALED = 8  # names are given `@` one at a time up to so many, and then all at once
_READING_STEPS = 1_000_000, 500  # to read a term back: at least, and for each character


class Display:
    """Writes closed terms in `width` columns, leaving out what comes after `size` parts.

    Implicit arguments are hidden, except those of the constants in `revealed`. If there is no such
    set, they are hidden wherever the text then reads back.
    """

    def __init__(
        self, environment: Environment, width: int | None, size: int | None, budget: Budget
    ) -> None:
        self.environment = environment
        self.width = width
        self.size = size
        self.budget = budget
        self.name_of: Callable[[Const], str] = environment.name_of
        self.find: Callable[[str], Const | None] = environment.find
        self.revealed: set[Const] | None = None
        self.reveals_all = False
        self.closures: dict[Term, list[str]] = {}
        self.refold: Callable[[Whnf], Whnf] = lambda form: form

    def as_it_stands(self, term: Term, marks: Marks | None = None) -> str:
        """`term` with nothing reduced. If it is a type, `marks` may say where its braces go."""
        return self._write(term, lambda e: unwind(e, self.budget), marks)

    def normal_form(self, term: Term) -> str:
        """`term` with everything reduced."""
        return self._write(term, lambda e: whnf(e, self.budget), None)

    def folded(self, term: Term, marks: Marks | None = None) -> str:
        """`term` with its definitions left folded, and β-reduced if that takes only a moment.

        An inferred type such as `(fun w : A => P w) x` reads better as `P x`.
        """
        budget = self.budget.portion(_TIDYING_STEPS)
        try:
            return self._write(term, lambda e: self.refold(whnf(e, budget, False)), marks)
        except OutOfSteps:
            return self.as_it_stands(term, marks)

    def spelling(self) -> Spelling:
        """How constants are written at the first try."""
        spelling = Spelling(self.name_of, self.environment.notation, self._numerals())
        spelling.revealed, spelling.reveals_all = set(self.revealed or ()), self.reveals_all
        spelling.closures = self.closures
        return spelling

    def _write(self, term: Term, head_form: Callable[[Term], Whnf], marks: Marks | None) -> str:
        spelling = self.spelling()
        while True:
            spelling.has_hidden = False
            elider = Elider(head_form, self.size, spelling)
            written = elider.write_out(term)
            written = written if marks is None else _with_marks(written, marks)
            text = show(written, spelling, self.width, self.budget)
            if not spelling.has_hidden or self.revealed is not None or ELLIPSIS.name in text:
                return text
            head = None
            try:
                if self._reads_back(text, written if elider.is_whole else term):
                    return text
            except Unsolved as unsolved:
                head = unsolved.hole.origin.term
            head = as_declared(head) if isinstance(head, Const) else None
            if (
                head is None
                or head in spelling.revealed
                or len(spelling.revealed) == _MOST_REVEALED
            ):
                spelling.reveals_all = True
            else:
                spelling.revealed.add(head)

    def _reads_back(self, text: str, term: Term) -> bool:
        """Whether `text` elaborates to `term`. Raises `Unsolved` if it leaves an argument open."""
        budget = self.budget.portion(_READING_STEPS[0] + _READING_STEPS[1] * len(text))
        switches = self.environment.switches()
        try:
            query = next(parse(f"Check ({text}).", budget))
            if not isinstance(query, tree.Query) or query.expr.depth > MAX_DEPTH:
                return False
            again = Reader(self.environment, Context(budget, switches), self.find).term(query.expr)
            return equal(term, again, budget, switches)
        except HasGoals:
            return True  # it shows holes, so there is no term for it to be the same as
        except (IllTyped, OutOfSteps, UnknownName, UsesFailedName):
            return False

    def _numerals(self) -> tuple[Const, Const] | None:
        """`O` and `S`, if they are constructors. Axioms so named are written as they are."""
        zero, successor = self.find("O"), self.find("S")
        if zero is None or successor is None:
            return None
        for constant in (zero, successor):
            declaration = self.environment.declarations.get(constant)
            is_constructor = declaration is not None and declaration.kind == "inductive"
            if not is_constructor or self.environment.notation.marks_of(constant):
                return None
        return zero, successor


def _with_marks(type: Term, marks: Marks) -> Term:
    products = []
    while isinstance(type, Pi):
        products.append(type)
        type = type.body
    for i, product in reversed(list(enumerate(products))):
        type = Pi(product.name, product.domain, type, i < len(marks) and marks[i])
    return type
