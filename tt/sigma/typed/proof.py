"""Builds the derivation while a checker runs, so that a rule need only call its premises.

A method marked `@judgement` is a judgement, and the judgements that it calls are its premises. Each
is derived once and then shared.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NoReturn, TypeVar

from tt.sigma.judgements import NIL, Env, Judgement
from tt.sigma.terms import Expr, Type
from tt.support.budget import Budget

P = TypeVar("P", bound="Prover")
S = TypeVar("S")
R = TypeVar("R")

Form = Literal["⊢", "env", "⇝", "↔", "∼"]


@dataclass(slots=True, eq=False)
class Proof:
    """A node of a derivation. A function among its `premises` derives the `known` ones."""

    form: Form
    env: Env
    subject: Any
    rule: str = ""
    result: Any = None
    premises: list[Proof | Callable[[], object]] = field(default_factory=list)
    in_side_condition: bool = False  # whether a side condition of `rule` is being derived now

    def conclusion(self) -> Judgement:
        """The judgement, as far as it is known."""
        match self.form:
            case "env":
                return Judgement(NIL, self.env)
            case "⇝":
                return Judgement(self.env, self.subject, None, "⇝", self.result)
            case "↔" | "∼":
                left, right = self.subject
                classifier = self.result if self.form == "∼" else None
                return Judgement(self.env, left, classifier, self.form, right)
        return Judgement(self.env, self.subject, self.result)


@dataclass(eq=False)
class NotDerivable(Exception):
    """The last of `goals` cannot be derived. Each of the others has the next as a premise."""

    reason: str
    goals: list[Proof]
    culprit: Expr | Env | None = None
    premise: Judgement | None = None  # of the last goal's rule; None if no rule fits the goal
    expected: Type | None = None
    found: Type | None = None
    instead: Judgement | None = None  # what was derived in place of the goal, or two normal forms


class Prover:
    """Keeps the stack of goals. Its derivations have all their premises only if `explaining`."""

    def __init__(self, budget: Budget, explaining: bool = False) -> None:
        self.budget = budget  # a step for each judgement
        self.cheap_steps = Budget(budget.poll, 10 * budget.limit)  # for steps that derive nothing
        self.explaining = explaining
        self.goals = [
            Proof("env", NIL, None)
        ]  # a dummy goal, whose premise is the user's judgement
        self.derived: dict[tuple[object, ...], Proof] = {}

    def by(self, rule: str) -> None:
        """Names the rule that derives the present goal."""
        self.goals[-1].rule = rule

    def known(self, premises: Callable[[], object]) -> None:
        """Notes premises that follow from earlier checks. They are derived only to be shown."""
        if self.explaining:
            self.goals[-1].premises.append(premises)

    def side_condition(self, judgement: Callable[[Env, S], R], E: Env, subject: S) -> R:
        """Derives a judgement that must hold, but is not shown as a premise of the present rule."""
        goal = self.goals[-1]
        count, goal.in_side_condition = len(goal.premises), True
        result = judgement(E, subject)
        del goal.premises[count:]
        goal.in_side_condition = False
        return result

    def reopen(self, under: Proof | None = None) -> Proof:
        """Makes the finished proof the goal again, so that an error can be reported against it.

        If `under` is given, that becomes the goal, with the finished proof as its first premise.
        """
        [proof] = self.premises(self.goals[0])
        if under is not None:
            under.premises.append(proof)
        self.goals[0].premises = [under or proof]
        self.goals.append(under or proof)
        return proof

    def premises(self, proof: Proof) -> list[Proof]:
        """The premises of `proof`, with the known ones derived."""
        collector = Proof("env", NIL, None)
        self.goals.append(collector)
        try:
            for premise in proof.premises:
                if isinstance(premise, Proof):
                    collector.premises.append(premise)
                else:
                    premise()
        finally:
            del self.goals[1:]
        return [premise for premise in collector.premises if isinstance(premise, Proof)]

    def refuse(
        self,
        reason: str,
        culprit: Expr | Env | None = None,
        premise: Judgement | None = None,
        expected: Type | None = None,
        found: Type | None = None,
        instead: Judgement | None = None,
    ) -> NoReturn:
        """Raises `NotDerivable` for the present goal."""
        raise NotDerivable(reason, self.goals[1:], culprit, premise, expected, found, instead)


def judgement(
    form: Form = "⊢",
) -> Callable[[Callable[[P, Env, S], R]], Callable[[P, Env, S], R]]:
    """Marks a method that takes an environment and a subject as a judgement of this form."""
    # What ⇝ and ↔ give does not depend on the environment, which only a derivation has to show.
    needs_env = form not in ("⇝", "↔")

    def decorate(rules: Callable[[P, Env, S], R]) -> Callable[[P, Env, S], R]:
        def derive(self: P, E: Env, subject: S) -> R:
            key = (rules, E if needs_env or self.explaining else None, subject)
            proof = self.derived.get(key)
            if proof is None:
                self.budget.tick()
                proof = Proof(form, E, subject)
                self.goals.append(proof)
                proof.result = rules(self, E, subject)
                self.derived[key] = self.goals.pop()
            self.goals[-1].premises.append(proof)
            result: R = proof.result
            return result

        return derive

    return decorate
