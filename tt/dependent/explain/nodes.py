"""The nodes that the observers record. They hold terms; `conclusions.py` puts them into words."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from tt.dependent.elab.metas import Meta
from tt.dependent.syntax import surface
from tt.kernel.context import Context
from tt.kernel.frames import Frame
from tt.kernel.substitution import close, shift
from tt.kernel.terms import Spine, Substitution, Term, applied, listed


@dataclass(eq=False)
class Node:
    """One use of `rule`. Its conclusion is `template`, with `terms` in place of the `{}`.

    The terms live in `context`. A judgement that did not end lacks the last, which is its type.
    """

    rule: str
    context: Context
    template: str
    terms: list[Term | surface.Node | State | Unexpanded]
    premises: list[Node] = field(default_factory=list)
    is_judgement: bool = False  # whether it is about typing, and so is shown with its context
    is_comparison: bool = False  # whether its premises matter only if it computes or fails
    is_failed: bool = False  # whether it is on the way to a failure
    is_false: bool = False  # whether its conclusion says that something does not hold
    is_stopped: bool = False  # whether the steps ran out before it ended
    is_cut: bool = False  # whether it has more premises than were recorded
    computes: bool = False  # whether a reduction or a solved metavariable is among its descendants
    time: int | None = None  # in the elaborator, the length of the trail: see `Timeline`


class Unexpanded(NamedTuple):
    """A metavariable that is shown by its name, even if it is solved."""

    meta: Meta


class State(NamedTuple):
    """A state of the machine."""

    term: Term
    subst: Substitution
    args: Spine | None
    frame: Frame | None

    def as_term(self) -> Term:
        """The term that it stands for."""
        term, frame = applied(close(self.subst, self.term), *listed(self.args)), self.frame
        while frame is not None:
            arguments, head = listed(frame.args), frame.eliminator
            if head is not None and head.rules is not None:
                arguments[head.rules.position()] = term
            term, frame = applied(head or shift(term, frame.shift), *arguments), frame.below
        return term


class TreeBuilder:
    """Grows a tree from the calls of an observer. `path` has the nodes that have not ended."""

    def __init__(self, empty: Context) -> None:
        self.path = [Node("", empty, "", [])]

    def roots(self) -> list[Node]:
        """The outermost nodes."""
        return self.path[0].premises

    def add(self, node: Node) -> Node:
        """Makes `node` a premise of the innermost open one."""
        self.path[-1].premises.append(node)
        return node

    def open(self, node: Node) -> None:
        """Adds `node`, and goes on to its own premises."""
        self.path.append(self.add(node))

    def note_work(self) -> None:
        """Marks the open nodes as ones that compute, which makes them worth showing."""
        for node in reversed(self.path):
            if node.computes:
                break
            node.computes = True

    def fail(self) -> None:
        """Marks the open nodes as those that led to a failure."""
        for node in self.path:
            node.is_failed = True
