"""The LMS's gradebook columns for a course's sets, and asking for their grades to be sent."""

import secrets
from typing import Any
from urllib.parse import urlsplit

from sqlalchemy import ColumnElement, select, true, update
from sqlalchemy.orm import Session

from grader.storage.database import lock
from grader.storage.tables import (
    ColumnChange,
    Course,
    Delivery,
    Enrolment,
    LmsColumn,
    LmsCourse,
    LmsScore,
    ProblemSet,
    SetTag,
)


def tag_of(db: Session, problem_set: ProblemSet) -> str:
    lock(db, Course, problem_set.course_id)
    tag = db.scalar(select(SetTag.tag).filter_by(set_id=problem_set.id))
    if tag is None:
        tag = secrets.token_hex(16)
        db.add(SetTag(problem_set=problem_set, tag=tag))
    return tag


def line_item(problem_set: ProblemSet, tag: str) -> dict[str, Any]:
    return {
        "label": problem_set.title,
        "scoreMaximum": problem_set.points,
        "resourceId": tag,
        "tag": "grader",
    }


def columns_of(db: Session, lms_course: LmsCourse, problem_set: ProblemSet | None = None) -> list[LmsColumn]:
    query = select(LmsColumn).filter_by(lms_course_id=lms_course.id).order_by(LmsColumn.id)
    query = query.filter_by(set_id=problem_set.id) if problem_set else query
    return list(db.scalars(query, execution_options={"populate_existing": True}))


def expect(db: Session, lms_course: LmsCourse, problem_set: ProblemSet) -> LmsColumn:
    """A column whose address is still to be found, unless the set has one."""
    lock(db, LmsCourse, lms_course.id)
    return next(iter(columns_of(db, lms_course, problem_set)), None) or _add(db, lms_course, problem_set, "")


def learn(db: Session, lms_course: LmsCourse, problem_set: ProblemSet, url: str) -> None:
    """A launch has named the column of a link to this set."""

    def same() -> LmsColumn | None:
        # By path, because one Canvas answers under several host names.
        found = (one for one in columns_of(db, lms_course) if urlsplit(one.url).path == urlsplit(url).path)
        return next(found, None)

    known = same()
    if known and known.set_id == problem_set.id and urlsplit(known.url).query == urlsplit(url).query:
        return
    lock(db, LmsCourse, lms_course.id)
    if known := same():
        if known.set_id == problem_set.id:
            known.url = url  # Moodle's query names the registration, which may be a new one
            retry_unsent(db, known)
            return
        db.delete(known)  # the link has been given another set
    if expected := next((one for one in columns_of(db, lms_course, problem_set) if not one.url), None):
        expected.url = url
        resend(db, expected)
    else:
        _add(db, lms_course, problem_set, url)


def _add(db: Session, lms_course: LmsCourse, problem_set: ProblemSet, url: str) -> LmsColumn:
    column = LmsColumn(lms_course=lms_course, problem_set=problem_set, url=url)
    db.add(column)
    db.flush()
    db.add(ColumnChange(column_id=column.id))
    return column


def resend(db: Session, column: LmsColumn, student: Enrolment | None = None) -> None:
    """Send again, without waiting out a back-off, whatever became of the last try."""
    whose = LmsScore.enrolment_id == student.id if student else true()
    _send_again(db, column, whose, LmsScore.state != Delivery.WITHHELD)


def retry_unsent(db: Session, column: LmsColumn) -> None:
    """As `resend`, but a grade that arrived is left alone, since it may have been edited in the LMS."""
    _send_again(db, column, LmsScore.state.in_((Delivery.WAITING, Delivery.REFUSED)))


def _send_again(db: Session, column: LmsColumn, *which: ColumnElement[bool]) -> None:
    column.paused_until = None
    db.flush()  # the column before its scores, as the sender locks them
    scores = update(LmsScore).filter_by(column_id=column.id).where(*which)
    db.execute(scores.values(state=Delivery.WAITING, reason="", failures=0, retry_at=None))
    db.add(ColumnChange(column_id=column.id))


def retry_refused(db: Session, enrolment: Enrolment) -> bool:
    """Whether there was any."""
    refused = update(LmsScore).filter_by(enrolment_id=enrolment.id, state=Delivery.REFUSED)
    return bool(db.scalars(refused.values(state=Delivery.WAITING, reason="").returning(LmsScore.id)).all())


def look_again(db: Session, lms_course: LmsCourse) -> None:
    db.add_all(ColumnChange(column_id=column.id) for column in columns_of(db, lms_course))
