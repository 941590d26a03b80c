"""Working out a grade from a student's attempts."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Integer, bindparam, insert, select
from sqlalchemy.orm import Session, defer

from grader.course.terms import OWN_TERMS, ClassTerms, Terms, terms_with
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.tables import (
    ChangeKind,
    ColumnChange,
    Enrolment,
    Grade,
    GradeChange,
    Keep,
    LmsColumn,
    ProblemSet,
    SetItem,
    Status,
    Submission,
    User,
)

USES_AN_ATTEMPT = (Status.QUEUED, Status.MARKED)


@dataclass(frozen=True)
class Counted:
    """The attempt that gives the grade."""

    index: int
    score: float
    days_late: int


def counted_attempt(terms: Terms, attempts: Sequence[tuple[datetime, float | None]]) -> Counted | None:
    """Choose among (arrival, score before penalties), in order of arrival; None is not yet marked."""
    earned = [
        Counted(index, round(score * terms.factor(index + 1, arrived_at), 6), terms.days_late(arrived_at))
        for index, (arrived_at, score) in enumerate(attempts)
        if score is not None
    ]
    if not earned:
        return None
    return earned[-1] if terms.problem_set.keep is Keep.LAST else max(earned, key=lambda one: one.score)


# Built once: on a busy night, building a query costs as much as running it.
_STUDENT, _ITEM = bindparam("student", type_=Integer), bindparam("item", type_=Integer)
ATTEMPTS = (
    select(Submission)
    .where(~Submission.practice, Submission.status.in_(USES_AN_ATTEMPT))
    .order_by(Submission.arrived_at, Submission.id)
    .execution_options(populate_existing=True)
)
_ATTEMPTS_AT_ITEM = ATTEMPTS.filter_by(enrolment_id=_STUDENT, item_id=_ITEM)
_TERMS_AND_GRADE = OWN_TERMS.add_columns(Grade).outerjoin(
    Grade, (Grade.enrolment_id == Enrolment.id) & (Grade.item_id == _ITEM)
)


def graded_attempts(db: Session, enrolment_id: int, item: SetItem) -> list[Submission]:
    """The submissions that used an attempt, in order of arrival."""
    return list(db.scalars(_ATTEMPTS_AT_ITEM, {"student": enrolment_id, "item": item.id}))


def grade_and_terms(db: Session, enrolment_id: int, item: SetItem) -> tuple[Grade | None, Terms]:
    whose = {"student": enrolment_id, "item": item.id, "set": item.set_id}
    *own, grade = db.execute(_TERMS_AND_GRADE, whose).one()
    return grade, terms_with(item.problem_set, *own)


def find_grade(db: Session, enrolment_id: int, item: SetItem) -> Grade | None:
    return grade_and_terms(db, enrolment_id, item)[0]


def refresh_grade(db: Session, enrolment_id: int, item: SetItem) -> Grade:
    """Make or update the grade from the stored scores. Holds the student's lock until the commit."""
    lock(db, Enrolment, enrolment_id)
    return refresh_locked_grade(db, enrolment_id, item)


def refresh_locked_grade(db: Session, enrolment_id: int, item: SetItem) -> Grade:
    """For a caller that already holds the student's lock."""
    db.flush()
    attempts = graded_attempts(db, enrolment_id, item)
    grade, terms = grade_and_terms(db, enrolment_id, item)
    grade = grade or Grade(enrolment_id=enrolment_id, item_id=item.id)
    _work_out(grade, terms, attempts)
    grade.updated_at = clock.now()
    db.add(grade)
    db.flush()
    if terms.is_closed(clock.now()) and item.problem_set.course.drop_lowest:
        tell_lms(db, item.problem_set.course_id)  # another set may now be the one to drop
    return grade


def tell_lms(db: Session, course_id: int) -> None:
    """Have every column of the course looked at again, after a change that reaches beyond one set."""
    columns = select(LmsColumn.id).join(LmsColumn.problem_set).where(ProblemSet.course_id == course_id)
    db.execute(insert(ColumnChange).from_select(["column_id"], columns))


def apply_changed_terms(
    db: Session,
    problem_set: ProblemSet,
    changed_by: User,
    reason: str,
    enrolment_ids: Collection[int] | None = None,
) -> int:
    """After a change of dates, penalties or extensions. Records each grade that moves, and counts them."""
    if enrolment_ids is None:
        enrolment_ids = db.scalars(select(Enrolment.id).filter_by(course_id=problem_set.course_id)).all()
    lock(db, Enrolment, *enrolment_ids)
    tell_lms(db, problem_set.course_id)
    items = [item.id for item in problem_set.items]
    class_terms = ClassTerms(db, problem_set.course_id, enrolment_ids)
    work = ATTEMPTS.where(Submission.item_id.in_(items), Submission.enrolment_id.in_(enrolment_ids))
    attempts = defaultdict(list)
    for attempt in db.scalars(work.options(defer(Submission.text))):
        attempts[attempt.enrolment_id, attempt.item_id].append(attempt)
    moved = 0
    grades = select(Grade).where(Grade.item_id.in_(items), Grade.enrolment_id.in_(enrolment_ids))
    for grade in db.scalars(grades.execution_options(populate_existing=True)).all():
        before, terms = grade.final, class_terms.of(grade.enrolment_id, problem_set)
        _work_out(grade, terms, attempts[grade.enrolment_id, grade.item_id])
        if grade.final != before:
            moved += 1
            grade.updated_at = clock.now()
            change = GradeChange(grade=grade, kind=ChangeKind.RULES, before=before, after=grade.final)
            change.reason, change.changed_by = reason, changed_by
            db.add(change)
    return moved


def _work_out(grade: Grade, terms: Terms, attempts: Sequence[Submission]) -> None:
    counted = counted_attempt(terms, [(attempt.arrived_at, attempt.score) for attempt in attempts])
    grade.score = counted.score if counted else None
    grade.submission_id = attempts[counted.index].id if counted else None
    grade.days_late = counted.days_late if counted else 0
    grade.attempts = sum(attempt.status is Status.MARKED for attempt in attempts)
    grade.correct = any(attempt.correct for attempt in attempts)
