"""The words around derivations and stages, which are the same in text, HTML and LaTeX."""

from tt.results import Derivation, Derived, MachineStep, Staged
from tt.support.folding import descendants

FOLDS = {"shared": "(above)", "limit": "(folded)"}

_DITTO = "″"
_LONGEST_REPEATED_ENV = 16


def abridged(node: Derivation, outer: str = "") -> Derivation:
    """`node`, with ″ for a long environment that is that of the rule around it, `outer`."""
    env, turnstile, _ = node.conclusion.partition(" ⊢")
    shown = node.conclusion
    if not turnstile:
        env = "" if shown.startswith("⊢") else outer
    elif len(outer) >= _LONGEST_REPEATED_ENV and f"{env}, ".startswith(f"{outer}, "):
        shown = _DITTO + shown[len(outer) :]
    premises = tuple(abridged(premise, env) for premise in node.premises)
    return node._replace(conclusion=shown, premises=premises)


def remarks(result: Derived) -> list[str]:
    """What is to be said under a derivation."""
    nodes, notes = list(descendants(abridged(result.tree))), list(result.notes)
    if not notes and any(node.folded == "limit" for node in nodes):
        notes.append("To see a folded line, `Explain` its conclusion.")
    if any(node.conclusion.startswith(_DITTO) for node in nodes):
        notes.append(f"{_DITTO} is the environment of the rule that this is a premise of.")
    return notes


def stack_of(step: MachineStep) -> str:
    """The stack, as the paper writes it."""
    return " · ".join([*step.stack, "⟨⟩"])


def stages(result: Staged) -> list[tuple[str, str]]:
    """Each stage that was reached, with its name."""
    texts = result.typed, result.desugared, result.elaborated, result.type
    labels = "typed", "desugared", "elaborated", "its type"
    return [(label, text) for label, text in zip(labels, texts, strict=True) if text is not None]
