"""The syntax of all the calculi. There is one variable, 1, and the index n + 1 is 1[↑ⁿ].

`==` on nodes is identity, which makes them cheap keys. `same` compares their shapes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Final, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def node(cls: type[T]) -> type[T]:
    """Makes `cls` an immutable dataclass that is compared by identity."""
    return dataclass(frozen=True, slots=True, eq=False)(cls)


# The untyped calculus (§2.2).


@node
class One:
    """1"""


@node
class App:
    """a b"""

    function: Term
    argument: Term


@node
class Abs:
    """λ a"""

    body: Term


@node
class Clos:
    """a[s]"""

    body: Term
    subst: Subst


@node
class Id:
    """id"""


@node
class Shift:
    """↑"""


@node
class Cons:
    """a · s"""

    head: Term
    tail: Subst


@node
class Comp:
    """s ∘ t"""

    first: Subst
    second: Subst
    power: int = field(init=False, repr=False)  # n if this is ↑ⁿ, and otherwise 0

    def __post_init__(self) -> None:
        n = power(self.second) if isinstance(self.first, Shift) else 0
        object.__setattr__(self, "power", n + 1 if n else 0)


@node
class Meta:
    """?x, a metavariable (§3.2). It stands for any term, substitution or type."""

    text: str


# The calculi with names (§3.3).


@node
class Name:
    """x"""

    text: str


@node
class NamedAbs:
    """λx. a"""

    name: Name
    body: Term


@node
class NamedCons:
    """(a/x) · s"""

    head: Term
    name: Name
    tail: Subst


# The first order (§4).


@node
class Base:
    """K"""

    text: str


@node
class Arrow:
    """A → B. At the second order it binds an index in B."""

    domain: Type
    range: Type


@node
class TypedAbs:
    """λA. a"""

    domain: Type
    body: Term


@node
class TypedCons:
    """a:A · s. At the second order, a has the type A[s]."""

    head: Term
    type: Type
    tail: Subst


# The second order (§5). A `hint` is the name that the user gave, and is only for messages.


@node
class TyOne:
    """1, as a type"""


@node
class Forall:
    """∀ A"""

    body: Type
    hint: str | None = field(default=None, kw_only=True)


@node
class TyClos:
    """A[s]"""

    body: Type
    subst: Subst


@node
class TyAbs:
    """Λ a"""

    body: Term
    hint: str | None = field(default=None, kw_only=True)


@node
class TyApp:
    """a {A}"""

    function: Term
    argument: Type


@node
class TyCons:
    """A::Ty · s"""

    head: Type
    tail: Subst


Term = One | App | Abs | Clos | Meta | Name | NamedAbs | TypedAbs | TyAbs | TyApp
Subst = Id | Shift | Cons | Comp | Meta | NamedCons | TypedCons | TyCons
Type = Base | Arrow | TyOne | Forall | TyClos | Meta
Expr = Term | Subst | Type
Leaf = Meta | Name | Base  # the nodes that hold a text

ONE: Final = One()
TY_ONE: Final = TyOne()
ID: Final = Id()
SHIFT: Final = Shift()


# Indices. Each ↑ⁿ is built once, and shared.

_shifts: dict[int, Subst] = {0: ID, 1: SHIFT}


def shifts(n: int) -> Subst:
    """↑ⁿ, which is ↑ ∘ (… ∘ ↑), or id for n = 0."""
    for k in range(len(_shifts), n + 1):
        _shifts[k] = Comp(SHIFT, _shifts[k - 1])
    return _shifts[n]


def power(s: Expr) -> int:
    """n if s is ↑ⁿ, and 0 if it is anything else."""
    return s.power if isinstance(s, Comp) else 1 if isinstance(s, Shift) else 0


def index(n: int) -> Term:
    """The index n, as a term."""
    return ONE if n == 1 else Clos(ONE, shifts(n - 1))


def type_index(n: int) -> Type:
    """The index n, as a type."""
    return TY_ONE if n == 1 else TyClos(TY_ONE, shifts(n - 1))


def index_of(e: Expr) -> int:
    """n if e is the index n, and 0 if it is anything else."""
    if isinstance(e, (Clos, TyClos)):
        n = power(e.subst) if isinstance(e.body, (One, TyOne)) else 0
        return n + 1 if n else 0
    return 1 if isinstance(e, (One, TyOne)) else 0


def binding_part(e: Expr) -> int | None:
    """Which part of e has a new index bound in it, if any does.

    That includes the B of A → B at the first order, where it is harmless: B has no indices.
    """
    if isinstance(e, (Abs, TyAbs, Forall)):
        return 0
    if isinstance(e, (TypedAbs, Arrow)):
        return 1
    if isinstance(e, (App, TyApp, Base, Clos, TyClos, Comp, Cons, TypedCons, TyCons)):
        return None
    raise TypeError(f"no case for {type(e)}")


def is_abbreviation(e: Expr) -> bool:
    """Whether e is an index or ↑ⁿ. Those hold no redex, however long they are written out."""
    return bool(index_of(e) or power(e))


# Any node, seen as a tree. These read the fields of a class, so they work for a new class too.

Path = tuple[int, ...]
"""A place in a tree: which part to take at each level, from the root."""


def parts(e: Expr) -> list[Expr]:
    """The children of e, in the order in which they are written."""
    return [] if isinstance(e, Leaf) else [getattr(e, name) for name in e.__match_args__]


def rebuild(e: Expr, children: Sequence[Expr]) -> Expr:
    """A node like e, with other children."""
    if isinstance(e, (Forall, TyAbs)):
        return type(e)(*children, hint=e.hint)  # type: ignore[arg-type]
    return type(e)(*children) if children else e  # type: ignore[arg-type]


def with_part(e: Expr, position: int, part: Expr) -> Expr:
    """e with one of its parts replaced."""
    children = parts(e)
    children[position] = part
    return rebuild(e, children)


def ancestors(root: Expr, path: Path) -> list[Expr]:
    """The nodes from `root` down to the parent of the part at `path`."""
    found = [root]
    for position in path:
        found.append(parts(found[-1])[position])
    return found[:-1]


def places(root: Expr) -> Iterator[tuple[Expr, list[int]]]:
    """Each subexpression and its path, in preorder. An index or ↑ⁿ counts as a leaf.

    One list is reused for all the paths, so copy a path to keep it.
    """
    path: list[int] = []
    # Each has the length of its parent's path, and what it adds to that path.
    pending: list[tuple[Expr, int, Path]] = [(root, 0, ())]
    while pending:
        e, depth, last_step = pending.pop()
        path[depth:] = last_step
        yield e, path
        if not is_abbreviation(e):
            pending += reversed([(part, len(path), (i,)) for i, part in enumerate(parts(e))])


def nodes(e: Expr) -> Iterator[Expr]:
    """The nodes of e, each once even if it is shared. An index counts as one node."""
    seen, pending = {e}, [e]
    while pending:
        e = pending.pop()
        yield e
        if not index_of(e):
            new = [part for part in parts(e) if part not in seen]
            seen.update(new)
            pending += new


def same(left: Expr, right: Expr) -> bool:
    """Whether two expressions are syntactically equal, apart from their hints."""
    seen: set[tuple[Expr, Expr]] = set()
    pending = [(left, right)]
    while pending:
        pair = x, y = pending.pop()
        if x is y or pair in seen:
            continue
        if type(x) is not type(y):
            return False
        if isinstance(x, Leaf) and isinstance(y, Leaf) and x.text != y.text:
            return False
        seen.add(pair)
        pending += zip(parts(x), parts(y), strict=True)
    return True
