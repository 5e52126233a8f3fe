"""Oracles for `tt.sigma`. They share only the syntax with it."""

from tt.sigma import terms as t
from tt.sigma.judgements import Ext, Ext2, Nil
from tt.sigma.syntax.desugar import Desugarer
from tt.sigma.syntax.parser import parse
from tt.sigma.syntax.printer import Printer
from tt.sigma.syntax.scope import EMPTY
from tt.support.budget import Budget


def show(e):
    return Printer(None, Budget()).show(e)


def read(text, system, sort="term"):
    [sentence] = parse(f"Sigma {text};", lambda: system, Budget())
    return Desugarer(system, True, Budget()).read(sentence.parts[0].parts[1], sort, EMPTY)


# The classical λ-calculus: an index is a number, and the rest ("app", a, b) and ("abs", a).


def substitute(a, value):
    """a{value(1)/1, value(2)/2, …}, by de Bruijn's rules of §3.1."""
    match a:
        case "app", b, c:
            return "app", substitute(b, value), substitute(c, value)
        case "abs", b:
            return "abs", substitute(b, lambda n: n if n == 1 else substitute(value(n - 1), up))
    return value(a)


def up(n):
    return n + 1


def meaning(e):
    """The classical term for a λσ term, or the function on indices for a substitution (§2.2)."""
    match e:
        case t.One():
            return 1
        case t.App(a, b):
            return "app", meaning(a), meaning(b)
        case t.Abs(a):
            return "abs", meaning(a)
        case t.Clos(a, s):
            return substitute(meaning(a), meaning(s))
        case t.Id():
            return lambda n: n
        case t.Shift():
            return up
        case t.Cons(a, s):
            head, tail = meaning(a), meaning(s)
            return lambda n: head if n == 1 else tail(n - 1)
        case t.Comp(s, u):
            first, second = meaning(s), meaning(u)
            return lambda n: substitute(first(n), second)


def encode(a):
    match a:
        case "app", b, c:
            return t.App(encode(b), encode(c))
        case "abs", b:
            return t.Abs(encode(b))
    return t.index(a)


def beta(a, strong=False):
    """One step of normal order, or None. Unless `strong`, it is the →nβ of §3.4."""
    match a:
        case "app", ("abs", body), b:
            return substitute(body, lambda n: b if n == 1 else n - 1)
        case "app", b, c:
            if (reduct := beta(b, strong)) is not None:
                return "app", reduct, c
            if strong and (reduct := beta(c, strong)) is not None:
                return "app", b, reduct
        case "abs", b if strong and (reduct := beta(b, strong)) is not None:
            return "abs", reduct
    return None


def reduce(a, strong):
    """Where `beta` ends, or None if that takes too long."""
    for _ in range(40):
        reduct = beta(a, strong)
        if reduct is None:
            return a
        if len(str(a := reduct)) > 5000:
            break
    return None


FREE = ["x", "y", "x0"]


def unnamed(a, scope=()):
    """The classical term for a named one. A scope lists names with values; ↑ drops the first."""
    match a:
        case t.Name(name):
            return next((value for x, value in scope if x == name), None) or free(name, scope)
        case t.App(b, c):
            return "app", unnamed(b, scope), unnamed(c, scope)
        case t.NamedAbs(t.Name(name), b):
            outer = [(x, substitute(value, up)) for x, value in scope or [("", 1)]]
            return "abs", unnamed(b, [(name, 1), *outer])
        case t.Clos(b, s):
            return unnamed(b, extended(s, scope or [("", 1)]))


def free(name, scope):
    """The last entry of a scope has no name, and holds the index of the first free variable."""
    return (scope[-1][1] if scope else 1) + FREE.index(name)


def extended(s, scope):
    match s:
        case t.Shift():
            return scope[1:] or scope
        case t.NamedCons(a, t.Name(name), tail):
            return [(name, unnamed(a, scope)), *extended(tail, scope)]
        case t.Comp(first, second):
            return extended(first, extended(second, scope))
    return scope


class Refused(Exception):
    pass


class TooSlow(Exception):
    pass


def need(condition):
    if not condition:
        raise Refused


def size(E):
    return 0 if isinstance(E, Nil) else 1 + size(E.rest)


class Literal:
    """S2alg with every premise derived where it is printed, bar the checks of the environment."""

    def __init__(self, fuel=20_000):
        self.fuel = fuel

    def spend(self):
        self.fuel -= 1
        if self.fuel < 0:
            raise TooSlow

    def type(self, E, A):
        self.reduce_type(E, A)  # the rules of §8.1 have the same premises as those of §8.5

    def reduce_type(self, E, A):
        self.spend()
        match A:
            case t.TyOne():
                need(isinstance(E, Ext2))
            case t.Arrow(B, C):
                self.type(E, B)
                self.type(Ext(B, E), C)
            case t.Forall(B):
                self.type(Ext2(E), B)
            case t.TyClos(t.TyOne(), s):
                s, _ = self.reduce_subst(E, s)
                if isinstance(s, t.TyCons):
                    return self.reduce_type(E, s.head)
                need(not isinstance(s, t.TypedCons))
                for _ in range(t.power(s)):
                    E = E.rest
                need(isinstance(E, Ext2))
                return t.type_index(t.power(s) + 1)
            case t.TyClos(t.Base() as K, s):
                self.reduce_subst(E, s)
                return K
            case t.TyClos(t.Arrow(B, C), s):
                lifted = t.TypedCons(t.ONE, B, t.Comp(s, t.SHIFT))
                return self.reduce_type(E, t.Arrow(t.TyClos(B, s), t.TyClos(C, lifted)))
            case t.TyClos(t.Forall(B), s):
                lifted = t.TyCons(t.TY_ONE, t.Comp(s, t.SHIFT))
                return self.reduce_type(E, t.Forall(t.TyClos(B, lifted)))
            case t.TyClos(t.TyClos(B, s), u):
                return self.reduce_type(E, t.TyClos(B, t.Comp(s, u)))
        return A

    def reduce_subst(self, E, s):
        """The reduct and p."""
        self.spend()
        match s:
            case t.Id():
                return s, size(E)
            case t.Shift():
                need(size(E) > 0)
                return s, size(E) - 1
            case t.TypedCons(a, A, u):
                self.equal(E, self.term(E, a), t.TyClos(A, u))
                return s, self.reduce_subst(E, u)[1] + 1
            case t.TyCons(A, u):
                self.type(E, A)
                return s, self.reduce_subst(E, u)[1] + 1
            case t.Comp(t.Id(), u):
                return self.reduce_subst(E, u)
            case t.Comp(t.Shift(), u):
                u, p = self.reduce_subst(E, u)
                need(p > 0)
                if isinstance(u, t.TypedCons | t.TyCons):
                    return self.reduce_subst(E, u.tail)
                return t.shifts(t.power(u) + 1), p - 1
            case t.Comp(t.TypedCons(a, A, u), v):
                return self.reduce_subst(E, t.TypedCons(t.Clos(a, v), A, t.Comp(u, v)))
            case t.Comp(t.TyCons(A, u), v):
                return self.reduce_subst(E, t.TyCons(t.TyClos(A, v), t.Comp(u, v)))
            case t.Comp(t.Comp(first, u), v):
                return self.reduce_subst(E, t.Comp(first, t.Comp(u, v)))

    def equal(self, E, A, B):
        match self.reduce_type(E, A), self.reduce_type(E, B):
            case t.Arrow(A1, A2), t.Arrow(B1, B2):
                self.equal(E, A1, B1)
                self.equal(Ext(A1, E), A2, B2)
            case t.Forall(A1), t.Forall(B1):
                self.equal(Ext2(E), A1, B1)
            case left, right:
                need(show(left) == show(right))

    def term(self, E, a):
        self.spend()
        match a:
            case t.One():
                need(isinstance(E, Ext))
                return t.TyClos(E.type, t.SHIFT)
            case t.TypedAbs(A, b):
                self.type(E, A)
                return t.Arrow(A, self.term(Ext(A, E), b))
            case t.TyAbs(b):
                return t.Forall(self.term(Ext2(E), b))
            case t.App(b, c):
                F = self.reduce_type(E, self.term(E, b))
                need(isinstance(F, t.Arrow))
                self.equal(E, F.domain, self.term(E, c))
                return t.TyClos(F.range, t.TypedCons(c, F.domain, t.ID))
            case t.TyApp(b, A):
                F = self.reduce_type(E, self.term(E, b))
                need(isinstance(F, t.Forall))
                self.type(E, A)
                return t.TyClos(F.body, t.TyCons(A, t.ID))
            case t.Clos(t.One(), s):
                s, _ = self.reduce_subst(E, s)
                if isinstance(s, t.TypedCons):
                    return t.TyClos(s.type, s.tail)
                need(not isinstance(s, t.TyCons))
                if isinstance(s, t.Id):
                    return self.term(E, t.ONE)
                return t.TyClos(self.term(E.rest, t.index(t.power(s))), t.SHIFT)
            case t.Clos(t.TypedAbs(A, b), s):
                lifted = t.TypedCons(t.ONE, A, t.Comp(s, t.SHIFT))
                return self.term(E, t.TypedAbs(t.TyClos(A, s), t.Clos(b, lifted)))
            case t.Clos(t.TyAbs(b), s):
                return self.term(E, t.TyAbs(t.Clos(b, t.TyCons(t.TY_ONE, t.Comp(s, t.SHIFT)))))
            case t.Clos(t.App(b, c), s):
                return self.term(E, t.App(t.Clos(b, s), t.Clos(c, s)))
            case t.Clos(t.TyApp(b, A), s):
                return self.term(E, t.TyApp(t.Clos(b, s), t.TyClos(A, s)))
            case t.Clos(t.Clos(b, s), u):
                return self.term(E, t.Clos(b, t.Comp(s, u)))
