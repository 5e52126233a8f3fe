"""A checker for dependent type theory, after Andrej Bauer's "How to implement dependent type
theory III": de Bruijn indices, explicit substitutions, and lazy weak head normalization.

`tt` parses each command, turns its expression into a term with `desugar`, and prints what comes of

    Parameter x : A.     assume          Check e.     infer
    Definition x := e.   define          Eval e.      infer, and then normalize

We write e[σ] for `Subst(σ, e)`, ↑ⁿ for `Shift(n)`, e · σ for `Dot(e, σ)`, and Γ for a context.
Each stage below has a chapter in the course.
"""

from __future__ import annotations

from dataclasses import dataclass

from tt.workshop.named import Apply, Expr, Forall, Fun, Name, Type

# ── Terms and substitutions ───────────────────────────────────────────────────────────────────────


@dataclass(frozen=True)
class Var:
    index: int  # how many binders lie between the variable and its own


@dataclass(frozen=True)
class Universe:
    level: int


@dataclass(frozen=True)
class Pi:
    name: str  # only for printing: in `body`, the variable is `Var(0)`
    domain: Term
    body: Term


@dataclass(frozen=True)
class Lambda:
    name: str
    domain: Term
    body: Term


@dataclass(frozen=True)
class App:
    function: Term
    argument: Term


@dataclass(frozen=True)
class Subst:  # a closure: `term`, with `substitution` still to be carried out
    substitution: Substitution
    term: Term


@dataclass(frozen=True)
class Shift:  # adds `count` to every index
    count: int


@dataclass(frozen=True)
class Dot:  # sends index 0 to `term`, and index k + 1 to what `rest` gives for k
    term: Term
    rest: Substitution


Term = Var | Universe | Pi | Lambda | App | Subst
Substitution = Shift | Dot
ID = Shift(0)

# ── Contexts ──────────────────────────────────────────────────────────────────────────────────────


@dataclass(frozen=True)
class Entry:  # its terms are written in the context of the entries that are older than it
    name: str
    type: Term
    value: Term | None = None  # only a definition has one


Context = tuple[Entry, ...]  # newest first, so `context[k]` is the entry of `Var(k)`


def extend(context: Context, name: str, type: Term, value: Term | None = None) -> Context:
    """Γ, name : type. Nothing is checked."""
    return (Entry(name, type, value), *context)


# ── Errors. `tt` underlines `term` in the source, and prints the types in `context`. ──────────────


@dataclass
class UnknownName(Exception):
    name: Name


@dataclass
class NotAType(Exception):  # a type is needed, and `found`, the type of `term`, is no universe
    context: Context
    term: Term
    found: Term


@dataclass
class NotAFunction(Exception):  # `term` is given an argument, and its type `found` is no `Pi`
    context: Context
    term: Term
    found: Term


@dataclass
class Mismatch(Exception):  # `term` must have the type `expected`, and has the type `found`
    context: Context
    term: Term
    expected: Term
    found: Term


# ── Stage 1: names to indices ─────────────────────────────────────────────────────────────────────


def desugar(names: list[str], expr: Expr) -> Term:
    """The term for `expr`, where `names` are in scope, newest first. Raises `UnknownName`."""
    match expr:
        case Name(x):
            if x not in names:
                raise UnknownName(expr)
            return Var(names.index(x))
        case Type(k):
            return Universe(k)
        case Forall(x, domain, body):
            return Pi(x, desugar(names, domain), desugar([x, *names], body))
        case Fun(x, domain, body):
            return Lambda(x, desugar(names, domain), desugar([x, *names], body))
        case Apply(function, argument):
            return App(desugar(names, function), desugar(names, argument))


# ── Stage 2: substitution ─────────────────────────────────────────────────────────────────────────


def subst(s: Substitution, e: Term) -> Term:
    """e[s], carried out just far enough that the outermost constructor is not a `Subst`."""
    match e:
        case Var(k):
            match s:
                case Shift(n):  # k[↑ⁿ] = k + n
                    return Var(k + n)
                case Dot(first, _) if k == 0:  # 0[e · σ] = e, which may be a closure itself
                    return subst(ID, first)
                case Dot(_, rest):  # (k + 1)[e · σ] = k[σ]
                    return subst(rest, Var(k - 1))
        case Universe():  # (Type k)[σ] = Type k
            return e
        case Pi(x, domain, body):  # (Π A. B)[σ] = Π A[σ]. B[⇑σ]
            return Pi(x, Subst(s, domain), Subst(lift(s), body))
        case Lambda(x, domain, body):  # (λ A. e)[σ] = λ A[σ]. e[⇑σ]
            return Lambda(x, Subst(s, domain), Subst(lift(s), body))
        case App(function, argument):  # (f a)[σ] = f[σ] a[σ]
            return App(Subst(s, function), Subst(s, argument))
        case Subst(t, inner):  # e[τ][σ]: the inner substitution goes first
            return subst(s, subst(t, inner))


def lift(s: Substitution) -> Substitution:
    """⇑s, which is `s` for use under one more binder. The variable of that binder stays itself."""
    return Dot(Var(0), compose(Shift(1), s))  # ⇑σ = 0 · (↑¹ ∘ σ)


# ── Stage 3: composition ──────────────────────────────────────────────────────────────────────────


def compose(s: Substitution, t: Substitution) -> Substitution:
    """s ∘ t, the substitution that does `t` first and then `s`: e[s ∘ t] = e[t][s]."""
    match t:
        case Shift(0):  # σ ∘ ↑⁰ = σ
            return s
        case Shift(n):
            match s:
                case Shift(m):  # ↑ᵐ ∘ ↑ⁿ = ↑ᵐ⁺ⁿ
                    return Shift(m + n)
                case Dot(_, rest):  # (e · σ) ∘ ↑ⁿ = σ ∘ ↑ⁿ⁻¹
                    return compose(rest, Shift(n - 1))
        case Dot(first, rest):  # σ ∘ (e · τ) = e[σ] · (σ ∘ τ)
            return Dot(Subst(s, first), compose(s, rest))


# ── Stage 4: contexts ─────────────────────────────────────────────────────────────────────────────


def type_of(context: Context, index: int) -> Term:
    """The type of `Var(index)`, as a term in the whole of `context`."""
    return Subst(Shift(index + 1), context[index].type)  # past its own entry, and the newer ones


def value_of(context: Context, index: int) -> Term | None:
    """The definition of `Var(index)`, as a term in the whole of `context`, if it has one."""
    value = context[index].value
    return None if value is None else Subst(Shift(index + 1), value)


# ── Stage 5: reduction ────────────────────────────────────────────────────────────────────────────


def whnf(context: Context, e: Term) -> Term:
    """The weak head normal form of `e`. No argument is reduced, and nothing under a binder."""
    match e:
        case Subst(s, inner):
            return whnf(context, subst(s, inner))
        case Var(k):  # δ: a defined variable is its definition
            value = value_of(context, k)
            return e if value is None else whnf(context, value)
        case App(function, argument):
            match whnf(context, function):
                case Lambda(_, _, body):  # β: (λ A. e) a = e[a · id]
                    return whnf(context, Subst(Dot(argument, ID), body))
                case stuck:
                    return App(stuck, argument)
        case Universe() | Pi() | Lambda():
            return e


def normalize(context: Context, e: Term) -> Term:
    """The normal form of `e`. It has no redex, no defined variable and no `Subst`, anywhere."""
    match whnf(context, e):
        case Pi(x, domain, body):
            return Pi(x, normalize(context, domain), normalize(extend(context, x, domain), body))
        case Lambda(x, domain, body):
            inside = extend(context, x, domain)
            return Lambda(x, normalize(context, domain), normalize(inside, body))
        case App(function, argument):
            return App(normalize(context, function), normalize(context, argument))
        case variable_or_universe:
            return variable_or_universe


# ── Stage 6: equality ─────────────────────────────────────────────────────────────────────────────


def equal(context: Context, a: Term, b: Term) -> bool:
    """Whether `a` and `b` have the same normal form, names aside. It stops at the first clash."""
    match whnf(context, a), whnf(context, b):
        case (Var(i), Var(j)) | (Universe(i), Universe(j)):
            return i == j
        case (Pi(x, c, e), Pi(_, d, f)) | (Lambda(x, c, e), Lambda(_, d, f)):
            return equal(context, c, d) and equal(extend(context, x, c), e, f)
        case App(f, c), App(g, d):
            return equal(context, f, g) and equal(context, c, d)
        case _:
            return False


# ── Stage 7: typing ───────────────────────────────────────────────────────────────────────────────


def infer(context: Context, e: Term) -> Term:
    """The A for which Γ ⊢ e : A. Raises `NotAType`, `NotAFunction` or `Mismatch` if none is."""
    match e:
        case Var(k):
            return type_of(context, k)
        case Universe() | Pi():
            return Universe(level_of(context, e))
        case Lambda(x, domain, body):  # λ A. e : Π A. B, if A is a type and Γ, A ⊢ e : B
            level_of(context, domain)
            return Pi(x, domain, infer(extend(context, x, domain), body))
        case App(function, argument):  # f a : B[a · id], if f : Π A. B and a : A
            found = infer(context, function)
            match whnf(context, found):
                case Pi(_, domain, codomain):
                    check(context, argument, domain)
                    return Subst(Dot(argument, ID), codomain)
                case _:
                    raise NotAFunction(context, function, found)
        case Subst(s, inner):
            return infer(context, subst(s, inner))


def check(context: Context, e: Term, expected: Term) -> None:
    """Makes sure that Γ ⊢ e : expected. Raises `Mismatch` if `e` has another type."""
    found = infer(context, e)
    if not equal(context, found, expected):
        raise Mismatch(context, e, expected, found)


# ── Stage 8: universes and definitions ────────────────────────────────────────────────────────────


def level_of(context: Context, e: Term) -> int:
    """The k for which Γ ⊢ e : Type k. Raises `NotAType` if `e` has a type of another form."""
    match e:
        case Universe(k):  # Type k : Type (k + 1)
            return k + 1
        case Pi(x, domain, body):  # Π A. B : Type (max i j), if A : Type i and Γ, A ⊢ B : Type j
            return max(level_of(context, domain), level_of(extend(context, x, domain), body))
        case _:
            found = infer(context, e)
            match whnf(context, found):
                case Universe(k):
                    return k
                case _:
                    raise NotAType(context, e, found)


def assume(context: Context, name: str, type: Term) -> Context:
    """The context after `Parameter name : type.`, if `type` is a type."""
    level_of(context, type)
    return extend(context, name, type)


def define(context: Context, name: str, value: Term) -> Context:
    """The context after `Definition name := value.`, if `value` has a type."""
    return extend(context, name, infer(context, value), value)
