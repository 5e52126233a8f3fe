"""How Unicode symbols are typed, in the toplevel, the editor and the playground."""

ESCAPE = r"\\[\w=>-]*\Z"
"""A backslash and the start of a key, at the end of a text."""

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_LETTERS = dict(zip(_GREEK.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))

SYMBOLS = {
    "to": "→", "rightarrow": "→", "Rightarrow": "⇒", "=>": "⇒", "->": "→", "forall": "∀",
    "N": "ℕ", "Z": "ℤ", "Q": "ℚ", "R": "ℝ", "B": "𝔹",
    "up": "↑", "uparrow": "↑", "cdot": "·", "circ": "∘", "vdash": "⊢", "sim": "∼",
    "rhd": "▷", "leadsto": "⇝", "leftrightarrow": "↔", "bullet": "•", "times": "×", "le": "≤",
    **_LETTERS,
    **{name.capitalize(): letter.upper() for name, letter in _LETTERS.items()},
    **{f"_{digit}": subscript for digit, subscript in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}  # fmt: skip
"""What a backslash, a key of this table and Tab turn into."""
