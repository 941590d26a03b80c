"""What a change by staff would cost students, found by making it and comparing.

    with reviewed(db, course, instructor, "The time zone changed.", confirmation):
        course.time_zone = "Asia/Tokyo"

The block may change anything: rules, points, a student's section. Grades are then worked out again.
If anybody is worse off, or a solution has opened, `Unconfirmed` says who, and the caller rolls back.
No list of risky settings is kept, so a setting that is added later is covered too.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.course.disclosure import disclosure_under
from grader.course.grades import grading, totals
from grader.course.grades.gradebook import FINAL
from grader.course.grades.totals import NEGLIGIBLE, SetResult
from grader.course.people import members
from grader.course.terms import Terms, wall_clock
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.fingerprint import fingerprint
from grader.storage.tables import (
    Course,
    Enrolment,
    Grade,
    ProblemSet,
    Role,
    SetItem,
    Solutions,
    Status,
    Submission,
    User,
)

# A confirmation that accepts whatever follows, for a caller that has no way to ask.
UNASKED = "unasked"


class Kind(StrEnum):
    LOWER_GRADE = "lower-grade"
    LOWER_TOTAL = "lower-total"
    SOLUTION_OPENS = "solution-opens"
    LESS_TIME = "less-time"
    FEWER_ATTEMPTS = "fewer-attempts"
    BECOMES_STAFF = "becomes-staff"


@dataclass(frozen=True)
class Consequence:
    kind: Kind
    enrolment_id: int
    name: str
    # Such as "Homework 1: from 10 of 10 to 8 of 10".
    detail: str


class Unconfirmed(Exception):
    """A change that needs a yes. Making it again with this `confirmation` gives one."""

    def __init__(self, consequences: list[Consequence]) -> None:
        super().__init__("This would leave students worse off, or open a solution.")
        self.consequences = consequences
        # It covers this list only, so nobody agrees to more than they were shown.
        self.confirmation = fingerprint(repr(consequences))


@contextmanager
def reviewed(
    db: Session,
    course: Course,
    by: User,
    reason: str,
    confirmation: str,
    *,
    sets: Sequence[ProblemSet] | None = None,
    enrolment_ids: Collection[int] | None = None,
) -> Iterator[None]:
    """`reason` goes in the record of each grade that moves. `confirmation` is "" at first.

    Naming the only `sets` or students that the block can touch saves working out the others' grades.
    """
    lock(db, Course, course.id)
    lock(db, Enrolment, *db.scalars(select(Enrolment.id).filter_by(course_id=course.id)))
    now, asking = clock.now(), confirmation != UNASKED
    before = _snapshot(db, course, now, enrolment_ids) if asking else {}
    students = (
        set(db.scalars(select(Enrolment.id).where(members.current_student(course.id)))) if asking else set()
    )
    yield
    db.flush()
    if sets is None:
        sets = db.scalars(select(ProblemSet).filter_by(course_id=course.id)).all()
    for problem_set in sets:
        grading.apply_changed_terms(db, problem_set, by, reason, enrolment_ids)
    grading.tell_lms(db, course.id)
    if not asking:
        return
    found = _compare(db, course, before, _snapshot(db, course, now, enrolment_ids))
    found += _promoted(db, course, students)
    if found and (question := Unconfirmed(found)).confirmation != confirmation:
        raise question


def grades_within(db: Session, course: Course, enrolment_ids: Collection[int] | None) -> int:
    """How many grades a review of these students, or else of the whole class, has to look at."""
    whose = Enrolment.course_id == course.id if enrolment_ids is None else Enrolment.id.in_(enrolment_ids)
    return db.scalar(select(func.count(Grade.id)).join(Grade.enrolment).where(whose)) or 0


def _promoted(db: Session, course: Course, students: set[int]) -> list[Consequence]:
    staff = select(Enrolment).where(Enrolment.course_id == course.id, Enrolment.role != Role.STUDENT)
    detail = "They leave the gradebook, and can read every solution and everybody's work."
    return [
        Consequence(Kind.BECOMES_STAFF, one.id, one.name, detail)
        for one in db.scalars(staff.order_by(Enrolment.id))
        if one.id in students
    ]


class _InSet(NamedTuple):
    """One student in one set, in plain values that the change cannot reach."""

    title: str
    # None until there is a grade, or the set closes without one.
    earned: float | None
    points: float
    # By item id.
    shares: dict[int, float]
    open_solutions: frozenset[int]
    takes_work: bool
    due_at: datetime | None
    closes_at: datetime | None
    max_attempts: int | None


class _InCourse(NamedTuple):
    sets: dict[int, _InSet]
    total: float | None


def _snapshot(
    db: Session, course: Course, now: datetime, enrolment_ids: Collection[int] | None
) -> dict[int, _InCourse]:
    results = totals.results_of(db, course, now, enrolment_ids)
    shares: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    graded = select(Grade.enrolment_id, SetItem.set_id, Grade.item_id, FINAL).join(Grade.item)
    for student, set_id, item, share in db.execute(graded.where(Grade.enrolment_id.in_(results))).all():
        if share is not None:
            shares[student, set_id][item] = share
    tries, points = _tries(db, list(results)), cache(attrgetter("points"))

    def in_set(student: int, result: SetResult) -> _InSet:
        terms, problem_set = result.terms, result.terms.problem_set
        return _InSet(
            problem_set.title,
            0.0 if result.missing else result.earned,
            points(problem_set),
            shares[student, problem_set.id],
            _open_solutions(terms, tries[student], now),
            terms.is_released(now) and not terms.is_closed(now),
            terms.due_at,
            terms.closes_at,
            terms.max_attempts,
        )

    snapshot = {}
    for student, result in results.items():
        sets = {set_id: in_set(student, one) for set_id, one in result.sets.items()}
        snapshot[student] = _InCourse(sets, result.share)
    return snapshot


class _Tries(NamedTuple):
    used: int = 0
    queued: int = 0
    with_full_marks: int = 0


def _tries(db: Session, enrolment_ids: Sequence[int]) -> dict[int, dict[int, _Tries]]:
    """By enrolment id and item id, in the sets whose solutions depend on attempts."""
    queued = func.count().filter(Submission.status == Status.QUEUED)
    full = func.count().filter(Submission.correct.is_(True), Submission.score == 1)
    items = select(SetItem.id).join(SetItem.problem_set).where(ProblemSet.solutions == Solutions.FINISHED)
    query = (
        select(Submission.enrolment_id, Submission.item_id, func.count(), queued, full)
        .where(Submission.item_id.in_(items), Submission.enrolment_id.in_(enrolment_ids))
        .where(~Submission.practice, Submission.status.in_(grading.USES_AN_ATTEMPT))
        .group_by(Submission.enrolment_id, Submission.item_id)
    )
    found: dict[int, dict[int, _Tries]] = defaultdict(dict)
    for student, item, *counts in db.execute(query):
        found[student][item or 0] = _Tries(*counts)
    return found


def _open_solutions(terms: Terms, tries: dict[int, _Tries], now: datetime) -> frozenset[int]:
    if not (terms.is_released(now) and disclosure_under(terms, now, finished=True).solution):
        return frozenset()
    items = [item.id for item in terms.problem_set.items]
    if disclosure_under(terms, now, finished=False).solution:
        return frozenset(items)
    return frozenset(item for item in items if terms.is_finished(*tries.get(item, _Tries())))


_UNPUBLISHED = _InSet("", None, 0.0, {}, frozenset(), False, None, None, None)


def _compare(
    db: Session, course: Course, before: dict[int, _InCourse], after: dict[int, _InCourse]
) -> list[Consequence]:
    """By kind, and then in the order of the class list."""
    found = []
    for student in members.class_of(db, course):
        if student.id in before and student.id in after:
            for kind, detail in _losses(course, before[student.id], after[student.id]):
                found.append(Consequence(kind, student.id, student.person.name, detail))
    return sorted(found, key=lambda one: list(Kind).index(one.kind))


def _losses(course: Course, old: _InCourse, new: _InCourse) -> Iterator[tuple[Kind, str]]:
    has_lower_grade = False
    for set_id, now in new.sets.items():
        was = old.sets.get(set_id, _UNPUBLISHED)
        if fall := _fall(was, now):
            has_lower_grade = True
            yield Kind.LOWER_GRADE, f"{now.title}: {fall}"
        if now.open_solutions - was.open_solutions:
            yield Kind.SOLUTION_OPENS, now.title
        if was.takes_work:
            yield from _tighter_limits(course, was, now)
    # A lower grade lowers the total too, which goes without saying.
    if old.total is None or new.total is None or has_lower_grade:
        return
    if new.total < old.total - NEGLIGIBLE:
        yield Kind.LOWER_TOTAL, f"From {totals.percent(old.total):g}% to {totals.percent(new.total):g}%"


def _fall(was: _InSet, now: _InSet) -> str | None:
    if was.earned is None:
        return f"from no grade to 0 of {_figure(now.points)}" if now.earned == 0 and now.points else None
    earned = now.earned or 0.0
    lower_share = earned * was.points < was.earned * now.points - NEGLIGIBLE
    if earned < was.earned - NEGLIGIBLE or lower_share:
        old = f"{_figure(was.earned)} of {_figure(was.points)}"
        return f"from {old} to {_figure(earned)} of {_figure(now.points)}"
    for item, share in was.shares.items():
        if (lower := now.shares.get(item, 0.0)) < share - NEGLIGIBLE:
            return f"one problem from {_figure(100 * share)}% to {_figure(100 * lower)}%"
    return None


def _tighter_limits(course: Course, was: _InSet, now: _InSet) -> Iterator[tuple[Kind, str]]:
    for words, old, new in (("due", was.due_at, now.due_at), ("closes", was.closes_at, now.closes_at)):
        if old and new and new < old:
            times = [f"{wall_clock(at, course.zone):%a %d %b %Y, %H:%M}" for at in (new, old)]
            yield Kind.LESS_TIME, f"{now.title}: {words} {times[0]} instead of {times[1]}"
            break
    if now.max_attempts and (was.max_attempts is None or now.max_attempts < was.max_attempts):
        usual = was.max_attempts or "any number"
        yield Kind.FEWER_ATTEMPTS, f"{now.title}: {now.max_attempts} instead of {usual}"


def _figure(value: float) -> str:
    return f"{round(value, 2):g}"
