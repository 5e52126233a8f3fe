"""The kernel against the oracle, on generated terms and families, under each switch."""

import random
from collections import Counter

import oracle
import pytest
from generate import seeds
from hypothesis import given
from kernel_generate import (
    DECLARATIONS,
    SWITCHES,
    Development,
    SharingTheory,
    random_family,
)
from kernel_theory import LIBRARY, ORACLE, budget, normal
from oracle import apply, canonical

from tt.kernel.equality import equal
from tt.kernel.errors import BadInductive, IllFormed, IllTyped
from tt.kernel.infer import infer, infer_level


def some_switches(rng):
    return frozenset(switch for switch in SWITCHES if rng.random() < 0.4)


def oracle_type(signature, term):
    try:
        return canonical(oracle.type_of(signature, [], term))
    except oracle.Refused:
        return None


def kernel_type(theory, switches, term):
    term = theory.term(term)
    try:
        return normal(infer(theory.signature.context(switches, budget()), term))
    except (IllTyped, IllFormed):
        return None


def oracle_error(signature, declaration):
    try:
        return oracle.declare(signature, declaration)
    except oracle.Refused as error:
        return str(error)


def sample(rng):
    switches = some_switches(rng)
    development = Development(rng, switches)
    return switches, development, development.term([], 2)


@given(seeds)
def test_verdicts_and_types_are_the_oracles(rng):
    switches, development, term = sample(rng)
    theory, signature = SharingTheory(rng), development.signature
    assert kernel_type(theory, switches, term) == canonical(development.type_of([], term))
    for switch in switches:
        fewer = switches - {switch}
        assert kernel_type(theory, fewer, term) == oracle_type(signature.under(fewer), term)
    for spoilt in (development.spoilt(term) for _ in range(4)):
        assert kernel_type(theory, switches, spoilt) == oracle_type(signature, spoilt)


@given(seeds)
def test_normal_forms_and_equality_are_the_oracles(rng):
    switches, development, term = sample(rng)
    theory, signature = SharingTheory(rng, switches, DECLARATIONS), development.signature
    type, value = oracle_type(signature, term), development.normal(term)
    assert normal(theory.term(term)) == canonical(value)
    for other in [development.reduct(term), *(development.spoilt(term) for _ in range(3))]:
        if oracle_type(signature, other) == type:
            expected = oracle.equal(signature, value, development.normal(other))
            assert equal(theory.term(term), theory.term(other), budget(), switches) == expected


@given(seeds)
def test_families_and_their_eliminators_are_the_oracles(rng):
    switches, declaration = some_switches(rng), random_family(rng)
    theory, signature = SharingTheory(rng, switches, LIBRARY), ORACLE.under(switches)
    error = oracle_error(signature, declaration)
    try:
        theory.declare(declaration)
    except (BadInductive, IllTyped):
        assert error is not None
        return
    assert error is None
    name, family = f"t_rect@{rng.randrange(3)}", signature.families["t_rect"]
    eta = switches & {"Eta"}  # a constructor may spell a parameter in another way
    assert canonical(normal(theory[name].type), eta) == canonical(signature[name][0], eta)
    infer_level(theory.context(), theory[name].type)
    # Reduction needs no types, so every argument can be a free variable.
    count = len(oracle.products(family.arity)[0]) + 1 + len(family.constructors)
    arguments = [("var", k) for k in range(count)]
    for constructor, (type, recursive) in family.constructors.items():
        assert normal(theory[constructor].type) == type
        fields = [("var", count + k) for k in range(len(recursive))]
        subject = apply(("const", constructor), *arguments[: family.count], *fields)
        redex = apply(("const", name), *arguments, subject)
        assert normal(theory.term(redex)) == canonical(oracle.normal(signature, redex))


@pytest.mark.long
def test_the_generators_make_the_cases_that_matter():
    seen = Counter()
    for seed in range(100):
        switches, development, term = sample(random.Random(seed))
        signature, value = development.signature, development.normal(term)
        seen["let"] += "'let'" in str(term)
        seen["ι"] += "_rect" in str(term) and "_rect" not in str(value)
        seen["stuck"] += "_rect" in str(value)
        for switch in switches:
            seen[switch] += oracle_type(signature.under(switches - {switch}), term) is None
        seen["refused" if oracle_type(signature, development.spoilt(term)) is None else "kept"] += 1
    for seed in range(200):
        seen[oracle_error(ORACLE.under(()), random_family(random.Random(seed))) or "sound"] += 1
    conditions = ["sound", "result", "parameter", "negative", "argument", "size"]
    kinds = ["let", "ι", "stuck", "refused", "kept", *SWITCHES, *conditions]
    assert min(seen[kind] for kind in kinds) >= 3, seen
