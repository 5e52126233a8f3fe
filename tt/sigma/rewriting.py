"""Applies the rules of a table: at the root of an expression, or anywhere in it."""

from collections.abc import Iterator
from typing import NamedTuple

from tt.sigma import terms as t
from tt.sigma.rules import Rule
from tt.sigma.terms import Expr, Leaf, Meta, Name, Path
from tt.support.budget import Budget
from tt.support.naming import fresh_name

Assignment = dict[str, Expr]
"""What the metavariables and the names of a rule stand for, once its left side has matched."""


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
        for e, path in t.places(root):
            self.budget.tick()
            for rule in self._rules_for(e):
                if (reduct := self._apply(rule, e)) is not None:
                    yield Redex(rule.name, tuple(path), reduct)

    def _rules_for(self, e: Expr) -> list[Rule]:
        """The rules whose top two levels fit e. Looking them up saves trying all the others."""
        shape = (type(e), *map(type, t.parts(e)))
        if shape not in self._candidates:
            self._candidates[shape] = [
                rule
                for rule in self.rules
                if type(rule.left) is shape[0]
                and all(
                    isinstance(pattern, (Meta, kind))
                    for pattern, kind in zip(t.parts(rule.left), shape[1:], strict=True)
                )
            ]
        return self._candidates[shape]

    def _apply(self, rule: Rule, e: Expr) -> Expr | None:
        found: Assignment = {}
        if not _match(rule.left, e, found):
            return None
        match (rule.condition or "").split():
            case []:
                pass
            case [x, "≠", y]:
                if t.same(found[x], found[y]):
                    return None
            case [x, "is", "not", "in", a]:
                if any(isinstance(n, Meta) or t.same(n, found[x]) for n in t.nodes(found[f"?{a}"])):
                    return None
            case [y, "is", "fresh"]:
                found[y] = self._fresh(found["x"], e)
            case _:
                raise ValueError(f"{rule.name} has an unknown condition")
        return _instantiate(rule.right, found)

    def _fresh(self, like: Expr, e: Expr) -> Name:
        taken = set()
        for n in t.nodes(e):
            self.budget.tick()
            if isinstance(n, Name):
                taken.add(n.text)
        assert isinstance(like, Name)
        return Name(fresh_name(like.text, taken, {}))


def contract(root: Expr, redex: Redex) -> Expr:
    """`root` with the redex replaced by its reduct."""
    e = redex.reduct
    for parent, position in zip(t.ancestors(root, redex.path)[::-1], redex.path[::-1], strict=True):
        e = t.with_part(parent, position, e)
    return e


def _match(pattern: Expr, e: Expr, found: Assignment) -> bool:
    if not isinstance(pattern, Meta) and type(pattern) is not type(e):
        return False
    if isinstance(pattern, Leaf):
        earlier = found.setdefault(pattern.text, e)
        return earlier is e or t.same(earlier, e)
    for name in pattern.__match_args__:
        if not _match(getattr(pattern, name), getattr(e, name), found):
            return False
    return True


def _instantiate(pattern: Expr, found: Assignment) -> Expr:
    if isinstance(pattern, Leaf):
        return found[pattern.text]
    return t.rebuild(pattern, [_instantiate(part, found) for part in t.parts(pattern)])
