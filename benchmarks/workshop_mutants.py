"""Runs the workshop's tests on every mutant of the plain checker, and prints those that pass.

mutmut makes most of the mutants. Many of those only put `None` somewhere, so we add the slips that
leave every value of the right class: another variable, a call left out, two arguments swapped.
"""

import ast
import copy
import difflib
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import libcst
from mutmut.mutation.file_mutation import create_mutations, deep_replace

from tt.support.source import Source
from tt.workshop.running.checker import MAX_CALLS, plain_source
from tt.workshop.stages.run import run_stage
from tt.workshop.stages.table import TOGETHER, WRITTEN

SOLUTION = ast.unparse(ast.parse(plain_source().text))
SIBLINGS = {"whnf": "normalize", "normalize": "whnf", "Pi": "Lambda", "Lambda": "Pi", "max": "min"}

Mutant = tuple[str, str, str]  # who made it, the function that is changed, and the whole text


def by_mutmut() -> Iterator[Mutant]:
    module, mutations, *_ = create_mutations("plain.py", SOLUTION)
    for each in mutations:
        if isinstance(function := each.contained_by_top_level_function, libcst.FunctionDef):
            mutant = deep_replace(module, each.original_node, each.mutated_node)
            yield "mutmut", function.name.value, mutant.code


def by_us() -> Iterator[Mutant]:
    for function in ast.parse(SOLUTION).body:
        if isinstance(function, ast.FunctionDef):
            lines = SOLUTION.splitlines(keepends=True)
            for node in (node for statement in function.body for node in ast.walk(statement)):
                for other in variants(node, function):
                    assert isinstance(node, ast.expr)  # and `unparse` has left it on one line
                    line = lines[node.lineno - 1]
                    line = (
                        line[: node.col_offset] + ast.unparse(other) + line[node.end_col_offset :]
                    )
                    changed = [*lines[: node.lineno - 1], line, *lines[node.lineno :]]
                    yield "ours", function.name, "".join(changed)


def variants(node: ast.AST, function: ast.FunctionDef) -> Iterator[ast.expr]:
    bound = {a.arg for a in function.args.args}
    bound |= {n.name for n in ast.walk(function) if isinstance(n, ast.MatchAs) and n.name}
    bound |= {
        t.id
        for n in ast.walk(function)
        if isinstance(n, ast.Assign)
        for t in n.targets
        if isinstance(t, ast.Name)
    }
    match node:
        case ast.Name(id=name, ctx=ast.Load()) if name in bound:
            yield from (ast.Name(other) for other in sorted(bound - {name}))
        case ast.Name(id=name) if name in SIBLINGS:
            yield ast.Name(SIBLINGS[name])
        case ast.Call(args=arguments):
            yield from (a for a in arguments if not isinstance(a, ast.Starred))
            for i in range(len(arguments) - 1):
                swapped = copy.copy(node)
                swapped.args = [*arguments[:i], arguments[i + 1], arguments[i], *arguments[i + 2 :]]
                yield swapped
        case ast.BoolOp(values=values):
            yield from values


def survives(mutant: Mutant) -> bool:
    """Only the stage that asks for the changed function is run, and then the last one."""
    _, function, text = mutant
    sys.setrecursionlimit(MAX_CALLS)
    stage = next(stage for stage in WRITTEN if function in stage.functions)
    source = Source(text, "mutant.py")
    return all(run_stage(source, each).failure is None for each in (stage, TOGETHER))


def main() -> None:
    mutants = [m for m in (*by_mutmut(), *by_us()) if m[1] in TOGETHER.functions]
    survivors: Counter[str] = Counter()
    with ProcessPoolExecutor() as pool:
        for (maker, function, text), lives in zip(
            mutants, pool.map(survives, mutants), strict=True
        ):
            if lives:
                survivors[maker] += 1
                diff = difflib.unified_diff(SOLUTION.splitlines(), text.splitlines(), n=0)
                change = [line[1:].strip() for line in list(diff)[2:] if line[0] == "+"]
                print(
                    f"{maker}, {function}: {' '.join(change) or 'a case is left out'}", flush=True
                )
    for maker, count in Counter(maker for maker, _, _ in mutants).items():
        print(f"{maker}: {count} mutants, of which {survivors[maker]} pass")


if __name__ == "__main__":
    main()
