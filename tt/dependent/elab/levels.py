"""Universe levels that are not known yet. Each is given the lowest value that fits.

A universe here is a `Universe`, or a metavariable for one. Where either side of a maximum could be
raised, there is no one lowest choice, and the right side is preferred.
"""

from typing import final

from tt.dependent.elab.constraint import Constraint
from tt.dependent.elab.errors import LevelsClash
from tt.dependent.elab.metas import Meta, Metas
from tt.kernel.equality import Clash
from tt.kernel.switches import TYPE_IN_TYPE
from tt.kernel.terms import Term, Universe

_Choice = dict[Term, int]  # a level for each unsolved metavariable; one that is missing is 0


@final
class Bound:
    """`upper` = max(`lower`) + `offset`, by the rule for a universe or a product.

    A bound that comes of a `constraint`, by cumulativity, has ≥ in place of =.
    """

    def __init__(
        self, upper: Term, lower: list[Term], offset: int, constraint: Constraint | None
    ) -> None:
        self.upper = upper
        self.lower = lower
        self.offset = offset
        self.constraint = constraint
        self.is_equation = constraint is None


@final
class Levels:
    """The constraints on the levels of one command."""

    def __init__(self, metas: Metas) -> None:
        self.metas = metas
        self.are_ignored = TYPE_IN_TYPE in metas.empty.switches
        self.bounds: list[Bound] = []
        # The constraint that solved each metavariable, to be blamed if a bound fails.
        self.constraints: dict[Meta, Constraint] = {}

    def successor(self, universe: Term) -> Term:
        """The type of `universe`."""
        universe = _known(universe)
        if isinstance(universe, Meta):
            return self._defined(universe, [universe], 1)
        return Universe(_level(universe, {}) + 1)

    def maximum(self, a: Term, b: Term) -> Term:
        """The larger of two universes."""
        a, b = _known(a), _known(b)
        if isinstance(a, Universe) and isinstance(b, Universe):
            return a if a.level > b.level else b
        meta, other = (a, b) if isinstance(a, Meta) else (b, a)
        assert isinstance(meta, Meta)
        if other is meta or (isinstance(other, Universe) and other.level == 0):
            return meta
        return self._defined(meta, [a, b], 0)

    def relate(self, a: Term, b: Term, below: bool, constraint: Constraint) -> bool:
        """Requires a = b, or if `below` a ≤ b. Returns false if that is known to fail."""
        a, b = _known(a), _known(b)
        if isinstance(a, Universe) and isinstance(b, Universe):
            return a.level == b.level or (below and a.level < b.level) or self.are_ignored
        if below:
            self.bounds.append(Bound(b, [a], 0, constraint))
        elif a is not b:
            meta, other = (a, b) if isinstance(a, Meta) else (b, a)
            assert isinstance(meta, Meta)
            self.metas.assign(meta, other, [other] if isinstance(other, Meta) else [])
            self.constraints[meta] = constraint
        return True

    def settle(self) -> None:
        """Solves every universe metavariable, or raises if no choice of levels will do."""
        levels = self._lowest({})
        broken = None if self.are_ignored else self._broken(levels)
        if broken is not None:
            # The wrong side of some maximum may have been raised. The highest solution shows
            # how far each side can go, but takes longer to find.
            highest = self._highest()
            if self._broken(highest) is not None:
                self._refuse(broken, _need(broken, levels), _level(broken.upper, levels))
            levels = self._lowest(highest)
        for meta in self.metas.universes:
            if meta.solution is None:
                self.metas.assign(meta, Universe(levels.get(meta, 0)), [])

    def _lowest(self, ceilings: _Choice) -> _Choice:
        """Starts every level at 0, and raises one only when it must."""
        levels: _Choice = {}
        # Levels that still rise after this many rounds are in a cycle, such as k > k. Under
        # ceilings they cannot rise for ever.
        rounds = 2 * len(self.bounds) + 1
        while (rounds or ceilings) and [
            b for b in self.bounds if self._increase(b, levels, ceilings)
        ]:
            rounds -= 1
        return levels

    def _increase(self, bound: Bound, levels: _Choice, ceilings: _Choice) -> bool:
        """Whether some level could be raised to meet `bound`."""
        self.metas.empty.budget.tick()
        have, need = _level(bound.upper, levels), _need(bound, levels)
        if have < need and isinstance(upper := _known(bound.upper), Meta):
            levels[upper] = need
            return True
        if have > need and bound.is_equation:
            # One side of the maximum has to reach it, and the last that can is chosen.
            wanted = have - bound.offset
            for side in map(_known, bound.lower[::-1]):
                if isinstance(side, Meta) and ceilings.get(side, wanted) >= wanted:
                    levels[side] = wanted
                    return True
        return False

    def _highest(self) -> _Choice:
        """Starts every level higher than it can need to be, and lowers one only when it must."""
        universes = [_known(u) for bound in self.bounds for u in [bound.upper, *bound.lower]]
        top = max([_level(u, {}) for u in universes]) + sum([b.offset for b in self.bounds])
        levels: _Choice = {u: top for u in universes if isinstance(u, Meta)}
        while [bound for bound in self.bounds if self._decrease(bound, levels)]:
            pass
        return levels

    def _decrease(self, bound: Bound, levels: _Choice) -> bool:
        """Whether some level could be lowered to meet `bound`."""
        self.metas.empty.budget.tick()
        limits = [(side, _level(bound.upper, levels) - bound.offset) for side in bound.lower]
        if bound.is_equation:
            limits.append((bound.upper, _need(bound, levels)))
        for universe, most in limits:
            if levels.get(_known(universe), 0) > most >= 0:
                levels[_known(universe)] = most
                return True
        return False

    def _broken(self, levels: _Choice) -> Bound | None:
        """The first bound that `levels` do not meet."""
        for bound in self.bounds:
            have, need = _level(bound.upper, levels), _need(bound, levels)
            if have < need or (have > need and bound.is_equation):
                return bound
        return None

    def _refuse(self, bound: Bound, need: int, have: int) -> None:
        blamed = [
            self.constraints.get(u) for u in [bound.upper, *bound.lower] if isinstance(u, Meta)
        ]
        others = [*(b.constraint for b in self.bounds), *self.constraints.values()]
        # With no constraint at all, no level would be fixed, and no bound could fail.
        constraint = next(d for d in [bound.constraint, *blamed, *others] if d is not None)
        raise LevelsClash(constraint, Clash(Universe(have), Universe(need))).located()

    def _defined(self, like: Meta, lower: list[Term], offset: int) -> Meta:
        meta = self.metas.fresh_universe(like.origin)
        self.bounds.append(Bound(meta, lower, offset, None))
        return meta


def _known(universe: Term) -> Term:
    while isinstance(universe, Meta) and universe.solution is not None:
        universe = universe.solution
    return universe


def _level(universe: Term, levels: _Choice) -> int:
    universe = _known(universe)
    return universe.level if isinstance(universe, Universe) else levels.get(universe, 0)


def _need(bound: Bound, levels: _Choice) -> int:
    return max([_level(universe, levels) for universe in bound.lower]) + bound.offset
