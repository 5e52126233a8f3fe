"""Normalizers for the untyped λ-calculus, each with its own way to substitute.

Start with terms.py and engine.py. docs/engines.md gives the order for the rest, and their papers.
Loops that run for every node use `isinstance` and slotted classes, which are faster than `match`
and dataclasses.
"""
