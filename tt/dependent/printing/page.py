"""Turns a phrase into a list of words, with brackets where the precedence levels need them."""

from collections.abc import Callable
from typing import Any, Final, final

from tt.support.budget import Budget
from tt.support.naming import Variable

Subterm = Any
"""A `Phrase`, or whatever the printer's `expand` makes one from, such as a term."""


@final
class Part:
    """A subterm that gets brackets if it binds more loosely than `level`.

    As an operand on the left or right `side`, it may be at that level only if it associates so.
    """

    def __init__(self, level: int, subterm: Subterm, side: str = "") -> None:
        self.level = level
        self.subterm = subterm
        self.side = side


ENTER: Final = True
LEAVE: Final = False

Item = str | Variable | Part | tuple[bool, list[Variable]]
"""A word, the name of a variable, a subterm, or the place to `ENTER` or `LEAVE` some scopes."""


@final
class Phrase:
    """One construct, down to its subterms. An operator has the `side` that it associates to."""

    def __init__(self, level: int, items: list[Item], side: str = "") -> None:
        self.level = level
        self.items = items
        self.side = side


@final
class Page:
    """The words that have been written so far, and the variables that are bound in them."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self.scope: list[Variable] = []  # those in scope after the last word, innermost last
        self.bound: list[Variable] = []  # all of them, in the order that their scopes start

    def write(self, root: Phrase, expand: Callable[[Subterm], Phrase], budget: Budget) -> list[str]:
        """The words of `root`. This keeps its own stack, as a term can be millions deep."""
        words, todo = self.words, root.items[::-1]
        while todo:
            budget.tick()
            item = todo.pop()
            if isinstance(item, str):
                words.append(item)
            elif isinstance(item, Variable):
                item.uses.append(len(words))
                words.append(item.name)
            elif isinstance(item, Part):
                phrase = item.subterm if isinstance(item.subterm, Phrase) else expand(item.subterm)
                if phrase.level > item.level or (
                    phrase.level == item.level and item.side not in ("", phrase.side)
                ):
                    words.append("(")
                    todo.append(")")
                for inner in reversed(phrase.items):
                    todo.append(inner)
            else:
                event, variables = item
                for variable in variables:
                    if event == ENTER:
                        variable.start = len(words)
                        self.scope.append(variable)
                        self.bound.append(variable)
                    else:
                        self.scope.pop().end = len(words)
        return words
