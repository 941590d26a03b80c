"""Grades set by hand, and the record of every change that staff have made to a grade."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session, contains_eager, joinedload

from grader.course.grades.grading import refresh_grade
from grader.storage.refusal import Refusal
from grader.storage.tables import ChangeKind, Course, Enrolment, Grade, GradeChange, SetItem, User


def override(
    db: Session, student: Enrolment, item: SetItem, points: float | None, reason: str, by: User
) -> Grade:
    """None gives the grade back to the checker. Later attempts and regrades leave an override alone."""
    if student.is_staff:
        raise Refusal("Only students have grades.")
    if not reason.strip():
        raise Refusal("Give a reason. It is kept with the change.")
    if points is not None and not item.points:
        raise Refusal("This problem is worth no points.")
    if points is not None and not 0 <= points <= item.points:
        raise Refusal(f"Give between 0 and {item.points:g} points.")
    # A share, so that it keeps its meaning if the problem's points change.
    share = None if points is None else points / item.points
    grade = refresh_grade(db, student.id, item)
    if share != grade.override or (share is not None and reason != _reason_for_override(db, grade)):
        before, grade.override = grade.final, share
        kind = ChangeKind.OVERRIDE_REMOVED if share is None else ChangeKind.OVERRIDE
        db.add(
            GradeChange(
                grade=grade, kind=kind, before=before, after=grade.final, reason=reason, changed_by=by
            )
        )
    return grade


def _reason_for_override(db: Session, grade: Grade) -> str | None:
    given = select(GradeChange.reason).filter_by(grade_id=grade.id, kind=ChangeKind.OVERRIDE)
    return db.scalar(given.order_by(GradeChange.id.desc()).limit(1))


def change_ids(db: Session, course: Course) -> Sequence[int]:
    """Of every change in the course, newest first."""
    query = select(GradeChange.id).join(GradeChange.grade).join(Grade.enrolment)
    return db.scalars(query.where(Enrolment.course_id == course.id).order_by(GradeChange.id.desc())).all()


def changes_with_ids(db: Session, ids: Sequence[int]) -> list[GradeChange]:
    return _changes(db, GradeChange.id.in_(ids))


def changes_to(db: Session, student: Enrolment, item: SetItem) -> list[GradeChange]:
    return _changes(db, Grade.enrolment_id == student.id, Grade.item_id == item.id)


def _changes(db: Session, *conditions: ColumnElement[bool]) -> list[GradeChange]:
    grade = contains_eager(GradeChange.grade)
    query = select(GradeChange).join(GradeChange.grade).where(*conditions).order_by(GradeChange.id.desc())
    loaded = query.options(
        grade.joinedload(Grade.enrolment),
        grade.joinedload(Grade.item).joinedload(SetItem.problem_set),
        joinedload(GradeChange.changed_by),
    )
    return list(db.scalars(loaded))
