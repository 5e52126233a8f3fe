"""Terms of growing size, each made to tell some of the engines apart."""

from collections.abc import Callable
from typing import Final, NamedTuple


class Family(NamedTuple):
    """`text` gives the `.lam` text of each size."""

    text: Callable[[int], str]
    about: str
    job: str = "normalize"
    sizes: tuple[int, ...] = (16, 64, 256)


def _binders(n: int) -> str:
    return "".join(f"\\y{i}." for i in range(n))


def _nest(function: str, n: int, inside: str) -> str:
    return f"{function} (" * n + inside + ")" * n


def _quantifiers(n: int) -> str:
    prefix = "".join(f"all (\\x{i}." for i in range(n))
    return prefix + "p " + " ".join(f"x{i}" for i in range(n)) + ")" * n


def _sharing(n: int) -> str:
    doublings = "".join(f"; i{k + 1} = i{k} i{k}" for k in range(n))
    return f"let i0 = \\x.x{doublings} in i{n}"


FAMILY: Final = {
    "lifts": Family(
        lambda n: f"(\\x.{_binders(n)}x) c",
        "a substitution goes under N binders, and then its own variable is looked up",
    ),
    "free": Family(
        lambda n: f"\\z.(\\x.{_binders(n)}z) c",
        "a substitution goes under N binders, and then a variable beyond it is looked up",
    ),
    "nested": Family(
        lambda n: f"(\\x.{_nest('f', n, 'x')}) c",
        "one β step, on a body that is N applications deep",
    ),
    "church": Family(
        lambda n: f"let n = \\s.\\z.{_nest('s', n, 'z')} in n (\\m.\\s.\\z.s (m s z)) (\\s.\\z.z)",
        "the Church numeral N applies the successor to zero",
    ),
    "sharing": Family(
        _sharing, "N definitions, each the one before applied to itself", sizes=(4, 8, 12)
    ),
    "quantifiers": Family(
        _quantifiers, "N nested quantifiers are instantiated one at a time", "instantiate"
    ),
    "mismatch": Family(
        lambda n: "".join(f"(\\x.{head} ({_nest('f', n, 'x')})) ?A\n" for head in "pq"),
        "two terms of size N differ in their heads",
        "equal",
    ),
}
