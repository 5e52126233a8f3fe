"""`tt workshop judge`."""

import json
import textwrap
import time

from tt.cli.terminal import Console
from tt.render.excerpt import with_excerpt
from tt.render.paint import Paint, harmless, no_colour
from tt.render.text import lines_of
from tt.results import Diagnostic, Evaluated, Location
from tt.session import check_text
from tt.support.source import Source
from tt.workshop.judging.command import CannotRun, Run, run_command
from tt.workshop.judging.judge import Disagreement, Grade, Judge

_FILE = "program.tt"
_OUTPUT_LINES = 12


def judge(
    command: list[str], values: bool, count: int, timeout: float, as_json: bool, console: Console
) -> int:
    """Judges the checker that `command` runs, and returns the exit status."""
    started, out = time.monotonic(), console.out

    def run(text: str, work: str) -> Run:
        def show_progress() -> None:
            console.show_work(work, time.monotonic() - started)

        return run_command(command, text, timeout, show_progress)

    total = 0
    try:
        for grade in Judge(run, values).grades(count):
            total += grade.passed
            console.print(out, _json(grade) if as_json else _summary(grade, out.paint))
    except CannotRun as error:
        console.error(str(error))
        return 2
    if not as_json:
        closing = f"The checker agrees with `tt` on all {total} programs."
        if grade.disagreement:
            console.print(out, "\n" + _report(grade.disagreement, out.width(), out.paint))
            closing = f"Stopped at the first disagreement, after {total} programs."
        console.print(console.err, "\n" + closing)
    return 1 if grade.disagreement else 0


def _summary(grade: Grade, paint: Paint) -> str:
    stopped = paint("error", f"stopped at program {grade.passed + 1} of {grade.total}")
    return f"{grade.title:22}{stopped if grade.disagreement else f'all {grade.total} agree'}"


def _report(disagreement: Disagreement, width: int, paint: Paint) -> str:
    message, case, run = disagreement
    lines = [paint("strong", f"{message.capitalize()} ({run.how}):"), ""]
    lines += [f"    {line}" for line in case.text.splitlines()]
    if case.rule:
        lines += ["", *textwrap.wrap(f"What this program is meant to test: {case.rule}", width)]
    lines += ["", _our_answer(case.text, width, paint)]
    printed = (run.output + run.errors).rstrip().splitlines()
    lines += ["", "The checker printed:" if printed else "The checker printed nothing."]
    lines += ["    …"] * (len(printed) > _OUTPUT_LINES)
    lines += [f"    {harmless(line.expandtabs()[:200])}" for line in printed[-_OUTPUT_LINES:]]
    if run.verdict == "crashed":
        lines += ["", "To refuse a program, print why and exit with status 1."]
    return "\n".join(lines)


def _our_answer(text: str, width: int, paint: Paint) -> str:
    """What the kernel says of the program. Our hints are left out, as they name our switches."""
    report = check_text(text, file=_FILE)
    for error in report.errors[:1]:
        bare = Diagnostic(
            error.location, error.message, "error", error.expected, error.found, error.notes
        )
        return f"`tt` refuses it:\n{with_excerpt(bare, Source(text, _FILE), width, paint).rstrip()}"
    if isinstance(last := report.results[-1], Evaluated):
        return "\n".join(
            ["`tt` accepts it, and answers the `Eval` with:", *lines_of(last, width, paint)]
        )
    return "`tt` accepts it."


def _json(grade: Grade) -> str:
    fields: dict[str, object] = {"kind": "judged", "title": grade.title}
    fields |= {"agreed": grade.passed, "programs": grade.total}
    if grade.disagreement:
        message, case, run = grade.disagreement
        fields |= {"message": message, "program": case.text}
        fields |= {"expected": "accepted" if case.is_good else "refused", "got": run.verdict}
        explanation = "\n".join(filter(None, [case.rule, _our_answer(case.text, 80, no_colour)]))
        fields |= {"how": run.how, "explanation": explanation, "output": run.output + run.errors}
    return json.dumps(fields | Location(_FILE, 1, 1, 1, 1)._asdict())
