"""The `tt` command: its arguments and its exit status."""

import argparse
import gc
import io
import os
import re
import sys

from tt import __version__
from tt.environment import Environment
from tt.frontend.terminal import Console, harmless
from tt.frontend.text import TextPresenter
from tt.session import kernel_is_compiled
from tt.sigma.settings import Settings
from tt.source import UnreadableInput

_COMMANDS = ("check", "repl", "sigma")
_EPILOG = """\
`tt FILE...` is `tt check FILE...`, and `tt` alone is `tt repl`.
Exit status: 0 all is well, 1 the input has errors or hit a limit,
2 bad usage or an unreadable file, 130 Ctrl-C."""


def main() -> int:
    """Runs the command line, and returns the exit status."""
    _prepare_streams()
    options = _parse(sys.argv[1:])
    console = Console()
    try:
        return _run(options, console)
    except KeyboardInterrupt:
        console.print(console.err, "Interrupted.")
        return 130
    except UnreadableInput as error:
        TextPresenter(console, toplevel=False).complain(str(error))
        return 2
    except OSError as error:
        # Python flushes standard output again as it exits, and would complain of the same fault.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            os.dup2(sys.stdout.fileno(), sys.stderr.fileno())
            return 141  # as if by SIGPIPE: the reader has left, and the check is unfinished
        TextPresenter(console, toplevel=False).complain(f"input or output failed: {error.strerror}")
        return 2


def _run(options: argparse.Namespace, console: Console) -> int:
    if options.command == "check":
        from tt.frontend.check import check

        gc.disable()  # see `session._run_within_limits`; this run is too short to need it at all
        return check(options.files, options.json, options.timeout, options.steps, console)
    from tt.frontend.toplevel import Toplevel

    state = Settings(options.steps) if options.command == "sigma" else Environment()
    return Toplevel(state, options.timeout, console).run(options.load)


def _prepare_streams() -> None:
    """No character and no closed stream may cause a traceback."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
        elif mode == "w" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tt",
        description="A checker for dependent type theory (.tt) and the λσ calculi (.ls).",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    build = "compiled" if kernel_is_compiled() else "interpreted"
    parser.add_argument("--version", action="version", version=f"tt {__version__} ({build} kernel)")
    commands = parser.add_subparsers(dest="command", required=True)

    check = commands.add_parser("check", help="check files", allow_abbrev=False)
    check.add_argument("files", nargs="+", metavar="FILE", help="a file, a folder, or - for stdin")
    check.add_argument("--json", action="store_true", help="print one JSON object a line")
    check.add_argument("--timeout", type=_seconds, metavar="SECONDS", help="the time for each file")

    repl = commands.add_parser("repl", help="start the toplevel", allow_abbrev=False)
    sigma = commands.add_parser("sigma", help="start the λσ toplevel", allow_abbrev=False)
    for toplevel in (repl, sigma):
        add = toplevel.add_argument
        add("-l", "--load", action="append", default=[], metavar="FILE", help="run this file first")
        add("--timeout", type=_seconds, metavar="SECONDS", help="the time for each input")
    for reducer in (check, sigma):
        reducer.add_argument("--steps", type=_steps, metavar="N", help="the step limit in .ls")

    if arguments == ["help"]:
        arguments = ["--help"]
    if arguments[:1] in (["-h"], ["--help"], ["--version"]):
        return parser.parse_args(arguments[:1])
    command, arguments = _split_command(arguments)
    subparser = commands.choices[command]
    options, unknown = subparser.parse_known_intermixed_args(arguments)
    if unknown:
        subparser.error(f"unrecognized arguments: {harmless(' '.join(unknown))}")
    options.command = command
    return options


def _split_command(arguments: list[str]) -> tuple[str, list[str]]:
    """The subcommand, whether it is named or implied, and the other arguments."""
    for i, argument in enumerate(arguments):
        is_value = i > 0 and arguments[i - 1] in ("--timeout", "--steps", "-l", "--load")
        if argument in _COMMANDS and not is_value:
            return argument, arguments[:i] + arguments[i + 1 :]
        if not is_value and (argument == "-" or not argument.startswith("-")):
            return "check", arguments
    return "check" if "--json" in arguments else "repl", arguments


def _steps(text: str) -> int:
    if re.fullmatch("[0-9][0-9,_]{0,30}", text) and (number := int(re.sub("[,_]", "", text))):
        return number
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0")
