"""Measures what the observers cost when nobody watches, and prints a table for docs/performance.md.

It builds `tt` as it is, and again with every line that serves an observer taken out. Timing cannot
tell them apart, so it counts instructions with valgrind. The exit status is 1 past the target.
"""

import ast
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from run import prepare, row
from typing_extensions import override

ROOT = Path(__file__).parent.parent
TARGET = 0.05
WORKLOADS = [("library", 100), ("implicit_library", 100), ("tree_conv", 16), ("nat_conv", 5)]
HOOK = re.compile(
    r"if (budget\.)?observer is not None:|(self|shortcuts)\.tell\(|rule = '|observer = "
)


class Unhooker(ast.NodeTransformer):
    @override
    def visit(self, node: ast.AST) -> ast.AST:
        if isinstance(node, ast.stmt) and HOOK.match(ast.unparse(node)):
            return ast.Pass()
        return self.generic_visit(node)


def build(folder: Path, has_hooks: bool) -> Path:
    """Installs a compiled copy, and returns the folder to import it from."""
    source, target = folder / "source", folder / "installed"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "node_modules", "*.egg-info"))
    for path in (
        []
        if has_hooks
        else [*source.glob("tt/kernel/*.py"), *source.glob("tt/dependent/elab/*.py")]
    ):
        path.write_text(ast.unparse(Unhooker().visit(ast.parse(path.read_bytes()))), "utf-8")
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps"]
    subprocess.run([*pip, "--target", str(target), str(source)], check=True)
    return target


def instructions(installed: Path, arguments: list[str]) -> int:
    valgrind = ["valgrind", "--tool=callgrind", f"--callgrind-out-file={os.devnull}"]
    command = [*valgrind, sys.executable, "-P", "-m", "tt", *arguments]
    settings = os.environ | {"PYTHONPATH": str(installed), "PYTHONHASHSEED": "0"}
    done = subprocess.run(command, env=settings, capture_output=True, text=True, check=True)
    return int(re.findall(r"Collected : (\d+)", done.stderr)[0])


def main() -> int:
    met = True
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        builds = build(folder / "with", True), build(folder / "without", False)
        start = [instructions(b, prepare(folder, "hello", 0)[1:]) for b in builds]
        row("workload", "with, millions", "without, millions", "cost", "target")
        row(*["---"] * 5)
        for workload, size in WORKLOADS:
            arguments = prepare(folder, workload, size)[1:]
            a, b = (instructions(b, arguments) - s for b, s in zip(builds, start, strict=True))
            met = met and a / b - 1 < TARGET
            cells = f"{a / 1e6:,.0f}", f"{b / 1e6:,.0f}", f"{a / b - 1:.1%}", f"{TARGET:.0%}"
            row(f"{workload} {size}", *cells)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
