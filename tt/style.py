"""What a front end tells the session about the room that it has."""

from typing import NamedTuple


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
