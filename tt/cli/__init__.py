"""The `tt` command and its toplevels. They present results, and check nothing themselves.

`main.py` runs the subcommand that `arguments.py` has parsed: `check.py`, `render.py`,
`normalize.py`, `compare.py` or `toplevel.py`. Results go through `presenter.py` to `terminal.py`.
"""
