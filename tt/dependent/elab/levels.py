"""Universe levels that are not known yet. Each is given the lowest value that fits.

A universe here is a `Universe`, or a hole for one.
"""

from typing import final

from tt.dependent.elab.demand import Demand
from tt.dependent.elab.errors import LevelsClash
from tt.dependent.elab.holes import Hole, Holes
from tt.kernel.switches import TYPE_IN_TYPE
from tt.kernel.terms import Term, Universe


@final
class Bound:
    """`upper` = max(`lower`) + `offset`. If there is a `demand` for it, it is only ≥."""

    def __init__(self, upper: Term, lower: list[Term], offset: int, demand: Demand | None) -> None:
        self.upper = upper
        self.lower = lower
        self.offset = offset
        self.demand = demand


@final
class Levels:
    """The constraints on the levels of one command."""

    def __init__(self, holes: Holes) -> None:
        self.holes = holes
        self.are_ignored = TYPE_IN_TYPE in holes.empty.switches
        self.bounds: list[Bound] = []
        self.demands: dict[Hole, Demand] = {}  # what solved each hole, to blame if a bound fails

    def successor(self, universe: Term) -> Term:
        """The type of `universe`."""
        universe = _known(universe)
        if isinstance(universe, Hole):
            return self._defined(universe, [universe], 1)
        return Universe(_level(universe, {}) + 1)

    def maximum(self, a: Term, b: Term) -> Term:
        """The larger of two universes."""
        a, b = _known(a), _known(b)
        if isinstance(a, Universe) and isinstance(b, Universe):
            return a if a.level > b.level else b
        hole, other = (a, b) if isinstance(a, Hole) else (b, a)
        assert isinstance(hole, Hole)
        if other is hole or (isinstance(other, Universe) and other.level == 0):
            return hole
        return self._defined(hole, [a, b], 0)

    def relate(self, a: Term, b: Term, below: bool, demand: Demand) -> bool:
        """Requires a = b, or if `below` a ≤ b. Returns false if that is known to fail."""
        a, b = _known(a), _known(b)
        if isinstance(a, Universe) and isinstance(b, Universe):
            return a.level == b.level or (below and a.level < b.level) or self.are_ignored
        if below:
            self.bounds.append(Bound(b, [a], 0, demand))
        elif a is not b:
            hole, other = (a, b) if isinstance(a, Hole) else (b, a)
            assert isinstance(hole, Hole)
            self.holes.assign(hole, other, [other] if isinstance(other, Hole) else [])
            self.demands[hole] = demand
        return True

    def settle(self) -> None:
        """Solves every universe hole: starts them all at 0, and raises one only when it must."""
        levels: dict[Term, int] = {}
        # Levels that still rise after this many rounds are in a cycle, such as k > k.
        for _ in range(2 * len(self.bounds) + 1):
            if not [bound for bound in self.bounds if self._raise(bound, levels)]:
                break
        for bound in self.bounds:
            have, need = _level(bound.upper, levels), _need(bound, levels)
            if (have < need or (have > need and bound.demand is None)) and not self.are_ignored:
                self._refuse(bound, need, have)
        for hole in self.holes.universes:
            if hole.solution is None:
                self.holes.assign(hole, Universe(levels.get(hole, 0)), [])

    def _raise(self, bound: Bound, levels: dict[Term, int]) -> bool:
        """Whether some level could be raised to meet `bound`."""
        self.holes.empty.budget.tick()
        have, need = _level(bound.upper, levels), _need(bound, levels)
        if have < need and isinstance(upper := _known(bound.upper), Hole):
            levels[upper] = need
            return True
        free = [u for u in map(_known, bound.lower) if isinstance(u, Hole)]
        if have > need and bound.demand is None and free:
            levels[free[-1]] = have - bound.offset
            return True
        return False

    def _refuse(self, bound: Bound, need: int, have: int) -> None:
        blamed = [self.demands.get(u) for u in [bound.upper, *bound.lower] if isinstance(u, Hole)]
        others = [*(b.demand for b in self.bounds), *self.demands.values()]
        # With no demand at all, no level would be fixed, and no bound could fail.
        demand = next(d for d in [bound.demand, *blamed, *others] if d is not None)
        error = LevelsClash(demand.fault(), demand.expected)
        error.levels = need, have
        raise error

    def _defined(self, like: Hole, lower: list[Term], offset: int) -> Hole:
        hole = self.holes.fresh_universe(like.origin)
        self.bounds.append(Bound(hole, lower, offset, None))
        return hole


def _known(universe: Term) -> Term:
    while isinstance(universe, Hole) and universe.solution is not None:
        universe = universe.solution
    return universe


def _level(universe: Term, levels: dict[Term, int]) -> int:
    universe = _known(universe)
    return universe.level if isinstance(universe, Universe) else levels.get(universe, 0)


def _need(bound: Bound, levels: dict[Term, int]) -> int:
    return max([_level(universe, levels) for universe in bound.lower]) + bound.offset
