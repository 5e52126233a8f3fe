"""Environments, and the judgements of the typed calculi."""

from __future__ import annotations

from dataclasses import field
from typing import Final, Literal, NamedTuple

from tt.sigma.terms import Expr, Type, node


@node
class Nil:
    """nil"""


@node
class Ext:
    """A, E"""

    type: Type
    rest: Env


@node
class Ext2:
    """Ty, E"""

    rest: Env
    hint: str | None = field(default=None, kw_only=True)


Env = Nil | Ext | Ext2
NIL: Final = Nil()


def entries(E: Env) -> list[Ext | Ext2]:
    """The entries of E, innermost first. There are |E| of them."""
    found = []
    while not isinstance(E, Nil):
        found.append(E)
        E = E.rest
    return found


Relation = Literal["⇝", "↔", "∼"]


class Judgement(NamedTuple):
    """E ⊢ left, or E ⊢ left relation right. What is still to be inferred is None.

    The `classifier` of a term is its type, and that of a substitution is the E′ of ▷ E′ or the p
    of subst p. A type has no classifier. In ⊢ E env, the environment is `left`.
    """

    env: Env
    left: Expr | Env
    classifier: Type | Env | int | None = None
    relation: Relation | None = None
    right: Expr | Env | None = None
