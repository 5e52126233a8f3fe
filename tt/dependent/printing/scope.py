"""The names of the variables around a subterm, for `literal.py`."""

from collections.abc import Iterator

from tt.dependent.syntax.notation import is_ascribed
from tt.kernel.terms import ANONYMOUS, Abstraction, Let
from tt.support.naming import fresh_name

Scope = tuple[str, "Scope"] | None
"""A linked list of names, innermost first."""


def name_of(binder: Abstraction | Let) -> str:
    """The name of the variable. An ascription is a `let` with no name, so it is given one."""
    return "it" if isinstance(binder, Let) and is_ascribed(binder) else binder.name


def bind(name: str, scope: Scope) -> tuple[str, Scope]:
    """`scope` with one more variable, whose name is changed if it would hide another."""
    if name != ANONYMOUS and name in (taken := set(names(scope))):
        name = fresh_name(name, taken, {})
    return name, scope


def names(scope: Scope) -> Iterator[str]:
    """The names in `scope`, innermost first."""
    while scope is not None:
        name, scope = scope
        yield name


def drop(scope: Scope, count: int) -> Scope:
    """`scope` without its `count` innermost names."""
    while count and scope is not None:
        scope, count = scope[1], count - 1
    return scope
