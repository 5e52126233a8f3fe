"""The theory once more, sharing no code with `tt`: tuples, eager substitution, full normal forms.

A term is ("var", k), ("const", name), ("type", k), ("pi", A, B), ("fun", A, e), ("app", f, a) or
("let", A, v, e). The eliminator of `t` is the constant "t_rect", or "t_rect@2" for motives that
land in `Type 2`. A declaration is ("axiom", name, A), ("definition", name, e, A or None) or
("family", name, arity, number of parameters, constructors), with the parts that the kernel's have.

Only `meaning` and `entry`, which translate the kernel's terms, look at `tt`.
"""

from functools import partial

from tt.kernel import constants, terms

V0 = ("var", 0)


class Refused(Exception):
    pass


class Signature(dict):
    """Maps a name to its type and its body, which is None if it has none."""

    def __init__(self, switches=()):
        super().__init__()
        self.switches = frozenset(switches)
        self.families = {}  # the name of an eliminator -> its `Family`

    def __missing__(self, name):
        eliminator, _, level = name.partition("@")
        if eliminator not in self.families:
            raise Refused("undeclared")
        return self.families[eliminator].eliminator_type(int(level or 0)), None

    def under(self, switches):
        """A copy, with other switches."""
        other = Signature(switches)
        other.update(self)
        other.families.update(self.families)
        return other


def require(condition, reason):
    if not condition:
        raise Refused(reason)


def apply(head, *arguments):
    for argument in arguments:
        head = ("app", head, argument)
    return head


def spine(term):
    """The head of `term` and its arguments."""
    arguments = []
    while term[0] == "app":
        term, arguments = term[1], [term[2], *arguments]
    return term, arguments


def leaves(term):
    return [term] if len(term) == 2 else [leaf for part in term[1:] for leaf in leaves(part)]


def replace(term, constant, other):
    if len(term) == 2:
        return other if term == constant else term
    return (term[0], *(replace(part, constant, other) for part in term[1:]))


def substitute(term, image, depth=0):
    """Replaces each free index k by image(k)."""
    match term:
        case ("var", k) if k >= depth:
            return shift(image(k - depth), depth)
        case ("pi" | "fun" as tag, domain, body):
            return (tag, substitute(domain, image, depth), substitute(body, image, depth + 1))
        case ("app", f, a):
            return ("app", substitute(f, image, depth), substitute(a, image, depth))
        case ("let", type, value, body):
            type, value = substitute(type, image, depth), substitute(value, image, depth)
            return ("let", type, value, substitute(body, image, depth + 1))
    return term


def shift(term, n):
    match term:
        case ("var", k):
            return ("var", k + n)
    return substitute(term, lambda k: ("var", k + n)) if n else term


def instantiate(body, argument):
    return substitute(body, lambda k: ("var", k - 1) if k else argument)


def free(term):
    """The set of the free indices of `term`."""
    found = set()
    substitute(term, lambda k: found.add(k) or V0)
    return found


def under_binder(function):
    """`function x`, for the variable x of a new binder."""
    return ("app", shift(function, 1), V0)


def contract(signature, term):
    """What `term` becomes by one step of β, δ, ζ or ι at its root, or None."""
    match term:
        case ("const", name) if name in signature:
            return signature[name][1]
        case ("app", ("fun", _, body), value) | ("let", _, value, body):
            return instantiate(body, value)
        case ("app", _, _):
            head, arguments = spine(term)
            if head[0] == "const" and (family := signature.families.get(head[1].split("@")[0])):
                return family.iota(head, arguments)
    return None


def normal(signature, term):
    if len(term) == 3:
        term = (term[0], normal(signature, term[1]), normal(signature, term[2]))
    reduct = contract(signature, term)
    return term if reduct is None else normal(signature, reduct)


def reducts(signature, term):
    """Every term that is one step away, from the leftmost outermost step on."""
    if (reduct := contract(signature, term)) is not None:
        yield reduct
    if len(term) > 2:
        for i in range(1, len(term)):
            yield from ((*term[:i], part, *term[i + 1 :]) for part in reducts(signature, term[i]))


def canonical(term, switches=()):
    """The normal form `term`, without what equality ignores."""
    match term:
        case ("const", name):
            return ("const", name.split("@")[0])
        case ("type", _) if "TypeInType" in switches:
            return ("type", 0)
        case (tag, left, right):
            term = (tag, canonical(left, switches), canonical(right, switches))
    match term:
        case ("fun", _, ("app", f, ("var", 0))) if "Eta" in switches and 0 not in free(f):
            return shift(f, -1)
    return term


def equal(signature, a, b):
    """Whether two normal forms are equal."""
    return canonical(a, signature.switches) == canonical(b, signature.switches)


def fits(signature, found, expected):
    """Whether a term of type `found` has the type `expected`. Both are normal."""
    if equal(signature, found, expected):
        return True
    if "Cumulativity" in signature.switches:
        match found, expected:
            case ("type", i), ("type", j):
                return i < j
            case ("pi", a, b), ("pi", c, d):
                return equal(signature, a, c) and fits(signature, b, d)
    return False


def type_of(signature, context, term):
    """The type of `term`, in normal form. `context` has the innermost variable first."""
    match term:
        case ("var", k):
            require(k < len(context), "unbound")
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
            require(product[0] == "pi", "not a function")
            require(fits(signature, type_of(signature, context, a), product[1]), "mismatch")
            return normal(signature, instantiate(product[2], a))
        case ("let", type, value, body):
            return type_of(
                signature, context, instantiate(body, ascribed(signature, context, value, type))
            )


def ascribed(signature, context, term, type):
    """`(fun x : type => x) term`, once checked. It has just that type, and reduces to `term`."""
    ascription = ("app", ("fun", type, V0), term)
    type_of(signature, context, ascription)
    return ascription


def level(signature, context, term):
    universe = type_of(signature, context, term)
    require(universe[0] == "type", "not a type")
    return universe[1]


def declare(signature, declaration):
    """Checks `declaration`, and adds its constants to `signature`."""
    match declaration:
        case ("axiom", name, type):
            level(signature, [], type)
            signature[name] = (type, None)
        case ("definition", name, body, type):
            typed = body if type is None else ascribed(signature, [], body, type)
            signature[name] = (type_of(signature, [], typed), body)
        case ("family", name, arity, _, _):
            family = Family(signature, *declaration[1:])
            signature[name] = (arity, None)
            signature.update({c: (type, None) for c, (type, _) in family.constructors.items()})
            signature.families[f"{name}_rect"] = family


def products(type, most=None):
    """The first domains of `type`, outermost first, and what is left of it."""
    domains = []
    while type[0] == "pi" and len(domains) != most:
        domains, type = [*domains, type[1]], type[2]
    return domains, type


def bind(tag, domains, body):
    for domain in reversed(domains):
        body = (tag, domain, body)
    return body


class Family:
    """An inductive family. Making one checks its declaration."""

    def __init__(self, signature, name, arity, parameters, constructors):
        level(signature, [], arity)
        self.t, self.count, self.arity = ("const", name), parameters, normal(signature, arity)
        domains, _ = products(arity, parameters)
        require(len(domains) == parameters, "parameters")
        universe = products(self.arity)[1]
        require(universe[0] == "type", "arity")
        self.declared = parameters  # of which the first `count` never vary
        wholes, with_t = {}, signature.under(signature.switches)
        with_t[name] = (arity, None)
        for constructor, type in constructors:
            level(signature, [*reversed(domains), arity], type)
            type = instantiate(bind("pi", domains, type), self.t)
            whole = normal(with_t, type)
            fields, result = products(products(whole, parameters)[1])
            for depth, field in enumerate(fields):
                self._check_field(with_t, field, parameters + depth)
            head, arguments = spine(result)
            require(head == self.t, "result")
            same = self._unchanged(with_t, arguments, parameters + len(fields))
            require(same >= parameters, "parameter")
            require(self._is_absent(arguments), "index")
            if "TypeInType" not in signature.switches:
                self._check_size(with_t, type, universe[1])
            wholes[constructor] = whole
        # From here on, a parameter that varies is an index of the family and a field of each case.
        self.constructors = {}  # a name -> its normal type, and which fields are recursive
        for constructor, whole in wholes.items():
            fields = products(whole)[0][self.count :]
            recursive = [spine(products(field)[1])[0] == self.t for field in fields]
            self.constructors[constructor] = whole, recursive

    def _parameters(self, depth):
        """The variables for the parameters, from under `depth` more binders."""
        return [("var", depth + k) for k in reversed(range(self.count))]

    def _is_absent(self, terms):
        return all(self.t not in leaves(term) for term in terms)

    def _unchanged(self, signature, arguments, depth):
        """How many of the first `arguments` are the parameters, under `depth` binders in all."""
        own = [("var", depth - 1 - k) for k in range(self.declared)]
        return [*map(partial(equal, signature), arguments, own), False].index(False)

    def _check_field(self, signature, type, depth):
        """t is strictly positive in `type`, which is under `depth` binders."""
        if self._is_absent([type]):
            return
        domains, end = products(type)
        require(self._is_absent(domains), "negative")
        (head, arguments), depth = spine(end), depth + len(domains)
        if head == self.t:
            require(self._is_absent(arguments), "index")
            self.count = min(self.count, self._unchanged(signature, arguments, depth))
            return
        u = signature.families.get(f"{head[1]}_rect")
        require(u and self._is_absent(arguments[u.count :]), "argument")
        # Where u recurs it has these same parameters, so a name that drops them takes its place.
        again = bind("fun", [V0] * u.count, ("const", "again"))
        for whole, _ in u.constructors.values():
            rest = bind("fun", [V0] * u.count, replace(products(whole, u.count)[1], u.t, again))
            fields, result = products(normal(signature, apply(rest, *arguments[: u.count])))
            for i in range(u.declared - u.count, len(fields)):
                self._check_field(signature, fields[i], depth + i)
            require(self._is_absent([result]), "argument")

    def _check_size(self, signature, type, most):
        """A field is typed as it is written, since reduction can lower a level."""
        context = []
        while type is not None:
            if type[0] == "pi":
                is_parameter = len(context) < self.declared
                require(is_parameter or level(signature, context, type[1]) <= most, "size")
                context, type = [type[1], *context], type[2]
            else:
                type = next(reducts(signature, type), None)

    def _at_each(self, tag, type, value, function):
        """`function js (value ys)` under binders for ys, if `type` is `forall ys, t ps js`."""
        if type[0] == "pi":
            inner = self._at_each(tag, type[2], under_binder(value), shift(function, 1))
            return (tag, type[1], inner)
        return apply(function, *spine(type)[1][self.count :], value)

    def _method(self, type, recursive, value, motive):
        """The type of the method for `value : type`, a constructor that has some arguments."""
        if not recursive:
            return self._at_each("pi", type, value, motive)
        motive = shift(motive, 1)
        rest = self._method(type[2], recursive[1:], under_binder(value), motive)
        if recursive[0]:
            rest = ("pi", self._at_each("pi", shift(type[1], 1), V0, motive), shift(rest, 1))
        return ("pi", type[1], rest)

    def eliminator_type(self, level):
        parameters, rest = products(self.arity, self.count)
        indices, _ = products(rest)
        n = len(indices)
        js = [("var", k) for k in reversed(range(n))]
        subject = [*indices, apply(self.t, *self._parameters(n), *js)]
        motive = bind("pi", subject, ("type", level))
        # From here on the motive is index 0, and the methods are put in front one by one.
        subject, _ = products(shift(motive, 1))
        type = bind("pi", subject, apply(("var", n + 1), *(shift(j, 1) for j in js), V0))
        for name, (whole, recursive) in reversed(self.constructors.items()):
            value = apply(("const", name), *self._parameters(1))
            method = self._method(shift(products(whole, self.count)[1], 1), recursive, value, V0)
            type = ("pi", method, shift(type, 1))
        return bind("pi", [*parameters, motive], type)

    def iota(self, eliminator, arguments):
        """What `eliminator arguments` reduces to, if the last is its subject, or else None."""
        if len(arguments) != len(products(self.arity)[0]) + len(self.constructors) + 2:
            return None
        head, given = spine(arguments[-1])
        if head[0] != "const" or head[1] not in self.constructors:
            return None
        type, recursive = self.constructors[head[1]]
        leading = arguments[: self.count + 1 + len(self.constructors)]
        result = leading[self.count + 1 + list(self.constructors).index(head[1])]
        for parameter in given[: self.count]:
            type = instantiate(type[2], parameter)
        for field, is_recursive in zip(given[self.count :], recursive, strict=True):
            result = apply(result, field)
            if is_recursive:
                call = self._at_each("fun", type[1], field, apply(eliminator, *leading))
                result = apply(result, call)
            type = instantiate(type[2], field)
        return result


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
