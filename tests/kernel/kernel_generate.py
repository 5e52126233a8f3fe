"""Random terms with `let` and eliminators, random families, and ways to spoil and to share them."""

import oracle
from generate import A, Program, c
from kernel_notation import read_declaration
from kernel_theory import LIBRARY, Theory, assemble
from oracle import V0, apply, bind, products, shift, spine, under_binder
from typing_extensions import override

from tt.kernel.terms import Dot, Shift, Subst

SWITCHES = ("Eta", "Cumulativity", "TypeInType")

EXTRA = [
    *(declaration for declaration in LIBRARY if declaration[0] == "family"),
    read_declaration("Axiom Q : (A -> A) -> Type 0"),
    *(read_declaration(f"Axiom any{k} : forall X : Type {k}, X") for k in range(5, 9)),
]


def _start():
    program = Program(None, definitions=0)
    declarations = program.declarations() + EXTRA
    for declaration in EXTRA:
        oracle.declare(program.signature, declaration)
    return declarations, program.signature


DECLARATIONS, _SIGNATURE = _start()


class Development(Program):
    """A source of terms that are well-typed under `switches`, and often only under those."""

    def __init__(self, rng, switches=()):
        self.rng = rng
        self.signature = _SIGNATURE.under(switches)

    @override
    def term(self, context, size):
        shape = self.rng.random() if size else 1
        if shape < 0.2:
            type = self.type(context, size - 1)
            value = self.term_of(context, self.normal(type), size - 1)
            # Only the value of the variable makes the argument fit.
            proof = apply(c("refl"), type, value)
            if oracle.level(self.signature, context, type) == 0:
                equation = apply(c("eq"), shift(type, 1), V0, shift(value, 1))
                body = self.term([equation, type, *context], size - 1)
                return ("let", type, value, ("let", equation, shift(proof, 1), body))
            return ("let", type, value, self.term([type, *context], size - 1))
        if shape < 0.5:
            return self._elimination(context, None, size - 1)
        return super().term(context, size)

    @override
    def term_of(self, context, type, size):
        rng, switches = self.rng, self.signature.switches
        if type[0] == "type" and "TypeInType" in switches and rng.random() < 0.2:
            return ("type", rng.randrange(2))
        if type[0] == "type" and "Cumulativity" in switches:
            type = ("type", rng.randint(0, type[1]))
        shape = rng.random() if size else 1
        if shape < 0.1:
            value = self.term(context, size - 1)
            domain = self.type_of(context, value)
            return (
                "let",
                domain,
                value,
                self.term_of([domain, *context], shift(type, 1), size - 1),
            )
        if shape < 0.25:
            return self._elimination(context, type, size - 1)
        if shape < 0.5 and "Eta" in switches:
            f = apply(c("g"), self.term_of(context, A, 0))
            short, long = apply(c("Q"), f), apply(c("Q"), ("fun", A, under_binder(f)))
            domain, other = rng.sample([short, long], 2)
            body = self.term_of([domain, *context], shift(type, 1), size - 1)
            return apply(("fun", domain, body), apply(c("any0"), other))
        if shape < 0.7 and "Cumulativity" in switches:
            domain = bind("pi", [A] * rng.randrange(2), ("type", rng.randint(1, 2)))
            body = self.term_of([domain, *context], shift(type, 1), size - 1)
            return apply(("fun", domain, body), self.term_of(context, domain, 0))
        head, arguments = spine(type)
        family = head[0] == "const" and self.signature.families.get(f"{head[1]}_rect")
        if family and len(arguments) == family.count and rng.random() < 0.8:
            return self._constructed(context, family, arguments, size)
        return super().term_of(context, type, size)

    def _constructed(self, context, family, parameters, size):
        names = list(family.constructors)
        term = apply(c(self.rng.choice(names) if size else names[0]), *parameters)
        return self._saturated(context, term, None, max(0, size - 1))

    def _saturated(self, context, term, count, size):
        """`term` with `count` more arguments, or with as many as it takes."""
        type = self.type_of(context, term)
        while type[0] == "pi" and count != 0:
            argument = self.term_of(context, type[1], size)
            term, type = apply(term, argument), self.normal(oracle.instantiate(type[2], argument))
            count = count and count - 1
        return term

    def _elimination(self, context, type, size):
        """An elimination into `type`, or if that is None into a type that may be dependent."""
        name, family = self.rng.choice(list(self.signature.families.items()))
        subject = self._constructed(context, family, [], 2)
        instance = self.type_of(context, subject)
        if self.rng.random() < 0.3:
            subject = self.term_of(context, instance, 0)
        arguments = spine(instance)[1]
        parameters, indices = arguments[: family.count], arguments[family.count :]
        domains, _ = products(self.type_of(context, apply(c(name), *parameters))[1])
        inner = [*reversed(domains), *context]
        goal = self.type(inner, 1) if type is None else shift(type, len(domains))
        eliminator = c(f"{name}@{oracle.level(self.signature, inner, goal)}")
        start = apply(eliminator, *parameters, bind("fun", domains, goal))
        with_methods = self._saturated(context, start, len(family.constructors), size)
        return apply(with_methods, *indices, subject)

    def spoilt(self, term, depth=0):
        """`term` with one part changed, dropped or moved. It is usually ill-typed."""
        rng = self.rng
        match term:
            case ("var" | "type" as tag, k) if rng.random() < 0.6:
                return (tag, abs(k + rng.choice([-1, 1])))
            case ("const", name) if "@" in name:
                return c(f"{name.split('@')[0]}@{rng.randrange(3)}")
            case (_, _):
                return self.mutant(term, depth)
            case ("pi" | "fun" as tag, domain, body) if rng.random() < 0.05:
                return ("fun" if tag == "pi" else "pi", domain, body)
            case ("app", ("app", f, a), b) if rng.random() < 0.1:
                return rng.choice([apply(f, b, a), apply(f, a), apply(f, b)])
        [i] = rng.choices(range(1, len(term)), [len(oracle.leaves(part)) for part in term[1:]])
        is_body = term[0] != "app" and i == len(term) - 1
        return (*term[:i], self.spoilt(term[i], depth + is_body), *term[i + 1 :])


class SharingTheory(Theory):
    """Writes terms with closures in them, and with one object for parts that are the same."""

    def __init__(self, rng, switches=(), library=DECLARATIONS):
        super().__init__(switches, library)
        self.rng = rng
        self.made = {}

    @override
    def term(self, source):
        if source not in self.made or self.rng.random() < 0.2:
            self.made[source] = self._closure(source)
        return self.made[source]

    @override
    def declaration(self, source):
        declaration = super().declaration(source)
        if source[0] != "family":
            return declaration
        # The binders of the parameters must be in plain sight.
        domains, rest = products(source[2], source[3])
        arity = self.term(rest)
        for domain in reversed(domains):
            arity = assemble("pi", [self.term(domain), arity])
        return declaration._replace(arity=arity)

    def _closure(self, term):
        rng, shape = self.rng, self.rng.random()
        if shape > 0.3:
            if len(term) == 2:
                return super().term(term)
            return assemble(term[0], [self.term(part) for part in term[1:]])
        free = oracle.free(term)
        n = rng.randint(0, min(free, default=2))
        term = shift(term, -n)
        if shape < 0.2:
            return Subst(Shift(n), self.term(term))
        # One index goes into the substitution. If it does not occur, the entry is never used.
        moved = rng.choice([*sorted(free), n + 9]) - n
        body = oracle.substitute(term, lambda k: V0 if k == moved else ("var", k + 1))
        return Subst(Dot(self.term(("var", moved)), Shift(0), n), self.term(body))


def random_family(rng):
    """The declaration of a family `t`. About half of them break some condition."""
    parameters = rng.choice(["", "(X : Type 0)", "(X : Type 0) (x : X)", "(m : N) (f : N -> N)"])
    names = [group[0] for group in parameters.split("(")[1:]]
    indices = rng.choice([0, 1, 2])
    arity = ["", "N -> ", "forall i : N, P i -> "][indices] + f"Type {rng.choice([0, 0, 1])}"

    def instance(numbers):
        n = rng.choice([*numbers, "z", f"(s {rng.choice([*numbers, 'z'])})"])
        other = {"X": ["N", "(K X N)"], "m": ["z", "(same m)"], "f": ["s", "(fun y : N => f y)"]}
        given = [rng.choice([name] * 12 + other.get(name, [])) for name in names]
        return " ".join(["t", *given, *[n, f"(p {n})"][:indices]])

    def field(numbers):
        t = instance(numbers)
        good = [
            "N",
            "X" if "X" in names else "N",
            f"P {rng.choice([*numbers, 'z'])}",
            t,
            f"forall k : N, P k -> {instance([*numbers, 'k'])}",
        ]
        doubtful = [
            f"Fun N ({t})",
            f"let Y : Type 0 := {t} in N -> Y",
            f"K N ({t} -> N)",
            f"{t} -> N",
            f"({t} -> N) -> {t}",
            f"list ({t})",
            f"list (N -> list ({t}))",
            f"list ({t} -> N)",
            f"forall b : bool, bool_rect@1 (fun c : bool => Type 0) ({t}) N b",
            "Type 0",
            "(fun Y : Type 1 => Y) N",
        ]
        return rng.choice(good if rng.random() < 0.7 else doubtful)

    def constructor(number):
        numbers, type = [name for name in names if name == "m"], ""
        for i in range(rng.randrange(4)):
            type += f"forall x{i} : {(domain := field(numbers))}, "
            numbers += [f"x{i}"] * (domain == "N")
        return f"c{number} : {type}{instance(numbers) if rng.random() < 0.95 else 'N'}"

    constructors = " | ".join(map(constructor, range(rng.randrange(4))))
    return read_declaration(f"Inductive t {parameters} : {arity} := {constructors}")
