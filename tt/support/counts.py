"""Counts the work of reduction, for `tt compare`. Nothing in the kernel reads these numbers."""

from typing import Final, final


@final
class Counts:
    """A term or a cell of a substitution counts itself as it is made."""

    __slots__ = ("betas", "cells", "lookups", "terms")

    def __init__(self) -> None:
        self.betas = 0
        self.terms = 0
        self.cells = 0
        self.lookups = 0


COUNTS: Final = Counts()
