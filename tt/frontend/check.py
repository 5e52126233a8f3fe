"""`tt check`: checks each file on its own."""

from collections import Counter

from tt.commands.environment import Environment, Setup
from tt.frontend.inputs import Inputs, presenter_for
from tt.frontend.terminal import Console
from tt.results import Configured, Declared, Diagnostic, Goal, Quit, Skipped, Traced, Undone
from tt.session import language_of, stream
from tt.sigma.settings import Settings

_NEEDS_NO_HEADING = Declared | Undone | Configured | Skipped | Quit | Diagnostic


def check(
    paths: list[str],
    as_json: bool,
    timeout: float | None,
    steps: int | None,
    setup: Setup,
    console: Console,
) -> int:
    """Checks the files and folders in `paths`, and returns the exit status."""
    presenter = presenter_for(as_json, console)
    tally: Counter[str] = Counter()
    inputs = Inputs(paths, (".tt", ".ls"), as_json, console)
    setup = setup._replace(checked={})  # a library is checked once for all the files
    for source in inputs:
        tally["file"] += 1
        style = presenter.style()
        needs_heading = len(inputs.files) > 1 and not as_json
        state = Settings(steps) if language_of(source) == ".ls" else Environment(setup)
        for result in stream(source, state, style, timeout, console.show_progress):
            if needs_heading and not isinstance(result, _NEEDS_NO_HEADING):
                console.print(console.err, console.err.paint("strong", f"In {source.name}:"))
                needs_heading = False
            presenter.present(result, source)
            if isinstance(result, Diagnostic):
                tally[result.severity] += 1
            elif isinstance(result, Goal):
                tally["goal"] += 1
            elif isinstance(result, Declared) and result.unfinished:
                pass
            elif isinstance(result, Quit):
                tally["quit"] += 1
            elif not (isinstance(result, Traced) and result.value is None):
                tally["skipped" if isinstance(result, Skipped) else "command"] += 1
    tally["unreadable"] = inputs.unreadable
    if tally["file"] and not as_json:
        console.print(console.err, _summary(tally))
    return 2 if tally["unreadable"] else 1 if tally["error"] or tally["goal"] else 0


def _summary(tally: Counter[str]) -> str:
    def count(noun: str) -> str:
        return f"{tally[noun]} {noun}{'' if tally[noun] == 1 else 's'}"

    clauses = [f"{count('command')} accepted", count("error") if tally["error"] else "no errors"]
    if tally["goal"]:
        clauses.append(f"{count('goal')} left")
    if tally["warning"]:
        clauses.append(count("warning"))
    if tally["skipped"]:
        clauses.append(f"{tally['skipped']} skipped for using a failed declaration")
    if tally["quit"]:
        clauses.append(f"{tally['quit']} ended by `Quit`")
    if tally["unreadable"]:
        clauses.append(f"{tally['unreadable']} more could not be read")
    return f"Checked {count('file')}: {', '.join(clauses)}."
