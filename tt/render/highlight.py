"""The Pygments lexers. They are registered as plugins, so `pygmentize file.tt` works."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from pygments.lexer import RegexLexer, bygroups, default, words
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Text,
    Whitespace,
)

from tt.dependent.language import TT
from tt.dependent.syntax.lexer import OPERATOR
from tt.parsing.language import Language
from tt.parsing.tokens import name_pattern
from tt.sigma.language import LS

_WORD_END = r"(?![\w'])"
_COMMENT = [
    (r"\(\*", Comment.Multiline, "#push"),
    (r"\*\)", Comment.Multiline, "#pop"),
    (r"[^(*]+|[(*]", Comment.Multiline),
]


def _command_rules(language: Language) -> list[Any]:
    """The rules for the words that start a command, from the language's table of commands."""
    rules: list[Any] = [(r"\s+", Whitespace), (r"\(\*", Comment.Multiline, "comment")]
    for row in language.commands:
        first = "|".join(row.words)
        if row.declares:
            roles = bygroups(Keyword.Namespace, Whitespace, Name.Function)
            rules.append((rf"({first})(\s+)({name_pattern()})", roles, "command"))
        second = "".join(rf"(?:\s+{word}{_WORD_END})?" for word in row.second_words)
        rule = rf"(?:{first}){_WORD_END}{second}", Keyword.Namespace
        rules.append(
            rule if row.token == "FAIL" else (*rule, "command")
        )  # a command follows `Fail`
    return [*rules, default("command")]


class TtLexer(RegexLexer):
    """A command word is a keyword only where a command starts, which is the state `root`."""

    name = "tt"
    aliases = ("tt",)
    filenames = ("*.tt",)

    tokens = {  # noqa: RUF012
        "root": _command_rules(TT),
        "command": [
            (r"\s+", Whitespace),
            (r"\(\*", Comment.Multiline, "comment"),
            (r"\.", Punctuation, "#pop"),
            (rf"Type{_WORD_END}", Keyword.Type),
            (words(TT.keywords, suffix=_WORD_END), Keyword),
            (r"[λΠ∀]", Keyword),
            (rf"\?{name_pattern()}", Name.Label),
            (r'"[^"\s]*"', String),
            (rf"{name_pattern()}(?:#[0-9]+)?", Name),
            (r"[0-9]+", Number.Integer),
            (rf"[→⇒@]|{OPERATOR}", Operator),
            (r"[(){},]", Punctuation),
            (r".", Text),
        ],
        "comment": _COMMENT,
    }


class SigmaLexer(RegexLexer):
    """The same for `.ls`, a suffix that Pygments otherwise gives to LiveScript."""

    name = "lambda-sigma"
    aliases = ("lambda-sigma",)

    tokens = {  # noqa: RUF012
        "root": _command_rules(LS),
        "command": [
            (r"\s+", Whitespace),
            (r"\(\*", Comment.Multiline, "comment"),
            (r";", Punctuation, "#pop"),
            (r"[λΛ∀\\]|/\\", Keyword),
            (words(LS.keywords, suffix=_WORD_END), Keyword),
            (rf"\??{name_pattern()}", Name),
            (r"[0-9]+", Number.Integer),
            (r"[()\[\]{},]", Punctuation),
            (r".", Operator),
        ],
        "comment": _COMMENT,
    }


LEXERS: dict[str, type[RegexLexer]] = {".tt": TtLexer, ".ls": SigmaLexer}

_ROLES = {
    Comment.Multiline: "comment",
    Keyword.Namespace: "command",
    Keyword: "keyword",
    Keyword.Type: "type",
    Name.Function: "declared",
    Name.Label: "goal",
    Number.Integer: "number",
    Operator: "operator",
    String: "string",
}


def roles(text: str, language: str) -> Iterator[tuple[int, int, str]]:
    """The offsets of each token of `text`, and its role: one of `_ROLES`, or none."""
    start = 0
    tokens = LEXERS[language]().get_tokens_unprocessed(text)
    for kind, run in groupby(tokens, lambda token: token[1]):  # a comment comes in pieces
        end = start + sum(len(word) for _, _, word in run)
        yield start, end, _ROLES.get(kind, "")
        start = end
