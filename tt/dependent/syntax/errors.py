"""Puts syntax errors into words."""

import unicodedata
from typing import NamedTuple

from tt.dependent.syntax.lexer import COMMAND_WORDS, MAX_DIGITS, Token
from tt.parsing.spelling import did_you_mean, quote


class Mistake(NamedTuple):
    """The text from offset `start` up to `end` is wrong. `hint` says what to do about it."""

    start: int
    end: int
    message: str
    hint: str | None = None


class Misread(Exception):
    """Raises a mistake that is found while the syntax is built or desugared."""

    def __init__(self, start: int, end: int, message: str, hint: str | None = None) -> None:
        super().__init__()
        self.mistake = Mistake(start, end, message, hint)


UNKNOWN_ENCODING = "the file is in an encoding that `tt` does not know; save it as UTF-8"

FORM_OF_COMMAND = {
    "INDUCTIVE": "a type is declared as in `Inductive nat : Type 0 := O : nat | S : nat -> nat.`",
    "ARGUMENTS": "it is written `Arguments cons {A} x xs.`, with braces on the implicit ones",
    "INFIX": 'it is written `Infix "+" := add (at level 50, left associativity).`',
    "REQUIRE": "a library is loaded with `Require Import Name.`",
    "SET": "the switches are `Set Eta.`, `Set Cumulativity.` and `Set TypeInType.`",
    "SHOW": "it is written `Trace term.` or `Trace term with indices, 200 steps.`",
    "PRINT": "it is written `Print name.` or `Print Assumptions name.`",
}

_PUNCTUATION = {
    "COLON_EQUAL": "`:=`",
    "COMMA": "`,`",
    "DOUBLE_ARROW": "`=>`",
    "IN": "`in`",
    "RIGHT": "`)`",
    "RIGHT_BRACE": "`}`",
    "PERIOD": "`.`",
}

# For a token that was expected: how the construct that it belongs to is written.
_FORMS = {
    "COLON_EQUAL": "a definition is written `Definition name (x : A) : B := term.`",
    "DOUBLE_ARROW": "a function is written `fun x : A => body`, with `=>` and not `->`",
    "COMMA": "a product is written `forall x : A, B`",
    "IN": "it is written `let x := value in body`",
}

_ELIMINATE = (
    "use the eliminator of the type, as in `nat_rect (fun _ => B) base (fun k result => step) n`"
)
_NO_TACTICS = "a proof is a term: `Theorem name : statement := proof.`; write `?goal` for a gap"

# What Coq has and we do not, each with what to write instead.
UNSUPPORTED = {
    **dict.fromkeys(("match", "fix", "Fixpoint"), _ELIMINATE),
    "if": "write `if_then_else b x y`, from the library `Bool`, or use `bool_rect`",
    **dict.fromkeys(("Proof", "Qed", "Defined", "Admitted"), _NO_TACTICS),
    **dict.fromkeys(("Prop", "SProp"), "a proposition is a type like any other: write `Type 0`"),
    **dict.fromkeys(("Record", "Structure"), "write an `Inductive` with one constructor"),
    **dict.fromkeys(("Variable", "Hypothesis"), "write `Axiom name : type.`"),
    **dict.fromkeys(("Example", "Corollary", "Fact"), "write `Theorem name : statement := proof.`"),
    **dict.fromkeys(("Section", "Module", "End"), "give each definition its own parameters"),
    **dict.fromkeys(
        ("About", "Search", "Locate"), "`Print name.` and `Context.` show declarations"
    ),
    "exists": "write `sigma A (fun x => P)`, from the library `Logic`",
    "Notation": "an infix operator is declared with `Infix`",
    "Compute": "write `Eval term.`",
    "Unset": "a switch stays on to the end of the file, unless `Undo.` takes it back",
}

# For a token that was found: what its writer probably meant.
HABITS = {
    "\\": "a function is written `fun x : A => body`; in the toplevel, `\\lambda` and Tab give `λ`",
    **dict.fromkeys(("#", "//", "--", "/*"), "a comment is written `(* like this *)`"),
    ";": "a command ends with `.`",
    **dict.fromkeys(("~", "¬", "<>", "≠"), "negation is `not P`, from the library `Logic`"),
    **dict.fromkeys(("/\\", "∧"), "conjunction is `prod A B`, from the library `Logic`"),
    **dict.fromkeys(("\\/", "∨"), "disjunction is `sum A B`, from the library `Logic`"),
    "False": "the false proposition is `empty`, from the library `Logic`",
    "True": "the true proposition is `unit`, from the library `Logic`",
    "[": "a list is written `1 :: 2 :: nil`",
    "?": "a goal has a name, as in `?goal`",
    "*)": "no comment is open here",
    "\u201c": "a name needs no quotation marks, and the symbol after `Infix` takes plain ones",
    **dict.fromkeys("\u2019\u2032", "a prime is the plain apostrophe `'`"),
    **dict.fromkeys(
        ("Sigma", "Normalize", "Whnf", "Infer"), "this is for `.ls` files, or `tt sigma`"
    ),
    "_": "`_` can stand for a term or an unused binder, but not for a declared name",
}


def describe(tokens: list[Token], index: int, expected: set[str]) -> Mistake:
    """Why token number `index` of a command does not fit. It may be one past the last."""
    last = tokens[-1]
    token = tokens[index] if index < len(tokens) else None
    command = next((t for t in tokens if t.kind != "FAIL"), last)
    if token is not None and (
        mistake := unreadable(token) or _unsupported(command, token, expected == {"NAME"})
    ):
        return mistake
    if "RIGHT" in expected and (token is None or token.kind == "PERIOD"):
        return at(innermost_bracket(tokens[:index]), "this `(` is never closed")
    if token is None:
        if "PERIOD" in expected:
            return at(last, "this command does not end with `.`", "add `.` after it")
        return at(last, f"expected {_in_words(expected)} after this", _form(command, expected))
    if token.kind == "RIGHT" and "PERIOD" in expected:
        return at(token, "this `)` closes no bracket")
    message = f"expected {_in_words(expected)}, found {found_in_words(token)}"
    return at(token, message, _hint(tokens, index, expected) or _form(command, expected))


def _unsupported(command: Token, token: Token, is_name: bool) -> Mistake | None:
    if token.text in UNSUPPORTED and (token is command or token.kind == "RESERVED") and not is_name:
        return at(token, f"{quote(token.text)} is not supported", UNSUPPORTED[token.text])
    if token.text == "with" and command.kind == "INDUCTIVE":
        hint = "declare one family, with an index that says which of the types is meant"
        return at(token, "mutual inductive types are not supported", hint)
    return None


def unreadable(token: Token) -> Mistake | None:
    """What is wrong with `token`, if it is one that no language takes anywhere."""
    if token.kind == "OPEN_COMMENT":
        return at(token, "this comment is never closed", "comments nest: each `(*` needs its `*)`")
    if token.kind == "LONG_NUMERAL":
        return at(token, f"this number is too long: the limit is {MAX_DIGITS} digits")
    return None


def at(token: Token, message: str, hint: str | None = None) -> Mistake:
    """A mistake that lies in `token`."""
    return Mistake(token.start, token.end, message, hint)


def innermost_bracket(tokens: list[Token]) -> Token:
    """The last bracket that is still open after `tokens`."""
    brackets = []
    for token in tokens:
        if token.kind.startswith("LEFT"):
            brackets.append(token)
        elif token.kind.startswith("RIGHT"):
            brackets.pop()
    return brackets[-1]


def _in_words(expected: set[str]) -> str:
    """What would fit. Where the phrase so far could end, only what would end it is named."""
    if "CHECK" in expected:
        return "a command"
    if "FUN" in expected:
        return "a term"
    if "STRING" in expected:
        return "a symbol in quotation marks"
    endings = [words for kind, words in _PUNCTUATION.items() if kind in expected]
    others = (("COLON", "`:`"), ("NAME", "a name"), ("LEFT", "`(`"))
    return " or ".join(endings) or next(words for kind, words in others if kind in expected)


def found_in_words(token: Token) -> str:
    """`token`, as a message mentions it."""
    if token.kind == "RESERVED":
        return f"the reserved word {quote(token.text)}"
    if token.kind == "STRAY" and not (token.text.isascii() and token.text.isprintable()):
        character = token.text[0]
        return f"the character U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    return quote(token.text)


def _hint(tokens: list[Token], index: int, expected: set[str]) -> str | None:
    token, first = tokens[index], tokens[0]
    if any(other.text == "\ufffd" for other in tokens):
        return UNKNOWN_ENCODING
    if "CHECK" in expected:
        return (
            did_you_mean(token.text, COMMAND_WORDS)
            or HABITS.get(token.text)
            or "a command starts with a word such as `Definition` or `Check`; `Help.` lists them"
        )
    if index == 2 and first.kind == "PARAMETER" and token.kind in ("NAME", "LEFT", "LEFT_BRACE"):
        return f"it is written `{first.text} name : type.`, with one name and no parameters"
    if first.text in ("Theorem", "Lemma") and token.kind == "PERIOD" and "COLON_EQUAL" in expected:
        return _NO_TACTICS
    if token.kind in ("FUN", "FORALL", "LET") and "ARROW" in expected:
        return f"as an argument, a {quote(token.text)} needs brackets around it"
    if token.kind == "LEFT_BRACE" and "ARROW" in expected:
        return "braces are only for binders; to give an implicit argument, write `@f A`"
    if token.kind == "COLON" and "ARROW" in expected:
        return "an ascription has brackets around it: `(term : type)`"
    if token.kind == "COMMA" and {"RIGHT", "ARROW"} <= expected:
        return "arguments are written side by side: `f a b`; and a pair is `pair a b`"
    if first.kind == "EVAL" and token.kind == "IN" and index == 2:
        return "there is only one way to evaluate: write `Eval term.`"
    if "COLON_EQUAL" in expected and index > 1 and tokens[index - 2].kind == "LET":
        return _FORMS["IN"]
    if token.kind == "RIGHT" and "COLON" in expected:
        return "a binder in brackets is given its type: `(x : A)`"
    return HABITS.get(token.text)


def _form(command: Token, expected: set[str]) -> str | None:
    if command.kind in FORM_OF_COMMAND and expected.isdisjoint(("DOUBLE_ARROW", "FUN")):
        return FORM_OF_COMMAND[command.kind]
    return next((form for kind, form in _FORMS.items() if kind in expected), None)
