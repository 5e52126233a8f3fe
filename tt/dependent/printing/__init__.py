"""From the kernel's terms to text. `display.py` is the way in.

`phrases.py` has the concrete syntax of each construct. Two printers choose among those phrases:
`printer.py` shows a term as a user would write it, and `literal.py` shows it as it is stored.
The first leaves `match` and `fix` to `program_printer.py`.
`page.py` turns their phrases into words, and `layout.py` breaks the words into lines.
"""
