"""Puts syntax errors into words."""

import unicodedata
from typing import NamedTuple

from tt.syntax.lexer import COMMAND_WORDS, MAX_DIGITS, Token
from tt.syntax.spelling import did_you_mean, quote


class Mistake(NamedTuple):
    """The text from offset `start` up to `end` is wrong. `hint` says what to do about it."""

    start: int
    end: int
    message: str
    hint: str | None = None


UNKNOWN_ENCODING = "the file is in an encoding that `tt` does not know; save it as UTF-8"

_PUNCTUATION = {
    "COLON": "`:`",
    "COLON_EQUAL": "`:=`",
    "COMMA": "`,`",
    "DOUBLE_ARROW": "`=>`",
    "RIGHT": "`)`",
    "PERIOD": "`.`",
}

# For a token that was expected: how the construct that it belongs to is written.
_FORMS = {
    "COLON_EQUAL": "a definition is written `Definition name := term.`",
    "DOUBLE_ARROW": "a function is written `fun x : A => body`, with `=>` and not `->`",
    "COMMA": "a product is written `forall x : A, B`",
    "COLON": "every name is given its type: `x : A`, or for several binders `(x y : A) (z : B)`",
    "NUMERAL": "every universe has a level: `Type 0`, `Type 1`, and so on",
}

# For a token that was found: what its writer probably meant.
_HABITS = {
    "\\": "a function is written `fun x : A => body`; in the toplevel, `\\lambda` and Tab give `λ`",
    "=": "the symbols with `=` in them are `:=` and `=>`",
    "-": "an arrow is written `->`, and a comment `(* like this *)`",
    "#": "a comment is written `(* like this *)`",
    "/": "a comment is written `(* like this *)`",
    ";": "a command ends with `.`",
    "*)": "no comment is open here",
    "\u201c": "there are no strings, and a name needs no quotation marks",
    **dict.fromkeys("\u2019\u2032", "a prime is the plain apostrophe `'`"),
    **dict.fromkeys(
        ("Sigma", "Normalize", "Whnf", "Infer"), "this is for `.ls` files, or `tt sigma`"
    ),
    "let": "there is no `let`; write a `Definition`, or apply a `fun`",
    "_": "`_` can stand for an unused binder, but not for a term or a declared name",
}

# For the token that follows the name in a declaration.
_IN_DECLARATIONS = {
    ("PARAMETER", "NAME"): "a `Parameter` declares one name; write one for each",
    ("DEFINITION", "COLON"): "the type of a definition is inferred: `Definition name := term.`",
    ("DEFINITION", "LEFT"): "arguments go in a `fun`: `Definition f := fun x : A => body.`",
    ("DEFINITION", "NAME"): "arguments go in a `fun`: `Definition f := fun x : A => body.`",
}


def describe(tokens: list[Token], index: int, expected: set[str]) -> Mistake:
    """Why token number `index` of a command does not fit. It may be one past the last."""
    last = tokens[-1]
    token = tokens[index] if index < len(tokens) else None
    if token is not None and (mistake := unreadable(token)):
        return mistake
    if "RIGHT" in expected and (token is None or token.kind == "PERIOD"):
        return at(innermost_bracket(tokens[:index]), "this `(` is never closed")
    if token is None:
        if "PERIOD" in expected:
            return at(last, "this command does not end with `.`", "add `.` after it")
        return at(last, f"expected {_in_words(expected)} after this", _form(expected))
    if token.kind == "RIGHT" and "PERIOD" in expected:
        return at(token, "this `)` closes no bracket")
    message = f"expected {_in_words(expected)}, found {found_in_words(token)}"
    return at(token, message, _hint(tokens, index, expected))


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
    if "NUMERAL" in expected:
        return "a level"
    endings = [words for kind, words in _PUNCTUATION.items() if kind in expected]
    return " or ".join(endings) or ("a name" if "NAME" in expected else "`(`")


def found_in_words(token: Token) -> str:
    """`token`, as a message mentions it."""
    if token.kind == "RESERVED":
        return f"the reserved word {quote(token.text)}"
    if token.kind == "STRAY" and not (token.text.isascii() and token.text.isprintable()):
        character = token.text[0]
        return f"the character U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    return quote(token.text)


def _hint(tokens: list[Token], index: int, expected: set[str]) -> str | None:
    token = tokens[index]
    if any(other.text == "\ufffd" for other in tokens):
        return UNKNOWN_ENCODING
    if "CHECK" in expected:
        return (
            did_you_mean(token.text, COMMAND_WORDS)
            or _HABITS.get(token.text)
            or f"a command starts with one of {', '.join(COMMAND_WORDS)}"
        )
    if index == 2 and (tokens[0].kind, token.kind) in _IN_DECLARATIONS:
        return _IN_DECLARATIONS[tokens[0].kind, token.kind]
    if token.kind in ("FUN", "FORALL") and "ARROW" in expected:
        return f"as an argument, a {quote(token.text)} needs brackets around it"
    if token.kind == "NUMERAL" and "TYPE" in expected:
        return "a number is not a term; it can only be the level after `Type`"
    if token.kind == "COLON" and "ARROW" in expected:
        return (
            "`x : A` stands only in a binder: `forall (x : A) (y : B), C`, or the same with `fun`"
        )
    if token.kind == "COMMA" and "RIGHT" in expected:
        return "arguments are written side by side: `f a b`"
    if token.kind == "STRAY" and not token.text.isascii():
        return _HABITS.get(token.text, "the only symbols outside ASCII are λ ⇒ ∀ Π →")
    return _form(expected) or _HABITS.get(token.text)


def _form(expected: set[str]) -> str | None:
    return next((form for kind, form in _FORMS.items() if kind in expected), None)
