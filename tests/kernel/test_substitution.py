"""The laws of substitution, for the plain definitions and for the machine's."""

import equations
import oracle
import pytest
from generate import raw_substitution, raw_term, seeds
from hypothesis import given
from oracle import meaning

from tt.kernel import substitution
from tt.kernel.normalize import substitute
from tt.kernel.terms import ID, Dot, Shift, Subst, Var
from tt.support.budget import Budget

both = pytest.mark.parametrize("compose", [equations.compose, substitution.compose])


def entries(s):
    return [oracle.entry(s, k) for k in range(45)]


@both
@given(seeds)
def test_composition_does_the_right_one_first(compose, rng):
    s, t, e = raw_substitution(rng), raw_substitution(rng), raw_term(rng)
    assert meaning(Subst(compose(s, t), e)) == meaning(Subst(s, Subst(t, e)))


@both
@given(seeds)
def test_composition_is_associative(compose, rng):
    r, s, t = (raw_substitution(rng, 1) for _ in range(3))
    assert entries(compose(r, compose(s, t))) == entries(compose(compose(r, s), t))


@both
@given(seeds)
def test_identity_is_a_unit_and_shift_undoes_dot(compose, rng):
    s = raw_substitution(rng)
    assert entries(compose(s, ID)) == entries(s) == entries(compose(ID, s))
    assert entries(compose(Dot(raw_term(rng), s), Shift(1))) == entries(s)


@given(seeds)
def test_every_way_to_substitute_agrees_with_eager_substitution(rng):
    s, e = raw_substitution(rng), raw_term(rng)
    expected = meaning(Subst(s, e))
    assert not isinstance(equations.subst(s, e), Subst)
    assert meaning(equations.subst(s, e)) == expected
    assert meaning(substitution.close(s, e)) == expected
    assert meaning(substitute(Subst(s, e), Budget())) == expected


@given(seeds)
def test_shift_and_lift(rng):
    s, e, n = raw_substitution(rng), raw_term(rng), rng.choice([0, 1, 5, 100])
    assert meaning(substitution.shift(e, n)) == oracle.shift(meaning(e), n)
    assert entries(substitution.lift(s)) == entries(Dot(Var(0), equations.compose(Shift(1), s)))


@given(seeds)
def test_free_bounds_the_free_indices(rng):
    e = raw_term(rng)
    mentioned = []
    oracle.substitute(meaning(e), lambda k: mentioned.append(k) or ("var", k))
    assert all(k < e.free for k in mentioned)


def test_jumps_find_every_entry_of_a_long_substitution():
    s = Shift(2)
    for i in range(300):
        s = Dot(Var(i), s, i % 3)
    for k in range(310):
        assert meaning(Subst(*reversed(substitution.lookup(s, k)))) == oracle.entry(s, k)


def test_shifts_and_variables_on_both_sides_of_those_that_are_made_once():
    for n in range(100):
        assert substitution.shift(Var(0), n).index == n
        assert substitution.then_shift(ID, n).count == n
