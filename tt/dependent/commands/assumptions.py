"""Finds the axioms and the switches that a declaration rests on."""

from contextlib import suppress

from tt.dependent.environment import Declaration, Environment
from tt.dependent.syntax.notation import as_declared
from tt.kernel.context import Context
from tt.kernel.errors import BadInductive, IllTyped
from tt.kernel.switches import ALL, Switches
from tt.kernel.terms import Abstraction, App, Const, Let, Subst, Term
from tt.support.budget import Budget, OutOfSteps

_STEPS = 10_000_000  # a switch is taken to be needed if a check without it takes more


def foundations(constant: Const, environment: Environment, budget: Budget) -> list[Declaration]:
    """The declaration of `constant` and all those that it depends on, oldest first."""
    found: set[Declaration] = set()
    seen: set[Term] = set()
    todo: list[Term] = [constant]
    while todo:
        budget.tick()
        term = todo.pop()
        if term in seen:
            continue
        seen.add(term)
        match term:
            case Const():
                declaration = environment.declarations[as_declared(term)]
                todo += [] if declaration in found else declaration.terms
                found.add(declaration)
            case App(a, b) | Abstraction(_, a, b):
                todo += [a, b]
            case Let(_, type, value, body):
                todo += [type, value, body]
            case Subst(_, inner):  # in a checked term, the substitution is a shift
                todo.append(inner)
    return sorted(found, key=lambda declaration: environment.ages[declaration.constants[0]])


def needed_switches(declaration: Declaration, budget: Budget) -> Switches:
    """The switches without which the kernel refuses `declaration`, dropping the strongest first."""
    needed = declaration.switches
    for switch in reversed(ALL):
        if switch in needed:
            with suppress(IllTyped, BadInductive, OutOfSteps):
                declaration.recheck(Context(budget.portion(_STEPS), needed - {switch}))
                needed -= {switch}
    return needed
