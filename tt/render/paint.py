"""Prepares text for display: how it is given a colour, and how a user's text is made safe."""

import re
from collections.abc import Callable

Paint = Callable[[str, str], str]
"""Colours a text (its second argument) by a role: strong, faint, gutter, error or warning."""

# Control characters, line separators, the marks that reorder text, and lone surrogates.
_UNSAFE = "[\x00-\x09\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def no_colour(role: str, text: str) -> str:
    """The `Paint` that leaves every text as it is."""
    return text


def harmless(text: str) -> str:
    """`text` with nothing in it that a terminal would act on, other than line ends."""
    return text if text.isprintable() else re.sub(_UNSAFE, "\ufffd", text)
