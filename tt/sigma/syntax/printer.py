"""Prints expressions and judgements on one line, in the paper's notation, so that they parse."""

from typing import Final, NamedTuple

from tt.results import Conclusion
from tt.sigma import terms as t
from tt.sigma.judgements import Env, Ext, Judgement, entries
from tt.sigma.syntax.lexer import SUPERSCRIPTS
from tt.sigma.terms import Expr, Path
from tt.support.budget import MAX_SIZE, Budget, TooLarge

# Precedence levels, loosest first. A part is bracketed if it is looser than its place allows. As in
# the paper, a cons and a composition are bracketed inside one another, though · binds tighter.
_ANY, _CONS, _COMP, _BINDER, _ARROW, _APP, _ATOM = range(7)

# For each node: its level, and its text, with a level standing for each part in turn.
_FORMS: Final[dict[type, tuple[int, tuple[str | int, ...]]]] = {
    t.Id: (_ATOM, ("id",)),
    t.App: (_APP, (_APP, " ", _ATOM)),
    t.TyApp: (_APP, (_APP, " {", _ANY, "}")),
    t.Clos: (_ATOM, (_ATOM, "[", _ANY, "]")),
    t.TyClos: (_ATOM, (_ATOM, "[", _ANY, "]")),
    t.Abs: (_BINDER, ("λ ", _BINDER)),
    t.NamedAbs: (_BINDER, ("λ", _ATOM, ". ", _BINDER)),
    t.TypedAbs: (_BINDER, ("λ", _ATOM, ". ", _BINDER)),
    t.TyAbs: (_BINDER, ("Λ ", _BINDER)),
    t.Forall: (_BINDER, ("∀ ", _BINDER)),
    t.Arrow: (_ARROW, (_APP, " → ", _BINDER)),
    t.Cons: (_CONS, (_ATOM, " · ", _CONS)),
    t.NamedCons: (_CONS, ("(", _ANY, "/", _ATOM, ") · ", _CONS)),
    t.TypedCons: (_CONS, (_ATOM, ":", _ATOM, " · ", _CONS)),
    t.TyCons: (_CONS, (_ATOM, "::Ty · ", _CONS)),
    t.Comp: (_COMP, (_ATOM, " ∘ ", _ATOM)),
}
_TO_SUPERSCRIPT: Final = str.maketrans("0123456789", SUPERSCRIPTS)
_MARK: Final = "\0"


class Place(NamedTuple):
    """A text, and the offsets of a part of it."""

    text: str
    span: tuple[int, int]


class Printer:
    """Writes all that one command shows, up to `MAX_SIZE` symbols in all.

    Past `size` symbols in one expression, the rest of it is left out.
    """

    def __init__(self, size: int | None, budget: Budget) -> None:
        self.size = size
        self.budget = budget
        self.written = 0

    def show(self, x: Expr | Env) -> str:
        """The text of an expression or an environment."""
        return self.env(x) if isinstance(x, Env) else self._write(x, None, self.size)

    def show_with_span(self, e: Expr, path: Path) -> Place:
        """The whole text of e, and the place in it of the part at `path`."""
        before, part, after = self._write(e, path, None).split(_MARK)
        return Place(before + part + after, (len(before), len(before + part)))

    def env(self, E: Env) -> str:
        """The text of E."""
        words: list[str] = []
        for entry in entries(E):
            if self.size is not None and len(words) > self.size // 4:
                words.append("…")
                break
            self._count()
            words.append(self.show(entry.type) if isinstance(entry, Ext) else "Ty")
        return ", ".join([*words, "nil"])

    def judgement(self, j: Judgement) -> str:
        """The text of j."""
        return str(self.conclusion(j))

    def conclusion(self, j: Judgement) -> Conclusion:
        """The text of j for a derivation, which also needs the text of its environment."""
        env = "" if isinstance(j.left, Env) else self.env(j.env)
        right = None if j.right is None else self.show(j.right)
        parts = [env, "⊢", self.show(j.left), j.relation, right, self.ending(j)]
        return Conclusion(" ".join(filter(None, parts)), env)

    def ending(self, j: Judgement) -> str:
        """`: A`, `:: Ty`, `▷ E′`, `subst p` or `env`, if it is known."""
        if isinstance(j.left, Env):
            return "env"
        if isinstance(j.left, t.Type):
            return ":: Ty"
        if isinstance(j.classifier, int):
            return f"subst {j.classifier}"
        if isinstance(j.classifier, Env):
            return f"▷ {self.env(j.classifier)}"
        return "" if j.classifier is None else f": {self.show(j.classifier)}"

    def has_room(self) -> bool:
        """Whether the output is still far enough below `MAX_SIZE` for a derivation to grow."""
        return self.written < MAX_SIZE // 10

    def _write(self, root: Expr, path: Path | None, size: int | None) -> str:
        words: list[str] = []
        # A pending part has its level, and its depth along `path`, or -1 if it is off the path.
        pending: list[str | tuple[Expr, int, int]] = [(root, _ANY, -1 if path is None else 0)]
        first = self.written
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                words.append(item)
                continue
            if size is not None and self.written - first >= size:
                return "".join(words) + "…"
            self._count()
            e, allowed, depth = item
            word = _word(e)
            level, form = (_ATOM, (word,)) if word else _FORMS[type(e)]
            mark = _MARK if path is not None and depth == len(path) else ""
            bracket = level < allowed or (level, allowed) == (_COMP, _CONS)
            words.append("(" * bracket + mark)
            pending.append(mark + ")" * bracket)
            children = [] if word else t.parts(e)
            for piece in reversed(form):
                if isinstance(piece, str):
                    pending.append(piece)
                else:
                    child = children.pop()
                    on_path = path and 0 <= depth < len(path) and path[depth] == len(children)
                    pending.append((child, piece, depth + 1 if on_path else -1))
        return "".join(words)

    def _count(self) -> None:
        self.budget.tick()
        self.written += 1
        if self.written > MAX_SIZE:
            raise TooLarge


def _word(e: Expr) -> str:
    """The text of e, if it is written as one word."""
    if isinstance(e, t.Leaf):
        return e.text
    if isinstance(e, (t.Shift, t.Comp)):
        n = t.power(e)
        return "" if n == 0 else "↑" if n == 1 else f"↑{n}".translate(_TO_SUPERSCRIPT)
    return str(t.index_of(e) or "")
