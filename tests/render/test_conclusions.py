"""A conclusion tells the renderers its context and whether it fails, and is otherwise a string."""

import json
import pickle

import pytest

import tt
from tt.render.text import lines_of

EXPLAINED = {
    "x.tt": "Explain fun (A : Type) (first second : A) => first second.",
    "x.ls": "System S1; Explain K → K, K → K, K → K, K, nil ⊢ 1 4;",
}


def derived(file):
    results = tt.check_text(EXPLAINED[file], file=file).results
    return next(result for result in results if isinstance(result, tt.Derived))


def plain(node):
    rule, conclusion, premises, folded = node
    return tt.Derivation(rule, str(conclusion), tuple(map(plain, premises)), folded)


@pytest.mark.parametrize("file", EXPLAINED)
def test_a_derivation_compares_and_gives_json_as_one_of_plain_strings(file):
    tree = derived(file).tree
    assert tree == plain(tree) and hash(tree) == hash(plain(tree))
    assert (repr(tree), json.dumps(tree)) == (repr(plain(tree)), json.dumps(plain(tree)))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
@pytest.mark.parametrize("file", EXPLAINED)
def test_a_pickled_derivation_is_drawn_the_same(file, protocol):
    result = derived(file)
    copy = pickle.loads(pickle.dumps(result, protocol))
    assert copy == result and copy._repr_html_() == result._repr_html_()
    assert "″" in copy._repr_html_()
    assert ('tt-rule is-failed"' in copy._repr_html_()) == (file == "x.tt")


def test_a_derivation_of_plain_strings_is_drawn_as_it_is():
    premise = tt.Derivation("Var", "a long context of one's own ⊢ x ≢ y", ())
    tree = tt.Derivation("App", "a long context of one's own ⊢ f x", (premise,))
    result = tt.Derived(tt.Location("x", 1, 1, 1, 1), tree)
    assert lines_of(result, 80) == [f"App  {tree.conclusion}", f"└ Var  {premise.conclusion}", ""]
    assert "⊢ x ≢ y" in result._repr_html_()
