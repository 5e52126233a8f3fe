"""Quotes the user's names in messages, and suggests a spelling for one that is unknown."""

from collections.abc import Iterable

_LONGEST = 60


def quote(text: str) -> str:
    """`text` in backquotes, cut short if it is long."""
    return f"`{text}`" if len(text) <= _LONGEST else f"`{text[:_LONGEST]}…`"


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    """A question that offers the known word most like `word`, if any is close."""
    import difflib

    if len(word) > _LONGEST:
        return None
    # A name of one letter is near to every short word, and so says nothing.
    by_lower_case = {name.lower(): name for name in known if len(name) > 1 or len(word) == 1}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.65)
    return f"did you mean {quote(by_lower_case[close[0]])}?" if close else None


def is_slip(word: str, meant: str) -> bool:
    """Whether `word` is `meant` but for case; or, in a longer word, for one letter or one swap."""
    a, b = word.lower(), meant.lower()
    if a == b or min(len(a), len(b)) < 3:
        return a == b
    while a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or a[1::-1] + a[2:] == b
