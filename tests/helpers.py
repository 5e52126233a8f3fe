import json
import os
import subprocess
import sys
from pathlib import Path

import tt
from tt.dependent.elab.complete import to_kernel
from tt.dependent.elab.elaboration import Elaboration
from tt.dependent.environment import Environment
from tt.dependent.language import TT as TT_LANGUAGE
from tt.dependent.syntax.parser import parse
from tt.dependent.syntax.resolve import Resolver
from tt.session import answers
from tt.support.budget import Budget
from tt.support.source import Source

ROOT = Path(__file__).parent.parent
TT = [sys.executable, "-P", "-m", "tt"]  # -P: the installed package, not the one in this folder

BASE = """\
Parameter N : Type 0. Parameter z : N. Parameter s : N -> N. Parameter g : N -> N -> N.
Parameter P : N -> Type 0.
"""

# `big` is 2^16. `huge` has 2^65536 applications, and `endless` takes as many steps to give one.
NUMERALS = (
    BASE
    + """\
Definition Nat := forall A : Type 0, (A -> A) -> A -> A.
Definition two := fun (A : Type 0) (f : A -> A) (x : A) => f (f x).
Definition pow2 := fun (n : Nat) (A : Type 0) => n (A -> A) (two A).
Definition big := pow2 (pow2 (pow2 two)).
Definition huge := fun x : N => pow2 big N s x.
Definition endless := fun x : N => pow2 big N (fun y : N => y) x.
"""
)


def environment_of(text):
    environment = Environment()
    for answer in answers(TT_LANGUAGE.runner, Source(text, "test"), environment):
        assert tt.Report(tuple(answer.results)).ok, answer.results
    return environment


def read(text, environment):
    """The kernel's term for `text`, unchecked."""
    [command] = parse(f"Check {text}.", Budget())
    resolver = Resolver(environment.find, (), environment.notation, Budget())
    return to_kernel(resolver.resolve(command.expr), Budget())


def last(text):
    """The result of the last command, when there was no error before it."""
    *earlier, result = tt.check_text(text, timeout=120).results
    assert tt.Report(tuple(earlier)).ok
    return result


def marked(text, **options):
    """Checks that just the lines of `text` that end in `(* error *)` have an error."""
    report = tt.Session(timeout=120, **options).run(text)
    wanted = [n for n, line in enumerate(text.splitlines(), 1) if line.endswith("(* error *)")]
    assert [error.location.line for error in report.errors] == wanted, report.errors
    assert not any(isinstance(result, tt.Skipped) for result in report.results)
    return report


def elaborated(text, environment):
    """The elaborator's term for `text`, which the kernel has not seen."""
    [command] = parse(f"Check ({text}).", Budget())
    elaboration = Elaboration(environment, environment.empty_context(Budget()))
    return elaboration.run(lambda e: e.subject(e.resolve(command.expr)))


def environ(**settings):
    unset = ("COLUMNS", "NO_COLOR", "PYTHONUNBUFFERED")
    inherited = {name: value for name, value in os.environ.items() if name not in unset}
    return inherited | {"PYTHONIOENCODING": "utf-8"} | settings


def run(*arguments, stdin=b"", cwd=None, **settings):
    """The exit status, standard output and standard error of the `tt` command."""
    done = subprocess.run(
        [*TT, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        cwd=cwd,
        env=environ(**settings),
        timeout=120,
    )
    assert b"Traceback" not in done.stderr
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def records(output):
    return [json.loads(line) for line in output.splitlines()]
