"""Runs the plain checker, or a student's copy of it, and gives it a parser and a printer."""
