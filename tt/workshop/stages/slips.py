"""The classic mistakes. Each is an edit of the plain checker.

If a student's checker goes wrong just as an edited one does, we say which slip that is.
"""

from typing import NamedTuple

from tt.support.source import Source
from tt.workshop.running.checker import Checker, Fault, plain_source
from tt.workshop.stages.agreement import objection
from tt.workshop.stages.examples import worked_examples
from tt.workshop.stages.trial import Call, make_call

_STEPS = 10_000


class Slip(NamedTuple):
    """Writing `wrong` wherever the plain checker has `right`, in the stage with this number."""

    stage: int
    right: str
    wrong: str
    sentence: str

    def source(self) -> Source:
        """The plain checker with this slip."""
        return Source(plain_source().text.replace(self.right, self.wrong), "slip.py")


_NOT_REDUCED = "A type may be a closure, a defined name or a redex. `whnf` shows what it is."
_IN_FULL = (
    "This normalizes a type in full, where `whnf` is enough. The normal form of `huge` is vast."
)

# fmt: off
SLIPS = (
    Slip(1, "names.index(x)", "len(names) - 1 - names.index(x)",
         "An index counts from the newest name, which is `names[0]`, and not from the oldest."),
    Slip(1, "names.index(x)", "len(names) - 1 - names[::-1].index(x)",
         "This is capture: of two binders with one name, the inner one hides the outer one."),
    Slip(1, "[x, *names]", "[*names, x]",
         "The name of a binder is the newest in its body, so it goes at the front of `names`."),
    Slip(1, "(x, desugar(names, domain)", "(x, desugar([x, *names], domain)",
         "The name of a binder is in scope in its body, but not in its own domain."),
    Slip(2, "Subst(lift(s), body)", "Subst(s, body)",
         "There is no lift under the binder, so the substitution acts on the bound variable."),
    Slip(2, "Subst(s, domain)", "Subst(lift(s), domain)",
         "The domain is outside the binder, so it gets the substitution without a lift."),
    Slip(2, "Dot(Var(0), compose(Shift(1), s))", "Dot(Var(0), s)",
         "This is capture: what the substitution brings under a binder must be shifted past it."),
    Slip(2, "compose(Shift(1), s))", "compose(s, Shift(1)))",
         "The composition is reversed: `compose(s, t)` does `t` first, and the shift comes last."),
    Slip(2, "subst(s, subst(t, inner))", "subst(t, subst(s, inner))",
         "The order is reversed: in e[t][s], the inner substitution `t` acts first."),
    Slip(3, "    match t:\n", "    return other(t, s)\n\ndef other(s, t):\n    compose = other\n"
         "    match t:\n",
         "The composition is reversed: `compose(s, t)` does `t` first, and then `s`."),
    Slip(3, "Dot(Subst(s, first), ", "Dot(first, ",
         "`s` acts on every term that `t` gives, and so on the first one too."),
    Slip(4, "Shift(index + 1)", "ID",
         "It is not shifted: an entry is written in the older context, and is needed in this one."),
    Slip(4, "Shift(index + 1)", "Shift(index)",
         "It is shifted one too few: it must also get past the entry's own variable."),
    Slip(5, "return e if value is None else whnf(context, value)", "return e",
         "A variable that has a definition is not yet in weak head normal form."),
    Slip(5, "value = value_of(context, k)", "value = context[k].value",
         "The value is not shifted: `value_of` brings it into the present context."),
    Slip(5, "whnf(context, Subst(Dot(argument", "whnf(context, Subst(Dot(whnf(context, argument)",
         "An argument is reduced, where only the head should be."),
    Slip(5, "whnf(context, Subst(Dot(argument, ID), body))", "subst(Dot(argument, ID), body)",
         "After a β step there may be another to take."),
    Slip(5, "App(stuck, argument)", "App(stuck, whnf(context, argument))",
         "An argument is reduced, where only the head should be."),
    Slip(5, "extend(context, x, domain)", "context",
         "Under a binder the context needs an entry for it, or each index finds the wrong entry."),
    Slip(6, "match whnf(context, a), whnf(context, b):",
         "match normalize(context, a), normalize(context, b):",
         "This equality normalizes in full. The heads differ, so `huge` need not be looked at."),
    Slip(6, "match whnf(context, a), whnf(context, b):",
         "return whnf(context, a) == whnf(context, b)\n    match a, b:",
         "Python's `==` compares names and closures, and reduces no part. Recurse with `equal`."),
    Slip(6, "return i == j", "return i is j",
         "Numbers are compared with `==`. Python's `is` works only for small ones."),
    Slip(6, "extend(context, x, c)", "context",
         "Under a binder the context needs an entry for it, or each index finds the wrong entry."),
    Slip(7, "return type_of(context, k)", "return context[k].type",
         "The type is not shifted: `type_of` brings it into the present context."),
    Slip(7, "return Subst(Dot(argument, ID), codomain)", "return codomain",
         "The argument must be put for the bound variable in the result type."),
    Slip(7, "            level_of(context, domain)\n", "",
         "Nothing makes sure that the domain of a `fun` is a type."),
    Slip(7, "match whnf(context, found):", "match found:", _NOT_REDUCED),
    Slip(7, "match whnf(context, found):", "match subst(ID, found):", _NOT_REDUCED),
    Slip(7, "match whnf(context, found):", "match normalize(context, found):", _IN_FULL),
    Slip(7, "not equal(context, found, expected)", "found != expected",
         "Types are compared with `equal`. Python's `==` reduces nothing."),
    Slip(8, "return k + 1", "return k",
         "This makes `Type k` its own type, and then every statement has a proof."),
    Slip(8, "max(level_of(context, domain), ", "max(0 * level_of(context, domain), ",
         "`max` is forgotten: a product is also at least as large as its domain."),
    Slip(8, ", level_of(extend(", ", 0 * level_of(extend(",
         "`max` is forgotten: a product is also at least as large as its body."),
    Slip(8, "match whnf(context, found):", "match found:", _NOT_REDUCED),
    Slip(8, "match whnf(context, found):", "match subst(ID, found):", _NOT_REDUCED),
    Slip(8, "match whnf(context, found):", "match normalize(context, found):", _IN_FULL),
    Slip(8, "case Universe(k):  # Type k", "case Universe(k) if False:  # Type k",
         "`infer` calls `level_of` on a universe or a `Pi`, so for those it may not call back."),
)
# fmt: on


def slip_behind(checker: Checker, stage: int, call: Call) -> Slip | None:
    """The slip that makes `call` go wrong as it does in `checker`, if there is one.

    Of several, it is the one that acts like `checker` on the most worked examples.
    """

    def act_alike(other: Checker, call: Call) -> bool:
        a, b = (make_call(each, call, _STEPS).outcome for each in (other, checker))
        if isinstance(a, Fault) and isinstance(b, Fault):
            return a.kind == b.kind == "index" or {a.kind, b.kind} <= {"deep", "endless"}
        return not isinstance(a, Fault) and objection(call, a, b) is None

    edited = {slip: Checker(slip.source()) for slip in SLIPS if slip.stage == stage}
    suspects = [slip for slip in edited if act_alike(edited[slip], call)]
    if len(suspects) < 2:
        return suspects[0] if suspects else None
    examples = worked_examples(stage)
    return max(suspects, key=lambda slip: sum(act_alike(edited[slip], each) for each in examples))
