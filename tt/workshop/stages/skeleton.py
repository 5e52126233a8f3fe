"""Derives the file that a student starts from, so that it cannot drift from the plain checker."""

import ast

from tt.workshop.running.checker import plain_source
from tt.workshop.stages.table import TOGETHER


def skeleton() -> str:
    """The plain checker, in which each function of a stage has only its docstring left."""
    text = plain_source().text
    lines = text.splitlines(keepends=True)
    for node in reversed(ast.parse(text).body):
        if isinstance(node, ast.FunctionDef) and node.name in TOGETHER.functions:
            lines[node.body[0].end_lineno : node.end_lineno] = ["    raise NotImplementedError\n"]
    return "".join(lines)
