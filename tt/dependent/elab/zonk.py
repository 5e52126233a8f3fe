"""Replaces metavariables by their solutions."""

from collections.abc import Callable
from typing import final

from typing_extensions import override

from tt.dependent.elab.errors import Unsolved
from tt.dependent.elab.metas import Meta, Metas
from tt.dependent.elab.readback import Readback, sharing
from tt.kernel.terms import ID, Shift, Substitution, Term, Var


@final
class Zonker(Readback):
    """Replaces every metavariable by its solution, or else by what `unsolved` gives for it."""

    def __init__(self, metas: Metas, unsolved: Callable[[Meta], Term] | None = None) -> None:
        super().__init__(metas)
        self.unsolved = unsolved
        # If this is set, it is asked in place of `unsolved`. For ?m[σ] it is also given the
        # entries of σ, and the number of binders that the walk is under.
        self.closure: Callable[[Meta, list[Term], int], Term] | None = None

    def zonk(self, term: Term) -> Term:
        """`term`, ground. Raises `Unsolved` if there is nothing to put for some metavariable."""
        return self.read(term, ID, 0)

    @override
    def meta(self, meta: Meta, s: Substitution, depth: int) -> Term:
        solution = meta.solution
        if solution is None:
            if self.unsolved is None:
                raise Unsolved(meta)
            if self.closure is None:
                return self.unsolved(meta)
            entries = [self.read(Var(k), s, depth) for k in range(meta.context.size)]
            return self.closure(meta, entries, depth)
        if meta.mentions:
            if self.unsolved is not None:
                return self.shared(solution, s, depth)
            solution = self.read(solution, ID, 0)
            self.metas.assign(meta, solution, [])
        return (
            sharing(solution, s.count) if isinstance(s, Shift) else self.shared(solution, s, depth)
        )
