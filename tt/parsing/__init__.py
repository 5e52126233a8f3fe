"""What the three languages share on the way from text to syntax.

`tokens.py` cuts the text up, `recovery.py` groups the tokens into commands, and `grammar.py` parses
one command or words its syntax error. `language.py` is what each language offers to a front end.
"""
