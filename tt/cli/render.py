"""`tt render`: checks a file, and writes it with its results as a handout."""

import os
from collections import Counter

from tt.cli.inputs import read_input
from tt.cli.presenter import Presenter
from tt.cli.terminal import Console
from tt.parsing.language import Setup
from tt.render import handout, html, latex
from tt.render.paint import harmless
from tt.render.tally import count, status, summary
from tt.results import Diagnostic
from tt.session import LANGUAGES, answers, language_of
from tt.support.source import UnreadableInput


def render(file: str, output: str, timeout: float | None, setup: Setup, console: Console) -> int:
    """Writes `output`, even if `file` has errors, and returns the exit status."""
    presenter = Presenter(console)
    if os.path.isdir(file):
        raise UnreadableInput(f"{file} is a folder, and a handout is made of one file")
    source = read_input(file, tuple(LANGUAGES))
    if file != "-" and os.path.exists(output) and os.path.samefile(file, output):
        console.error(f"{output} is the file to be read: choose another name for the handout")
        return 2
    is_latex = output.lower().endswith(".tex")
    page, size = (latex.page, latex.WORK_SIZE) if is_latex else (html.page, html.WORK_SIZE)
    language = language_of(source)
    state, style = language.first_state(setup), handout.style(size)
    tally, found = Counter(file=1), []
    for answer in answers(language.runner, source, state, style, timeout, console.show_progress):
        found.append(answer)
        count(answer, tally)
        for result in answer.results:
            if isinstance(result, Diagnostic):
                presenter.present(result, source)
    text = page(source.name, handout.parts(source, language, found), summary(tally))
    if not console.save(output, text):
        return 2
    console.print(console.err, f"{summary(tally)} Wrote {harmless(output)}.")
    return status(tally)
