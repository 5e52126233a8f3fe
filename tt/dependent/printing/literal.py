"""Prints a term as it is stored: every argument, every closure, and indices if they are wanted."""

from collections.abc import Callable, Iterator

from tt.dependent.printing.eliding import Elider
from tt.dependent.printing.printer import OMITTED, Spelling
from tt.dependent.syntax import surface
from tt.dependent.syntax.notation import is_ascribed
from tt.kernel.constants import Const
from tt.kernel.terms import (
    ANONYMOUS,
    Abstraction,
    App,
    Dot,
    Lambda,
    Let,
    Shift,
    Subst,
    Substitution,
    Term,
    Universe,
    Var,
    Whnf,
    no_case,
    unapplied,
)
from tt.support.budget import Budget
from tt.support.naming import fresh_name
from tt.support.style import ELLIPSIS

Scope = tuple[str, "Scope"] | None
"""The names of the variables, innermost first."""

ATOM, APPLICATION, BINDER = range(3)
"""How loosely a term binds."""

# A word; or a term in its scope, and how loosely it may bind without brackets.
Item = str | tuple[Term | surface.Node, Scope, int]

_NAMES = Var, Const, surface.Var, surface.Const


class Literal:
    """Leaves out what comes after `size` parts. Index k is written `#k`."""

    def __init__(self, spelling: Spelling, indices: bool, size: int | None, budget: Budget) -> None:
        self.spelling = spelling
        self.indices = indices
        self.size = size
        self.budget = budget
        self.has_domains = True  # whether a `fun` shows the type of its variable
        # What to write for a substitution and for its entries, and the names that a term uses.
        self.whole: Callable[[Substitution, list[Item]], list[Item]] = lambda subst, items: items
        self.held: Callable[[Term, Scope], Item] = lambda term, scope: (term, scope, APPLICATION)
        self.scope_of: Callable[[Term], Scope] = lambda term: None
        self.labels: dict[Term, str] = {}  # a closure that has one is written by it

    def show(self, term: Term | surface.Node, scope: Scope = None) -> str:
        """The text of `term`."""
        return self.write([(term, scope, BINDER)])

    def uncovered(self, term: Term, head_form: Callable[[Term], Whnf]) -> str:
        """The text of what `head_form` uncovers of `term`, which has no closures."""
        self.spelling.reveals_all = True
        return self.show(Elider(head_form, self.size, self.spelling).write_out(term))

    def write(self, items: list[Item]) -> str:
        """The text of `items`."""
        words: list[str] = []
        todo, count = items[::-1], 0
        while todo:
            self.budget.tick()
            item = todo.pop()
            if isinstance(item, str):
                words.append(item)
                continue
            term, scope, most = item
            count += 1
            if self.size is not None and count > self.size and not isinstance(term, _NAMES):
                term = OMITTED
            if isinstance(term, surface.Node):
                level, parts = self._surface(term, scope)
            else:
                level, parts = self.expand(term, scope)
            todo += reversed(["(", *parts, ")"] if level > most else parts)
        return "".join(words)

    def expand(self, term: Term, scope: Scope, by_name: bool = True) -> tuple[int, list[Item]]:
        """How loosely `term` binds, and how it is written, down to its immediate subterms."""
        scope = scope if term.free else None
        match term:
            case Var(index):
                name = ANONYMOUS if self.indices else next(names(drop(scope, index)), ANONYMOUS)
                return ATOM, [f"#{index}" if name == ANONYMOUS else name]
            case Universe(level):
                return APPLICATION, [f"Type {level}"]
            case Const():
                return ATOM, [self.numeral(term) or self.spelling.name_of(term)]
            case App():
                return self._application(term, scope)
            case Lambda() if not self.has_domains:
                return BINDER, self._function(term, scope)
            case Abstraction():
                return BINDER, self._binder(term, term.name, scope)
            case Let(_, type, value, body):
                return BINDER, self._let(name_of(term), (type, scope, BINDER), value, body, scope)
            case Subst() if by_name and term in self.labels:
                return ATOM, [self.labels[term]]
            case Subst(subst, inner_term):
                return self.closure(inner_term, subst, scope)
        raise no_case(term)

    def _surface(self, node: surface.Node, scope: Scope) -> tuple[int, list[Item]]:
        """`expand`, for surface syntax."""
        match node:
            case surface.Var(index=index):
                return ATOM, ["@" * node.explicit, (Var(index), scope, ATOM)]
            case surface.Const(constant=constant):
                return ATOM, ["@" * node.explicit, (constant, scope, ATOM)]
            case surface.Failed():
                return ATOM, [node.name]
            case surface.Universe():
                return self.expand(Universe(node.level), scope)
            case surface.Hole():
                return ATOM, [f"?{node.goal}" if node.goal else "_"]
            case surface.App():
                if digits := self._surface_numeral(node):
                    return ATOM, [digits]
                function, argument = (
                    (node.function, scope, APPLICATION),
                    (node.argument, scope, ATOM),
                )
                if isinstance(node.function, surface.Universe):
                    function = node.function, scope, ATOM
                return APPLICATION, [function, " ", argument]
            case surface.Abstraction():
                return BINDER, self._binder(node, node.name.text, scope)
            case surface.Let():
                return BINDER, self._let(node.name.text, "_", node.value, node.body, scope)
            case surface.Ascription():
                return ATOM, [
                    "(",
                    (node.term, scope, BINDER),
                    " : ",
                    (node.type, scope, BINDER),
                    ")",
                ]
            case surface.Shifted():
                if isinstance(node.inner, surface.Var) and not node.inner.explicit:
                    return self.expand(Var(node.inner.index + node.count), scope)
                if _is_closed(node.inner, 0):
                    return self._surface(node.inner, scope)
                return ATOM, [(node.inner, drop(scope, node.count), ATOM), f"[↑{node.count}]"]
        raise no_case(node)

    def _surface_numeral(self, node: surface.Node) -> str | None:
        def names(head: surface.Node, constant: Const | None) -> bool:
            return isinstance(head, surface.Const) and head.constant is constant

        count = 0
        while isinstance(node, surface.App) and names(node.function, self.spelling.successor):
            node, count = node.argument, count + 1
        return str(count) if names(node, self.spelling.zero) else None

    def _let(
        self,
        name: str,
        type: Item,
        value: Term | surface.Node,
        body: Term | surface.Node,
        scope: Scope,
    ) -> list[Item]:
        inner = self._bind(name, scope)
        front = "let " if self.indices else f"let {inner[0]} : "
        return [front, type, " := ", (value, scope, BINDER), " in ", (body, inner, BINDER)]

    def closure(self, term: Term, subst: Substitution, scope: Scope) -> tuple[int, list[Item]]:
        """term[a · b · ↑n]. A substitution that can change nothing is left out."""
        if term.free == 0 or (isinstance(subst, Shift) and subst.count == 0):
            return self.expand(term, scope)
        whole, own, entries = subst, names(self.scope_of(term)), []
        while isinstance(subst, Dot):
            scope = drop(scope, subst.shift)
            entries.append((next(own, ANONYMOUS), subst, scope))
            subst = subst.rest
        assert isinstance(subst, Shift)
        # The names of the entries are bound in the term, around what the shift lets through.
        inner = drop(scope, subst.count) if term.free > len(entries) else None
        for name, _, _ in reversed(entries):
            inner = self._bind(name, inner)
        items: list[Item] = []
        for name, (_, cell, outer) in zip(names(inner), entries[: self.size], strict=False):
            items += [f"↑{cell.shift} ∘ ("] if cell.shift else []
            items += ["" if self.indices else f"{name} := ", self.held(cell.term, outer), " · "]
        is_cut = self.size is not None and len(entries) > self.size
        end = ELLIPSIS if is_cut else f"↑{subst.count}" if subst.count else "id"
        end += ")" * sum(cell.shift > 0 for _, cell, _ in entries[: self.size])
        return ATOM, [(term, inner, ATOM), "[", *self.whole(whole, [*items, end]), "]"]

    def numeral(self, term: Term) -> str | None:
        """The digits for `term`, if it is a numeral."""
        count = 0
        while isinstance(term, App) and term.function is self.spelling.successor and not term.free:
            self.budget.tick()
            term, count = term.argument, count + 1
        return str(count) if term is self.spelling.zero else None

    def _application(self, term: Term, scope: Scope) -> tuple[int, list[Item]]:
        if digits := self.numeral(term):
            return ATOM, [digits]
        term, arguments = unapplied(term)
        if self.size is not None and len(arguments) > self.size:
            arguments[self.size :] = [OMITTED]
        items: list[Item] = [(term, scope, ATOM)]
        count = len(self.spelling.closures.get(term, ()))
        for i, argument in enumerate(arguments):
            if i < count:
                items += [
                    " · " if i else "[",
                    (argument, scope, APPLICATION),
                    "]" * (i == count - 1),
                ]
            else:
                items += [" ", (argument, scope, ATOM)]
        return APPLICATION if len(arguments) > count else ATOM, items

    def _function(self, term: Term, scope: Scope) -> list[Item]:
        variables = []
        while isinstance(term, Lambda):
            scope, term = self._bind(term.name, scope), term.body
            variables.append(scope[0])
        if self.size is not None and len(variables) > self.size:
            variables[self.size :] = [ELLIPSIS]
        front = "λ " * len(variables) if self.indices else f"fun {' '.join(variables)} => "
        return [front, (term, scope, BINDER)]

    def _binder(
        self, term: Abstraction | surface.Abstraction, name: str, scope: Scope
    ) -> list[Item]:
        inner = self._bind(name, scope)
        body = (term.body, inner, BINDER)
        is_function = isinstance(term, Lambda | surface.Lambda)
        if self.indices:
            domain: list[Item] = [(term.domain, scope, APPLICATION)]
            domain = ["{", *domain, "}"] if term.implicit else domain
            return ["λ " if is_function else "Π ", *domain, ". ", body]
        if not is_function and name == ANONYMOUS and not term.implicit:
            return [(term.domain, scope, APPLICATION), " -> ", body]
        domain = [f"{inner[0]} : ", (term.domain, scope, BINDER)]
        domain = ["{", *domain, "}"] if term.implicit else domain
        return ["fun ", *domain, " => ", body] if is_function else ["forall ", *domain, ", ", body]

    def _bind(self, name: str, scope: Scope) -> tuple[str, Scope]:
        return (name, scope) if self.indices else bind(name, scope)


def _is_closed(node: surface.Node, depth: int) -> bool:
    if isinstance(node, surface.Var):
        return node.index < depth
    if isinstance(node, surface.Shifted):
        return _is_closed(node.inner, depth - node.count)
    body = node.body if isinstance(node, surface.Abstraction | surface.Let) else None
    return all(_is_closed(child, depth + (child is body)) for child in node.children())


def name_of(binder: Abstraction | Let) -> str:
    """The name of the variable. That of an ascription has none, but is used."""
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
