"""The course's exercises can be done, and its worked change to the checker is right."""

import re
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, environ

import tt

COURSE = ROOT / "docs" / "course"
CHAPTERS = sorted(path.stem for path in COURSE.glob("[0-9]*.md"))


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_solution_is_its_exercise_with_the_goals_filled(chapter):
    exercise, solution = (
        (COURSE / folder / f"{chapter}.tt").read_text("utf-8")
        for folder in ("exercises", "solutions")
    )
    around = re.split(r"\?\w+", exercise)
    assert re.fullmatch(".+?".join(map(re.escape, around)), solution, re.S)
    report = tt.check_text(exercise, timeout=60)
    assert not report.errors
    assert sum(isinstance(result, tt.Goal) for result in report.results) == len(around) - 1 > 3
    assert tt.check_text(solution, timeout=60).ok


def apply(diff, folder):
    """Each hunk has lines that stay, which must occur just once, and lines to add around them."""
    header, _, body = diff.partition("\n")
    path = folder / header.removeprefix("--- ")
    text = path.read_text("utf-8") if path.exists() else ""
    for hunk in body.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old = "".join(line[1:] for line in lines if not line.startswith("+"))
        assert text.count(old) == 1, hunk
        text = text.replace(old, "".join(line[1:] for line in lines))
    path.write_text(text, encoding="utf-8")


def test_the_steps_that_add_pairs(tmp_path):
    for name in ("tt", "prelude"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for diff in re.findall(r"```diff\n(.*?)```", (COURSE / "pairs.md").read_text("utf-8"), re.S):
        apply(diff, tmp_path)
    solution = COURSE / "solutions" / "pairs.tt"
    assert not tt.check_file(solution).ok
    explain = "Explain fun q : Σ nat (fun _ => nat) => (eq_refl : q = (π₁ q, π₂ q))."
    done = subprocess.run(
        [sys.executable, "-m", "tt", "check", "-", str(ROOT / "examples" / "reverse.tt")],
        input=f"{solution.read_text('utf-8')} {explain}".encode(),
        capture_output=True,
        cwd=tmp_path,
        env=environ(),
    )
    assert done.returncode == 0, done.stderr.decode()
    for line in ("((1, 2) : Σ nat", "swap_swap rests on no axiom", "Eta  "):
        assert line in done.stdout.decode()
