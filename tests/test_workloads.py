"""The benchmarks measure files that are accepted, and that give the right answer."""

import runpy

import pytest
from helpers import ROOT, last

import tt

WORKLOADS = runpy.run_path(str(ROOT / "benchmarks" / "workloads.py"))["WORKLOADS"]


@pytest.mark.parametrize("name", WORKLOADS)
def test_a_small_workload_is_accepted(name):
    report = tt.check_text(WORKLOADS[name](3))
    assert report.ok
    assert len(report.results) >= 2


def test_the_fold_says_yes():
    assert last(WORKLOADS["tree_fold"](5)).value == "yes"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [("nat_conv", "mul five two", "mul five five"), ("tree_conv", "n (t k) (t k)", "n (t k) k")],
)
def test_a_conversion_fails_when_one_side_is_changed(name, old, new):
    assert "wrong type" in last(WORKLOADS[name](3).replace(old, new)).message


def test_the_programs_give_their_answers():
    assert last(WORKLOADS["sort"](5)).value == "yes"
    assert [last(WORKLOADS["fib"](n)).value for n in (6, 7)] == ["yes", "no"]
