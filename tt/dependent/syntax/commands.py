"""The commands of `.tt`: the table of their words, and their syntax.

To add one, give it a row and a class here, a rule in `grammar.lark`, a builder in
`build_commands.py`, and a case in `commands/runner.py`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final

from typing_extensions import override

from tt.dependent.syntax import tree
from tt.kernel.eliminator import eliminator_name
from tt.parsing.language import CommandWords, tokens_by_word

COMMANDS: Final = (
    CommandWords(
        ("Parameter", "Axiom"),
        "PARAMETER",
        "Axiom x : A.                     assume a constant (also Parameter)",
        declares=True,
    ),
    CommandWords(
        ("Definition", "Theorem", "Lemma"),
        "DEFINITION",
        "Definition f (x : A) : B := e.   let f stand for e (also Theorem, Lemma)",
        declares=True,
    ),
    CommandWords(
        ("Inductive",),
        "INDUCTIVE",
        "Inductive t : Type 0 := c : t | d (x : t) : t.\n"
        "                                 a new type, and its eliminator t_rect",
        "a type is declared as in `Inductive nat : Type 0 := O : nat | S : nat -> nat.`",
        declares=True,
    ),
    CommandWords(
        ("Arguments",),
        "ARGUMENTS",
        "Arguments f {A} x.               choose the implicit arguments of f",
        "it is written `Arguments cons {A} x xs.`, with braces on the implicit ones",
    ),
    CommandWords(
        ("Infix",),
        "INFIX",
        'Infix "+" := add (at level 50, left associativity).',
        'it is written `Infix "+" := add (at level 50, left associativity).`',
    ),
    CommandWords(
        ("Require",),
        "REQUIRE",
        "Require Import Nat.              load a library; the prelude has Function,\n"
        "                                 Logic, Equality, Bool, Nat, List, Fin, Vec",
        "a library is loaded with `Require Import Name.`",
        second_words=("Import",),
    ),
    CommandWords(
        ("Set",),
        "SET",
        "Set Eta.                         also Cumulativity and TypeInType\n",
        "the switches are `Set Eta.`, `Set Cumulativity.` and `Set TypeInType.`",
    ),
    CommandWords(("Check",), "CHECK", "Check e.                         show the type of e"),
    CommandWords(
        ("Eval",),
        "EVAL",
        "Eval e.                          show the normal form of e, and its type",
    ),
    CommandWords(
        ("Explain", "Trace", "Stages"),
        "SHOW",
        "Explain e.                       show the derivation of its type\n"
        "Trace e.                         show each step of its reduction\n"
        "Stages e.                        show it desugared and elaborated; these three\n"
        "                                 may end as in: with indices, 200 steps.",
        "it is written `Trace term.` or `Trace term with indices, 200 steps.`",
    ),
    CommandWords(
        ("Print",),
        "PRINT",
        "Print x.   Print Assumptions x.  show a declaration, or what it rests on",
        "it is written `Print name.` or `Print Assumptions name.`",
        second_words=("Assumptions",),
    ),
    CommandWords(
        ("Fail",), "FAIL", "Fail command.                    make sure that a command is refused"
    ),
    CommandWords(
        ("Context", "Undo", "Help", "Quit"),
        "DIRECTIVE",
        "Context.   Undo.                 list the declarations; take back the latest\n"
        "Help.      Quit.",
    ),
)

COMMAND_WORDS: Final = tokens_by_word(COMMANDS)
FORM_OF_COMMAND: Final = {row.token: row.form for row in COMMANDS if row.form}

MAX_STEPS_SHOWN: Final = 10_000
"""The most that `with N steps` may ask for."""


@dataclass(eq=False, repr=False)
class Command:
    """A command that runs from the offset `start` up to `end`."""

    start: int
    end: int

    def expressions(self) -> list[tree.Expr]:
        """Its outermost expressions."""
        return []

    def declared(self) -> list[tree.Name]:
        """The names, or the operator, that it is to declare."""
        return []

    def mentioned(self) -> list[tree.Name]:
        """The names outside its expressions that an editor can say something about."""
        return self.declared()


@dataclass(eq=False, repr=False)
class Declare(Command):
    """`Parameter name : expr.`, or if `defines`, `Definition name := expr.`

    `Definition f (x : A) : B := e.` has the expression `fun x : A => (e : B)`.
    """

    name: tree.Name
    expr: tree.Expr
    defines: bool

    @override
    def expressions(self) -> list[tree.Expr]:
        return [self.expr]

    @override
    def declared(self) -> list[tree.Name]:
        return [self.name]


@dataclass(eq=False, repr=False)
class DeclareInductive(Command):
    """`Inductive name : arity := constructors.`

    The arity and the type of each constructor start with the binders of the `parameters`.
    """

    name: tree.Name
    parameters: int
    arity: tree.Expr
    constructors: list[tuple[tree.Name, tree.Expr]]

    @override
    def expressions(self) -> list[tree.Expr]:
        return [self.arity, *(type for _, type in self.constructors)]

    @override
    def declared(self) -> list[tree.Name]:
        eliminator = tree.Name(self.name.start, self.name.end, eliminator_name(self.name.text))
        return [self.name, eliminator, *(name for name, _ in self.constructors)]


@dataclass(eq=False, repr=False)
class Query(Command):
    """`Check expr.` or `Eval expr.`, as `word` says."""

    word: str
    expr: tree.Expr

    @override
    def expressions(self) -> list[tree.Expr]:
        return [self.expr]


@dataclass(eq=False, repr=False)
class Show(Query):
    """`Explain expr with indices, 200 steps.` The `word` may also be `Trace` or `Stages`."""

    text: tuple[int, int]  # the offsets of `expr`, with any brackets around it
    indices: bool
    steps: int | None


@dataclass(eq=False, repr=False)
class _AboutName(Command):
    name: tree.Name

    @override
    def mentioned(self) -> list[tree.Name]:
        return [self.name]


@dataclass(eq=False, repr=False)
class Arguments(_AboutName):
    """`Arguments name {x y} z.` Each binder comes with whether it is implicit."""

    binders: list[tuple[tree.Name, bool]]


@dataclass(eq=False, repr=False)
class Infix(_AboutName):
    """`Infix "symbol" := name (at level level, side associativity).`"""

    symbol: tree.Name
    level: int
    side: str

    @override
    def declared(self) -> list[tree.Name]:
        return [self.symbol]


@dataclass(eq=False, repr=False)
class Print(_AboutName):
    """`Print name.`, or with `assumptions`, `Print Assumptions name.`"""

    assumptions: bool


@dataclass(eq=False, repr=False)
class Require(Command):
    """`Require Import names.`"""

    names: list[tree.Name]

    @override
    def mentioned(self) -> list[tree.Name]:
        return self.names


@dataclass(eq=False, repr=False)
class SetSwitch(Command):
    """`Set name.`"""

    name: str


@dataclass(eq=False, repr=False)
class Directive(Command):
    """A command of one word: `Context.`, `Undo.`, `Help.` or `Quit.`"""

    word: str


@dataclass(eq=False, repr=False)
class Fail(Command):
    """`Fail command`, with `count` times `Fail`. `command` is not another of these."""

    count: int
    command: Command
