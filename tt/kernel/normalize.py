"""Full normal forms: find the head, then do the same to every part. Equality never needs them."""

from collections.abc import Callable

from tt.kernel.machine import known_head, parts, whnf
from tt.kernel.substitution import close, compose, lookup
from tt.kernel.terms import (
    ID,
    Abstraction,
    App,
    Let,
    Spine,
    Subst,
    Substitution,
    Term,
    Var,
    Whnf,
    listed,
)
from tt.support.budget import MAX_SIZE, Budget, TooLarge


def normalize(term: Term, budget: Budget, unfold: bool = True) -> Term:
    """The normal form of `term`. Without `unfold`, it is by β and ζ alone."""
    return read_back(term, lambda e: whnf(e, budget, unfold))


def substitute(term: Term, budget: Budget) -> Term:
    """`term` with its substitutions carried out, and nothing reduced."""
    return read_back(term, lambda e: unwind(e, budget))


def read_back(term: Term, head_form: Callable[[Term], Whnf]) -> Term:
    """The term, free of `Subst`, that `head_form` uncovers one level at a time."""
    todo: list[Term | tuple[Term, int]] = [term]  # terms, and heads that wait for so many parts
    done: list[Term] = []
    size = 0
    while todo:
        task = todo.pop()
        if isinstance(task, Term):
            size += 1
            if size > MAX_SIZE:
                raise TooLarge
            form = head_form(task)
            subterms = listed(parts(form))
            todo.append((form.head, len(subterms)))
            for subterm in reversed(subterms):
                todo.append(subterm)
        else:
            head, count = task
            done.append(_assemble(head, [done.pop() for _ in range(count)]))
    return done[0]


def _assemble(head: Term, stack: list[Term]) -> Term:
    """`head` with new parts, the leftmost of them on top of `stack`."""
    if isinstance(head, Abstraction):
        head = head.with_parts(stack.pop(), stack.pop())
    elif isinstance(head, Let):
        head = Let(head.name, stack.pop(), stack.pop(), stack.pop())
    while stack:
        head = App(head, stack.pop())
    return head


def unwind(term: Term, budget: Budget) -> Whnf:
    """The head and arguments of `term` as it stands: the machine with no reduction."""
    subst: Substitution = ID
    args: Spine | None = None
    while True:
        budget.tick()
        if isinstance(term, App):
            args, term = Spine(close(subst, term.argument), args), term.function
        elif isinstance(term, Var) and subst is not ID:
            term, subst = lookup(subst, term.index)
        elif isinstance(term, Subst):
            subst, term = compose(subst, term.subst), term.term
        else:
            return Whnf(term if isinstance(term, Let) else known_head(term), subst, args, True)
