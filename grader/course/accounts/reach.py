"""Which enrolments an account opens: its own, and those that it was merged into."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import ColumnElement, select, union_all
from sqlalchemy.orm import Session

from grader.storage.tables import Enrolment, User
from grader.storage.tables.accounts import MergedAccount


def opened_by(user: User) -> ColumnElement[bool]:
    """A condition on enrolments."""
    own = select(Enrolment.id).filter_by(user_id=user.id).correlate(None)
    merged = select(MergedAccount.enrolment_id).filter_by(user_id=user.id)
    return Enrolment.id.in_(union_all(own, merged))


def courses_opened_by(db: Session, accounts: Sequence[User]) -> defaultdict[int, set[int]]:
    """The ids of the courses, by user id."""
    ids = [user.id for user in accounts]
    own = select(Enrolment.user_id, Enrolment.course_id).where(Enrolment.user_id.in_(ids))
    merged = (
        select(MergedAccount.user_id, Enrolment.course_id)
        .join(Enrolment, Enrolment.id == MergedAccount.enrolment_id)
        .where(MergedAccount.user_id.in_(ids))
    )
    courses = defaultdict(set)
    for user_id, course_id in (*db.execute(own), *db.execute(merged)):
        courses[user_id].add(course_id)
    return courses
