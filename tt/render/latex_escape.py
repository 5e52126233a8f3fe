"""Escapes text for LaTeX: as ASCII that is set in fixed-width cells, and is never run as code."""

import unicodedata

_SYMBOLS = {
    "→": r"\to", "⇒": r"\Rightarrow", "⇐": r"\Leftarrow", "↔": r"\leftrightarrow", "↑": r"\uparrow",
    "←": r"\leftarrow", "↦": r"\mapsto", "⇝": r"\rightsquigarrow", "↝": r"\rightsquigarrow",
    "∀": r"\forall", "∃": r"\exists", "¬": r"\neg", "∧": r"\wedge", "∨": r"\vee", "⊢": r"\vdash",
    "·": r"\cdot", "⋅": r"\cdot", "•": r"\bullet", "∙": r"\bullet", "∘": r"\circ", "◦": r"\circ",
    "×": r"\times", "÷": r"\div", "±": r"\pm", "−": "-", "⊕": r"\oplus", "⊗": r"\otimes",
    "≡": r"\equiv", "≢": r"\not\equiv", "≟": r"\stackrel{?}{=}", "≠": r"\neq", "≈": r"\approx",
    "≤": r"\leq", "≥": r"\geq", "≰": r"\nleq", "∼": r"\sim", "≃": r"\simeq", "≅": r"\cong",
    "∈": r"\in", "∉": r"\notin", "⊆": r"\subseteq", "∪": r"\cup", "∩": r"\cap", "∅": r"\emptyset",
    "⊤": r"\top", "⊥": r"\bot", "∞": r"\infty", "▷": r"\triangleright", "⊳": r"\triangleright",
    "⟨": r"\langle", "⟩": r"\rangle", "…": r"\ldots", "⋮": r"\smash{\vdots}", "✗": r"\boxtimes",
    "′": "'", "″": "''", "§": r"\mathsection", "ο": "o", "ς": r"\varsigma", "λ": r"\lambda",
    "Λ": r"\Lambda", "\ufffd": r"\square",
    **{c: rf"\mathbb{{{unicodedata.normalize('NFKC', c)}}}" for c in "ℕℤℚℝℂ𝔹"},
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030c\u0327", "`'^~=u\"vc", strict=True)
)
_SLOTS = {"`": 18, "'": 13}  # the font's codes for the straight forms of these quotes
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "ø": "o", "Ø": "O", "å": "aa", "Å": "AA"}
_LOOKALIKES = str.maketrans(
    "‘’“”–—─│\u00a0ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "''\"\"---| ABEZHIKMNOPTYX", "\u200b\u2060\ufeff"
)


def escape(text: str) -> str:
    """`text` as LaTeX, using the font and the macros of `preamble.tex`."""
    return "".join(map(_character, unicodedata.normalize("NFC", text).translate(_LOOKALIKES)))


def _character(c: str) -> str:
    if c.isascii():
        is_plain = c.isalnum() or c in "()*+,./:;=@|"
        return c if is_plain else "~" if c == " " else rf"\symbol{{{_SLOTS.get(c, ord(c))}}}"
    if c in _LETTERS:
        return rf"\{_LETTERS[c]}{{}}"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{base}}}"
    math = _math(c)
    return rf"\ttother{{{ord(c):04X}}}" if math is None else rf"\ttmath{{{math}}}"


def _math(c: str) -> str | None:
    if c in _SYMBOLS:
        return _SYMBOLS[c]
    if "α" <= c <= "ω" or "Α" <= c <= "Ω":
        name = unicodedata.name(c, "").rpartition(" ")[2]
        return f"\\{name.lower() if c.islower() else name.capitalize()}" if name else None
    tag, plain = unicodedata.decomposition(c).partition(" ")[0], unicodedata.normalize("NFKC", c)
    if tag in ("<sub>", "<super>") and plain.isascii() and plain.isalnum():
        return f"{{}}{'_' if tag == '<sub>' else '^'}{{{plain}}}"
    return None
