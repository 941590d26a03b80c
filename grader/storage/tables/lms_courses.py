"""What ties a course here to one in an LMS: its people, its links, and the grades sent there."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import Connection, ForeignKey, UniqueConstraint, event, insert, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.storage.tables.base import Base
from grader.storage.tables.courses import Course, Enrolment
from grader.storage.tables.grades import Grade
from grader.storage.tables.platforms import Deployment
from grader.storage.tables.sets import Extension, ProblemSet, SetItem


class LmsCourse(Base):
    """What LTI calls a context."""

    __tablename__ = "lti_courses"
    __table_args__ = (UniqueConstraint("deployment_id", "lms_id"),)

    deployment_id: Mapped[int] = mapped_column(ForeignKey("lti_deployments.id", ondelete="CASCADE"))
    lms_id: Mapped[str]
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), unique=True)
    title: Mapped[str]
    # As launches gave them; "" where the LMS offers no such service.
    lineitems_url: Mapped[str] = mapped_column(default="")
    grade_scopes: Mapped[str] = mapped_column(default="")
    memberships_url: Mapped[str] = mapped_column(default="")
    # For missing work, once its set has closed for the student.
    sends_zeros: Mapped[bool] = mapped_column(default=False)

    roster_due_at: Mapped[datetime | None]
    roster_tried_at: Mapped[datetime | None]
    roster_failures: Mapped[int] = mapped_column(default=0)
    roster_outcome: Mapped[str] = mapped_column(default="")

    deployment: Mapped[Deployment] = relationship()
    course: Mapped[Course] = relationship()


class EarlierDeployment(Base):
    """One from which a course was reconnected to another of the same platform. Its links still open."""

    __tablename__ = "lti_earlier_deployments"
    __table_args__ = (UniqueConstraint("deployment_id", "lms_course_id"),)

    lms_course_id: Mapped[int] = mapped_column(ForeignKey("lti_courses.id", ondelete="CASCADE"))
    deployment_id: Mapped[int] = mapped_column(ForeignKey("lti_deployments.id", ondelete="CASCADE"))


class LmsMember(Base):
    __tablename__ = "lti_members"
    __table_args__ = (UniqueConstraint("lms_course_id", "subject"),)

    lms_course_id: Mapped[int] = mapped_column(ForeignKey("lti_courses.id", ondelete="CASCADE"))
    enrolment_id: Mapped[int] = mapped_column(ForeignKey("enrolments.id", ondelete="CASCADE"), index=True)
    subject: Mapped[str]
    # None for someone who is known only from the class list.
    launched_at: Mapped[datetime | None]

    enrolment: Mapped[Enrolment] = relationship(lazy="joined", innerjoin=True)


class SetTag(Base):
    """The name by which links in an LMS know a set. A copy of the set has the same one."""

    __tablename__ = "lti_set_tags"

    set_id: Mapped[int] = mapped_column(ForeignKey("problem_sets.id", ondelete="CASCADE"), unique=True)
    tag: Mapped[str] = mapped_column(index=True)

    problem_set: Mapped[ProblemSet] = relationship()


class LmsLink(Base):
    """Where a link leads that carries no tag of this course's: to a set, or else to the whole course."""

    __tablename__ = "lti_links"
    __table_args__ = (UniqueConstraint("lms_course_id", "lms_id"),)

    lms_course_id: Mapped[int] = mapped_column(ForeignKey("lti_courses.id", ondelete="CASCADE"))
    lms_id: Mapped[str]
    set_id: Mapped[int | None] = mapped_column(ForeignKey("problem_sets.id", ondelete="CASCADE"))

    problem_set: Mapped[ProblemSet | None] = relationship()


class LmsColumn(Base):
    """A column of the LMS's gradebook, which LTI calls a line item."""

    __tablename__ = "lti_columns"

    lms_course_id: Mapped[int] = mapped_column(ForeignKey("lti_courses.id", ondelete="CASCADE"), index=True)
    set_id: Mapped[int] = mapped_column(ForeignKey("problem_sets.id", ondelete="CASCADE"), index=True)
    # "" until a launch names it or a search finds it. It is made only if the instructor asked.
    url: Mapped[str] = mapped_column(default="")
    may_create: Mapped[bool] = mapped_column(default=False)

    # When there is next something to do even if nothing changes: a retry, or a withheld grade's release.
    check_at: Mapped[datetime | None]
    # One sender at a time holds the column. A sender that dies loses it at this time.
    held_until: Mapped[datetime | None]
    # The LMS is down or is throttling.
    paused_until: Mapped[datetime | None]
    failures: Mapped[int] = mapped_column(default=0)
    fault: Mapped[str] = mapped_column(default="")

    lms_course: Mapped[LmsCourse] = relationship()
    problem_set: Mapped[ProblemSet] = relationship()


class Delivery(StrEnum):
    WAITING = "waiting"
    SENT = "sent"
    WITHHELD = "withheld"
    REFUSED = "refused"


class LmsScore(Base):
    """One student's grade for a set, on its way to one column."""

    __tablename__ = "lti_scores"
    __table_args__ = (UniqueConstraint("column_id", "enrolment_id"),)

    column_id: Mapped[int] = mapped_column(ForeignKey("lti_columns.id", ondelete="CASCADE"))
    enrolment_id: Mapped[int] = mapped_column(ForeignKey("enrolments.id", ondelete="CASCADE"), index=True)
    # The grade that the state speaks of.
    points: Mapped[float | None]
    maximum: Mapped[float]
    # The last number here was a 0 for missing work. It stays set while that 0 is taken back.
    missing: Mapped[bool] = mapped_column(default=False)
    state: Mapped[Delivery]
    reason: Mapped[str] = mapped_column(default="")
    failures: Mapped[int] = mapped_column(default=0)
    retry_at: Mapped[datetime | None]
    # The last timestamp used, and the last hand-in that the LMS was told of.
    stamped_at: Mapped[datetime | None]
    announced_at: Mapped[datetime | None]


class ColumnChange(Base):
    """Says that a column's grades may have changed.

    It is written in the transaction that changes them, so it can be neither lost nor seen early.
    Rows are only added and deleted, so that no student waits on another's lock.
    """

    __tablename__ = "lti_changes"

    column_id: Mapped[int] = mapped_column(ForeignKey("lti_columns.id", ondelete="CASCADE"), index=True)


def _note_change(_mapper: Any, connection: Connection, row: Grade | ProblemSet | SetItem | Extension) -> None:
    columns = select(LmsColumn.id)
    if isinstance(row, Grade):
        columns = columns.join(SetItem, SetItem.set_id == LmsColumn.set_id).where(SetItem.id == row.item_id)
    else:
        columns = columns.where(LmsColumn.set_id == (row.id if isinstance(row, ProblemSet) else row.set_id))
    connection.execute(insert(ColumnChange).from_select(["column_id"], columns))


# Listening here means that no way of changing a grade, today's or a later one, can forget the LMS.
for _table in (Grade, ProblemSet, SetItem, Extension):
    for _event in ("after_insert", "after_update", "after_delete"):
        event.listen(_table, _event, _note_change)
