"""Checks what can be checked of a term that uses a name whose declaration failed."""

from tt.environment import Environment
from tt.kernel.budget import Budget
from tt.kernel.infer import Context, infer, infer_level
from tt.kernel.terms import Abstraction, App, Const, Subst, Term, Var


def check_sound_parts(term: Term, environment: Environment, budget: Budget) -> None:
    """Raises `IllTyped` if a part of `term` that owes nothing to a failed name is ill-typed."""
    context: Context = []
    is_sound: list[bool] = []  # for each variable, whether its type is

    def visit(term: Term) -> bool:
        """Whether `term` is sound, and so left for the caller to check as a whole."""
        budget.tick()
        match term:
            case Const():
                return not environment.is_stand_in(term)
            case Var(index):
                return is_sound[-1 - index]
            case App(function, argument):
                sound = visit(function), visit(argument)
                if sound[0] != sound[1]:
                    infer(context, function if sound[0] else argument, budget)
                return all(sound)
            case Abstraction(_, domain, body):
                # A `Subst` repeats the type of the name before it in a group of binders.
                sound_domain = is_sound[-1] if isinstance(domain, Subst) else visit(domain)
                if sound_domain and not isinstance(domain, Subst):
                    infer_level(context, domain, budget, term, 0)
                context.append(term)
                is_sound.append(sound_domain)
                sound_body = visit(body)
                if sound_body and not sound_domain:
                    infer(context, body, budget)
                context.pop()
                is_sound.pop()
                return sound_domain and sound_body
        return True

    visit(term)
