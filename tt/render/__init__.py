"""Turns the results of `tt/results.py` into text, JSON, HTML and LaTeX. It does no output itself.

    text    text.py, with diagrams.py for traces and derivations, and excerpt.py for diagnostics
    JSON    json.py
    HTML    html.py, and style.css
    LaTeX   latex.py, latex_escape.py and preamble.tex

The other files serve several formats.
"""
