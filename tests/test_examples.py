"""The lessons check, their suggested mistakes fail, and the docs' transcripts are true."""

import re
import shlex
import subprocess
from functools import cache

import pytest
from helpers import ROOT, TT, environ

import tt

EXAMPLES = sorted((ROOT / "examples").glob("*.tt"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TRANSCRIPTS = [
    match.groups()
    for page in PAGES
    for match in re.finditer(
        r"```console\n\$ (?:echo '(.*?)' \| )?tt(.*?)\n(.*?)```", page.read_text("utf-8"), re.S
    )
]


@cache
def results_of(path):
    return tt.check_file(path).results


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_checks_without_a_warning(path):
    results = results_of(path)
    assert len(results) > 5
    assert [result for result in results if isinstance(result, tt.Diagnostic)] == []


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_gives_the_values_that_it_states(path):
    stated = {
        number: match[1]
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1)
        if (match := re.fullmatch(r"(?:Eval|Compute) .*\. \(\* = (.*) \*\)", line))
    }
    results = [result for result in results_of(path) if result.location.line in stated]
    assert {result.location.line: result.value for result in results} == stated


def test_the_paradox_needs_its_switch():
    text = (ROOT / "examples" / "hurkens.tt").read_text("utf-8")
    assert tt.check_text(text).results[-1].switches == ("TypeInType",)
    assert not tt.check_text(text.replace("Set TypeInType.", "Set Eta. Set Cumulativity.")).ok


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/sigma/*.ls")), ids=lambda p: p.name)
def test_a_worked_case_of_the_paper_checks(path):
    report = tt.check_file(path)
    assert report.ok
    assert len(report.results) >= 10


@pytest.mark.parametrize("name", ["tour.tt", "church.tt"])
def test_the_mistakes_that_a_lesson_suggests_are_type_errors(name):
    lesson, _, exercises = (ROOT / "examples" / name).read_text("utf-8").partition("(* Try these")
    commands = re.findall(r"^     (\w.*\.)", exercises, re.M)
    errors = tt.check_text(lesson + "\n".join(commands)).errors
    assert len(commands) >= 2
    assert ["wrong type" in error.message for error in errors] == [True] * len(commands)


def test_no_transcript_is_in_a_form_that_is_not_run():
    assert sum(page.read_text("utf-8").count("\n$ ") for page in PAGES) == len(TRANSCRIPTS)


@pytest.mark.parametrize(("stdin", "arguments", "shown"), TRANSCRIPTS, ids=range(len(TRANSCRIPTS)))
def test_a_transcript_in_the_docs(stdin, arguments, shown):
    done = subprocess.run(
        [*TT, *shlex.split(arguments)],
        input=f"{stdin or ''}\n".encode(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        cwd=ROOT,
        env=environ(),
    )
    assert done.stdout.decode().rstrip() == shown.rstrip()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_somewhere(page):
    for label, target in re.findall(r"\[([^][]*)\]\((?!http)([^)\s]+)\)", page.read_text("utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if path.suffix == ".py" and re.fullmatch(r"`\w+`", label):
            assert re.search(rf"(def|class) {label.strip('`')}\b", path.read_text("utf-8")), label
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], target
