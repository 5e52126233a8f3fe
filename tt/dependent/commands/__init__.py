"""The commands of `.tt`: all that stands between the parser, the kernel and the results.

Start at `runner.py`. docs/architecture.md says what each file is for.
"""
