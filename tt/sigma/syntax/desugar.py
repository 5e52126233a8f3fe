"""Reads a phrase as a term, a type or a substitution, and turns its names into indices."""

from __future__ import annotations

from typing import Final, Literal, NamedTuple, TypeVar

from tt.kernel.budget import Budget
from tt.sigma import terms as t
from tt.sigma.syntax.lexer import SUPERSCRIPTS
from tt.sigma.syntax.parser import Phrase
from tt.sigma.systems import System
from tt.sigma.terms import Expr, Subst, Term, Type
from tt.syntax.mistakes import Mistake
from tt.syntax.spelling import did_you_mean, quote

E = TypeVar("E", bound=Expr)
Sort = Literal["term", "type", "substitution"]

MAX_INDEX: Final = 1_000_000


class Scope(NamedTuple):
    """The binders around a phrase, innermost first. One without a name still counts."""

    name: str | None
    rest: Scope | None


class Misread(Exception):
    """A phrase that parses, but means nothing where it stands."""

    def __init__(self, phrase: Phrase, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.mistake = Mistake(phrase.start, phrase.end, message, hint)


# What a phrase is, where its kind alone says so.
_SORTS: Final[dict[str, Sort]] = {
    **dict.fromkeys(("ID", "SHIFT", "cons", "compose"), "substitution"),
    **dict.fromkeys(("arrow", "forall", "is_type"), "type"),
    **dict.fromkeys(("apply", "ty_apply", "abs", "typed_abs", "ty_abs", "let", "ty_let"), "term"),
}

# For a sort that was wanted and a kind of phrase that was found: what its writer probably meant.
_HINTS: Final = {
    ("term", "cons"): "a typed λ needs `System S1;` or another typed system, and a name its `:A`",
    ("term", "has_type"): "`a : A` stands in a judgement, or in a cons: `a:A · s`",
    ("term", "arrow"): "a type argument is written in braces: `a {A}`",
    ("type", "apply"): "a type argument is written in braces, and no type is applied to another",
    **{
        ("substitution", kind): "a substitution ends in `id` or `↑`, as in `a · id`"
        for kind in ("NUMERAL", "NAME", "has_type", "is_type", "binding", "apply", "abs", "closure")
    },
}


class Desugarer:
    """Reads the phrases of one command, and remembers where each node came from."""

    def __init__(self, system: System, allows_metas: bool, budget: Budget) -> None:
        self.system = system
        self.allows_metas = allows_metas
        self.budget = budget
        self.origins: dict[Expr, Phrase] = {}
        self.used_sugar = False
        self.bound: set[str] = set()  # the names that are bound anywhere
        self.declared: set[str] = set()  # names that are never base types, even out of scope

    def sort_of(self, phrase: Phrase, scope: Scope | None) -> Sort | None:
        """What `phrase` must be, if its form shows. An index or a name may be a term or a type."""
        while phrase.kind == "closure":
            phrase = phrase.parts[0]
        if phrase.kind == "NAME" and self._is_base_type(phrase.text, scope):
            return "type"
        return _SORTS.get(phrase.kind)

    def read(self, phrase: Phrase, sort: Sort, scope: Scope | None) -> Expr:
        """`phrase` as an expression of this sort."""
        if sort == "substitution":
            return self.subst(phrase, scope)[0]
        return self.term(phrase, scope) if sort == "term" else self.type(phrase, scope)

    def term(self, phrase: Phrase, scope: Scope | None) -> Term:
        """`phrase` as a term."""
        return self._located(self._term(phrase, scope), phrase)

    def type(self, phrase: Phrase, scope: Scope | None) -> Type:
        """`phrase` as a type."""
        self.require_order(1, phrase, "types")
        return self._located(self._type(phrase, scope), phrase)

    def subst(self, phrase: Phrase, scope: Scope | None) -> tuple[Subst, Scope | None]:
        """`phrase` as a substitution s, and the scope of the a in a[s]."""
        self._require_closures(phrase)
        s, inner = self._subst(phrase, scope)
        return self._located(s, phrase), inner

    def _term(self, phrase: Phrase, scope: Scope | None) -> Term:
        match phrase:
            case Phrase("NAME", _, name) if self.system.has_names:
                return t.Name(name)
            case Phrase("NUMERAL" | "NAME"):
                n = self._index(phrase, scope)
                return t.One() if n == 1 else t.Clos(t.ONE, t.shifts(n - 1))
            case Phrase("apply", [a, b]):
                return t.App(self.term(a, scope), self.term(b, scope))
            case Phrase("abs", [a]):
                return t.Abs(self.term(a, Scope(None, scope)))
            case Phrase("closure", [a, _]):
                subst, inner = self._closing(phrase, scope)
                return t.Clos(self.term(a, inner), subst)
            case Phrase("abs", [names, a]):
                body = self.term(a, self.bind([self._untyped(x) for x in names.parts], scope))
                for x in reversed(names.parts):
                    body = (
                        t.NamedAbs(t.Name(x.text), body) if self.system.has_names else t.Abs(body)
                    )
                return body
            case Phrase("typed_abs", [*name, A, a]):
                if not name and A.kind in ("NAME", "apply") and self.sort_of(A, scope) != "type":
                    self._require_not_a_binder(A, scope)
                return t.TypedAbs(self.type(A, scope), self.term(a, self.bind(name, scope)))
            case Phrase("ty_abs", [*names, a]):
                self.require_order(2, phrase, "Λ")
                binders = names[0].parts if names else []
                body = self.term(a, self.bind(binders, scope))
                for hint in _hints(binders):
                    body = t.TyAbs(body, hint=hint)
                return body
            case Phrase("ty_apply", [a, A]):
                self.require_order(2, phrase, "type application")
                return t.TyApp(self.term(a, scope), self.type(A, scope))
            # let x:A = a in b  is  b[a:A · id]
            case Phrase("let", [x, *annotation, a, b]):
                self._require_closures(phrase)
                cons = self._cons(phrase, a, next(iter(annotation), None), x, t.ID, scope, scope)
                return t.Clos(self.term(b, self.bind([x], scope)), cons)
            # Let X = A in b  is  b[A::Ty · id]
            case Phrase("ty_let", [X, A, b]):
                self._require_closures(phrase)
                self.require_order(2, phrase, "`Let`")
                cons = t.TyCons(self.type(A, scope), t.ID)
                return t.Clos(self.term(b, self.bind([X], scope)), cons)
        return self._meta(phrase, "term")

    def _type(self, phrase: Phrase, scope: Scope | None) -> Type:
        match phrase:
            case Phrase("NAME", _, name) if self._is_base_type(name, scope):
                return t.Base(name)
            case Phrase("NUMERAL" | "NAME"):
                n = self._index(phrase, scope)
                self.require_order(2, phrase, "type variables")
                return t.TyOne() if n == 1 else t.TyClos(t.TY_ONE, t.shifts(n - 1))
            case Phrase("arrow", [A, B]):
                inner = Scope(None, scope) if self.system.order == 2 else scope
                return t.Arrow(self.type(A, scope), self.type(B, inner))
            case Phrase("forall", [*names, A]):
                self.require_order(2, phrase, "∀")
                binders = names[0].parts if names else []
                body = self.type(A, self.bind(binders, scope))
                for hint in _hints(binders):
                    body = t.Forall(body, hint=hint)
                return body
            case Phrase("closure", [A, _]):
                self.require_order(2, phrase, "closures in its types")
                subst, inner = self._closing(phrase, scope)
                return t.TyClos(self.type(A, inner), subst)
        return self._meta(phrase, "type")

    def _subst(self, phrase: Phrase, scope: Scope | None) -> tuple[Subst, Scope | None]:
        match phrase:
            case Phrase("ID"):
                return t.Id(), scope
            case Phrase("SHIFT", _, text):
                if not self.system.has_shift:
                    raise Misread(phrase, "this system has no ↑", "try `System named-shift;`")
                digits = text[1:].translate(str.maketrans(SUPERSCRIPTS, "0123456789"))
                n = _at_most_max(int(digits or 1), phrase)
                for _ in range(n):
                    if scope is None:
                        break
                    self.declared.add(scope.name or "")
                    scope = scope.rest
                return t.Comp(
                    t.SHIFT, t.shifts(n - 1)
                ) if n > 1 else t.Shift() if n else t.Id(), scope
            case Phrase("compose", [first, second]):
                u, between = self.subst(second, scope)
                s, inner = self.subst(first, between)
                return t.Comp(s, u), inner
            case Phrase("cons", [entry, tail]):
                s, inner = self.subst(tail, scope)
                head, *name = entry.parts if entry.kind == "binding" else [entry]
                if head.kind == "is_type":
                    self.require_order(2, head, "type variables")
                    return t.TyCons(self.type(head.parts[0], scope), s), self.bind(name, inner)
                a, A = head.parts if head.kind == "has_type" else (head, None)
                cons = self._cons(entry, a, A, next(iter(name), None), s, scope, inner)
                return cons, self.bind(name, inner)
        return self._meta(phrase, "substitution"), None

    def _cons(
        self,
        whole: Phrase,
        head: Phrase,
        type: Phrase | None,
        name: Phrase | None,
        tail: Subst,
        scope: Scope | None,
        scope_of_tail: Scope | None,
    ) -> Subst:
        """The cons that this system has. The type on it is read through its tail."""
        if type is not None:
            return t.TypedCons(self.term(head, scope), self.type(type, scope_of_tail), tail)
        if self.system.order:
            hint = "write `a:A · s` or `let x:A = a in b`"
            hint += ", and for a type `A::Ty · s`" if self.system.order == 2 else ""
            raise Misread(head, f"in {self.system.name} this needs its type", hint)
        if not self.system.has_names:
            return t.Cons(self.term(head, scope), tail)
        if name is None:
            raise Misread(whole, "this entry needs the name that it replaces", "write `(a/x) · s`")
        return t.NamedCons(self.term(head, scope), t.Name(name.text), tail)

    def _closing(self, closure: Phrase, scope: Scope | None) -> tuple[Subst, Scope | None]:
        """The substitution of a closure. In every system, 1[↑ⁿ] is an index written out."""
        body, subst = closure.parts
        if not self.system.has_closures and body.text == "1":
            s, inner = Desugarer(System("", order=2), False, self.budget).subst(subst, scope)
            if t.power(s):
                return s, inner
        return self.subst(subst, scope)

    def _index(self, phrase: Phrase, scope: Scope | None) -> int:
        if phrase.kind == "NUMERAL":
            if self.system.has_names:
                raise Misread(phrase, "this system has names, and no indices")
            if int(phrase.text) == 0:
                raise Misread(
                    phrase, "there is no index 0", "indices count from 1, as in the paper"
                )
            return _at_most_max(int(phrase.text), phrase)
        names = self._names(scope, until=phrase.text)
        if names[-1:] != [phrase.text]:
            raise Misread(phrase, f"unknown name {quote(phrase.text)}", self._hint(phrase, names))
        return len(names)

    def _names(self, scope: Scope | None, until: str) -> list[str | None]:
        """The names in `scope`, up to the first that is `until`."""
        names: list[str | None] = []
        name = None
        while scope is not None and name != until:
            self.budget.tick()
            name, scope = scope
            names.append(name)
        return names

    def _hint(self, unknown: Phrase, names: list[str | None]) -> str:
        name = unknown.text
        if name in self.declared:
            return (
                "it is out of scope here: an environment goes innermost first, and ↑ drops a name"
            )
        if self.system.order == 2 and name[0].isupper():
            return "a type argument is written in braces: `a {A}`"
        if close := did_you_mean(name, filter(None, names)):
            return close
        if not self.system.order:
            return f"a free variable is an index, and a metavariable is written {quote('?' + name)}"
        return "declare it in the environment: `x : A, nil ⊢ …`; a base type has a capital letter"

    def _is_base_type(self, name: str, scope: Scope | None) -> bool:
        return (
            self.system.order > 0
            and name[0].isupper()
            and name not in self.declared
            and (
                self.system.order == 1
                or name not in self.bound
                or name not in self._names(scope, until=name)
            )
        )

    def bind(self, names: list[Phrase], scope: Scope | None) -> Scope:
        """`scope` with a binder for each of `names`, or with a nameless one if there are none."""
        self.used_sugar |= bool(names) and not self.system.has_names
        self.bound |= {name.text for name in names}
        for name in names[:-1]:
            scope = Scope(name.text, scope)
        return Scope(names[-1].text if names else None, scope)

    def _untyped(self, name: Phrase) -> Phrase:
        if name.text[0].isupper() and not self.system.has_names:
            self.require_order(1, name, "types")
        return name

    def _require_not_a_binder(self, domain: Phrase, scope: Scope | None) -> None:
        """Refuses `λx. a` in words that fit, where x would be taken for an unknown type."""
        if domain.text not in self._names(scope, until=domain.text):
            message = f"in {self.system.name} a λ needs the type of its variable"
            raise Misread(domain, message, "write `λx:A. a`, or with indices `λA. a`")

    def _meta(self, phrase: Phrase, sort: Sort) -> t.Meta:
        """A metavariable, which is all that is left for `phrase` to be."""
        if phrase.kind != "META":
            found = _SORTS.get(phrase.kind)
            message = f"expected a {sort}" + (f", but this is a {found}" if found else " here")
            raise Misread(phrase, message, _HINTS.get((sort, phrase.kind)))
        if not self.allows_metas:
            hint = "they are for rewriting: Sigma, Normalize, Whnf, Redexes and most traces"
            raise Misread(phrase, "this command takes no metavariables", hint)
        return t.Meta(phrase.text)

    def require_order(self, order: int, phrase: Phrase, feature: str) -> None:
        """Refuses `phrase`, which uses `feature`, in a system below this order."""
        if self.system.order < order:
            message = f"System {self.system.name} has no {feature}"
            raise Misread(phrase, message, f"try `System S{order};`")

    def _require_closures(self, phrase: Phrase) -> None:
        if not self.system.has_closures:
            message = f"System {self.system.name} has no explicit substitutions"
            raise Misread(phrase, message, f"try `System S{self.system.order};`")

    def _located(self, e: E, phrase: Phrase) -> E:
        self.budget.tick()
        self.origins[e] = phrase
        return e


def _hints(binders: list[Phrase]) -> list[str | None]:
    """A name for each binder, innermost first."""
    return [name.text for name in reversed(binders)] or [None]


def _at_most_max(n: int, phrase: Phrase) -> int:
    if n > MAX_INDEX:
        raise Misread(phrase, f"this number is too large: the limit is {MAX_INDEX:,}")
    return n
