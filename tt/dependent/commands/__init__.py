"""Runs the commands of `.tt`. Start at `runner.py`, which picks the function for each."""
