"""The λσ calculi of "Explicit Substitutions", by Abadi, Cardelli, Curien and Lévy (1990).

Section numbers in this package are that paper's, and docs/sigma.md maps each to its file. Indices
count from 1, and `s ∘ t` applies `s` first. The kernel counts from 0, and composes the other way.

As in the paper, a, b, c are terms; A, B, C are types; s, t, u are substitutions; E is an
environment.
"""
