"""Expressions with names, as the parser gives them to the plain checker.

Each binder has one name: `fun x y : A => e` arrives as two nested `Fun`s. An arrow `A -> B` arrives
as a `Forall` with the name "_", which no expression can mention.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Name:
    """A variable, bound or declared."""

    text: str


@dataclass(frozen=True)
class Type:
    """`Type level`."""

    level: int


@dataclass(frozen=True)
class Forall:
    """`forall name : domain, body`."""

    name: str
    domain: Expr
    body: Expr


@dataclass(frozen=True)
class Fun:
    """`fun name : domain => body`."""

    name: str
    domain: Expr
    body: Expr


@dataclass(frozen=True)
class Apply:
    """`function argument`."""

    function: Expr
    argument: Expr


Expr = Name | Type | Forall | Fun | Apply
