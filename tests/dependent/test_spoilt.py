"""The prelude and the examples, spoilt at random, get answers and errors: never a crash or a hang.

An internal error is an exception here, as `conftest.py` sets TT_DEBUG.
"""

import random
from collections import Counter
from functools import cache

from generate import seeds
from helpers import ROOT
from hypothesis import given

import tt
from tt.dependent.environment import Environment
from tt.dependent.language import TT
from tt.dependent.syntax.commands import Declare, DeclareInductive, Query
from tt.session import answers
from tt.support.source import Source, read_file

# With `TypeInType` a well-typed term may reduce for ever, so the paradox is left out.
FILES = sorted(
    path for name in ("prelude", "examples") for path in (ROOT / name).glob("*.tt")
    if path.name != "hurkens.tt"
)  # fmt: skip
ATOMS = ["_", "_", "_", "?goal", "Type 0", "Type 1", "0", "2", "failed", "(fun x => x)"]
PREFIXES = ["", "", "", "", "Set Eta.", "Set Cumulativity.", "Fail"]


@cache
def commands_of(path):
    """For each command that has terms: the environment before it, its words, and the next one."""
    source, environment, found = read_file(path), Environment(), []
    before = environment.snapshot()
    for answer in answers(TT.runner, source, environment):
        if isinstance(answer.command, Declare | DeclareInductive | Query):
            words = [token.text for token in TT.tokenize(source.text[answer.start : answer.end])]
            found.append((before, words))
        before = environment.snapshot()
    return [(*entry, " ".join(found[(i + 1) % len(found)][1])) for i, entry in enumerate(found)]


def operands(words):
    """The start and the end of each name, numeral and bracketed term after the declared name."""
    spans, opened = [], []
    for i, word in enumerate(words[2:], 2):
        if word == "(":
            opened.append(i)
        elif word == ")" and opened:
            spans.append((opened.pop(), i + 1))
        elif word[0].isalnum() and word not in TT.keywords and words[i - 1] != "Type":
            spans.append((i, i + 1))
    return spans


def spoil(words, names, rng):
    """`words` with one operand replaced, dropped, repeated, or passed through a cast or a `let`."""
    spans = operands(words) or [(1, 2)]
    (start, end), (a, b) = rng.choice(spans), rng.choice(spans)
    this, other = words[start:end], words[a:b]
    new = rng.choice(
        [
            [rng.choice(ATOMS)],
            [rng.choice(ATOMS)],
            [rng.choice(names)],
            other,
            [],
            [*this, *other],
            ["(", *this, *other, ")"],
            ["(", "@", rng.choice(names), "_", ")"],
            ["(", *this, ":", *rng.choice([other, ["_"], ["failed"], ["_", *other]]), ")"],
            ["(", "(", *this, ":", rng.choice(["_ _", "failed"]), ")", ":", "_", ")"],
            ["(", "let", "v", ":=", *this, "in", "v", ")"],
            ["(", "let", "v", ":=", "_", "in", *rng.choice([this, ["v", *this]]), ")"],
            ["(", "fun", "v", "=>", *this, "v", ")"],
        ]
    )
    return [*words[:start], *new, *words[end:]]


def spoilt(rng):
    """An environment, and a text for it: one spoilt command, and the command that came next."""
    path = rng.choice(FILES)
    before, words, following = rng.choice(commands_of(path))
    environment = before()
    for _ in range(rng.choice([1, 1, 2, 3])):
        words = spoil(words, environment.names() or ["Type"], rng)
    if words[0] in ("Definition", "Theorem", "Lemma") and rng.random() < 0.3:
        word = rng.choice(["Check", "Eval", "Explain", "Trace", "Stages"])
        words = [word, "let", *words[1:-1], "in", words[1], "."]
    text = f"Definition failed := Type Type. {rng.choice(PREFIXES)} {' '.join(words)}"
    return environment, f"{text}\n{following}"


def results_of(environment, text):
    run = answers(TT.runner, Source(text, "spoilt.tt"), environment, timeout=300)
    return [result for answer in run for result in answer.results][1:]


@given(seeds)
def test_a_spoilt_command_causes_no_crash_and_no_hang(rng):
    for _ in range(3):
        environment, text = spoilt(rng)
        results = results_of(environment, text)
        assert results, text
        for error in tt.Report(tuple(results)).errors:
            assert not error.message.startswith(("timed out", "this command")), text


def test_the_spoiling_makes_the_cases_that_matter():
    seen = Counter()
    for seed in range(200):
        for result in results_of(*spoilt(random.Random(seed))):
            seen["mismatch" if getattr(result, "expected", None) else type(result).__name__] += 1
    assert min(seen[kind] for kind in ("mismatch", "Declared", "Goal", "Skipped")) >= 5
