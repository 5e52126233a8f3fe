"""Writes out a term as far as it will be shown: up to a size, and without large hidden parts."""

from collections.abc import Callable
from typing import final

from tt.dependent.printing.printer import ELLIPSIS, UNSEEN, Spelling
from tt.kernel.machine import parts
from tt.kernel.normalize import read_back
from tt.kernel.terms import Const, Spine, Term, Whnf, listed

_LONGEST_NUMERAL = 1_000_000  # so many uses of `S` are not counted towards the size
_LARGEST_HIDDEN = 100  # the printer looks at smaller hidden arguments, to see which names they use


@final
class Elider:
    """`head_form` uncovers a term, and what comes after `size` visible parts is left out."""

    def __init__(
        self, head_form: Callable[[Term], Whnf], size: int | None, spelling: Spelling
    ) -> None:
        self.head_form = head_form
        self.spelling = spelling
        self.is_cut = size is not None
        self.left = size or 0
        self.successors = _LONGEST_NUMERAL
        self.is_whole = True  # whether no hidden argument was left out

    def write_out(self, term: Term) -> Term:
        """`term` with no closures."""
        is_plain = not self.is_cut and not self.spelling.notation.marks
        return read_back(term, self.head_form if is_plain else self._uncover)

    def _uncover(self, term: Term) -> Whnf:
        form = self.head_form(ELLIPSIS if self.is_cut and self.left <= 0 else term)
        head = form.head
        if head is self.spelling.successor and self.successors:
            self.successors -= 1
        else:
            self.left -= 1
        marks = self.spelling.notation.marks_of(head) if isinstance(head, Const) else ()
        arguments = listed(form.args) if marks else []
        if not self.spelling.hides(head, marks, len(arguments)):
            return form

        # What is inferred can be exponentially larger than what is written.
        args: Spine | None = None
        for i in range(len(arguments) - 1, -1, -1):
            argument = arguments[i]
            if i < len(marks) and marks[i]:
                size = self._size(argument)
                if size > _LARGEST_HIDDEN:
                    argument, size, self.is_whole = UNSEEN, 1, False
                self.left += size
            args = Spine(argument, args)
        return Whnf(head, form.subst, args, True)

    def _size(self, term: Term) -> int:
        """The number of parts in `term`, or any number above `_LARGEST_HIDDEN`."""
        todo, size = [term], 0
        while todo and size <= _LARGEST_HIDDEN:
            size += 1
            todo += listed(parts(self.head_form(todo.pop())))
        return size
