"""Reads back as much of a term as will be shown: up to a size, and no large hidden argument."""

from collections.abc import Callable
from typing import final

from tt.dependent.printing.spelling import OMITTED, UNSEEN, Spelling
from tt.kernel.constants import Const
from tt.kernel.machine import parts
from tt.kernel.normalize import read_back
from tt.kernel.terms import Spine, Term, Whnf, listed

_LONGEST_NUMERAL = 1_000_000  # up to this many uses of `S` do not count towards the size
_LARGEST_HIDDEN = 100  # the printer looks at smaller hidden arguments, to see which names they use


@final
class Elider:
    """Uncovers a term with `head_form`, and leaves out what comes after `size` visible parts."""

    def __init__(
        self, head_form: Callable[[Term], Whnf], size: int | None, spelling: Spelling
    ) -> None:
        self.head_form = head_form
        self.spelling = spelling
        self.has_limit = size is not None
        self.left = size or 0  # how many more parts may be shown
        self.successors = _LONGEST_NUMERAL
        self.has_omitted = False  # whether the size was reached
        self.is_whole = True  # whether no hidden argument was left out

    def write_out(self, term: Term) -> Term:
        """`term` with no closures."""
        is_plain = not self.has_limit and not self.spelling.notation.implicits
        return read_back(term, self.head_form if is_plain else self._uncover)

    def _uncover(self, term: Term) -> Whnf:
        if self.has_limit and self.left <= 0:
            term, self.has_omitted = OMITTED, True
        form = self.head_form(term)
        head = form.head
        if head is self.spelling.successor and self.successors:
            self.successors -= 1
        else:
            self.left -= 1
        implicits = self.spelling.notation.implicits_of(head) if isinstance(head, Const) else ()
        arguments = listed(form.args) if implicits else []
        if not self.spelling.hides(head, implicits, len(arguments)):
            return form

        # An inferred argument can be exponentially larger than the text that it was inferred from.
        args: Spine | None = None
        for i in range(len(arguments) - 1, -1, -1):
            argument = arguments[i]
            if i < len(implicits) and implicits[i]:
                size = self._size(argument)
                if size > _LARGEST_HIDDEN:
                    argument, size, self.is_whole = UNSEEN, 1, False
                self.left += size  # a hidden argument takes no room
            args = Spine(argument, args)
        return Whnf(head, form.subst, args, True)

    def _size(self, term: Term) -> int:
        """The number of parts in `term`, counted only until it passes `_LARGEST_HIDDEN`."""
        todo, size = [term], 0
        while todo and size <= _LARGEST_HIDDEN:
            size += 1
            todo += listed(parts(self.head_form(todo.pop())))
        return size
