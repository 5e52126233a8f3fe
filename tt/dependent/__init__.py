"""The language `.tt`: all that stands between a text and the kernel, and back to results.

    syntax/         text to surface syntax
    environment.py  what the commands so far have left
    elab/           surface syntax to the kernel's terms, filling in what was left out
    printing/       the kernel's terms to text
    errors/         why a command is refused, in words
    explain/        `Explain`, `Trace` and `Stages`
    commands/       runs each command: start at `runner.py`

Each imports only from those before it. None is trusted to accept a term.
"""
