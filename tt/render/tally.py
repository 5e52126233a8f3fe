"""Counts the commands, errors and goals of a run, for the closing summary and the exit status."""

from collections import Counter

from tt.results import Answer, Diagnostic, Goal, Quit, Skipped

_NOUNS: dict[type, str] = {Goal: "goal", Skipped: "skipped", Quit: "quit"}


def count(answer: Answer, tally: Counter[str]) -> None:
    """Adds `answer` to `tally`."""
    is_accepted = True
    for result in answer.results:
        noun = result.severity if isinstance(result, Diagnostic) else _NOUNS.get(type(result))
        if noun is not None:
            tally[noun] += 1
            is_accepted = is_accepted and noun == "warning"
    tally["command"] += is_accepted


def status(tally: Counter[str]) -> int:
    """The exit status: 2 for an unreadable file, 1 for an error or a goal, and otherwise 0."""
    return 2 if tally["unreadable"] else 1 if tally["error"] or tally["goal"] else 0


def summary(tally: Counter[str]) -> str:
    """The closing sentence."""
    return f"Checked {_counted(tally, 'file')}: {outcome(tally)}"


def outcome(tally: Counter[str]) -> str:
    """The counts in words, as in `7 commands accepted, no errors.`"""
    errors = _counted(tally, "error") if tally["error"] else "no errors"
    clauses = [f"{_counted(tally, 'command')} accepted", errors]
    if tally["goal"]:
        clauses.append(f"{_counted(tally, 'goal')} left")
    if tally["warning"]:
        clauses.append(_counted(tally, "warning"))
    if tally["skipped"]:
        clauses.append(f"{tally['skipped']} skipped for using a failed declaration")
    if tally["quit"]:
        clauses.append(f"{tally['quit']} ended by `Quit`")
    if tally["unreadable"]:
        clauses.append(f"{tally['unreadable']} more could not be read")
    return f"{', '.join(clauses)}."


def _counted(tally: Counter[str], noun: str) -> str:
    return f"{tally[noun]} {noun}{'' if tally[noun] == 1 else 's'}"
