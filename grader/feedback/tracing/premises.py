"""What a line may follow from: the student's lines so far, and the method's laws for unwritten steps."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from typing import Protocol

from grader.feedback.mistake import Mistake
from grader.feedback.quantity import Quantity
from grader.feedback.reading.claims import Origin
from grader.feedback.relation import Relation
from grader.feedback.steps import SETTING_UP, Step
from grader.feedback.tracing.tally import Tally
from grader.mechanics.linear import Form

# How far back a line is looked for. With these bounds, ten times the lines costs ten times as much.
_MAX_MENTIONS = 6
_MAX_EQUATIONS = 48
# No `least_angle` is more than this, so it need not be worked out for equations that differ by more.
MOST_ALIKE = 0.012


@dataclass(eq=False, slots=True)
class Premise:
    """A line of the student's, or a law. A law has `origins` if it is bent to fit some line of theirs."""

    relation: Relation
    step: Step
    origins: tuple[Origin, ...] = ()
    order: int = -1  # among the written lines
    unknown: Quantity | None = None  # for an equilibrium equation, the movement that it goes with

    @property
    def is_written(self) -> bool:
        return self.order >= 0


class Laws(Protocol):
    """What a method supplies for the steps that a student may do without writing them."""

    unknowns: list[Quantity]  # every other quantity can be put in terms of these

    @property
    def column_sizes(self) -> Form:
        """Dividing coefficients by these puts the unknowns on one scale."""

    @property
    def least_angle(self) -> float:
        """Two equations closer in direction than this are one, written twice with different rounding."""

    def definition(self, name: Quantity, premises: Premises, *, short: bool) -> Premise | None:
        """The name in terms of those of lower rank. `short` asks for a shortcut, where one is valid."""

    def about(self, name: Quantity, premises: Premises) -> Iterable[Premise]:
        """The laws from which a student might get this quantity."""

    def balances(self, premises: Premises) -> list[Premise]:
        """One equation for each unknown."""

    def is_solved_for(self, name: Quantity) -> bool:
        """Whether this method gets the quantity by solving those equations."""

    def dropped(self, premises: Premises) -> list[Quantity]:
        """The unknowns that the student's lines should hold, and do not."""


class Premises:
    def __init__(self, laws: Laws) -> None:
        self.laws = laws
        self.definitions: dict[Quantity, Premise] = {}  # the latest line that sets each name up
        self.isolated: dict[Quantity, Premise] = {}  # an unknown in terms of the others
        self.values: dict[Quantity, Premise] = {}  # the latest last
        self.mentions: dict[Quantity, tuple[Premise, ...]] = {}
        self.equations: tuple[Premise, ...] = ()  # those that no later line was derived from
        self.recent: tuple[Premise, ...] = ()  # every equation, used up or not
        self.replaced: frozenset[Quantity] = frozenset()  # unknowns whose balance the student has written
        self.assumed: tuple[Mistake, Origin] | None = None  # made in a step that is not written
        self.count = 0
        self.setting = 0  # changes whenever a definition does

    def copy(self) -> Premises:
        other = copy(self)
        for table in ("definitions", "isolated", "values", "mentions"):
            setattr(other, table, dict(getattr(self, table)))
        return other

    def assume(self, mistake: Mistake, origin: Origin) -> None:
        self.assumed, self.setting, self.count = (mistake, origin), self.setting + 1, self.count + 1

    def add(
        self, relation: Relation, step: Step, origin: Origin, main: Premise | None, *, is_general: bool
    ) -> None:
        """`main` is what the line was derived from. It is not `is_general` once results are put into it."""
        premise = Premise(relation, step, (origin,), self.count, main.unknown if main else None)
        self.count += 1
        name = relation.subject
        is_solved_for = bool(name)
        for other in relation.terms:
            self.mentions[other] = (*self.mentions.get(other, ())[1 - _MAX_MENTIONS :], premise)
            is_solved_for = is_solved_for and other.rank <= name.rank
        if step in SETTING_UP and name not in self.laws.unknowns:
            if is_solved_for and is_general:
                self.definitions[name], self.setting = premise, self.setting + 1
                self.values.pop(name, None)
            return
        if len(relation.terms) == 1:
            self._add_value(premise)
        elif is_solved_for and name in self.laws.unknowns:
            self.isolated[name] = premise
        if step is Step.EQUILIBRIUM or len(relation.terms) > 1:
            kept = [each for each in self.equations if each is not main]
            self.equations = (*kept[1 - _MAX_EQUATIONS :], premise)
            self.recent = (*self.recent[1 - _MAX_EQUATIONS :], premise)
            if premise.unknown:
                self.replaced |= {premise.unknown}

    def definition(self, name: Quantity, *, short: bool = False) -> Premise | None:
        return self.definitions.get(name) or self.laws.definition(name, self, short=short)

    def _add_value(self, premise: Premise) -> None:
        (name,) = premise.relation.terms
        self._state(name, premise)
        # A number for Δ is also one for ψ, where that is the unknown.
        if name.is_movement and self.laws.is_solved_for(name) and name not in self.laws.unknowns:
            tie = self.laws.definition(name, self, short=False)
            others = [other for other in tie.relation.terms if other != name] if tie else []
            if tie and len(others) == 1 and others[0] in self.laws.unknowns:
                tally = Tally(premise.relation)
                tally.put_in(name, tie.relation)
                if tally.holds(others[0]):
                    same = Premise(tally.relation(others[0]), premise.step, premise.origins, premise.order)
                    self._state(others[0], same)

    def _state(self, name: Quantity, premise: Premise) -> None:
        self.values.pop(name, None)
        self.values[name] = premise
