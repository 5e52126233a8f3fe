"""The calculi that `System` chooses among, by the syntax that each has."""

from typing import Final, NamedTuple


class System(NamedTuple):
    name: str
    order: int = 0  # 0 has no types, 1 has simple types, and 2 has type variables too
    has_closures: bool = True
    has_names: bool = False  # whether variables are names; if not, names are sugar for indices
    has_shift: bool = True


UNTYPED: Final = System("untyped")
NAMED: Final = System("named", has_names=True, has_shift=False)
NAMED_SHIFT: Final = System("named-shift", has_names=True)
L1: Final = System("L1", order=1, has_closures=False)
S1: Final = System("S1", order=1)
L2: Final = System("L2", order=2, has_closures=False)
S2: Final = System("S2", order=2)

SYSTEMS: Final = {system.name: system for system in (UNTYPED, NAMED, NAMED_SHIFT, L1, S1, L2, S2)}
