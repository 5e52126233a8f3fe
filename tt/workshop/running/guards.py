"""Makes a checker's mistakes show at the line where they are made.

Python would let `Subst(e, s)` be built with its fields swapped, and fail far away, or never. So we
add a few calls to the syntax tree of the checker's file, and hold each value to the annotation that
`plain.py` has for it. The same calls count steps, which is how an endless loop is stopped.
"""

import ast
import inspect
import reprlib
import sys
from collections.abc import Callable, Mapping
from typing import Any

from typing_extensions import override

from tt.workshop import named, plain

_OWN = {
    x.__name__: x for x in vars(plain).values() if callable(x) and x.__module__ == plain.__name__
}
CLASSES: dict[str, Any] = {name: x for name, x in _OWN.items() if inspect.isclass(x)}
FUNCTIONS: dict[str, Any] = {name: x for name, x in _OWN.items() if inspect.isfunction(x)}

_TERMS = ("Var", "Universe", "Pi", "Lambda", "App", "Subst")
_WORDS = {
    "Term": "a term",
    "Term | None": "a term or None",
    "Substitution": "a substitution",
    "Context": "a context, which is a tuple of entries",
    "Expr": "an expression with names",
    "Name": "the `Name` itself",
    "list[str]": "a list of names",
    "int": "a whole number that is not negative",
    "str": "a string",
    "bool": "True or False",
    "None": "None",
}


class Misuse(BaseException):
    """A value has the wrong class. No `except Exception` in the checker can hide this."""

    def __init__(self, message: str, blames_caller: bool = False) -> None:
        super().__init__(message)
        self.blames_caller = blames_caller


class Guards:
    """What the added calls do. `namespace` has the checker's own classes."""

    def __init__(self, namespace: Mapping[str, Any], step: Callable[[], None]) -> None:
        self.namespace = namespace
        self.step = step
        self.last_return: tuple[str, int] = ("", 0)  # its file and its line

    def enter(self, function: str, *arguments: object) -> None:
        """One of the `FUNCTIONS` is called."""
        parameters = FUNCTIONS[function].__annotations__.items()
        for (name, sort), value in zip(parameters, arguments, strict=False):
            if name != "return" and not self.fits(value, sort):
                need = f"`{function}` needs {_WORDS[sort]} for `{name}`"
                raise Misuse(f"{need}, and is given {self._describe(value)}", blames_caller=True)

    def leave(self, function: str, value: object) -> object:
        """One of the `FUNCTIONS` returns `value`."""
        frame = sys._getframe(1)
        self.last_return = frame.f_code.co_filename, frame.f_lineno
        if value is None and not self.fits(value, FUNCTIONS[function].__annotations__["return"]):
            names = frame.f_code.co_varnames[: frame.f_code.co_argcount]
            classes = {name: type(frame.f_locals.get(name)).__name__ for name in names}
            case = [f"`{x}` is a `{cls}`" for x, cls in classes.items() if cls[0].isupper()]
            when = f" when {' and '.join(case)}" if case else ""
            raise Misuse(f"`{function}` returns nothing{when}: is a case or a `return` missing?")
        self.hold_result(function, value)
        return value

    def hold_result(self, function: str, value: object) -> None:
        """Raises `Misuse` unless `function` may return `value`."""
        sort = FUNCTIONS[function].__annotations__["return"]
        if not self.fits(value, sort):
            need = f"`{function}` must return {_WORDS[sort]}"
            raise Misuse(f"{need}, and returns {self._describe(value)}")

    def watch(self, cls: Any) -> None:
        """From now on, the fields of each new object of `cls`, one of `CLASSES`, are checked."""
        initialize, sorts = cls.__init__, CLASSES[cls.__name__].__annotations__

        def checked(new: object, *arguments: object, **keywords: object) -> None:
            initialize(new, *arguments, **keywords)
            for field, sort in sorts.items():
                if not self.fits(value := getattr(new, field), sort):
                    need = f"`{cls.__name__}` needs {_WORDS[sort]} for its `{field}`"
                    raise Misuse(f"{need}, and is given {self._describe(value)}")

        cls.__init__ = checked

    def fits(self, value: object, sort: str) -> bool:
        """Whether `value` is what the annotation `sort` says. Its parts were checked when made."""
        match sort:
            case "Term":
                return self._is_one_of(value, _TERMS)
            case "Substitution":
                return self._is_one_of(value, ("Shift", "Dot"))
            case "int":
                return type(value) is int and value >= 0
            case "Context":  # its ends are enough to tell how it was made, and take no time
                ends = value[:1] + value[-1:] if isinstance(value, tuple) else [None]
                return all(self._is_one_of(entry, ("Entry",)) for entry in ends)
            case "Term | None":
                return value is None or self._is_one_of(value, _TERMS)
            case "list[str]":
                return isinstance(value, list | tuple) and all(type(x) is str for x in value[:1])
        others: dict[str, Any] = {"str": str, "bool": bool, "None": type(None), **vars(named)}
        return isinstance(value, others[sort])

    def _is_one_of(self, value: object, names: tuple[str, ...]) -> bool:
        name = type(value).__name__
        return name in names and type(value) is self.namespace[name]

    def _describe(self, value: object) -> str:
        if isinstance(value, type):
            return f"the class `{value.__name__}` itself"
        if value is None or isinstance(value, int | str):
            return reprlib.repr(value)
        if isinstance(value, named.Expr):
            return f"an expression with names, of the class `{type(value).__name__}`"
        return f"a value of the class `{type(value).__name__}`"


def with_guards(module: ast.Module, checks_classes: bool) -> ast.Module:
    """`module`, with calls to the `Guards` that its global `__guards__` holds. No line moves."""
    for node in module.body if checks_classes else []:
        if isinstance(node, ast.FunctionDef) and node.name in FUNCTIONS:
            name = ast.Constant(node.name)
            node.body = [_Returns(name).visit(statement) for statement in node.body]
            arguments = [
                ast.Name(a.arg, ast.Load()) for a in node.args.posonlyargs + node.args.args
            ]
            node.body.insert(0, ast.Expr(_guard("enter", node, name, *arguments)))
            node.body.append(ast.Return(_guard("leave", node, name, ast.Constant(None))))
    for inner in list(ast.walk(module)):
        if isinstance(inner, ast.FunctionDef | ast.For | ast.While):
            inner.body.insert(0, ast.Expr(_guard("step", inner)))
    return ast.fix_missing_locations(module)


class _Returns(ast.NodeTransformer):
    def __init__(self, function: ast.expr) -> None:
        self.function = function

    @override
    def visit_Return(self, node: ast.Return) -> ast.Return:
        node.value = _guard("leave", node, self.function, node.value or ast.Constant(None))
        return node

    @override
    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.FunctionDef:
        return node  # a local function may return what it likes


def _guard(method: str, at: ast.stmt, *arguments: ast.expr) -> ast.expr:
    """The call `__guards__.method(arguments)`, on the first line of the statement `at`."""
    function = ast.Attribute(ast.Name("__guards__", ast.Load()), method, ast.Load())
    line = at.lineno
    call = ast.Call(function, list(arguments), [])
    call.lineno, call.end_lineno, call.col_offset, call.end_col_offset = line, line, 0, 0
    return call
