"""Working out a grade from a student's attempts."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Integer, Row, bindparam, insert, select, update
from sqlalchemy.orm import Session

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
_OF_AN_ATTEMPT = [
    getattr(Submission, name)
    for name in ("id", "enrolment_id", "item_id", "arrived_at", "status", "score", "correct")
]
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
    for name, value in _worked_out(terms, attempts).items():
        setattr(grade, name, value)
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
    for attempt in db.execute(work.with_only_columns(*_OF_AN_ATTEMPT)):
        attempts[attempt.enrolment_id, attempt.item_id].append(attempt)
    # In plain rows and two statements, since every student's lock is held meanwhile.
    grades = select(Grade.__table__).where(Grade.item_id.in_(items), Grade.enrolment_id.in_(enrolment_ids))
    now, updates, changes = clock.now(), [], []
    record = {"kind": ChangeKind.RULES, "reason": reason, "changed_by_id": changed_by.id}
    for grade in db.execute(grades).all():
        terms = class_terms.of(grade.enrolment_id, problem_set)
        due = _worked_out(terms, attempts[grade.enrolment_id, grade.item_id])
        moves = grade.override is None and due["score"] != grade.score
        if moves:
            changes.append(record | {"grade_id": grade.id, "before": grade.score, "after": due["score"]})
        if any(getattr(grade, name) != value for name, value in due.items()):
            updates.append(due | {"id": grade.id, "updated_at": now if moves else grade.updated_at})
    if updates:
        db.execute(update(Grade), updates)
    if changes:
        db.execute(insert(GradeChange), changes)
    return len(changes)


def _worked_out(terms: Terms, attempts: Sequence[Submission | Row[Any]]) -> dict[str, Any]:
    """The columns of the grade that these attempts give."""
    counted = counted_attempt(terms, [(attempt.arrived_at, attempt.score) for attempt in attempts])
    return {
        "score": counted.score if counted else None,
        "submission_id": attempts[counted.index].id if counted else None,
        "days_late": counted.days_late if counted else 0,
        "attempts": sum(attempt.status is Status.MARKED for attempt in attempts),
        "correct": any(attempt.correct for attempt in attempts),
    }
