"""The grade that an LMS should hold for each student, and how far it has got."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.disclosure import disclosure_under
from grader.course.grades import totals
from grader.course.grades.gradebook import FINAL, unmarked_work
from grader.course.people.members import current_student
from grader.course.terms import ClassTerms
from grader.storage import clock
from grader.storage.tables import (
    Course,
    Delivery,
    Enrolment,
    Grade,
    LmsColumn,
    LmsCourse,
    LmsMember,
    LmsScore,
    ProblemSet,
    SetItem,
    Status,
    Submission,
)

_NO_GRADE = "There is no grade here any more. The LMS keeps the last one sent until you clear it there."


@dataclass(frozen=True)
class Standing:
    """One student in one column."""

    enrolment_id: int
    subject: str | None  # None for a student who did not come from the LMS
    points: float | None
    maximum: float
    complete: bool
    handed_in_at: datetime | None
    withheld: bool
    # When the grade may next be released, dropped or missing, with no change by anybody.
    release_at: datetime | None
    score: LmsScore | None
    # Why the set is no part of the student's total, if it is not. `points` is then None: LTI has no
    # word for excused or dropped, but an LMS can leave an empty cell out of its own total.
    left_out: str = ""
    # `points` is a 0 for work that was never handed in.
    missing: bool = False

    @property
    def takes_back_zero(self) -> bool:
        """A 0 for missing work may be in the LMS, and is no longer deserved."""
        return self.points is None and self.score is not None and self.score.missing

    @property
    def state(self) -> tuple[Delivery | None, str]:
        """With its reason. None while there is nothing to send."""
        score = self.score
        if self.points is None:
            return self._state_without_points
        if self.subject is None:
            return (
                Delivery.REFUSED,
                "This account did not come from the LMS, which therefore does not know it.",
            )
        if self.withheld:
            return Delivery.WITHHELD, "It goes once the student may see it here."
        if score and score.state is not Delivery.WITHHELD and self.is_recorded_in(score):
            return score.state, score.reason
        return Delivery.WAITING, ""

    def is_recorded_in(self, score: LmsScore) -> bool:
        same_kind = self.points is None or score.missing == self.missing
        return same_kind and (score.points, score.maximum) == (self.points, self.maximum)

    @property
    def _state_without_points(self) -> tuple[Delivery | None, str]:
        score = self.score
        if score is None or score.stamped_at is None:
            return None, self.left_out  # nothing that was sent from here needs clearing
        if score.points is None and score.state is Delivery.SENT:
            return score.state, ""
        if not (self.left_out or self.takes_back_zero):
            return Delivery.REFUSED, _NO_GRADE
        if score.points is None and score.reason != _NO_GRADE:
            return score.state, score.reason
        return Delivery.WAITING, ""


def standings(db: Session, column: LmsColumn, enrolment_id: int | None = None) -> list[Standing]:
    """Of the whole class or one student, as the database has them at this moment."""
    fresh, now = {"populate_existing": True}, clock.now()
    problem_set = db.get_one(ProblemSet, column.set_id, populate_existing=True)
    course = db.get_one(Course, problem_set.course_id, populate_existing=True)
    worth = dict(db.execute(select(SetItem.id, SetItem.points).filter_by(set_id=column.set_id)).all())
    students = select(Enrolment.id).where(current_student(problem_set.course_id))
    students = students if enrolment_id is None else students.filter_by(id=enrolment_id)

    members = select(LmsMember.enrolment_id, LmsMember.subject).filter_by(lms_course_id=column.lms_course_id)
    # After a merge a student may have two accounts in the LMS, and the later one takes the grades.
    members = members.where(LmsMember.enrolment_id.in_(students)).order_by(LmsMember.id)
    subjects = dict(db.execute(members).all())
    only = None if enrolment_id is None else [enrolment_id]
    class_terms = ClassTerms(db, course.id, only)
    results = totals.results_of(db, course, now, only) if course.drop_lowest else {}
    sent = select(LmsScore).filter_by(column_id=column.id).where(LmsScore.enrolment_id.in_(students))
    scores = {one.enrolment_id: one for one in db.scalars(sent, execution_options=fresh)}
    sends_zeros = db.scalar(select(LmsCourse.sends_zeros).filter_by(id=column.lms_course_id))
    # Before the grades, so that work which is marked in between is seen in one or the other.
    waiting = unmarked_work(db, course) if sends_zeros else []
    unmarked = {one.enrolment_id for one in waiting if one.item_id in worth}
    graded = (
        select(Grade.enrolment_id, Grade.item_id, FINAL, Submission.arrived_at)
        .outerjoin(Submission, Submission.id == Grade.submission_id)
        .where(Grade.item_id.in_(worth), Grade.enrolment_id.in_(students), FINAL.is_not(None))
    )
    grades = defaultdict(list)
    for student, item, share, arrived_at in db.execute(graded):
        grades[student].append((share * worth[item], arrived_at))
    # Their only attempt may be gone. They then get 0, or the LMS would keep what that attempt earned.
    returned = select(Submission.enrolment_id).where(Submission.status == Status.RETURNED)
    given_back = set(db.scalars(returned.where(Submission.item_id.in_(worth))))

    def standing(student: int) -> Standing:
        own, maximum = grades[student], sum(worth.values())
        terms, result = class_terms.of(student, problem_set), results.get(student)
        shown = terms.is_released(now) and disclosure_under(terms, now, finished=False).score
        dates = [] if shown else [terms.opens_at, terms.closes_at]
        left_out = "Excused." if terms.excused else ""
        if result:
            dates += [one.terms.closes_at for one in result.sets.values()]
            if problem_set in result.dropped:
                left_out = "Dropped, as one of the lowest sets."
        earned = round(sum(points for points, _ in own), 4)
        has_points, missing = bool(own) or student in given_back, False
        if sends_zeros and not has_points and student in subjects:
            dates += [terms.opens_at, terms.closes_at]
            has_points = missing = shown and terms.is_closed(now) and student not in unmarked
        if not shown and _zero_stands(scores.get(student)):
            has_points = False  # the 0 is taken back first, since the grade that replaces it must wait
        return Standing(
            enrolment_id=student,
            subject=subjects.get(student),
            points=earned if has_points and maximum and not left_out else None,
            maximum=round(maximum, 4),
            complete=len(own) == len(worth),
            handed_in_at=max((at for _, at in own if at), default=None),
            withheld=not shown,
            release_at=min((at for at in dates if at and at >= now), default=None),
            score=scores.get(student),
            left_out=left_out,
            missing=missing and not left_out,
        )

    return [standing(student) for student in db.scalars(students)]


def _zero_stands(score: LmsScore | None) -> bool:
    """Whether a 0 for missing work was sent, and nothing has been done about it since."""
    if not (score and score.missing and score.stamped_at):
        return False
    return score.points is not None or score.state is Delivery.WAITING


def record(db: Session, column: LmsColumn, standing: Standing) -> LmsScore | None:
    """Bring the stored score up to date with the grade. Only the column's sender may."""
    (state, reason), score = standing.state, standing.score
    if state is None or standing.subject is None:
        if score:
            db.delete(score)
        return None
    score = score or LmsScore(column_id=column.id, enrolment_id=standing.enrolment_id)
    if not standing.is_recorded_in(score):
        score.missing = standing.missing or standing.takes_back_zero
        score.points, score.maximum, score.retry_at = standing.points, standing.maximum, None
    score.state, score.reason = state, reason
    db.add(score)
    return score
