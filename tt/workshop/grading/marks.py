"""What comes of grading an answer."""

from dataclasses import dataclass

from tt.results import Location


@dataclass(frozen=True)
class Reason:
    """Why a point is lost. `location` is in the answer, and each detail is a label and a text."""

    message: str
    location: Location | None = None
    details: tuple[tuple[str, str], ...] = ()


class NoPoint(Exception):
    """The problem that is being marked earns nothing."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason.message)
        self.reason = reason


@dataclass(frozen=True)
class Mark:
    """The problem `name` has earned its point, unless there is a `reason` why not."""

    name: str
    reason: Reason | None = None

    @property
    def is_earned(self) -> bool:
        return self.reason is None


@dataclass(frozen=True)
class Grade:
    """The marks of the answer in `file`, one for each problem, in the exercise's order."""

    file: str
    marks: tuple[Mark, ...]

    @property
    def score(self) -> int:
        return sum(mark.is_earned for mark in self.marks)

    @property
    def out_of(self) -> int:
        return len(self.marks)
