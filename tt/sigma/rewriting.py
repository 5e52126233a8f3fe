"""Applies the rules of a table: at the root of an expression, or anywhere in it."""

from collections.abc import Iterator
from typing import NamedTuple

from tt.sigma.rules import Rule
from tt.sigma.terms import (
    Expr,
    Leaf,
    Meta,
    Name,
    Path,
    index_of,
    nodes,
    parts,
    power,
    rebuild,
    same,
)
from tt.support.budget import Budget
from tt.support.naming import fresh_name

Bindings = dict[str, Expr]
"""What the metavariables and the names of a rule stand for."""


class Redex(NamedTuple):
    """The part at `path` rewrites to `reduct`, by the rule of this name."""

    rule: str
    path: Path
    reduct: Expr


class Rewriter:
    """Rewrites by the given rules."""

    def __init__(self, rules: list[Rule], budget: Budget) -> None:
        self.rules = rules
        self.budget = budget
        self._candidates: dict[tuple[type, ...], list[Rule]] = {}

    def at_root(self, e: Expr) -> tuple[str, Expr] | None:
        """The name of the first rule that applies to e itself, and what it gives."""
        for rule in self._rules_for(e):
            if (reduct := self._apply(rule, e)) is not None:
                return rule.name, reduct
        return None

    def redexes(self, root: Expr) -> Iterator[Redex]:
        """All the ways to rewrite a part of `root`, leftmost and outermost first."""
        path: list[int] = []
        pending = [(root, 0, 0)]  # a part, its depth, and its position in its parent
        while pending:
            self.budget.tick()
            e, depth, position = pending.pop()
            path[depth:] = [position]
            for rule in self._rules_for(e):
                if (reduct := self._apply(rule, e)) is not None:
                    yield Redex(rule.name, tuple(path[1:]), reduct)
            if not is_abbreviation(e):
                pending += reversed([(part, depth + 1, i) for i, part in enumerate(parts(e))])

    def _rules_for(self, e: Expr) -> list[Rule]:
        """The rules whose top two levels fit e. Looking them up saves trying all the others."""
        shape = (type(e), *map(type, parts(e)))
        if shape not in self._candidates:
            self._candidates[shape] = [
                rule
                for rule in self.rules
                if type(rule.left) is shape[0]
                and all(
                    isinstance(pattern, (Meta, kind))
                    for pattern, kind in zip(parts(rule.left), shape[1:], strict=True)
                )
            ]
        return self._candidates[shape]

    def _apply(self, rule: Rule, e: Expr) -> Expr | None:
        found: Bindings = {}
        if not _match(rule.left, e, found):
            return None
        match (rule.condition or "").split():
            case []:
                pass
            case [x, "≠", y]:
                if same(found[x], found[y]):
                    return None
            case [x, "is", "not", "in", a]:
                if any(isinstance(n, Meta) or same(n, found[x]) for n in nodes(found[f"?{a}"])):
                    return None
            case [y, "is", "fresh"]:
                found[y] = self._fresh(found["x"], e)
            case _:
                raise ValueError(f"{rule.name} has an unknown condition")
        return _instantiate(rule.right, found)

    def _fresh(self, like: Expr, e: Expr) -> Name:
        taken = set()
        for n in nodes(e):
            self.budget.tick()
            if isinstance(n, Name):
                taken.add(n.text)
        assert isinstance(like, Name)
        return Name(fresh_name(like.text, taken, {}))


def is_abbreviation(e: Expr) -> bool:
    """Whether e is an index or ↑ⁿ. Those hold no redex, however long they are written out."""
    return bool(index_of(e) or power(e))


def contract(root: Expr, redex: Redex) -> Expr:
    """`root` after one step."""
    ancestors = []
    for position in redex.path:
        ancestors.append((root, position))
        root = parts(root)[position]
    e = redex.reduct
    for parent, position in reversed(ancestors):
        e = with_part(parent, position, e)
    return e


def with_part(e: Expr, position: int, part: Expr) -> Expr:
    """e with one of its parts replaced."""
    children = parts(e)
    children[position] = part
    return rebuild(e, children)


def _match(pattern: Expr, e: Expr, found: Bindings) -> bool:
    if not isinstance(pattern, Meta) and type(pattern) is not type(e):
        return False
    if isinstance(pattern, Leaf):
        earlier = found.setdefault(pattern.text, e)
        return earlier is e or same(earlier, e)
    for name in pattern.__match_args__:
        if not _match(getattr(pattern, name), getattr(e, name), found):
            return False
    return True


def _instantiate(pattern: Expr, found: Bindings) -> Expr:
    if isinstance(pattern, Leaf):
        return found[pattern.text]
    return rebuild(pattern, [_instantiate(part, found) for part in parts(pattern)])
