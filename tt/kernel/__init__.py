"""All that is trusted: terms, substitutions, reduction, equality and typing.

The kernel imports nothing else of `tt`, prints nothing and knows no files.
"""
