"""Puts errors and goals into words. `reporter.py` is the way in."""
