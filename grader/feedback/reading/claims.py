"""What a working says, once it is read: claims to be judged, and the entries that hold them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum

from grader.feedback.quantity import Quantity, quantity
from grader.feedback.reading.definitions import Definition
from grader.feedback.reading.equations import Equation
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.notation.sketches import Drawing
from grader.notation.working.cells import Cell
from grader.notation.working.statements import Statement
from grader.notation.working.tables import TableLine


class Standing(IntEnum):
    """What becomes of a claim that is false."""

    FIRM = 0  # it is wrong
    WAITING = 1  # it may be meant otherwise, so it is wrong only if a wrong number is then taken from it
    ASIDE = 2  # it is a note


@dataclass(eq=False, slots=True)
class Claim:
    """One equation. In a chain a = b = c, the claim a = b is a middle and a = c is the line's own."""

    entry: int
    line: int
    equation: Equation
    standing: Standing = Standing.FIRM
    chain: int = 0  # the entry in which its chain starts
    is_middle: bool = False
    step: Step = Step.EQUILIBRIUM
    is_implied: bool = False  # its number stands on another line
    is_reversed: bool = False  # a magnitude, whose direction another line gives
    is_flipped: bool = False  # read in the opposite sign convention
    is_clamped: bool = False  # its M_AB is the fixed-end moment
    rigidity: float = 1.0  # the number that its relative stiffnesses give EI
    cell: Cell | None = None  # the cell of a table that makes it
    # Its likeliest reading. Every stage asks for it, so it is kept, and only the methods below change it.
    first: Relation = field(init=False)

    def __post_init__(self) -> None:
        self._read()

    def loosen(self, standing: Standing) -> None:
        self.standing = max(self.standing, standing)

    def reverse(self) -> None:
        self.is_reversed = True
        self._read()

    def take_rigidity(self, rigidity: float) -> None:
        self.rigidity = rigidity
        self._read()

    def take_as_answer(self) -> None:
        self.equation, self.standing = self.equation.as_answer(), Standing.FIRM
        self._read()

    def _read(self) -> None:
        self.first = self.turned(self.equation.first)

    def readings(self) -> Iterator[Relation]:
        yield self.first
        for reading in self.equation.others:
            yield self.turned(reading)

    def turned(self, reading: Relation) -> Relation:
        """One of its equation's readings, as the rest of the working shows it to be meant."""
        if self.is_reversed:
            reading = reading.with_terms(reading.terms, -reading.constant)
        if self.is_clamped:
            reading = reading.renamed({name: (quantity(f"FEM_{name.place}"), 1.0) for name in reading.terms})
        return reading.rescaled(self._factor) if self.is_flipped or self.rigidity != 1 else reading

    def _factor(self, name: Quantity) -> float:
        sign = -1.0 if self.is_flipped and name.turns else 1.0
        return sign / self.rigidity if name.is_movement else sign


@dataclass(eq=False, slots=True)
class Entry:
    """A statement, with what it claims or defines, or with the reason why it does neither."""

    statement: Statement
    claims: list[Claim] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)
    # An equation in own symbols alone, as 6R − 138 = 0, with nothing left once they are put in.
    closed: Equation | None = None
    drawing: Drawing | None = None
    fault: str = ""
    remark: str = ""
    table_line: TableLine | None = None

    @property
    def line(self) -> int:
        return self.statement.line

    @property
    def own_claims(self) -> list[Claim]:
        return [claim for claim in self.claims if not claim.is_middle]


# What a verdict can be on, and so what another line can follow from.
Origin = Claim | Definition | Entry | Cell


def claims_of(entries: list[Entry]) -> list[Claim]:
    return [claim for entry in entries for claim in entry.claims]


def own_claims_of(entries: list[Entry]) -> list[Claim]:
    return [claim for entry in entries for claim in entry.claims if not claim.is_middle]
