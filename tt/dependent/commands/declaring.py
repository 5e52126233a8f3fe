"""Makes the change that each declaring command asks for. The kernel checks every declaration."""

from dataclasses import replace

from tt.dependent.elab.toplevel import Reader
from tt.dependent.environment import Declaration, Environment, Remark
from tt.dependent.syntax import tree
from tt.dependent.syntax.errors import Misread
from tt.dependent.syntax.notation import marks_in_type, trimmed
from tt.kernel.context import Context
from tt.kernel.inductive import Inductive, declare_inductive
from tt.kernel.infer import assume, define
from tt.kernel.telescope import open_products
from tt.kernel.terms import ANONYMOUS, Const, Lambda, Term
from tt.parsing.spelling import quote
from tt.support.budget import Budget


def axiom(empty: Context, name: str, type: Term) -> Declaration:
    """`Axiom name : type.`"""

    def check(empty: Context) -> Const:
        return assume(empty, name, type)

    marks = marks_in_type(type)
    return Declaration("axiom", [check(empty)], [marks], [type], empty.switches, check)


def definition(reader: Reader, command: tree.Declaration) -> Declaration:
    """`Definition name := body.` Its implicit arguments are those of its type or of its `fun`."""
    name = command.name.text
    body, type = reader.definition(command.expr)

    def check(empty: Context) -> Const:
        return define(empty, name, body, type)

    inner, written = body, []
    while isinstance(inner, Lambda):
        written.append(inner.implicit)
        inner = inner.body
    marks = trimmed(written) if type is None else marks_in_type(type)
    terms = [body] if type is None else [body, type]
    return Declaration(
        "definition", [check(reader.empty)], [marks], terms, reader.empty.switches, check
    )


def unfinished(reader: Reader, command: tree.Declaration, type: Term) -> Declaration:
    """What stands for a definition of this type until its goals are filled."""
    return replace(axiom(reader.empty, command.name.text, type), kind="unfinished")


def inductive(reader: Reader, command: tree.Inductive) -> Declaration:
    """`Inductive`. As in Coq, the eliminator has no implicit arguments until it is given some."""
    arity, types = reader.family(command)
    name, parameters = command.name.text, command.parameters
    constructors = [
        (c.name.text, type) for c, type in zip(command.constructors, types, strict=True)
    ]

    def check(empty: Context) -> Inductive:
        return declare_inductive(empty, name, arity, parameters, constructors)

    family = check(reader.empty)
    constants = [family.type, *family.constructors]
    marks = [*(marks_in_type(constant.type) for constant in constants), ()]
    return Declaration(
        "inductive",
        [*constants, family.eliminator],
        marks,
        [arity, *types],
        reader.empty.switches,
        check,
    )


def remark(command: tree.Arguments, constant: Const, budget: Budget) -> Remark:
    """`Arguments`. The binders go by position, and their names guard against a miscount."""
    actual, _ = open_products(constant.type, budget, len(command.binders))
    for position, (name, _) in enumerate(command.binders):
        if position == len(actual):
            count = f"{len(actual)} argument{'' if len(actual) == 1 else 's'}"
            raise Misread(name.start, name.end, f"{quote(constant.name)} has only {count}")
        known = actual[position].name
        if ANONYMOUS not in (known, name.text) and known != name.text:
            message = f"argument {position + 1} of {quote(constant.name)} is named {quote(known)}"
            hint = "list the arguments in order from the first, with `_` for any name"
            raise Misread(name.start, name.end, message, hint)
    return Remark(constant, trimmed([is_implicit for _, is_implicit in command.binders]))


def refuse_known_names(names: list[tree.Name], environment: Environment) -> None:
    """Raises `Misread` unless all the names are new. An unfinished definition may be replaced."""
    seen: set[str] = set()
    for name in names:
        earlier = environment.declared(name.text)
        if name.text in seen:
            raise Misread(name.start, name.end, f"{quote(name.text)} is declared twice here")
        if earlier is not None and not environment.is_unfinished(earlier):
            hint = "choose another name; or if it is the latest declaration, `Undo.` takes it back"
            if library := environment.library_of(earlier):
                hint = f"it is in the library {quote(library.name)}; choose another name"
            raise Misread(name.start, name.end, f"{quote(name.text)} is already declared", hint)
        seen.add(name.text)
