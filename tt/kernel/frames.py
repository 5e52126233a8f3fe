"""The stack of the machine. Each frame says what to do with a result once it is known."""

from __future__ import annotations

from typing import final

from mypy_extensions import mypyc_attr

from tt.kernel.constants import Const
from tt.kernel.terms import Spine, Whnf


@final
@mypyc_attr(free_list_len=1)
class Frame:
    """Once the result is known: store it in `value`, shift it, and apply it to `args`.

    If there is an `eliminator`, then `args` are its arguments, and the result is one of them.
    """

    __slots__ = ("args", "below", "eliminator", "shift", "value")

    def __init__(self, value: Whnf, shift: int, args: Spine | None, below: Frame | None) -> None:
        self.value = value
        self.shift = shift
        self.args = args
        self.below = below
        self.eliminator: Const | None = None
