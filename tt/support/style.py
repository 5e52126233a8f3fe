"""What a front end tells the session about the room that it has."""

from typing import NamedTuple

RESULT_MARGIN = len("    = ")


class Style(NamedTuple):
    """How terms are written. The default is whole and on one line.

    A size is the number of names, universes and binders after which the rest is left out.
    `work_size` is that of a term in a derivation or a trace, and also how many steps they show.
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
