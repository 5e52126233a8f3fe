"""Draws results: as text, as HTML and as LaTeX. It sees only the data of `results.py`."""
