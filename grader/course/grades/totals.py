"""Each student's result in each set, and their total for the course.

Students, staff, exports and the LMS all get their figures here. A set counts in full once it has
closed for the student, with 0 for what is missing. Until then only its graded problems count. A set
that is excused, dropped, not released, or withholding its scores is no part of the total, so a
total reveals nothing that its student may not see.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from statistics import fmean
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.course.disclosure import disclosure_under
from grader.course.grades.gradebook import FINAL, graded_sets, unmarked_work
from grader.course.terms import ClassTerms, Terms
from grader.notation.effort import check_time
from grader.storage.tables import Course, Grade, ProblemSet, SetItem

# Sums of points that differ by less than this differ only by the order of their addition.
NEGLIGIBLE = 1e-6


class Counts(StrEnum):
    """How a set enters one student's total."""

    IN_FULL = "in full"
    SO_FAR = "so far"  # it is open, or some of their work is not marked yet
    HIDDEN = "hidden"  # it is not released, or withholds its scores
    EXCUSED = "excused"
    DROPPED = "dropped"


class _Graded(NamedTuple):
    """The problems of a set on which a student has a grade."""

    earned: float | None = None
    worth: float = 0.0
    late: bool = False
    overridden: bool = False


_UNGRADED = _Graded()


class _State(NamedTuple):
    """Of a set, for one student, now."""

    is_closed: bool
    shows_scores: bool


class SetResult(NamedTuple):
    terms: Terms
    counts: Counts
    # None while no problem has a grade.
    earned: float | None
    # What `earned` is out of in the total; 0 if the set is no part of it.
    counted_points: float
    # The set has closed for the student, and nothing was handed in.
    missing: bool
    late: bool
    overridden: bool
    unmarked: bool

    @property
    def standing_points(self) -> float | None:
        """0 for missing work, and None for a set that is excused or has no grade yet."""
        if self.counts is Counts.EXCUSED:
            return None
        return 0.0 if self.missing else self.earned


@dataclass(frozen=True)
class CourseResult:
    # By set id, in the gradebook's order.
    sets: dict[int, SetResult]
    earned: float
    possible: float

    @property
    def share(self) -> float | None:
        """None while nothing counts."""
        return self.earned / self.possible if self.possible else None

    @property
    def dropped(self) -> list[ProblemSet]:
        return [one.terms.problem_set for one in self.sets.values() if one.counts is Counts.DROPPED]


def results_of(
    db: Session, course: Course, now: datetime, enrolment_ids: Collection[int] | None = None
) -> dict[int, CourseResult]:
    """By enrolment id, for these people or else all current students, from a fixed number of queries."""
    sets, class_terms = graded_sets(db, course), ClassTerms(db, course.id, enrolment_ids)
    points = {one.id: one.points for one in sets}
    graded = _graded_by_set(db, list(points), enrolment_ids)
    set_of = {item.id: item.set_id for one in sets for item in one.items}
    unmarked = {(one.enrolment_id, set_of.get(one.item_id)) for one in unmarked_work(db, course)}
    results = {}
    # Most of a class shares a few sets of terms, so what they make of this moment is worked out once.
    states: dict[int, _State] = {}
    for student in class_terms.enrolment_ids:
        check_time()
        own = {}
        for set_id, problem_set in zip(points, sets, strict=True):
            key, terms = (student, set_id), class_terms.of(student, problem_set)
            state = states.get(id(terms)) or states.setdefault(id(terms), _state_of(terms, now))
            own[set_id] = _result(terms, state, points[set_id], graded.get(key, _UNGRADED), key in unmarked)
        for set_id in _to_drop(own, course.drop_lowest):
            own[set_id] = own[set_id]._replace(counts=Counts.DROPPED, counted_points=0.0)
        results[student] = CourseResult(own, *_sum(own.values()))
    return results


def percent(share: float) -> float:
    """To a tenth, rounded down, so that a total never seems to have reached a mark that it is short of."""
    return math.floor(round(share * 1000, 6)) / 10


def mean_share(results: Collection[CourseResult]) -> float | None:
    shares = [one.share for one in results if one.share is not None]
    return fmean(shares) if shares else None


def mean_points(results: Collection[CourseResult], problem_set: ProblemSet) -> float | None:
    """Among those who have a grade in the set, and are not excused from it."""
    in_set = (result.sets[problem_set.id] for result in results)
    earned = [one.earned for one in in_set if one.earned is not None and not one.terms.excused]
    return fmean(earned) if earned else None


def _graded_by_set(
    db: Session, set_ids: Sequence[int], enrolment_ids: Collection[int] | None
) -> dict[tuple[int, int], _Graded]:
    sums = func.sum(FINAL * SetItem.points), func.sum(SetItem.points)
    late = func.count().filter(Grade.days_late > 0, Grade.override.is_(None))
    query = (
        select(Grade.enrolment_id, SetItem.set_id, *sums, late, func.count(Grade.override))
        .join(Grade.item)
        .where(SetItem.set_id.in_(set_ids), FINAL.is_not(None))
        .group_by(Grade.enrolment_id, SetItem.set_id)
    )
    if enrolment_ids is not None:
        query = query.where(Grade.enrolment_id.in_(enrolment_ids))
    return {
        (student, set_id): _Graded(earned, worth, bool(late), bool(overridden))
        for student, set_id, earned, worth, late, overridden in db.execute(query)
    }


def _state_of(terms: Terms, now: datetime) -> _State:
    released = terms.is_released(now)
    shows_scores = released and disclosure_under(terms, now, finished=False).score
    return _State(released and terms.is_closed(now), shows_scores)


def _result(terms: Terms, state: _State, points: float, graded: _Graded, unmarked: bool) -> SetResult:
    if terms.excused:
        counts, counted_points = Counts.EXCUSED, 0.0
    elif state.is_closed and not unmarked:
        counts, counted_points = Counts.IN_FULL, points
    elif state.shows_scores:
        counts, counted_points = Counts.SO_FAR, graded.worth
    else:
        counts, counted_points = Counts.HIDDEN, 0.0
    missing = counts is Counts.IN_FULL and graded.earned is None
    return SetResult(
        terms, counts, graded.earned, counted_points, missing, graded.late, graded.overridden, unmarked
    )


def _sum(results: Collection[SetResult]) -> tuple[float, float]:
    """The points earned, and what they are out of."""
    earned = sum(one.earned or 0.0 for one in results if one.counted_points)
    return earned, sum(one.counted_points for one in results)


def _to_drop(results: dict[int, SetResult], most: int) -> list[int]:
    """The ids of the closed sets whose loss raises the student's percentage most.

    That need not be the lowest percentage: beside 90 of 100, dropping 50 of 100 helps more than
    dropping 0 of 5. At a given percentage the sets furthest below it, in points, are the best to drop;
    doing so gives a new percentage, and this is repeated until it stops rising (Dinkelbach's method).
    A set that is not below the percentage is kept, so at least one always is.
    """
    if not most:
        return []
    closed = {key: one for key, one in results.items() if one.counts is Counts.IN_FULL and one.counted_points}
    droppable = [key for key, one in closed.items() if not one.terms.problem_set.never_dropped]
    dropped: list[int] = []
    reached = -1.0
    while droppable:
        earned, possible = _sum([one for key, one in closed.items() if key not in dropped])
        if earned / possible <= reached:
            break
        reached = earned / possible
        gaps = {key: reached * closed[key].counted_points - (closed[key].earned or 0.0) for key in droppable}
        furthest = sorted(droppable, key=gaps.__getitem__, reverse=True)[:most]
        dropped = [key for key in furthest if gaps[key] > NEGLIGIBLE]
    return dropped
