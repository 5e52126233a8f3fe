"""Reads a phrase as an environment or a judgement."""

from typing import cast

from tt.sigma.judgements import NIL, Env, Ext, Ext2, Judgement, Relation
from tt.sigma.syntax.desugar import Desugarer
from tt.sigma.syntax.lexer import RELATIONS
from tt.sigma.syntax.parser import Phrase
from tt.sigma.syntax.phrase_errors import PhraseError, require_order
from tt.sigma.syntax.scope import Scope, Sort
from tt.sigma.terms import Type

# The sorts that each relation takes, the default first, and how it is written.
_RELATED: dict[str, tuple[tuple[Sort, ...], str]] = {
    "∼": (("term", "type", "substitution"), "E ⊢ a ∼ b : A"),
    "⇝": (("type", "substitution"), "E ⊢ A ⇝ B :: Ty"),
    "↔": (("type",), "E ⊢ A ↔ B :: Ty"),
}
_SAYS: dict[str, Sort] = {
    "has_type": "term", "is_type": "type",
    "with_length": "substitution", "with_env": "substitution",
}  # fmt: skip


def judgement(reader: Desugarer, phrase: Phrase) -> Judgement:
    """The judgement that `phrase` states, or asks to have completed."""
    require_order(reader.system, 1, phrase, "types to check")
    if phrase.kind == "is_env":
        return _about_environments(reader, phrase)
    *given, statement = phrase.parts
    E, scope = _environment(reader, given[0].parts if given else [])
    claim = statement if statement.kind == "claim" else statement.parts[0]
    sign = claim.parts[1] if len(claim.parts) > 1 else None
    sides = claim.parts[::2]

    # The parser gave the `: A` or `:: Ty` that ends a judgement to its last side.
    ending = statement
    if statement is claim and sides[-1].kind in _SAYS:
        ending, sides[-1] = sides[-1], sides[-1].parts[0]
    shown = [reader.sort_of(side, scope) for side in sides]
    sort = _SAYS.get(ending.kind) or next(filter(None, shown), None)
    if sign is None:
        if sort == "type" and ending is claim:
            raise PhraseError(claim, "expected a term, but this is a type", "add `:: Ty` after it")
        relation, sort = None, sort or "term"
    else:
        relation, sort = _relation(reader, sign, sort, len(sides))
    left, *right = [reader.read(side, sort, scope) for side in sides]
    return Judgement(E, left, _classifier(reader, ending, scope), relation, *right)


def _relation(
    reader: Desugarer, sign: Phrase, sort: Sort | None, sides: int
) -> tuple[Relation, Sort]:
    relation = cast(Relation, RELATIONS[sign.text])
    sorts, form = _RELATED[relation]
    if relation != "∼" and reader.system.name != "S2":
        raise PhraseError(sign, f"only S2 has the judgement {relation}", "try `System S2;`")
    if sort is not None and sort not in sorts:
        raise PhraseError(sign, f"{relation} does not relate {sort}s", f"it is written `{form}`")
    if sides == 1 and relation != "⇝":
        raise PhraseError(
            sign, f"{relation} needs something on its right", f"it is written `{form}`"
        )
    return relation, sort or sorts[0]


def _classifier(reader: Desugarer, ending: Phrase, scope: Scope) -> Type | Env | int | None:
    match ending:
        case Phrase("has_type", [_, A]):
            return reader.type(A, scope)
        case Phrase("is_type"):
            require_order(
                reader.system, 2, ending, "judgement `A :: Ty`, as all its types are well-formed"
            )
        case Phrase("with_env", [_, E]) if reader.system.order == 1:
            return _environment(reader, E.parts)[0]
        case Phrase("with_env"):
            hint = "only its length is known: `E ⊢ s subst p`"
            raise PhraseError(ending, "at the second order a substitution has no environment", hint)
        case Phrase("with_length", [_, *p]) if reader.system.order == 2:
            return int(p[0].text) if p else None
        case Phrase("with_length"):
            hint = "it has an environment: `E ⊢ s ▷ E′`, with `▷` or `|>`"
            raise PhraseError(ending, "at the first order a substitution has no `subst p`", hint)
    return None


def _about_environments(reader: Desugarer, phrase: Phrase) -> Judgement:
    require_order(
        reader.system, 2, phrase, "judgement `⊢ E env`, as all its environments are well-formed"
    )
    left, *right = [_environment(reader, E.parts)[0] for E in phrase.parts[::2]]
    if right and RELATIONS[phrase.parts[1].text] != "∼":
        raise PhraseError(phrase.parts[1], "environments are related by ∼ alone")
    return Judgement(NIL, left, None, "∼" if right else None, *right)


def _environment(reader: Desugarer, phrases: list[Phrase]) -> tuple[Env, Scope]:
    """The environment with these entries, and the names in it. Its `nil` may be left out."""
    if phrases and phrases[-1].kind == "NIL":
        phrases = phrases[:-1]
    type_names = {entry.parts[0].text for entry in phrases if entry.kind == "is_type"}
    E: Env = NIL
    scope = Scope(out_of_reach=frozenset(type_names))  # an entry sees only those after it
    for entry in reversed(phrases):
        name = None
        if entry.kind in ("has_type", "is_type"):
            if entry.parts[0].kind != "NAME":
                raise PhraseError(
                    entry.parts[0], "expected a name here", "write `x : A` or `X::Ty`"
                )
            name = entry.parts[0].text
        if entry.kind == "NIL":
            raise PhraseError(entry, "`nil` comes last", "an environment goes innermost first")
        if entry.kind in ("TY", "is_type"):
            require_order(
                reader.system, 2, entry, "type variables, and a base type needs no declaration"
            )
            E = Ext2(E, hint=name)
        else:
            E = Ext(reader.type(entry.parts[1] if name else entry, scope), E)
        scope = reader.bind(
            entry.parts[:1] if name else [], "type" if isinstance(E, Ext2) else "term", scope
        )
    return E, scope
