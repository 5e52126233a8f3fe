"""Runs the commands of `.tt`. `runner.py` picks a function for each, and `task.py` serves them all."""
