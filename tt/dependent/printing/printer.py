"""Prints a closed term that has no `Subst` in it, in the notation that it would be written in.

`_Printer.expand` is the grammar backwards: it says how one level of a term is written. It works
from a stack, since a normal form can be nested millions deep.
"""

from collections.abc import Callable, Container
from typing import Final, final

from tt.dependent.printing.layout import BOX, END_BOX, INDENTED_BOX, SPACE, lay_out
from tt.dependent.syntax.notation import (
    ARROW_LEVEL,
    Implicits,
    Notation,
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
from tt.support.style import ELLIPSIS

OMITTED: Final = Const(ELLIPSIS, Universe(0))
"""Stands for a subterm that is left out."""

UNSEEN: Final = Const("_", Universe(0))
"""Stands for a hidden argument that was too large to write out."""

# How loosely a term binds. The levels of operators lie between the second and the third.
_ATOM: Final = -2
_APPLICATION: Final = -1
_BINDER: Final = ARROW_LEVEL + 1


@final
class Spelling:
    """How to write constants, and which names show their implicit arguments.

    `numerals` are the `O` and the `S` that digits stand for. `has_hidden` is set by the printer.
    """

    def __init__(
        self,
        name_of: Callable[[Const], str],
        notation: Notation,
        numerals: tuple[Const, Const] | None = None,
    ) -> None:
        self.name_of = name_of
        self.notation = notation
        self.zero: Const | None = numerals[0] if numerals else None
        self.successor: Const | None = numerals[1] if numerals else None
        self.operators = {op.constant: op for op in notation.operators.values()}
        self.revealed: set[Const] = set()
        self.closures: dict[Term, list[str]] = {}  # `?m a b` is written `?m[x := a · y := b]`
        self.unsolved: Container[Term] = ()  # the placeholders for metavariables
        self.reveals_all = False
        self.has_hidden = False

    def hides(self, head: Term, implicits: Implicits, count: int) -> bool:
        """Whether `head`, with these implicits and `count` arguments, has some that are not shown."""
        if self.reveals_all or not any(implicits[:count]):
            return False
        if count < len(implicits) and implicits[count]:
            return False  # reading the name would insert one more
        return not (isinstance(head, Const) and as_declared(head) in self.revealed)


@final
class _Within:
    """`term`, in brackets if it binds more loosely than `level`.

    As an operand on the left or right `side`, it may be at that level only if it associates so.
    """

    __slots__ = ("level", "side", "term")

    def __init__(self, level: int, term: Term, side: str = "") -> None:
        self.level = level
        self.side = side
        self.term = term


# What is still to print: a word, a term, or an event in the life of a variable.
_BIND: Final = 0
_USE: Final = 1
_ENTER: Final = 2
_LEAVE: Final = 3
_Item = str | _Within | tuple[int, Variable]


def show(term: Term, spelling: Spelling, width: int | None, budget: Budget) -> str:
    """The text of `term`: in `width` columns, or on one line if there is none."""
    printer = _Printer(_dependent_binders(term, budget), spelling)
    todo: list[_Item] = [_Within(_BINDER, term)]
    while todo:
        budget.tick()
        item = todo.pop()
        if isinstance(item, str):
            printer.words.append(item)
        elif isinstance(item, _Within):
            level, items = printer.expand(item.term)
            if level > item.level or (level == item.level and item.side not in ("", printer.side)):
                printer.words.append("(")
                todo.append(")")
            for part in reversed(items):
                todo.append(part)
        else:
            printer.note(item[0], item[1])
    choose_names(printer.words, printer.bound, list(printer.constants.values()))
    return lay_out(printer.words, width, budget)


@final
class _Printer:
    def __init__(self, dependent: set[Term], spelling: Spelling) -> None:
        self.dependent = dependent
        self.spelling = spelling
        self.words: list[str] = []
        self.scope: list[Variable] = []
        self.bound: list[Variable] = []
        self.constants: dict[Const, Variable] = {}
        self.side = ""  # the associativity of the operator that was expanded last
        self.not_a_numeral: Term | None = None  # the next `S` of a run that does not end in `O`

    def expand(self, term: Term) -> tuple[int, list[_Item]]:
        """How loosely `term` binds, and how it is written, down to its immediate subterms."""
        if isinstance(term, Universe):
            return _APPLICATION, [f"Type {term.level}"]
        if isinstance(term, Let):
            return (_ATOM, _ascription(term)) if is_ascribed(term) else (_BINDER, self._let(term))
        if isinstance(term, Abstraction):
            if self._is_arrow(term):
                return ARROW_LEVEL, self._arrows(term)
            return _BINDER, self._binders(term)
        digits = self._numeral(term)
        return self._application(term) if digits is None else (_ATOM, [digits])

    def note(self, event: int, variable: Variable) -> None:
        """Records that `variable` is bound or used here, or that its scope starts or ends here."""
        if event == _BIND:
            variable.binder = len(self.words)
            self.words.append(variable.name)
        elif event == _USE:
            variable.uses.append(len(self.words))
            self.words.append(variable.name)
        elif event == _ENTER:
            variable.start = len(self.words)
            self.scope.append(variable)
            if variable.name != ANONYMOUS:
                self.bound.append(variable)
        else:
            self.scope.pop().end = len(self.words)

    def _constant(self, constant: Const) -> Variable:
        constant = as_declared(constant)
        if constant not in self.constants:
            self.constants[constant] = Variable(self.spelling.name_of(constant))
        return self.constants[constant]

    def _variable(self, binder: Term, name: str, type: Term) -> Variable:
        """A binder written `_` gets a name if something that was inferred uses it."""
        variable = Variable(
            _name_for(type) if name == ANONYMOUS and binder in self.dependent else name
        )
        variable.implicits = implicits_in_type(type)
        return variable

    def _numeral(self, term: Term) -> str | None:
        """42"""
        zero, successor = self.spelling.zero, self.spelling.successor
        if zero is None or successor is None:
            return None
        count, rest = 0, term
        while (
            rest is not self.not_a_numeral and isinstance(rest, App) and rest.function is successor
        ):
            count, rest = count + 1, rest.argument
        if rest is not zero:
            if isinstance(term, App) and term.function is successor:
                self.not_a_numeral = term.argument
            return None
        # Digits use both names, so no binder around them may take either.
        self._constant(zero).uses.append(len(self.words))
        self._constant(successor).uses.append(len(self.words))
        return str(count)

    def _application(self, term: Term) -> tuple[int, list[_Item]]:
        """f a b, or @f A a b, or a + b"""
        head, arguments = unapplied(term)
        operator: Operator | None = None
        implicits: Implicits = ()
        if isinstance(head, Const):
            front: list[_Item] = [(_USE, self._constant(head))]
            operator = self.spelling.operators.get(as_declared(head))
            implicits = self.spelling.notation.implicits_of(head)
        elif isinstance(head, Var):
            variable = self.scope[-1 - head.index]
            front, implicits = [(_USE, variable)], variable.implicits
        elif head is not term:
            front = [_Within(_APPLICATION, head)]
        else:
            raise no_case(term)

        if names := self.spelling.closures.get(head):
            for i, entry in enumerate(arguments[: len(names)]):
                front += [f"{' · ' if i else '['}{names[i]} := ", _Within(_BINDER, entry)]
            front, arguments = [*front, "]"], arguments[len(names) :]
        if implicits and self.spelling.hides(head, implicits, len(arguments)):
            self.spelling.has_hidden = True
            arguments = explicit_only(arguments, implicits)
        elif any(implicits[: len(arguments) + 1]):
            front, operator = ["@", *front], None
        if operator is not None and len(arguments) >= 2:
            front = _operation(arguments[0], operator, arguments[1])
            if len(arguments) == 2:
                self.side = operator.side
                return operator.level, front
            front, arguments = ["(", *front, ")"], arguments[2:]
        if not arguments:
            return _ATOM, front

        items: list[_Item] = [INDENTED_BOX, *front]
        for i, argument in enumerate(arguments):
            if not (argument is OMITTED and i and arguments[i - 1] is OMITTED):
                items.append(SPACE)
                items.append(_Within(_ATOM, argument))
        items.append(END_BOX)
        return _APPLICATION, items

    def _let(self, term: Term) -> list[_Item]:
        """let x : A := a in let y : B := b in e"""
        items: list[_Item] = [BOX]
        leaving: list[_Item] = []
        while isinstance(term, Let) and not is_ascribed(term):
            variable = self._variable(term, term.name, term.type)
            items.extend(
                [INDENTED_BOX, "let ", (_BIND, variable), " : ", _Within(_BINDER, term.type)]
            )
            items.extend([" :=", SPACE, _Within(_BINDER, term.value), " in", END_BOX, SPACE])
            items.append((_ENTER, variable))
            leaving.append((_LEAVE, variable))
            term = term.body
        items.extend([_Within(_BINDER, term), END_BOX])
        return items + leaving

    def _arrows(self, term: Term) -> list[_Item]:
        """A -> B -> C"""
        items: list[_Item] = [BOX]
        unused, count = Variable(ANONYMOUS), 0
        while isinstance(term, Pi) and self._is_arrow(term):
            items.extend([_Within(ARROW_LEVEL - 1, term.domain), " ->", SPACE, (_ENTER, unused)])
            term, count = term.body, count + 1
        items.extend([_Within(_BINDER, term), END_BOX])
        items.extend([(_LEAVE, unused) for _ in range(count)])
        return items

    def _binders(self, first: Abstraction) -> list[_Item]:
        """fun {A : Type 0} (x y : A) => e, and the same with forall"""
        groups: list[list[Abstraction]] = [[first]]
        body = first.body
        while isinstance(body, Abstraction) and type(body) is type(first):
            if self._is_arrow(body):
                break
            last = groups[-1][-1]
            if last.implicit == body.implicit and _is_shifted(last.domain, body.domain):
                groups[-1].append(body)
            else:
                groups.append([body])
            body = body.body

        is_function = isinstance(first, Lambda)
        bracketed = len(groups) > 1 or (
            isinstance(first.domain, (Abstraction, Let)) and not self._is_arrow(first.domain)
        )
        items: list[_Item] = [INDENTED_BOX, "fun " if is_function else "forall ", BOX]
        leaving: list[_Item] = []
        for group in groups:
            variables = [self._variable(binder, binder.name, binder.domain) for binder in group]
            brackets = "{}" if group[0].implicit else "()" if bracketed else ""
            items.extend([SPACE] if leaving else [])
            items.extend([brackets[0], INDENTED_BOX] if brackets else [INDENTED_BOX])
            for variable in variables:
                items.extend([(_BIND, variable), SPACE])
            items[-1] = " :"
            items.extend([SPACE, _Within(_BINDER, group[0].domain), END_BOX])
            items.extend([brackets[1]] if brackets else [])
            items.extend([(_ENTER, variable) for variable in variables])
            leaving.extend([(_LEAVE, variable) for variable in variables])
        items.extend(
            [" =>" if is_function else ",", END_BOX, SPACE, _Within(_BINDER, body), END_BOX]
        )
        return items + leaving

    def _is_arrow(self, term: Term) -> bool:
        return isinstance(term, Pi) and not term.implicit and term not in self.dependent


def _operation(left: Term, operator: Operator, right: Term) -> list[_Item]:
    """a + b"""

    def operand(term: Term, side: str) -> _Within:
        if side == operator.side:
            return _Within(operator.level, term, side)
        return _Within(operator.level - 1, term)

    return [
        BOX,
        operand(left, "left"),
        f" {operator.symbol}",
        SPACE,
        operand(right, "right"),
        END_BOX,
    ]


def _ascription(term: Let) -> list[_Item]:
    """(e : A)"""
    value, type = _Within(ARROW_LEVEL, term.value), _Within(_BINDER, term.type)
    return ["(", INDENTED_BOX, value, " :", SPACE, type, END_BOX, ")"]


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
