"""What marking says of one line."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from grader.feedback.mistake import EVERYDAY, Diagnosis
from grader.feedback.quantity import Quantity
from grader.feedback.reading.claims import Claim, Origin
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.notation.working.cells import Cell

NO_RELATION = Relation({}, 0.0)
NO_DIAGNOSIS = Diagnosis()


class Verdict(StrEnum):
    """Worst first."""

    WRONG = "wrong"
    UNREADABLE = "unreadable"
    CARRIED = "carried"
    CORRECT = "correct"
    NOTE = "note"


class Place(NamedTuple):
    members: tuple[str, ...] = ()
    joints: tuple[str, ...] = ()
    end: str = ""  # the column of a table

    @property
    def where(self) -> str | None:
        return self.end or ", ".join(self.joints or self.members) or None


@dataclass(eq=False, slots=True)
class Finding:
    """A verdict on an equation, a definition, a drawing or a cell of a table."""

    origin: Origin
    verdict: Verdict
    step: Step
    relation: Relation = NO_RELATION  # the reading that was judged
    sources: tuple["Finding", ...] = ()  # what it follows from or, if it is wrong, was meant to
    main: "Finding | None" = None  # the source that the others were put into
    diagnosis: Diagnosis = NO_DIAGNOSIS
    term: Quantity | None = None  # the one term that its sources do not give
    is_tainted: bool = False  # it is wrong, or comes from a line that is
    is_nearly_right: bool = False  # it applies a law, or its sources, rightly but for a term or two
    is_invented: bool = False  # its number comes from nowhere, whatever mistake it is put down to
    is_formula: bool = False  # it holds none of the student's numbers
    is_fitted: bool = False  # it is true at the answers, but no law of the method gives it
    is_by_solving: bool = False  # only equations solved together give it
    remark: str = ""  # why a note is not judged
    # A drawing has no relation, and may be partly right.
    drawn: str = ""
    place: Place | None = None
    at: float | None = None  # how far along its member it goes wrong
    share: float = 1.0
    # These come from its origin.
    line: int = field(init=False)
    claim: Claim | None = field(init=False)

    def __post_init__(self) -> None:
        self.line = self.origin.line
        self.claim = self.origin if isinstance(self.origin, Claim) else None

    @property
    def cell(self) -> Cell | None:
        if self.claim:
            return self.claim.cell
        return self.origin if isinstance(self.origin, Cell) else None

    @property
    def is_judged(self) -> bool:
        return self.verdict is not Verdict.NOTE

    @property
    def is_middle(self) -> bool:
        return self.claim is not None and self.claim.is_middle

    @property
    def name(self) -> str:
        """What the line gives a value of, if it does."""
        return self.drawn or (self.relation.subject if self.relation.is_value else "")


def with_verdict(findings: Iterable[Finding], verdict: Verdict) -> list[Finding]:
    return [finding for finding in findings if finding.verdict is verdict]


def separate_mistakes(findings: list[Finding]) -> list[list[Finding]]:
    """The wrong lines, grouped by cause. The same slip at both ends of a member is one mistake."""
    groups: list[list[Finding]] = []
    by_cause: dict[object, list[Finding]] = {}
    for finding in with_verdict(findings, Verdict.WRONG):
        causes = _causes(finding)
        group = next((by_cause[cause] for cause in causes if cause in by_cause), [])
        groups += [] if group else [group]
        group.append(finding)
        by_cause |= dict.fromkeys(causes, group)
    return groups


def _causes(finding: Finding) -> list[object]:
    """Two wrong lines are one mistake if they share any of these."""
    slip, end = next(iter(finding.diagnosis.slips), None), finding.relation.subject.end
    if slip and slip.code in ("sign-convention", "bending-sign", "units", "rounding"):
        return [slip.code]
    if slip and (slip.code not in EVERYDAY or finding.diagnosis.inferred):
        # So is one misunderstanding, such as leaving out the sway, wherever it shows.
        causes: list[object] = [(slip.code, slip.where or slip.cause)]
        if slip.tag:
            causes.append((slip.code, slip.step, slip.tag.partition(" at end")[0]))
        if finding.term:
            causes.append((slip.code, finding.term))
        return causes
    if end and finding.step in (Step.FEM, Step.MEMBER) and not slip:
        return [(finding.step, frozenset(end))]
    return [(finding.line, finding.relation.subject)]  # the parts of a chain are one line
