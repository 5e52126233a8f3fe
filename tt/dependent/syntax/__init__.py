"""From the text of `.tt` to syntax with its names resolved.

    text ── lexer.py ── tokens ── parser.py ── named syntax ── resolve.py ── surface syntax

`grammar.lark` is the grammar. `tree.py` and `commands.py` hold the named syntax, and `surface.py`
what the elaborator takes.
"""
