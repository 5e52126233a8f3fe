"""`tt normalize`: prints each normal form on a line, so that the output is a `.lam` file too."""

from tt.cli.inputs import Inputs
from tt.cli.presenter import Presenter
from tt.cli.terminal import Console
from tt.engines.commands import LamRunner
from tt.engines.options import Options
from tt.results import Diagnostic, Reduced, Traced
from tt.session import answers


def normalize(
    paths: list[str], options: Options, as_json: bool, timeout: float | None, console: Console
) -> int:
    """Normalizes the terms in the files and folders of `paths`, and returns the exit status."""
    presenter = Presenter(console, as_json)
    inputs, failed = Inputs(paths, (".lam",), presenter), False
    for source in inputs:
        if len(inputs.files) > 1:
            presenter.announce(source)
        is_shown = False  # whether a trace has just ended with this normal form
        run = answers(LamRunner, source, options, None, timeout, console.show_progress)
        for result in (result for answer in run for result in answer.results):
            if as_json or not isinstance(result, Reduced):
                presenter.present(result, source)
            elif not is_shown:
                console.print(console.out, result.value)
            is_shown = isinstance(result, Traced) and result.value is not None
            failed |= isinstance(result, Diagnostic) and result.severity == "error"
    console.clear_progress()
    return 2 if inputs.unreadable else int(failed)
