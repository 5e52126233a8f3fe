"""Prints a closed term that has no `Subst` in it, so that it reads back as the same term.

`_Printer.expand` is the grammar backwards: it says how one level of a term is written. It works
from a stack, since a normal form can be nested millions deep.
"""

from collections.abc import Callable
from typing import Final, final

from tt.kernel.budget import Budget
from tt.kernel.terms import ANONYMOUS, Abstraction, App, Const, Lambda, Pi, Term, Universe, Var
from tt.syntax.layout import BOX, END_BOX, INDENTED_BOX, SPACE, lay_out
from tt.syntax.naming import Variable, choose_names

ELLIPSIS: Final = Const("…", Universe(0))
"""Stands for a subterm that is left out."""

# What is still to print: a word, a term, or an event in the life of a variable.
_BIND: Final = 0
_ENTER: Final = 1
_LEAVE: Final = 2
_Item = str | Term | tuple[int, Variable]


def show(term: Term, name_of: Callable[[Const], str], width: int | None, budget: Budget) -> str:
    """The text of `term`: in `width` columns, or on one line if there is none."""
    printer = _Printer(_dependent_binders(term, budget), name_of)
    todo: list[_Item] = [term]
    while todo:
        budget.tick()
        item = todo.pop()
        if isinstance(item, str):
            printer.words.append(item)
        elif isinstance(item, Term):
            for part in reversed(printer.expand(item)):
                todo.append(part)
        else:
            printer.note(item[0], item[1])
    choose_names(printer.words, printer.bound, list(printer.constants.values()))
    return lay_out(printer.words, width, budget)


@final
class _Printer:
    def __init__(self, dependent: set[Term], name_of: Callable[[Const], str]) -> None:
        self.dependent = dependent
        self.name_of = name_of
        self.words: list[str] = []
        self.scope: list[Variable] = []
        self.bound: list[Variable] = []
        self.constants: dict[Const, Variable] = {}

    def expand(self, term: Term) -> list[_Item]:
        """How `term` is written, down to its immediate subterms."""
        if isinstance(term, Var):
            return self._mention(self.scope[-1 - term.index])
        if isinstance(term, Const):
            if term not in self.constants:
                self.constants[term] = Variable(self.name_of(term))
            return self._mention(self.constants[term])
        if isinstance(term, Universe):
            return [f"Type {term.level}"]
        if isinstance(term, App):
            return self._application(term)
        assert isinstance(term, Abstraction)
        return self._arrows(term) if self._is_arrow(term) else self._binders(term)

    def note(self, event: int, variable: Variable) -> None:
        """Records that `variable` is bound here, or that its scope starts or ends here."""
        if event == _BIND:
            variable.binder = len(self.words)
            self.words.append(variable.name)
        elif event == _ENTER:
            variable.start = len(self.words)
            self.scope.append(variable)
            if variable.name != ANONYMOUS:
                self.bound.append(variable)
        else:
            self.scope.pop().end = len(self.words)

    def _mention(self, variable: Variable) -> list[_Item]:
        variable.uses.append(len(self.words))
        return [variable.name]

    def _application(self, term: Term) -> list[_Item]:
        """f a b"""
        arguments: list[Term] = []
        while isinstance(term, App):
            if not (term.argument is ELLIPSIS and arguments and arguments[-1] is ELLIPSIS):
                arguments.append(term.argument)
            term = term.function
        items: list[_Item] = [INDENTED_BOX]
        _add(items, term, isinstance(term, Abstraction))
        for argument in reversed(arguments):
            items.append(SPACE)
            _add(items, argument, not isinstance(argument, (Var, Const)))
        items.append(END_BOX)
        return items

    def _arrows(self, term: Term) -> list[_Item]:
        """A -> B -> C"""
        items: list[_Item] = [BOX]
        unused, count = Variable(ANONYMOUS), 0
        while isinstance(term, Pi) and self._is_arrow(term):
            _add(items, term.domain, isinstance(term.domain, Abstraction))
            items.extend([" ->", SPACE, (_ENTER, unused)])
            term, count = term.body, count + 1
        items.extend([term, END_BOX])
        items.extend([(_LEAVE, unused) for _ in range(count)])
        return items

    def _binders(self, first: Abstraction) -> list[_Item]:
        """fun (x y : A) (z : B) => e, and the same with forall"""
        groups: list[list[Abstraction]] = [[first]]
        body = first.body
        while isinstance(body, Abstraction) and type(body) is type(first):
            if self._is_arrow(body):
                break
            if _is_shifted(groups[-1][-1].domain, body.domain):
                groups[-1].append(body)
            else:
                groups.append([body])
            body = body.body

        is_function = isinstance(first, Lambda)
        bracketed = len(groups) > 1 or (
            isinstance(first.domain, Abstraction) and not self._is_arrow(first.domain)
        )
        items: list[_Item] = [INDENTED_BOX, "fun " if is_function else "forall ", BOX]
        leaving: list[_Item] = []
        for group in groups:
            variables = [Variable(binder.name) for binder in group]
            items.extend([SPACE] if leaving else [])
            items.extend(["(", INDENTED_BOX] if bracketed else [INDENTED_BOX])
            for variable in variables:
                items.extend([(_BIND, variable), SPACE])
            items[-1] = " :"
            items.extend([SPACE, group[0].domain, END_BOX])
            items.extend([")"] if bracketed else [])
            items.extend([(_ENTER, variable) for variable in variables])
            leaving.extend([(_LEAVE, variable) for variable in variables])
        items.extend([" =>" if is_function else ",", END_BOX, SPACE, body, END_BOX])
        return items + leaving

    def _is_arrow(self, term: Term) -> bool:
        return isinstance(term, Pi) and term not in self.dependent


def _add(items: list[_Item], term: Term, bracketed: bool) -> None:
    if bracketed:
        items.append("(")
    items.append(term)
    if bracketed:
        items.append(")")


def _dependent_binders(term: Term, budget: Budget) -> set[Term]:
    """The binders in `term` whose variable is used, or may be in a part that is left out."""
    used: set[Term] = set()
    binders: list[Abstraction] = []  # those that we are under
    todo: list[tuple[Term, int, Abstraction | None]] = [(term, 0, None)]
    while todo:
        budget.tick()
        term, depth, binder = todo.pop()
        while len(binders) > depth:
            binders.pop()
        if binder is not None:
            binders.append(binder)
        if isinstance(term, Var):
            used.add(binders[-1 - term.index])
        elif term is ELLIPSIS:
            used.update([outer for outer in binders if outer.name != ANONYMOUS])
        elif isinstance(term, App):
            todo.append((term.function, len(binders), None))
            todo.append((term.argument, len(binders), None))
        elif isinstance(term, Abstraction):
            todo.append((term.domain, len(binders), None))
            todo.append((term.body, len(binders), term))
    return used


def _is_shifted(a: Term, b: Term) -> bool:
    """Whether `b` is a[↑], with the same names, so that two binders can share it as their type."""
    todo = [(a, b, 0)]
    while todo:
        a, b, depth = todo.pop()
        if isinstance(a, Var) and isinstance(b, Var):
            if b.index != a.index + int(a.index >= depth):
                return False
        elif isinstance(a, Universe) and isinstance(b, Universe):
            if a.level != b.level:
                return False
        elif isinstance(a, App) and isinstance(b, App):
            todo.append((a.function, b.function, depth))
            todo.append((a.argument, b.argument, depth))
        elif isinstance(a, Abstraction) and isinstance(b, Abstraction):
            if type(a) is not type(b) or a.name != b.name:
                return False
            todo.append((a.domain, b.domain, depth))
            todo.append((a.body, b.body, depth + 1))
        elif a is not b or a is ELLIPSIS:
            return False
    return True
