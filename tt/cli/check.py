"""`tt check`: checks each file on its own."""

from collections import Counter

from tt.cli.inputs import Inputs
from tt.cli.presenter import Presenter
from tt.cli.terminal import Console
from tt.parsing.language import Language, Setup
from tt.render.tally import count, status, summary
from tt.render.text import QUIET
from tt.results import Diagnostic, Skipped
from tt.session import answers, language_of

_NEEDS_NO_HEADING = QUIET | Skipped | Diagnostic


def check(
    paths: list[str],
    languages: dict[str, Language],
    as_json: bool,
    timeout: float | None,
    setup: Setup,
    console: Console,
) -> int:
    """Checks the files and folders in `paths`, and returns the exit status."""
    presenter = Presenter(console, as_json)
    tally: Counter[str] = Counter()
    inputs = Inputs(paths, tuple(languages), presenter)
    setup = setup._replace(checked={})  # a library is checked once for all the files
    for source in inputs:
        tally["file"] += 1
        style = presenter.style()
        needs_heading = len(inputs.files) > 1
        language = languages[language_of(source).suffix]
        runner, state = language.runner, language.first_state(setup)
        for answer in answers(runner, source, state, style, timeout, console.show_progress):
            for result in answer.results:
                if needs_heading and not isinstance(result, _NEEDS_NO_HEADING):
                    presenter.announce(source)
                    needs_heading = False
                presenter.present(result, source)
            count(answer, tally)
    tally["unreadable"] = inputs.unreadable
    if tally["file"] and not as_json:
        console.print(console.err, summary(tally))
    return status(tally)
