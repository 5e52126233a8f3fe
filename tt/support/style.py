"""The room that a front end has for terms, and the room that a text takes."""

from typing import NamedTuple

ELLIPSIS = "…"
"""Stands for a part of a term that is left out. No name or operator can have it."""

RESULT_MARGIN = len("    = ")


class Style(NamedTuple):
    """How terms are written. The default is whole and on one line.

    A width is in columns. A size is the number of names, universes and binders after which the rest
    of a term is left out. `work_size` is the size in a derivation or a trace, and also the number
    of steps that those show.
    """

    result_width: int | None = None
    result_size: int | None = None
    message_width: int | None = None
    message_size: int | None = None
    work_size: int | None = None


def for_page(width: int, result_size: int, message_size: int, work_size: int) -> Style:
    """The style for `width` columns, less those that the labels of results and errors take."""
    result_width, message_width = width - RESULT_MARGIN, width - len("  expected type: ")
    return Style(result_width, result_size, message_width, message_size, work_size)


def cells(text: str) -> int:
    """How many columns of a terminal `text` takes."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(0, wcswidth(text))
