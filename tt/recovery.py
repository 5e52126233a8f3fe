"""Checks what can be checked of a term that uses a name whose declaration failed."""

from tt.environment import Environment
from tt.kernel.budget import Budget
from tt.kernel.infer import Context, infer, infer_level, infer_product
from tt.kernel.terms import Abstraction, App, Const, Pi, Subst, Term, Var


def check_independent_parts(term: Term, environment: Environment, budget: Budget) -> None:
    """Raises `IllTyped` if a part of `term` that owes nothing to a failed name is ill-typed."""
    affected = _affected_parts(term, environment, budget)
    context: Context = []

    def check(term: Term) -> None:
        match term:
            case _ if term not in affected:
                infer(context, term, budget)
            case App(function, argument):
                if function in affected:
                    check(function)
                else:
                    infer_product(context, term, budget)
                check(argument)
            case Abstraction(_, domain, body):
                if domain in affected:
                    check(domain)
                else:
                    infer_level(context, domain, budget, term, 0)
                context.append(term)
                if isinstance(term, Pi) and body not in affected:
                    infer_level(context, body, budget, term, 1)
                else:
                    check(body)
                context.pop()

    check(term)


def _affected_parts(term: Term, environment: Environment, budget: Budget) -> set[Term]:
    """The parts of `term` that mention a failed name, or a variable whose type is such a part."""
    affected: set[Term] = set()
    binders: list[bool] = []  # for each variable, whether its type is affected

    def visit(term: Term) -> bool:
        budget.tick()
        found = False
        match term:
            case Const():
                found = environment.is_stand_in(term)
            case Var(index):
                found = binders[-1 - index]
            case Subst():
                found = binders[-1]  # the desugarer makes one only to repeat a group's type
            case App(function, argument):
                found = visit(function) | visit(argument)
            case Abstraction(_, domain, body):
                binders.append(visit(domain))
                found = visit(body) | binders.pop()
        if found:
            affected.add(term)
        return found

    visit(term)
    return affected
