"""Makes a program on which a test fails as small as it can, one change at a time."""

from collections.abc import Callable, Container, Iterator

from tt.workshop.plain import ID, App, Dot, Lambda, Subst, Substitution, Term, Universe, Var, lift
from tt.workshop.programs.program import Program, names_of
from tt.workshop.programs.terms import carried_out, instantiated, mentions, parts, places, size

_UNUSED = Universe(0)  # is put for a variable that does not occur


def shrink(
    program: Program, still_fails: Callable[[Program], bool], go_on: Callable[[], bool]
) -> Program:
    """A small program that `still_fails`. The search ends early when `go_on` says no."""
    tried: set[Program] = set()
    while True:
        weight = _weight(program)
        for candidate in _candidates(program):
            if candidate in tried or not candidate or _weight(candidate) >= weight:
                continue
            if not go_on():
                return program
            tried.add(candidate)
            if still_fails(candidate):
                program = candidate
                break
        else:
            return program


def _weight(program: Program) -> int:
    """Each change lowers this, so the search ends."""
    return sum(3 + size(declaration.term) for declaration in program)


def _candidates(program: Program) -> Iterator[Program]:
    """Programs that are well-scoped, and may be ill-typed. The boldest changes come first."""
    newest_first = range(len(program) - 1, -1, -1)
    for kept in (1, 2):
        yield needed_for(program, names_of(program)[:kept])
    for length in range(1, len(program)):
        yield needed_for(program[:length], [program[length - 1].name])
    for i in newest_first:
        if not _is_used(program, i) or program[i].defines:
            yield _without(program, i, program[i].term)
    for simpler in (_parts_of, _leaves):
        for i in newest_first:
            for subterm, depth, put in places(program[i].term):
                for term in simpler(subterm, i + depth):
                    yield (*program[:i], program[i]._replace(term=put(term)), *program[i + 1 :])
    for i in newest_first:  # two names become one
        for k in range(i):
            yield _without(program, i, Var(k))


def _parts_of(term: Term, scope: int) -> Iterator[Term]:
    for _, part, under in parts(term):
        if not under:
            yield part
        elif not mentions(part, 0):
            yield instantiated(part, _UNUSED)
    if isinstance(term, App) and isinstance(term.function, Lambda):
        yield instantiated(term.function.body, term.argument)


def _leaves(term: Term, scope: int) -> Iterator[Term]:
    if parts(term):
        yield from map(Var, range(scope))
        yield Universe(0)


def needed_for(program: Program, names: Container[str]) -> Program:
    """The declarations of these `names`, and those that they need."""
    for i in range(len(program) - 1, -1, -1):
        if program[i].name not in names and not _is_used(program, i):
            program = _without(program, i, _UNUSED)
    return program


def _is_used(program: Program, i: int) -> bool:
    return any(mentions(later.term, k) for k, later in enumerate(program[i + 1 :]))


def _without(program: Program, i: int, replacement: Term) -> Program:
    """`program` with `replacement` for the name of its declaration i, which is left out."""
    result = program[:i]
    s: Substitution = Dot(replacement, ID)
    for later in program[i + 1 :]:
        result += (later._replace(term=carried_out(Subst(s, later.term))),)
        s = lift(s)
    return result
