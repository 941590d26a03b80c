"""Running the checker on a stored submission, and storing what it says."""

import logging
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import bindparam, case, func, select, update
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session, joinedload, undefer

from grader import api, feedback
from grader.course.grades.grading import refresh_locked_grade
from grader.course.submissions.doubts import doubt_about
from grader.course.submissions.variants import variant_of
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.tables import (
    Enrolment,
    ProblemSet,
    ProblemVersion,
    SetItem,
    Status,
    StoredVariant,
    Submission,
)

MAX_STARTS = 5
TIME_LIMIT = timedelta(seconds=20)

_WITH_ALL_IT_NEEDS = (
    select(Submission)
    .where(Submission.id == bindparam("id"))
    .options(
        undefer(Submission.report),
        joinedload(Submission.item).joinedload(SetItem.problem_set).joinedload(ProblemSet.section_dates),
        joinedload(Submission.variant).joinedload(StoredVariant.version),
    )
    .execution_options(populate_existing=True)
)
_AHEAD = select(func.count()).where(Submission.status == Status.QUEUED, Submission.id < bindparam("of"))
_NOW = bindparam("now", type_=Submission.begun_at.type)
# A second delivery, while the first may still be at work, is no sign that the first has died.
_IS_REPEAT = Submission.begun_at > bindparam("lately")
_BEGIN = (
    update(Submission)
    .filter_by(id=bindparam("of"), status=Status.QUEUED)
    .values(
        queued_at=_NOW,
        starts=case((_IS_REPEAT, Submission.starts), else_=Submission.starts + 1),
        begun_at=case((_IS_REPEAT, Submission.begun_at), else_=_NOW),
    )
    .returning(Submission.id)
)

_log = logging.getLogger(__name__)


def rules_of(problem_set: ProblemSet) -> feedback.Rules:
    return feedback.Rules(
        tolerance=problem_set.tolerance,
        weights=feedback.Weights(**problem_set.weights or {}),
        require_working=problem_set.require_working,
        slip_cost=problem_set.slip_cost,
    )


def report_for(submission: Submission, version: ProblemVersion | None = None) -> dict[str, Any]:
    """What the checker says under the set's present rules. Stores nothing."""
    _, rules = _basis(submission)
    return api.check(variant_of(submission.variant, version), submission.text, rules).to_dict()


def store_report(submission: Submission, report: dict[str, Any]) -> None:
    """The grade is the caller's to refresh."""
    if submission.report not in (None, report) and submission.original_report is None:
        submission.original_report = submission.report
    submission.report, submission.score, submission.correct = report, report["score"], report["correct"]
    submission.status, submission.failure = Status.MARKED, ""
    submission.marked_at = submission.marked_at or clock.now()
    error = report["first_error"] or {}
    submission.error_step = error.get("step")
    submission.error_mistake = error.get("mistake")
    submission.error_where = error.get("where")
    wrong = (line["text"] for line in report["lines"] if line["verdict"] == "wrong")
    submission.error_text = next(wrong, None)
    submission.doubt = doubt_about(report)


def mark(db: Session, submission_id: int) -> None:
    """Store the report and the grade in one transaction. Commits. Harmless if run twice, even at once."""
    submission = _begin(db, submission_id)
    if submission is None:
        return
    basis, outcome = _basis(submission), _outcome(submission)
    lock(db, Enrolment, submission.enrolment_id)
    _read_afresh(db, submission_id)  # another worker, or the instructor, may have been at work meanwhile
    if submission.status is Status.QUEUED:
        if _basis(submission) != basis:  # a regrade passes over work that is still queued
            outcome = _outcome(submission)
        if isinstance(outcome, str):
            submission.status, submission.failure = Status.FAILED, outcome
        else:
            store_report(submission, outcome)
        if submission.item and not submission.practice:
            refresh_locked_grade(db, submission.enrolment_id, submission.item)
    db.commit()


def ahead_of(db: Session, submission: Submission) -> int:
    """How many submissions, in all courses, have waited longer to be marked."""
    return db.connection().scalar(_AHEAD, {"of": submission.id}) or 0


def stalled(db: Session, before: datetime) -> list[int]:
    """Claims the work that has waited too long, so that two sweeps do not both send it."""
    waiting = update(Submission).where(Submission.status == Status.QUEUED, Submission.queued_at < before)
    return sorted(db.scalars(waiting.values(queued_at=clock.now()).returning(Submission.id)))


def _begin(db: Session, submission_id: int) -> Submission | None:
    """The start is committed first, so that it is counted even if this process dies."""
    now = clock.now()
    given = {"of": submission_id, "now": now, "lately": now - TIME_LIMIT}
    submission = _read_afresh(db, submission_id) if db.connection().scalar(_BEGIN, given) else None
    db.commit()
    return submission


def _read_afresh(db: Session, submission_id: int) -> Submission:
    return db.scalars(_WITH_ALL_IT_NEEDS, {"id": submission_id}).unique().one()


def _basis(submission: Submission) -> tuple[int, feedback.Rules]:
    """The version and the rules that a report depends on."""
    rules = rules_of(submission.item.problem_set) if submission.item else feedback.Rules()
    return submission.variant.version_id, rules


def _outcome(submission: Submission) -> dict[str, Any] | str:
    """The report, or why there is none."""
    if submission.starts > MAX_STARTS:
        return f"Marking was begun {MAX_STARTS} times and never finished."
    try:
        return report_for(submission)
    except SQLAlchemyError:
        raise  # no fault of the submission: it stays queued for the sweep
    except Exception as error:
        _log.exception("The checker failed on submission %d", submission.id)
        return f"{type(error).__name__}: {error}"[:500]
