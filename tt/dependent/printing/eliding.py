"""Reads back as much of a term as will be shown: up to a size, and no large hidden argument."""

from collections.abc import Callable
from typing import final

from tt.dependent.printing.spelling import OMITTED, UNSEEN, Spelling
from tt.kernel.constants import Case, Const
from tt.kernel.machine import parts
from tt.kernel.normalize import read_back
from tt.kernel.terms import ID, Spine, Subst, Term, Universe, Whnf, listed
from tt.support.budget import MAX_SIZE, TooLarge

_LONGEST_NUMERAL = 1_000_000  # up to this many uses of `S` do not count towards the size
_LARGEST_HIDDEN = 100  # the printer looks at smaller hidden arguments, to see which names they use
_LONG_NUMBER = Const(
    f"{OMITTED.name} (* over {_LONGEST_NUMERAL:,}: too long to show, as numerals are unary *)",
    Universe(0),
)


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
        self.successors = 0  # how many of the parts so far are `S`
        self.is_number = True  # whether all of them are
        self.has_omitted = False  # whether the size was reached
        self.is_whole = True  # whether no hidden argument was left out
        self.reserved: dict[Term, int] = {}  # the room that is kept for the subject of a `match`

    def write_out(self, term: Term) -> Term:
        """`term` with no closures."""
        if not (self.has_limit or self.spelling.notation.implicits or self.spelling.successor):
            return read_back(term, self.head_form)
        try:
            written = read_back(term, self._uncover)
        except TooLarge:
            if self.successors < MAX_SIZE // 2:
                raise
            what = "this number is" if self.is_number else "the numbers here take the term"
            raise TooLarge(
                f"numerals are unary (3 is `S (S (S O))`), so {what} over the limit"
            ) from None
        is_cut_short = self.is_number and self.has_omitted and self.successors > _LONGEST_NUMERAL
        return _LONG_NUMBER if is_cut_short else written

    def _uncover(self, term: Term) -> Whnf:
        if term in self.reserved:
            self.left = max(self.left, 0) + self.reserved.pop(term)
        if self.has_limit and self.left <= 0:
            term, self.has_omitted = OMITTED, True
        form = self.head_form(term)
        head = form.head
        is_successor = head is self.spelling.successor
        self.successors += is_successor
        self.is_number = self.is_number and (is_successor or head is OMITTED)
        if not is_successor or self.successors > _LONGEST_NUMERAL:
            self.left -= 1
        if self.has_limit and isinstance(head, Const) and isinstance(head.rules, Case):
            return self._with_room_for_subject(form, head.rules.position())
        implicits = self.spelling.notation.implicits_of(head) if isinstance(head, Const) else ()
        arguments = listed(form.args) if implicits else []
        if not self.spelling.hides(head, implicits, len(arguments)):
            return form

        # An inferred argument can be exponentially larger than the text that it was inferred from.
        for i, (argument, is_implicit) in enumerate(zip(arguments, implicits, strict=False)):
            if is_implicit:
                size = self._size(argument)
                if size > _LARGEST_HIDDEN:
                    arguments[i], size, self.is_whole = UNSEEN, 1, False
                self.left += size  # a hidden argument takes no room
        return _with_arguments(form, arguments)

    def _with_room_for_subject(self, form: Whnf, position: int) -> Whnf:
        """The subject of a `match` is printed first, but is met after the branches."""
        arguments = listed(form.args)
        if position >= len(arguments):
            return form
        subject = arguments[position] = Subst(ID, arguments[position])  # an object of its own
        self.reserved[subject] = min(self._size(subject), self.left // 2)
        self.left -= self.reserved[subject]
        return _with_arguments(form, arguments)

    def _size(self, term: Term) -> int:
        """The number of parts in `term`, counted only until it passes `_LARGEST_HIDDEN`."""
        todo, size = [term], 0
        while todo and size <= _LARGEST_HIDDEN:
            size += 1
            todo += listed(parts(self.head_form(todo.pop())))
        return size


def _with_arguments(form: Whnf, arguments: list[Term]) -> Whnf:
    args: Spine | None = None
    for argument in reversed(arguments):
        args = Spine(argument, args)
    return Whnf(form.head, form.subst, args, True)
