"""Solves ?m[σ] x y = t, where σ and the arguments are variables, by inverting them.

The solution is `fun x y => t[σ⁻¹]`. It exists if ?m is not in t (the occurs check), and if t uses
only variables that σ⁻¹ knows (the scope check). `inverse.py` finds σ⁻¹, and `rename.py` applies it.
"""

from contextlib import suppress

from tt.dependent.elab.errors import NotUnifiable, Obstacle
from tt.dependent.elab.inverse import Inverse, invert
from tt.dependent.elab.metas import Meta, Metas
from tt.dependent.elab.reduce import force
from tt.dependent.elab.rename import Escape, Renamer, strengthened
from tt.kernel.context import Context
from tt.kernel.substitution import close, lift
from tt.kernel.terms import ID, App, Lambda, Pi, Shift, Subst, Term, Var, Whnf, listed

Solution = tuple[Term, list[Meta]]
"""A term, and the metavariables in it."""


def solve_pattern(
    metas: Metas, context: Context, flexible: Whnf, term: Term, is_eager: bool
) -> Solution | None:
    """The solution of `flexible` = `term`, or `None` if it is too soon to tell.

    Raises `NotUnifiable` if there will never be one.
    """
    meta, arguments = flexible.head, listed(flexible.args)
    assert isinstance(meta, Meta)
    inverse = invert(context, meta.context, flexible.subst, arguments)
    if not inverse.has_only_variables:
        return None
    try:
        body = _renamed(metas, context, meta, inverse, term, is_eager)
        return _abstracted(metas, meta, len(arguments), body) if arguments else body
    except Escape as escape:
        if not escape.certain:
            return None
        if escape.index is None:
            raise NotUnifiable(None, Obstacle("occurs", meta, context, term, meta)) from None
        culprit = Var(escape.index)
        raise NotUnifiable(None, Obstacle("scope", meta, context, term, culprit)) from None


def _renamed(
    metas: Metas, context: Context, meta: Meta, inverse: Inverse, term: Term, is_eager: bool
) -> Solution:
    """term[σ⁻¹]. Its definitions are unfolded only where something in them is in the way."""
    renamer = Renamer(metas, context, inverse, meta)
    renamer.is_eager = is_eager
    try:
        return renamer.read(term, ID, 0), renamer.mentions
    except Escape as escape:
        if escape.certain and not is_eager:
            raise

    length, renamer = len(metas.trail), Renamer(metas, context, inverse, meta)
    renamer.unfolds = True
    unfolded = renamer.read(context.expand(term), ID, 0), renamer.mentions
    if metas.has_solved(length):
        # That has pruned something, so the term may now do with its definitions folded.
        renamer = Renamer(metas, context, inverse, meta)
        with suppress(Escape):
            return renamer.read(term, ID, 0), renamer.mentions
    return unfolded


def _abstracted(metas: Metas, meta: Meta, count: int, solution: Solution) -> Solution | None:
    """`solution` under `count` binders, whose types come from the type of `meta`."""
    types = Renamer(metas, meta.context, Inverse(0, 0), meta)
    inner, type = meta.context, meta.type
    for depth in range(count):
        form = force(inner, type)
        product = form.head
        if not isinstance(product, Pi):
            return None
        inner = inner.bind(product.name, types.read(product.domain, form.subst, depth))
        type = close(lift(form.subst), product.body)
    body, mentions = solution
    for _ in range(count):
        body = _contracted(metas, inner, body) or Lambda(inner.name, inner.type, body)
        inner = inner.outer
    return body, mentions + types.mentions


def _contracted(metas: Metas, context: Context, body: Term) -> Term | None:
    """f, if `body` is `f x` for the last variable x.

    Both solve ?F x = f x. With no η they differ, and f is the one that a user would have written.
    """
    while isinstance(body, Subst) and body.subst is ID:
        body = body.term
    if not (isinstance(body, App) and isinstance(body.argument, Var) and body.argument.index == 0):
        return None
    return strengthened(metas, context, context.outer, Shift(1), body.function, False)
