"""The Pygments lexers. They are registered as plugins, so `pygmentize file.tt` works."""

from collections.abc import Iterator
from itertools import groupby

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

from tt.dependent.syntax.lexer import COMMAND_WORDS, OPERATOR, RESERVED, name_pattern
from tt.sigma.syntax import lexer as sigma

_WORD_END = r"(?![\w'])"
_COMMENT = [
    (r"\(\*", Comment.Multiline, "#push"),
    (r"\*\)", Comment.Multiline, "#pop"),
    (r"[^(*]+|[(*]", Comment.Multiline),
]


class TtLexer(RegexLexer):
    """A command word is a keyword only where a command starts, which is the state `root`."""

    name = "tt"
    aliases = ("tt",)
    filenames = ("*.tt",)

    tokens = {  # noqa: RUF012
        "root": [
            (r"\s+", Whitespace),
            (r"\(\*", Comment.Multiline, "comment"),
            (
                rf"(Parameter|Axiom|Definition|Theorem|Lemma|Inductive)(\s+)({name_pattern()})",
                bygroups(Keyword.Namespace, Whitespace, Name.Function),
                "command",
            ),
            (rf"Fail{_WORD_END}", Keyword.Namespace),
            (rf"(Require\s+Import|Print\s+Assumptions){_WORD_END}", Keyword.Namespace, "command"),
            (words(COMMAND_WORDS, suffix=_WORD_END), Keyword.Namespace, "command"),
            default("command"),
        ],
        "command": [
            (r"\s+", Whitespace),
            (r"\(\*", Comment.Multiline, "comment"),
            (r"\.", Punctuation, "#pop"),
            (words(("fun", "forall", "let", "in", *RESERVED), suffix=_WORD_END), Keyword),
            (r"[λΠ∀]", Keyword),
            (rf"Type{_WORD_END}", Keyword.Type),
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
        "root": [
            (r"\s+", Whitespace),
            (r"\(\*", Comment.Multiline, "comment"),
            (rf"Fail{_WORD_END}", Keyword.Namespace),
            (words(sigma.COMMAND_WORDS, suffix=_WORD_END), Keyword.Namespace, "command"),
            default("command"),
        ],
        "command": [
            (r"\s+", Whitespace),
            (r"\(\*", Comment.Multiline, "comment"),
            (r";", Punctuation, "#pop"),
            (r"[λΛ∀\\]|/\\", Keyword),
            (words(sigma.KEYWORDS, suffix=_WORD_END), Keyword),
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
