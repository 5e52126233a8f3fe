"""A traversal that meets a class that it does not know fails at once, and names the class."""

import pytest

from tt.sigma import machine, strategies, whnf
from tt.sigma import terms as t
from tt.sigma.binding import bindings, length
from tt.sigma.judgements import NIL, Ext
from tt.sigma.normal import sigma
from tt.sigma.syntax.naming import with_names
from tt.sigma.syntax.printer import Printer
from tt.sigma.typed.decide import CHECKERS
from tt.support.budget import Budget


@t.node
class Novel:
    body: t.Term


NEW, E = Novel(t.ONE), Ext(t.Base("K"), NIL)
UNDER = t.Clos(t.ONE, NEW)


def checker(system):
    return CHECKERS[system](Budget())


TRAVERSALS = {
    "length": lambda: length(NEW),
    "bindings": lambda: list(bindings(NEW, Budget())),
    "sigma": lambda: sigma(NEW, Budget()),
    "sigma subst": lambda: sigma(UNDER, Budget()),
    "restrict": lambda: strategies.restrict(UNDER),
    "whnf": lambda: whnf.whnf(NEW, t.ID, print),
    "whnf subst": lambda: whnf.whnf(UNDER, t.ID, print),
    "machine": lambda: machine.transition(machine.State(t.ID, NEW)),
    "machine subst": lambda: machine.transition(machine.State(NEW, t.ONE)),
    "printer": lambda: Printer(None, Budget()).show(NEW),
    "with_names": lambda: with_names(NEW, E),
    "well_formed": lambda: checker("S1").well_formed(E, NEW),
    **{f"{name} term": lambda name=name: checker(name).term(E, NEW) for name in CHECKERS},
    **{f"{name} subst": lambda name=name: checker(name).subst(E, NEW) for name in ("S1", "S2")},
    **{f"{name} type": lambda name=name: checker(name).type(E, NEW) for name in ("L2", "S2")},
    "S2 type closure": lambda: checker("S2").type(E, t.TyClos(NEW, t.ID)),
    "reduce_type": lambda: checker("S2").reduce_type(E, t.TyClos(NEW, t.ID)),
    "reduce_subst": lambda: checker("S2").reduce_subst(E, t.Comp(NEW, t.ID)),
}


@pytest.mark.parametrize("name", TRAVERSALS)
def test_an_unknown_class_is_named(name):
    with pytest.raises((TypeError, KeyError, AssertionError), match="Novel"):
        TRAVERSALS[name]()
