"""From λσ to the suspension calculus: one reducer, and six representations of substitutions.

Figures and sections are those of the paper that docs/engines.md names. Each file changes one thing
in the one before: sigma, sigma0, sigma1, sigma2, suspension, suspension_compose.
"""
