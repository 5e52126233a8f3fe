"""The programs that the judge tries first. In a bad one, only the last command is wrong."""

from typing import NamedTuple


class Case(NamedTuple):
    """A program, whether it `is_good`, and the `rule` that says so, if we have written one."""

    text: str
    is_good: bool
    rule: str | None = None


def _good(commands: str, rule: str) -> Case:
    return Case(commands.replace(". ", ".\n") + "\n", True, rule)


def _bad(commands: str, rule: str) -> Case:
    return _good(commands, rule)._replace(is_good=False)


A = "Parameter A : Type 0. "
Aa = A + "Parameter a : A. "
AB = Aa + "Parameter B : Type 0. "
F = Aa + "Parameter f : A -> A. "
P = Aa + "Parameter P : A -> Type 0. "
P2 = P + "Parameter b : A. "

# fmt: off
GRADES = {
    "Commands and names": [
        _good("Parameter A : Type 0.", "`Parameter` assumes a name, of any type."),
        _good(Aa + "Check a.", "`Check` takes any term that has a type."),
        _good(Aa + "Eval a.", "A parameter is its own normal form."),
        _bad("Parameter a : A.", "A name must be declared before it is used."),
        _bad(A + "Check b.", "A name must be declared before it is used."),
        _bad("Parameter A : A.", "A name is not in scope in its own declaration."),
        _bad(Aa + "Parameter b : a.", "What stands after `:` must be a type."),
        _bad(A + "Check (A.", "A syntax error is a refusal too."),
    ],
    "Functions": [
        _good(F + "Eval f (f a).", "A function of type `A -> A` takes an `A` and gives an `A`."),
        _bad(Aa + "Check a a.", "Only a function takes an argument."),
        _bad(F + "Check f A.", "An argument must have the type that the function asks for."),
        _bad(F + "Eval f f.", "`Eval` checks its term first."),
        _good(Aa + "Parameter g : A -> A -> A. Eval g a a.",
              "`->` groups to the right, and application to the left."),
        _good(A + "Eval fun x : A => x.", "`fun` binds its name in its body."),
        _bad(Aa + "Check fun x : a => x.", "The domain of a `fun` must be a type."),
        _bad(Aa + "Check (fun x : A => x) x.", "A bound name is in scope in the body alone."),
        _bad(Aa + "Check fun x : A => a a.", "The body of a `fun` is checked too."),
        _bad(Aa + "Eval (fun x : A => a) (a a).", "An argument is checked even if it is not used."),
        _good(AB + "Eval fun (x y : A) (z : B) => x.", "One `fun` may have several binders."),
    ],
    "Dependent types": [
        _good(A + "Eval fun (B : Type 0) (x : B) => x.", "A type may mention an earlier variable."),
        _good(Aa + "Eval (fun (B : Type 0) (x : B) => x) A a.",
              "The type of `f a` is the result type of `f`, with `a` put for its variable."),
        _bad(AB + "Check (fun (C : Type 0) (x : C) => x) B a.",
             "The first argument is put into the type of the second."),
        _good(P + "Parameter p : forall x : A, P x. Check (fun q : P a => q) (p a).",
              "The argument is put into the result type."),
        _bad(P2 + "Parameter p : forall x : A, P x. Check (fun q : P a => q) (p b).",
             "Two parameters are different, even if they have one type."),
        _good("Check fun (A B : Type 0) (f : A -> B) (x : A) => f x.",
              "The type of a variable is shifted past the binders that come after it."),
        _bad("Check fun (A B : Type 0) (f : A -> B) (x : B) => f x.",
             "Two variables are different, even if they have one type."),
    ],
    "Universes": [
        _good("Check (fun A : Type 1 => A) (Type 0).", "`Type k` has the type `Type (k + 1)`."),
        _bad("Check (fun A : Type 0 => A) (Type 0).", "No universe is in itself."),
        _bad(A + "Check (fun B : Type 1 => B) A.", "What is in `Type 0` is not also in `Type 1`."),
        _good(A + "Check (fun B : Type 0 => B) (A -> A).", "A product of small types is small."),
        _good(A + "Check (fun B : Type 2 => B) (Type 1 -> A).",
              "A product is at the larger of its two levels, here that of its domain."),
        _good(A + "Check (fun B : Type 2 => B) (A -> Type 1).",
              "A product is at the larger of its two levels, here that of its body."),
        _good("Check (fun B : Type 301 => B) (Type 300 -> Type 300).",
              "The level of a product is the maximum of two levels, and not their sum."),
        _bad("Check (fun B : Type 0 => B) (forall A : Type 0, A).",
             "A product over `Type 0` is in `Type 1`."),
        _bad(Aa + "Check a -> A.", "The domain of a product must be a type."),
        _bad(A + "Check forall x : A, x.", "The body of a product must be a type."),
    ],
    "Equality": [
        _good(P + "Parameter p : P ((fun x : A => x) a). Check (fun q : P a => q) p.",
              "Types are equal if they reduce to the same thing."),
        _good("Parameter f : forall A : Type 0, A. Check (fun g : (forall B : Type 0, B) => g) f.",
              "The names of bound variables do not matter."),
        _good(A + "Parameter P : (A -> A) -> Type 0. Parameter p : P (fun x : A => x). "
              "Check (fun q : P (fun y : A => (fun z : A => z) y) => q) p.",
              "Equality reduces under binders."),
        _bad(Aa + "Parameter P : (A -> A) -> Type 0. Parameter p : P (fun x : A => x). "
             "Check (fun q : P (fun x : A => a) => q) p.",
             "Equal functions have equal bodies."),
        _bad(Aa + "Parameter b : A. Parameter R : A -> A -> Type 0. Parameter r : R a a. "
             "Check (fun q : R a b => q) r.",
             "Equal calls of a parameter have equal arguments, the last one too."),
        _bad(Aa + "Parameter b : A. Parameter R : A -> A -> Type 0. Parameter r : R a a. "
             "Check (fun q : R b a => q) r.",
             "Equal calls of a parameter have equal arguments, the first one too."),
        _bad(AB + "Parameter f : B -> A. Check (fun g : A -> A => g) f.",
             "Equal products have equal domains."),
        _bad(AB + "Parameter f : A -> B. Check (fun g : A -> A => g) f.",
             "Equal products have equal bodies."),
        _bad(F + "Parameter P : (A -> A) -> Type 0. Parameter p : P f. "
             "Check (fun q : P (fun x : A => f x) => q) p.",
             "There is no eta rule: `f` and `fun x : A => f x` are different terms."),
        _good(Aa + "Parameter f : (fun B : Type 0 => B -> B) A. Check f a.",
              "The type of a function may have to be reduced before it shows a product."),
        _good("Parameter A : (fun U : Type 1 => U) (Type 0). Parameter a : A.",
              "The type of a type may have to be reduced before it shows a universe."),
    ],
    "Definitions": [
        _good(Aa + "Definition b := a. Definition c := b. Eval c.", "A defined name unfolds."),
        _bad(Aa + "Definition b := a a.", "A definition is checked, even if it is never used."),
        _bad(A + "Definition f := fun x : A => f x.", "A definition cannot mention itself."),
        _good(P + "Definition b := a. Parameter p : P a. Check (fun q : P b => q) p.",
              "Equality unfolds definitions."),
        _good(A + "Definition T := A -> A. Parameter a : A. Parameter f : T. Eval f a.",
              "A definition means the same, however many names are declared after it."),
        _good(P2 + "Definition k := fun x y : A => x. Parameter p : P (k a a). "
              "Check (fun q : P (k a b) => q) p.",
              "Two calls of a defined function may be equal though their arguments are not."),
        _bad(Aa + "Definition a := a.", "`Definition` needs a new name."),
    ],
    "Hidden names": [
        _good(AB + "Eval fun (x : B) (x : A) => (fun y : A => y) x.",
              "An inner binder hides an outer one of the same name."),
        _good(Aa + "Definition b := a. Eval fun a : A => b.",
              "A binder must not capture a name in a definition, nor seem to when it is printed."),
        _good(A + "Eval fun y : A => (fun x y : A => x) y.",
              "Substitution must not capture: the argument `y` is the outer one."),
        _good("Check fun (B : Type 0) (b : B) => (fun (A B : Type 0) (x : A) => x) B (B -> B) b.",
              "Substitution into a type must not capture either."),
        _good("Eval fun (A : Type 0) (a : A) => (fun (B : Type 0) (b c d e f : B) => b) A a.",
              "An argument keeps its meaning under any number of binders."),
        _bad("Check fun (A : Type 0) (a : A) (A : Type 0) => (fun x : A => x) a.",
             "The type of `a` is the outer `A`, though a later binder hides that name."),
        _good(A + "Check fun A B : A => B.", "In `x y : T`, `T` is read outside the group."),
        _good(Aa + "Parameter a : Type 0. Parameter b : a.", "`Parameter` may hide a name."),
        _bad(Aa + "Parameter A : Type 0. Check (fun x : A => x) a.",
             "A parameter that hides another is a different one."),
    ],
}
# fmt: on
