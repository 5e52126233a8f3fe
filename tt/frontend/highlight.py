"""The Pygments lexer for `.tt`. It is registered as a plugin, so `pygmentize file.tt` works."""

from pygments.lexer import RegexLexer, bygroups, default, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, Text, Whitespace

from tt.syntax.lexer import COMMAND_WORDS, RESERVED, name_pattern

_WORD_END = r"(?![\w'])"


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
                rf"(Parameter|Definition)(\s+)({name_pattern()})",
                bygroups(Keyword.Namespace, Whitespace, Name.Function),
                "command",
            ),
            (words(COMMAND_WORDS, suffix=_WORD_END), Keyword.Namespace, "command"),
            default("command"),
        ],
        "command": [
            (r"\s+", Whitespace),
            (r"\(\*", Comment.Multiline, "comment"),
            (r"\.", Punctuation, "#pop"),
            (words(("fun", "forall", *RESERVED), suffix=_WORD_END), Keyword),
            (r"[λΠ∀]", Keyword),
            (rf"Type{_WORD_END}", Keyword.Type),
            (rf"{name_pattern()}(?:#[0-9]+)?", Name),
            (r"[0-9]+", Number.Integer),
            (r"->|=>|:=|[→⇒:]", Operator),
            (r"[(),]", Punctuation),
            (r".", Text),
        ],
        "comment": [
            (r"\(\*", Comment.Multiline, "#push"),
            (r"\*\)", Comment.Multiline, "#pop"),
            (r"[^(*]+|[(*]", Comment.Multiline),
        ],
    }
