"""Weak head normalization by a lazy machine that shares its work.

It finds what `plain.norm(e, weak=True)` finds. Its state is the term `term[subst] args`, held in
three variables, and a stack of frames: one for each closure whose value is being computed.

Here it reduces `(fun x => x (x z)) (I I)`, where I is defined as `fun y => y`. It has pushed the
closure c = (I I)[id].

    term[subst]       args   frames     next
    λ. 0 (0 z)        c                 β′
    (0 (0 z))[c·id]                     push the closure d = (0 z)[c·id], and look up 0
    c                 d                 force c
    I I                      c with d   δ and β′, until no rule applies
    λ. 0                     c with d   keep this as the value of c, and take back d
    λ. 0              d                 β′ leads to d, and so to c, whose value is now there
"""

from __future__ import annotations

from typing import final

from mypy_extensions import mypyc_attr

from tt.kernel.budget import Budget
from tt.kernel.counts import COUNTS
from tt.kernel.substitution import close, compose, is_shared, lift, lookup, shift, then_shift
from tt.kernel.terms import (
    ID,
    Abstraction,
    App,
    Const,
    Dot,
    Lambda,
    Shift,
    Spine,
    Subst,
    Substitution,
    Term,
    Var,
    Whnf,
)


@final
@mypyc_attr(free_list_len=1)
class _Frame:
    """Once the result is known: store it in `value`, shift it, and apply it to `args`."""

    __slots__ = ("args", "below", "shift", "value")

    def __init__(self, value: Whnf, shift: int, args: Spine | None, below: _Frame | None) -> None:
        self.value = value
        self.shift = shift
        self.args = args
        self.below = below


def whnf(term: Term, budget: Budget, unfold: bool = True, args: Spine | None = None) -> Whnf:
    """The weak head normal form of `term args`. Without `unfold`, a defined head stays folded."""
    subst: Substitution = ID
    frame: _Frame | None = None
    while True:
        budget.tick()

        # (f a)[σ] args = f[σ] a[σ] args
        if isinstance(term, App):
            args = Spine(close(subst, term.argument), args)
            term = term.function

        # k[σ] = the entry for k
        elif isinstance(term, Var) and subst is not ID:
            term, subst = lookup(subst, term.index)

        # β′, which is β with no substitution pushed under the λ first:
        # (λ b)[σ] a args = b[a · σ] args
        elif isinstance(term, Lambda) and args is not None:
            COUNTS.betas += 1
            subst = Dot(args.first, subst, 0)
            term, args = term.body, args.rest

        elif isinstance(term, Subst):
            value = term.value
            if value is not None and value.ready:
                # The closure was forced before. Its value holds under a shift, but any other
                # substitution may put a λ at the head. And it is no use to a caller who wants
                # names folded, if it was found by unfolding one.
                if isinstance(subst, Shift) and (unfold or not value.unfolded):
                    if frame is not None and value.unfolded:
                        frame.value.unfolded = True
                    args = _prepend(value.args, subst.count, args)
                    term, subst = value.head, then_shift(value.subst, subst.count)
                    continue
            elif is_shared(term) and isinstance(subst, Shift):
                # Force the closure. If the top frame waits for this very value then it serves
                # both, so a long computation needs no long stack.
                if frame is None or args is not None or subst is not ID:
                    frame = _Frame(Whnf(term.term, ID, None, False), subst.count, args, frame)
                term.value = frame.value
                subst, args = ID, None
            # Unless a value was used, go into the closure: e[τ][σ] = e[σ ∘ τ]
            subst, term = compose(subst, term.subst), term.term

        # δ: a defined name is its definition
        elif unfold and isinstance(term, Const) and term.definition is not None:
            if frame is not None:
                frame.value.unfolded = True
            term, subst = term.definition, ID

        # No rule applies, so this is the answer: to the caller, or to the top frame.
        elif frame is None:
            return Whnf(term, subst, args, True)
        else:
            value = frame.value
            if not is_defined(term):  # a folded name is not yet a value
                value.head = term
                value.subst = subst
                value.args = args
                value.ready = True  # last, so that Ctrl-C leaves no half-written value
            subst = then_shift(subst, frame.shift)
            args = _prepend(args, frame.shift, frame.args)
            frame = frame.below
            if frame is not None and value.unfolded:
                frame.value.unfolded = True


def is_defined(head: Term) -> bool:
    """Whether `head` is a name that can be unfolded."""
    return isinstance(head, Const) and head.definition is not None


def parts(form: Whnf) -> Spine | None:
    """The subterms of `form`, from left to right. A body is one binder deeper than the rest."""
    head = form.head
    if isinstance(head, Abstraction):
        body = close(lift(form.subst), head.body)
        return Spine(close(form.subst, head.domain), Spine(body, form.args))
    return form.args


def _prepend(front: Spine | None, n: int, back: Spine | None) -> Spine | None:
    """The arguments `front`, shifted by `n`, and then `back`."""
    if front is None:
        return back
    if n == 0 and back is None:
        return front
    first = last = Spine(shift(front.first, n), back)
    front = front.rest
    while front is not None:
        cell = Spine(shift(front.first, n), back)
        last.rest = cell
        last, front = cell, front.rest
    return first
