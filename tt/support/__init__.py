"""What every part of `tt` may use: step budgets, limits, source files and the width of text."""
