"""Puts the syntax errors of `.ls` into words."""

from tt.dependent.syntax.errors import (
    UNKNOWN_ENCODING,
    Mistake,
    at,
    found_in_words,
    innermost_bracket,
    unreadable,
)
from tt.dependent.syntax.lexer import Token
from tt.parsing.spelling import did_you_mean, quote
from tt.sigma.syntax.lexer import COMMAND_WORDS

# What to ask for, by a kind of token that would fit. The first that applies is used, so
# where the phrase so far could end, what would end it is named.
_EXPECTED = {
    "ASK": "a command",
    "RIGHT": "`)`",
    "RIGHT_SQUARE": "`]`",
    "RIGHT_BRACE": "`}`",
    "SEMICOLON": "`;`",
    "TURNSTILE": "`⊢`",
    "ENV": "`env`",
    "IN": "`in`",
    "EQUALS": "`=`",
    "DOT": "`.`",
    "META": "an expression",
    "TY": "`Ty`",
    "NAME": "a name",
}
_CLOSING = {"RIGHT", "RIGHT_SQUARE", "RIGHT_BRACE"}

# For a command that lacks the name after its first word.
_FORMS = {
    "SYSTEM": "the systems are untyped, named, named-shift, L1, S1, L2 and S2",
    "TRACE": "a strategy comes first: `Trace normal a;`, or sigma, weak, whnf or machine",
    "SET": "the settings are `Steps 1000`, `ExtraRules` and `Dynamic`",
}

# For a token that was found: what its writer probably meant.
_HABITS = {
    "=>": "a function is written `λ a` or `λx. a`, and with a type `λA. a` or `λx:A. a`",
    ":=": "a `let` is written `let x:A = a in b`",
    "=": "an equivalence is written `Equal E ⊢ a ∼ b : A;`, with `∼` or `~`",
    "-": "an arrow is written `->`, and a comment `(* like this *)`",
    "#": "a comment is written `(* like this *)`",
    "*)": "no comment is open here",
    "?": "a metavariable has a name: `?a`",
    "{": "`{A}` is a type argument, and follows its function",
    "/": "an entry with a name is written in brackets: `(a/x) · s`",
    **dict.fromkeys(("⊢", "|-", ","), "only Infer, Check, Equal and Explain take an environment"),
}


def describe(tokens: list[Token], index: int, expected: set[str]) -> Mistake:
    """Why token number `index` of a command does not fit. It may be one past the last."""
    token = tokens[index] if index < len(tokens) else None
    if token is not None and (mistake := unreadable(token)):
        return mistake
    if expected & _CLOSING and (token is None or token.kind == "SEMICOLON"):
        bracket = innermost_bracket(tokens[:index])
        return at(bracket, f"this {quote(bracket.text)} is never closed")
    wanted = next(words for kind, words in _EXPECTED.items() if kind in expected)
    if token is None:
        last = tokens[-1]
        if last.kind == "DOT" and len(tokens) > 1:
            return at(last, "in `.ls` a command ends with `;`", "put `;` for this period")
        if "SEMICOLON" in expected:
            return at(last, "this command does not end with `;`", "add `;` after it")
        return at(last, f"expected {wanted} after this")
    if token.kind in _CLOSING and "SEMICOLON" in expected:
        return at(token, f"this {quote(token.text)} closes no bracket")
    message = f"expected {wanted}, found {found_in_words(token)}"
    return at(token, message, _hint(tokens, index, wanted))


def _hint(tokens: list[Token], index: int, wanted: str) -> str | None:
    token, before = tokens[index], tokens[index - 1]
    if any(other.text == "\ufffd" for other in tokens):
        return UNKNOWN_ENCODING
    if wanted == "a command":
        general = "try `Normalize a;` or `Trace normal a;`; `Help;` lists the commands"
        return did_you_mean(token.text.replace("exit", "Quit"), COMMAND_WORDS) or general
    if before.kind == "SUBST":
        return "the length follows a space: `subst 2`"
    if token.text in _HABITS:
        return _HABITS[token.text]
    if before.kind in _FORMS:
        return _FORMS[before.kind]
    if token.kind in ("COMPOSE", "ID", "NIL", "TY", "SUBST", "ENV", "IN") and token.text.isalpha():
        return f"{quote(token.text)} is a reserved word"
    if wanted == "`.`" and any(other.kind == "TYPED_LAMBDA" for other in tokens[:index]):
        return "a typed λ is written `λA. a` or `λx:A. a`"
    if wanted == "`.`" or before.kind == "NAMING_LAMBDA":
        return "in this system a λ has a name: `λx. a`"
    return None
