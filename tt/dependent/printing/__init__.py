"""From the kernel's terms to text. `display.py` is the way in, and `printer.py` is the grammar."""
