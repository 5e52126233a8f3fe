"""Finds what the word at the cursor can be completed to, in an editor or a toplevel."""

import re

from tt.parsing.language import Language
from tt.parsing.symbols import ESCAPE, SYMBOLS
from tt.parsing.tokens import name_pattern


def completions(
    language: Language, state: object, before: str, folder: str = "", variables: bool = False
) -> tuple[str, dict[str, str]]:
    """The unfinished word at the end of `before`, and the text to insert for each completion.

    With `variables`, the names in the unfinished command are offered too.
    """
    if typed := escape_before(before):
        options = {f"\\{key}": symbol for key, symbol in SYMBOLS.items()}
    else:
        typed = _suffix(rf"{name_pattern()}\Z", before)
        earlier = before.removesuffix(typed)
        words = language.words_after(state, earlier, folder)
        if variables and "fun" in words:  # that is, if a term may stand here
            words = [t.text for t in language.tokenize(earlier) if t.kind == "NAME"][1:] + words
        options = {word: word for word in words}
    return typed, {label: text for label, text in options.items() if label.startswith(typed)}


def escape_before(before: str) -> str:
    """The backslash and the start of a symbol's name at the end of `before`, if they are there."""
    return _suffix(ESCAPE, before)


def _suffix(pattern: str, text: str) -> str:
    match = re.search(pattern, text[-200:])
    return match[0] if match else ""
