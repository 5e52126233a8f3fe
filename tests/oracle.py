"""The theory once more, sharing no code with `tt`: tuples, eager substitution, full normal forms.

A term is ("var", k), ("const", name), ("type", k), ("pi", A, B), ("fun", A, e) or ("app", f, a).
A signature maps a name to its type and its body, which is None for a parameter.
"""

from tt.kernel import constants, terms


class Refused(Exception):
    pass


def substitute(term, image, depth=0):
    """Replaces each free index k by image(k)."""
    match term:
        case ("var", k) if k >= depth:
            return shift(image(k - depth), depth)
        case ("pi" | "fun" as tag, domain, body):
            return (tag, substitute(domain, image, depth), substitute(body, image, depth + 1))
        case ("app", f, a):
            return ("app", substitute(f, image, depth), substitute(a, image, depth))
    return term


def shift(term, n):
    match term:
        case ("var", k):
            return ("var", k + n)
    return substitute(term, lambda k: ("var", k + n)) if n else term


def instantiate(body, argument):
    return substitute(body, lambda k: ("var", k - 1) if k else argument)


def normal(signature, term):
    match term:
        case ("const", name) if signature[name][1] is not None:
            return normal(signature, signature[name][1])
        case ("pi" | "fun" as tag, domain, body):
            return (tag, normal(signature, domain), normal(signature, body))
        case ("app", f, a):
            f, a = normal(signature, f), normal(signature, a)
            return normal(signature, instantiate(f[2], a)) if f[0] == "fun" else ("app", f, a)
    return term


def reducts(signature, term):
    """Every term that is one step of β or δ away."""
    match term:
        case ("const", name) if signature[name][1] is not None:
            yield signature[name][1]
        case (tag, left, right):
            if tag == "app" and left[0] == "fun":
                yield instantiate(left[2], right)
            yield from ((tag, reduct, right) for reduct in reducts(signature, left))
            yield from ((tag, left, reduct) for reduct in reducts(signature, right))


def type_of(signature, context, term):
    """The type of `term`, in normal form. `context` has the innermost variable first."""
    match term:
        case ("var", k):
            return normal(signature, shift(context[k], k + 1))
        case ("const", name):
            return normal(signature, signature[name][0])
        case ("type", k):
            return ("type", k + 1)
        case ("pi", domain, body):
            i = level(signature, context, domain)
            return ("type", max(i, level(signature, [domain, *context], body)))
        case ("fun", domain, body):
            level(signature, context, domain)
            return ("pi", normal(signature, domain), type_of(signature, [domain, *context], body))
        case ("app", f, a):
            product = type_of(signature, context, f)
            if product[0] != "pi" or product[1] != type_of(signature, context, a):
                raise Refused
            return normal(signature, instantiate(product[2], a))


def level(signature, context, term):
    universe = type_of(signature, context, term)
    if universe[0] != "type":
        raise Refused
    return universe[1]


def text(term, depth=0):
    """`term` in the input syntax, with every bracket, and a name of its own for each binder."""
    match term:
        case ("var", k):
            return f"v{depth - 1 - k}"
        case ("const", name):
            return name
        case ("type", k):
            return f"(Type {k})"
        case ("app", f, a):
            return f"({text(f, depth)} {text(a, depth)})"
        case (tag, domain, body):
            word, separator = ("fun", " =>") if tag == "fun" else ("forall", ",")
            return f"({word} v{depth} : {text(domain, depth)}{separator} {text(body, depth + 1)})"


def meaning(term):
    """The tuple that a term of the kernel stands for."""
    match term:
        case terms.Var(k):
            return ("var", k)
        case constants.Const():
            return ("const", term.name)
        case terms.Universe(k):
            return ("type", k)
        case terms.Abstraction(_, domain, body):
            return ("pi" if isinstance(term, terms.Pi) else "fun", meaning(domain), meaning(body))
        case terms.App(f, a):
            return ("app", meaning(f), meaning(a))
        case terms.Let(_, _, value, body):
            return instantiate(meaning(body), meaning(value))
        case terms.Subst(s, inner):
            return substitute(meaning(inner), lambda k: entry(s, k))


def entry(s, k):
    """What a substitution of the kernel gives for index k."""
    match s:
        case terms.Shift(n):
            return ("var", k + n)
        case terms.Dot(first, rest, pending):
            return shift(entry(rest, k - 1) if k else meaning(first), pending)
