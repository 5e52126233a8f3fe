"""The stages of the workshop."""

from typing import NamedTuple


class Stage(NamedTuple):
    """The student writes the `functions`, with the help of a `chapter` in docs/course/."""

    number: int
    title: str
    functions: tuple[str, ...]
    chapter: str


WRITTEN = (
    Stage(1, "Names to indices", ("desugar",), "1-names.md"),
    Stage(2, "Substitution", ("subst", "lift"), "2-substitution.md"),
    Stage(3, "Composition", ("compose",), "3-composition.md"),
    Stage(4, "Contexts", ("type_of", "value_of"), "4-contexts.md"),
    Stage(5, "Reduction", ("whnf", "normalize"), "5-reduction.md"),
    Stage(6, "Equality", ("equal",), "6-equality.md"),
    Stage(7, "Typing", ("infer", "check"), "7-typing.md"),
    Stage(8, "Universes and definitions", ("level_of", "assume", "define"), "8-universes.md"),
)

TOGETHER = Stage(
    len(WRITTEN) + 1,
    "All together",
    tuple(function for stage in WRITTEN for function in stage.functions),
    WRITTEN[-1].chapter,
)
"""The last stage asks for nothing new. It is the only one in which none of ours stands in."""

STAGES = (*WRITTEN, TOGETHER)
