"""Prints a closed term that has no `Subst` in it, as a user would write it."""

from typing import final

from tt.dependent.printing import phrases
from tt.dependent.printing.layout import lay_out
from tt.dependent.printing.page import Item, Page, Part, Phrase
from tt.dependent.printing.phrases import APPLICATION, ATOM, BINDER, Group
from tt.dependent.printing.spelling import OMITTED, UNSEEN, Spelling
from tt.dependent.syntax.notation import (
    Implicits,
    Operator,
    explicit_only,
    implicits_in_type,
    is_ascribed,
)
from tt.kernel.constants import Const, as_declared
from tt.kernel.terms import (
    ANONYMOUS,
    Abstraction,
    App,
    Lambda,
    Let,
    Pi,
    Term,
    Universe,
    Var,
    no_case,
    unapplied,
)
from tt.support.budget import Budget
from tt.support.naming import Variable, choose_names


def show(term: Term, spelling: Spelling, width: int | None, budget: Budget) -> str:
    """The text of `term`: in `width` columns, or on one line if there is none."""
    printer = _Printer(_dependent_binders(term, budget), spelling)
    words = printer.page.write(printer.expand(term), printer.expand, budget)
    named = [variable for variable in printer.page.bound if variable.name != ANONYMOUS]
    choose_names(words, named, list(printer.constants.values()))
    return lay_out(words, width, budget)


@final
class _Printer:
    def __init__(self, dependent: set[Term], spelling: Spelling) -> None:
        self.dependent = dependent
        self.spelling = spelling
        self.page = Page()
        self.constants: dict[Const, Variable] = {}
        self.implicits: dict[Variable, Implicits] = {}

    def expand(self, term: Term) -> Phrase:
        """The phrase for the outermost construct of `term`."""
        if isinstance(term, (App, Var, Const)):
            digits = self.spelling.numeral(term)
            return self._application(term) if digits is None else self._numeral(digits)
        if isinstance(term, Universe):
            return phrases.universe(term.level)
        if isinstance(term, Abstraction):
            return self._arrows(term) if self._is_arrow(term) else self._binders(term)
        if isinstance(term, Let):
            return (
                phrases.ascription(term.value, term.type) if is_ascribed(term) else self._lets(term)
            )
        raise no_case(term)

    def _constant(self, constant: Const) -> Variable:
        constant = as_declared(constant)
        if constant not in self.constants:
            self.constants[constant] = Variable(self.spelling.name_of(constant))
        return self.constants[constant]

    def _variable(self, binder: Term, name: str, type: Term) -> Variable:
        """The variable of `binder`. One written `_` gets a name if an inferred term uses it."""
        needs_name = name == ANONYMOUS and binder in self.dependent
        variable = Variable(_name_for(type) if needs_name else name)
        self.implicits[variable] = implicits_in_type(type)
        return variable

    def _numeral(self, digits: str) -> Phrase:
        """Digits are read as uses of `O` and `S`, so no binder around them may take either name."""
        for constant in (self.spelling.zero, self.spelling.successor):
            assert constant is not None
            self._constant(constant).uses.append(len(self.page.words))
        return phrases.atom(digits)

    def _application(self, term: Term) -> Phrase:
        """f a b, or @f A a b, or a + b, or ?m[x := a] b. There may be no arguments."""
        spelling = self.spelling
        head, arguments = unapplied(term)
        operator: Operator | None = None
        implicits: Implicits = ()
        if isinstance(head, Const):
            function: Item = self._constant(head)
            operator = spelling.operators.get(as_declared(head))
            implicits = spelling.notation.implicits_of(head)
        elif isinstance(head, Var):
            variable = self.page.scope[-1 - head.index]
            function, implicits = variable, self.implicits.get(variable, ())
        else:
            function = Part(APPLICATION, head)

        if names := spelling.closures.get(head):
            entries = [(0, x, Part(BINDER, e)) for x, e in zip(names, arguments, strict=False)]
            function = Part(ATOM, phrases.closure(function, phrases.dots(entries)))
            arguments = arguments[len(names) :]
        if implicits and spelling.hides(head, implicits, len(arguments)):
            spelling.has_hidden = True
            arguments = explicit_only(arguments, implicits)
        elif implicits and any(implicits[: len(arguments) + 1]):
            function, operator = Part(ATOM, phrases.explicit(phrases.atom(function))), None
        if operator is not None and len(arguments) >= 2:
            operation = phrases.operation(arguments[0], operator, arguments[1])
            if len(arguments) == 2:
                return operation
            function, arguments = Part(APPLICATION, operation), arguments[2:]
        # One `…` stands for a whole run of arguments that are left out.
        shown = [a for i, a in enumerate(arguments) if not (i and a is arguments[i - 1] is OMITTED)]
        return phrases.application(function, shown)

    def _lets(self, term: Term) -> Phrase:
        definitions: list[tuple[Variable | None, Term, Term]] = []
        while isinstance(term, Let) and not is_ascribed(term):
            definitions.append((self._variable(term, term.name, term.type), term.type, term.value))
            term = term.body
        return phrases.lets(definitions, term)

    def _arrows(self, term: Term) -> Phrase:
        domains = []
        while isinstance(term, Pi) and self._is_arrow(term):
            domains.append(term.domain)
            term = term.body
        return phrases.arrows(domains, term)

    def _binders(self, first: Abstraction) -> Phrase:
        """A run of binders of one kind. Neighbours that have the same type form a group."""
        groups: list[Group] = []
        last = first
        term: Term = first
        while (
            isinstance(term, Abstraction) and type(term) is type(first) and not self._is_arrow(term)
        ):
            variable = self._variable(term, term.name, term.domain)
            if groups and last.implicit == term.implicit and _is_shifted(last.domain, term.domain):
                groups[-1][0].append(variable)
            else:
                groups.append(([variable], term.domain, term.implicit))
            last, term = term, term.body
        domain = first.domain
        has_binder = isinstance(domain, (Abstraction, Let)) and not self._is_arrow(domain)
        bracketed = len(groups) > 1 or has_binder
        return phrases.binders(isinstance(first, Lambda), groups, term, bracketed)

    def _is_arrow(self, term: Term) -> bool:
        return isinstance(term, Pi) and not term.implicit and term not in self.dependent


def _name_for(type: Term) -> str:
    """A name for a variable of this type: the first letter of the type's name, if it has one."""
    while isinstance(type, App):
        type = type.function
    if isinstance(type, Const) and type.name[0].isascii() and type.name[0].isalpha():
        return type.name[0].lower()
    return "X" if isinstance(type, Universe) else "f" if isinstance(type, Pi) else "x"


def _dependent_binders(term: Term, budget: Budget) -> set[Term]:
    """The binders in `term` whose variable is used, or may be in a part that is left out."""
    used: set[Term] = set()
    binders: list[Term] = []  # those that we are under
    todo: list[tuple[Term, int, Term | None]] = [(term, 0, None)]
    while todo:
        budget.tick()
        term, depth, binder = todo.pop()
        while len(binders) > depth:
            binders.pop()
        if binder is not None:
            binders.append(binder)
        if isinstance(term, Var):
            used.add(binders[-1 - term.index])
        elif term is OMITTED or term is UNSEEN:
            used.update([b for b in binders if isinstance(b, Pi) and b.name != ANONYMOUS])
        elif isinstance(term, App):
            todo.append((term.function, len(binders), None))
            todo.append((term.argument, len(binders), None))
        elif isinstance(term, Abstraction):
            todo.append((term.domain, len(binders), None))
            todo.append((term.body, len(binders), term))
        elif isinstance(term, Let):
            todo.append((term.type, len(binders), None))
            todo.append((term.value, len(binders), None))
            todo.append((term.body, len(binders), term))
        elif not isinstance(term, (Const, Universe)):
            raise no_case(term)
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
            if type(a) is not type(b) or a.name != b.name or a.implicit != b.implicit:
                return False
            todo.append((a.domain, b.domain, depth))
            todo.append((a.body, b.body, depth + 1))
        elif a is not b or a is OMITTED or a is UNSEEN or a.free:
            return False
    return True
