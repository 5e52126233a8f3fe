"""Times the S1 and S2 checkers, whole process, and prints the λσ table of docs/performance.md.

Each workload is a body of about `nodes` nodes under `closures` nested closures, with an index
counted as one node. The exit status is 1 if a figure is past its target.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from run import TT, measure, row

TARGET_SECONDS = 1.0
SIZES = [(1000, 100), (2000, 200)]
ENVIRONMENT = "g : A → A → A, x0 : A, f0 : A → A"


def tree(leaves: list[str]) -> str:
    """A balanced tree of applications of g. It has four nodes for each leaf."""
    half = len(leaves) // 2
    return f"(g {tree(leaves[:half])} {tree(leaves[half:])})" if half else leaves[0]


def values(nodes: int, closures: int) -> str:
    """Each closure names a value, and the body uses them all."""
    lets = "".join(f"let x{i + 1}:A = f0 x{i} in " for i in range(closures))
    return lets + tree([f"x{i % closures + 1}" for i in range(nodes // 4)])


def functions(nodes: int, closures: int) -> str:
    """Each closure names a function that uses the one before it twice."""
    lets = "".join(f"let f{i + 1}:A → A = λx:A. f{i} (f{i} x) in " for i in range(closures))
    return lets + tree([f"(f{i % closures + 1} x0)" for i in range(nodes // 6)])


def stacked(nodes: int, closures: int) -> str:
    """The closures stand side by side, as in a[s][t], around a body with many small binders."""
    return tree(["((λy:A. g y x0) x0)"] * (nodes // 12)) + "[(g:A → A → A/g) · ↑]" * closures


def binders(nodes: int, closures: int) -> str:
    """Each closure names a type, and the body is one long run of binders."""
    lets = "".join(f"Let X{i + 1} = {f'X{i}' if i else 'A'} in " for i in range(closures))
    return lets + "".join(f"λy{i}:X{i % closures + 1}. " for i in range(nodes // 2)) + "y0"


WORKLOADS: list[tuple[Callable[[int, int], str], str]] = [
    (values, "S1"),
    (functions, "S1"),
    (values, "S2"),
    (functions, "S2"),
    (stacked, "S2"),
    (binders, "S2"),
]


def program(term: str, system: str) -> str:
    """A `.ls` file that infers the type of `term`. In S2, A is a type variable."""
    environment = ENVIRONMENT + (", A::Ty" if system == "S2" else "")
    return f"System {system};\nInfer {environment}, nil ⊢ {term};\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7, help="how many runs to take the median of")
    runs = max(1, parser.parse_args().runs)
    row("workload", "system", *(f"{n:,} nodes, {c} closures, s" for n, c in SIZES))
    row(*["---"] * (2 + len(SIZES)))
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for workload, system in WORKLOADS:
            paths = [Path(folder, f"{nodes}.ls") for nodes, _ in SIZES]
            for path, size in zip(paths, SIZES, strict=True):
                path.write_text(program(workload(*size), system), encoding="utf-8")
            costs = measure([[TT, "check", "--steps", "100000000", str(p)] for p in paths], runs)
            met = met and costs[0].seconds <= TARGET_SECONDS
            row(workload.__name__, system, *(f"{cost.seconds:.2f}" for cost in costs))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
