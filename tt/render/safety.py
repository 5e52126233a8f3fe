"""Makes a user's text safe to show."""

import re

# Control characters, line separators, the marks that reorder text, and lone surrogates.
_UNSAFE = "[\x00-\x09\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def harmless(text: str) -> str:
    """`text` with nothing in it that a terminal would act on, other than line ends."""
    return text if text.isprintable() else re.sub(_UNSAFE, "\ufffd", text)
