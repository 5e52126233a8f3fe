"""Defines the projections of a record. Each is an ordinary definition, which the kernel checks.

f := fun ps (r : t ps) => match r return A with c fields => f end

In A, which is the type of the field f, each earlier field is replaced by its projection of r.
"""

from tt.dependent.commands.task import Task
from tt.dependent.syntax import tree
from tt.dependent.syntax.notation import Implicits, implicits_in_type, trimmed
from tt.kernel.constants import Const
from tt.kernel.context import Context
from tt.kernel.infer import infer_level
from tt.kernel.normalize import substitute
from tt.kernel.signature import Certificate, Definition
from tt.kernel.substitution import instantiate
from tt.kernel.telescope import bind, open_products
from tt.kernel.terms import ID, Lambda, Pi, Term, applied
from tt.parsing.spelling import quote
from tt.support.source import SourceError


def projections(
    record: Certificate, names: list[tree.Name], task: Task
) -> dict[Certificate, Implicits]:
    """A definition for each of `names`, with its implicit arguments."""
    environment, budget, constructor = task.environment, task.budget, record.constants[1]
    family = constructor.makes
    assert family is not None and family.case is not None
    for name, shape in zip(names, family.shape.fields[constructor], strict=True):
        if shape is not None:
            message = f"a record cannot be recursive, as it is in the field {quote(name.text)}"
            raise SourceError(name.start, name.end, message, "declare it with `Inductive`")
    # If the command then fails, these constants stay in the signature, but no name reaches them.
    signature = environment.signature
    signature.add(record)
    ps, rest = open_products(constructor.type, budget, family.parameters)
    fields, _ = open_products(rest, budget)
    r = Const("r", applied(family.constant, *ps))
    of_record = [*implicits_in_type(family.constant.type), *[False] * len(ps)][: len(ps)]
    made: dict[Certificate, Implicits] = {}
    for name, field in zip(names, fields, strict=True):
        product = substitute(rest, budget)
        assert isinstance(product, Pi)
        type = bind(Pi, [*ps, r], product.domain, budget)
        level = _level_of_result(type, len(ps) + 1, environment.empty_context(budget))
        motive, branch = (
            bind(Lambda, [r], product.domain, budget),
            bind(Lambda, fields, field, budget),
        )
        body = bind(
            Lambda, [*ps, r], applied(family.case.at_level(level), *ps, motive, branch, r), budget
        )
        certificate = Certificate(
            Definition(name.text, body, type), signature, environment.switches, budget
        )
        signature.add(certificate)
        made[certificate] = trimmed([*of_record, False, *implicits_in_type(product.domain)])
        rest = instantiate(product.body, applied(certificate.constants[0], *ps, r), ID)
    return made


def _level_of_result(type: Term, count: int, context: Context) -> int:
    for _ in range(count):
        assert isinstance(type, Pi)
        context, type = context.bind(type.name, type.domain), type.body
    return infer_level(context, type)
