"""What a student may be shown. Pages get a report only after it has passed through here."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from grader.course.terms import Terms
from grader.feedback.report import Loss
from grader.storage.tables import Feedback, Solutions

ALL_HINTS = 3
_WHAT_IS_WRONG = 2  # the hint that gives the cause

_HINTS = {Feedback.METHOD: ALL_HINTS, Feedback.CAUSE: _WHAT_IS_WRONG, Feedback.LOCATION: 1}
_UNJUDGED = ("note", "unreadable")


@dataclass(frozen=True)
class Disclosure:
    score: bool
    # How many levels of hint may be opened. The verdicts on lines come with the first.
    hints: int
    solution: bool


EVERYTHING = Disclosure(score=True, hints=ALL_HINTS, solution=True)


def disclosure_under(terms: Terms, moment: datetime, *, finished: bool) -> Disclosure:
    """`finished` says that the student has full marks on the problem, or no attempt left."""
    problem_set, closed = terms.problem_set, terms.is_closed(moment)
    level = Feedback.METHOD if closed else problem_set.feedback
    date, closed_for_all = problem_set.solutions_at, terms.is_closed_for_all(moment)
    solution = {
        Solutions.CLOSED: closed_for_all,
        # A solution that opened on a right answer would be feedback where there is to be none.
        Solutions.FINISHED: closed_for_all or (finished and problem_set.feedback is not Feedback.NONE),
        # Someone with an extension must not see their solution while they can still hand it in.
        Solutions.DATE: date is not None and moment >= date and (closed_for_all or terms.closes_at is None),
        Solutions.NEVER: False,
    }[problem_set.solutions]
    return Disclosure(score=level is not Feedback.NONE, hints=_HINTS.get(level, 0), solution=solution)


@dataclass(frozen=True)
class ShownLine:
    line: int
    text: str
    mathml: str
    verdict: str | None
    message: str
    # Comes with the second hint.
    sources: list[int]
    read_as: str
    # The lines whose change would make its verdict stale. None, where they cannot be told, is all above it.
    rests_on: list[int] | None
    at: float | None
    # For a row of a table. The verdicts on its cells say where to look, so they come with its own.
    label: str
    cells: list[dict[str, Any]]


@dataclass(frozen=True)
class ShownError:
    line: int | None
    hints: list[str]
    more_hints: bool
    members: list[str]
    joints: list[str]
    # These come with the second hint.
    mistake: str | None
    term: str | None


@dataclass(frozen=True)
class ShownReport:
    score: float | None
    correct: bool | None
    lines: list[ShownLine]
    missing: list[str]
    steps: list[dict[str, Any]]
    losses: list[Loss]
    error: ShownError | None

    @property
    def lacks_working(self) -> bool:
        """Right answers fall short of full marks only where working is required."""
        return bool(self.correct) and self.score is not None and self.score < 1

    @property
    def is_right_so_far(self) -> bool:
        """Having no first error is not enough: nothing may have been checked at all."""
        verdicts = {line.verdict for line in self.lines}
        return not self.error and "correct" in verdicts and "unreadable" not in verdicts


def shown_report(report: dict[str, Any], disclosure: Disclosure, hints_opened: int) -> ShownReport:
    """A stored report may have no `sources`, `term` or `losses`."""
    level = min(hints_opened, disclosure.hints)
    error = report["first_error"] if level else None
    return ShownReport(
        score=report["score"] if disclosure.score else None,
        correct=report["correct"] if disclosure.score else None,
        lines=[_shown_line(line, level) for line in report["lines"]] if level else [],
        missing=report["missing"] if disclosure.score else [],
        steps=report["steps"] if level else [],
        losses=_shown_losses([Loss(**loss) for loss in report.get("losses", [])], disclosure),
        error=error
        and ShownError(
            line=error["line"],
            hints=error["hints"][:level],
            more_hints=level < disclosure.hints,
            members=error["members"],
            joints=error["joints"],
            mistake=error["mistake"] if level >= _WHAT_IS_WRONG else None,
            term=error.get("term") if level >= _WHAT_IS_WRONG else None,
        ),
    )


def _shown_line(line: dict[str, Any], level: int) -> ShownLine:
    explained = level >= _WHAT_IS_WRONG or line["verdict"] in _UNJUDGED
    message = (line["message"] or "") if explained else ""
    sources = line.get("sources", []) if level >= _WHAT_IS_WRONG else []
    # What a wrong line was meant to come from is part of its cause. What another does come from is not.
    is_withheld = line["verdict"] == "wrong" and level < _WHAT_IS_WRONG
    return ShownLine(
        line=line["line"],
        text=line["text"],
        mathml=line["mathml"] or "",
        verdict=line["verdict"],
        message=message,
        sources=sources,
        read_as=line["read_as"] or "",
        rests_on=None if is_withheld else line.get("sources"),
        at=line.get("at"),
        label=line.get("label", ""),
        cells=line.get("cells", []),
    )


def _shown_losses(losses: list[Loss], disclosure: Disclosure) -> list[Loss]:
    """These follow the set's level and not the hints opened, since unfinished work has no hint to open."""
    if disclosure.hints >= _WHAT_IS_WRONG:
        return losses
    if not disclosure.hints:
        return []
    # Why a line earns nothing, or which part of it, is more than where to look.
    on_line: dict[int, float] = {}
    for loss in losses:
        if loss.line is not None:
            on_line[loss.line] = on_line.get(loss.line, 0.0) + loss.marks
    located = [Loss(round(on_line[at], 6), at, f"Marks are lost on line {at}.") for at in sorted(on_line)]
    return located + [loss for loss in losses if loss.line is None]
