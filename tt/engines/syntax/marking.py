"""Writes one step of a trace: a term of any engine, with its redex marked."""

from collections.abc import Callable
from typing import Final, TypeVar

from tt.results import Step
from tt.support.budget import TooLarge

T = TypeVar("T")

MAX_CHARACTERS: Final = 10_000


def marked_step(rule: str, root: T, redex: T, pieces: Callable[[T], list[T | str]]) -> Step:
    """`pieces` gives a node's text and parts. Raises `TooLarge` past `MAX_CHARACTERS`."""
    text, span = "", (0, 0)
    pending: list[T | str | int] = [root]  # a number is where the redex that ends here began
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            text += item
        elif isinstance(item, int):
            span = (item, len(text))
        else:
            if item is redex and span == (0, 0):
                pending.append(len(text))
            pending += reversed(pieces(item))
        if len(text) + len(pending) > MAX_CHARACTERS:
            raise TooLarge
    return Step(rule, text, span)
