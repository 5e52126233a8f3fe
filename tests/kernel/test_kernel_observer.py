"""What the kernel tells an observer, and what it counts."""

from kernel_notation import read
from kernel_theory import Theory, budget
from oracle import meaning
from typing_extensions import override

from tt.kernel.equality import equal
from tt.kernel.infer import check, infer
from tt.kernel.machine import whnf
from tt.kernel.observer import Observer
from tt.kernel.substitution import lookup
from tt.kernel.terms import ID, Dot, Shift, Subst, Var, applied, listed
from tt.support.counts import COUNTS


class Notes(Observer):
    """One list for each judgement."""

    def __init__(self):
        self.typing, self.equality, self.machine = [], [], []

    @override
    def infer(self, context, term):
        self.typing.append((context.size, meaning(term)))

    @override
    def inferred(self, type):
        self.typing.append(meaning(type))

    @override
    def fit(self, context, found, expected):
        self.typing.append((context.size, meaning(found), meaning(expected)))

    @override
    def enter(self, product):
        self.typing.append(meaning(product.head))

    @override
    def fitted(self, holds):
        self.typing.append(holds)

    @override
    def compare(self, a, b):
        self.equality.append((meaning(a), meaning(b)))

    @override
    def decide(self, rule, form=None, other=None):
        heads = [getattr(f.head, "name", "#") for f in (form, other) if f is not None]
        self.equality.append(" ".join([rule, *heads]))

    @override
    def guessed(self, holds):
        self.equality.append(holds)

    @override
    def step(self, rule, term, subst, args, frame):
        state = meaning(applied(Subst(subst, term), *listed(args)))
        self.machine.append((rule, state, frame is not None))


def watched():
    spent = budget()
    spent.observer = Notes()
    return spent


def test_typing_is_told_rule_by_rule():
    theory, spent = Theory(), watched()
    term = theory.term("s z")
    infer(theory.signature.context(frozenset(), spent), term)
    N = read("N")
    premises = [(0, read("s")), read("N -> N"), (0, read("z")), N, (0, N, N), True]
    assert spent.observer.typing == [(0, read("s z")), *premises, N]


def test_cumulativity_tells_of_each_binder_that_it_goes_under():
    theory, spent = Theory(), watched()
    term, type = theory["P"], theory.term("N -> Type 1")
    check(theory.signature.context(frozenset(["Cumulativity"]), spent), term, type)
    assert spent.observer.typing[-2:] == [read("N -> Type 0"), True]


def told(a, b):
    theory, spent = Theory(), watched()
    theory.declare("Definition alias := same")
    equal(theory.term(a), theory.term(b), spent, frozenset(["Eta"]))
    assert spent.observer.equality[0] == (read(a), read(b))
    return [note for note in spent.observer.equality if not isinstance(note, tuple)]


def test_equality_is_told_rule_by_rule():
    assert told("s z", "s O") == ["Parts s s", "Differ z O"]
    assert told("s", "fun x : N => s x")[:2] == ["Eta s x", "Parts s s"]
    assert told("alias z", "same z") == ["Unfold alias", "Guess same same", "Same", True]
    assert told("same z", "same O")[:3] == ["Guess same same", "Differ z O", False]


def test_the_machine_is_told_step_by_step():
    def steps(term):
        whnf(term, spent := watched())
        return spent.observer.machine

    def rules(term):
        return " ".join(rule for rule, _, _ in steps(term))

    theory = Theory()
    assert steps(theory.term("(fun x : N => x) z")) == [
        ("Start", read("(fun x : N => x) z"), False),
        ("App", read("(fun x : N => x) z"), False),
        ("Beta", read("z"), False),
        ("Var", read("z"), False),
    ]
    closure = Subst(ID, theory.term("let x : N := z in s"))
    assert steps(closure)[1][2]
    assert rules(closure) == "Start Share"
    assert rules(Subst(ID, closure.term)) == "Start Force Zeta Update"
    assert rules(theory["same"]) == "Start Delta Clos"
    assert rules(theory.term("bool_rect z z z z")).endswith("App Subject Stuck")
    assert "Subject Iota" in rules(theory.term("bool_rect z z z true"))


def test_work_is_counted():
    redex, before = Theory().term("(fun x y : N => z) z z"), COUNTS.betas
    whnf(redex, budget())
    assert COUNTS.betas == before + 2
    terms, cells, lookups = COUNTS.terms, COUNTS.cells, COUNTS.lookups
    closure = Subst(Dot(Var(0), Shift(1)), redex)
    assert (COUNTS.terms, COUNTS.cells) == (terms + 2, cells + 2)
    lookup(closure.subst, 1)
    assert COUNTS.lookups == lookups + 2
