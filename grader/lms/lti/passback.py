"""The job that brings one column of an LMS's gradebook up to date.

It compares what the LMS should hold with what it was last sent, so it may run at any time and
any number of times, and an outage of any length loses nothing.
"""

import time
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, and_, delete, exists, func, or_, select, update
from sqlalchemy.orm import Session

from grader.lms.lti import grade_service, scores
from grader.lms.lti.calls import LmsError, back_off
from grader.storage import clock
from grader.storage.tables import ColumnChange, Delivery, Deployment, LmsColumn, LmsCourse, LmsScore, Platform

_LEASE = timedelta(minutes=3)
_TURN_SECONDS = 30  # after which other columns get their turn
_OF_THE_WHOLE_COLUMN = (401, 403, 404, 412)


def in_service() -> ColumnElement[bool]:
    """Of an LMS course: its platform and deployment have not been turned off."""
    usable = select(Deployment.id).join(Platform).where(Deployment.approved, Platform.enabled)
    return LmsCourse.deployment_id.in_(usable)


def _is_due() -> ColumnElement[bool]:
    now = clock.now()
    return and_(
        or_(LmsColumn.check_at <= now, exists().where(ColumnChange.column_id == LmsColumn.id)),
        or_(LmsColumn.held_until.is_(None), LmsColumn.held_until < now),
        or_(LmsColumn.paused_until.is_(None), LmsColumn.paused_until <= now),
        LmsColumn.lms_course_id.in_(select(LmsCourse.id).where(in_service())),
    )


def due(db: Session, _before: datetime) -> list[int]:
    return list(db.scalars(select(LmsColumn.id).where(_is_due()).order_by(LmsColumn.id)))


def run(db: Session, column_id: int) -> None:
    # The column stays due until this run says otherwise, in case this process dies.
    claim = update(LmsColumn).where(LmsColumn.id == column_id, _is_due()).returning(LmsColumn.id)
    claimed = db.scalar(
        claim.values(held_until=clock.now() + _LEASE, check_at=clock.now()),
        execution_options={"synchronize_session": False},
    )
    db.commit()
    if not claimed:
        return
    column = db.get_one(LmsColumn, column_id, populate_existing=True)
    # Before the grades are read, so that a change that this run misses leaves its note behind.
    db.execute(delete(ColumnChange).filter_by(column_id=column_id))
    standings = scores.standings(db, column)
    stored = [score for one in standings if (score := scores.record(db, column, one))]
    db.commit()
    waiting = [score for score in stored if score.state is Delivery.WAITING]
    try:
        _send_all(db, column, waiting)
        column.failures, column.fault = 0, ""
    except LmsError as error:
        _give_way(db, column, waiting, error)
    retries = [score.retry_at or clock.now() for score in waiting if score.state is Delivery.WAITING]
    releases = [one.release_at for one in standings if one.release_at]
    column.check_at, column.held_until = min([*retries, *releases], default=None), None
    db.commit()


def _send_all(db: Session, column: LmsColumn, waiting: list[LmsScore]) -> None:
    ready = [score for score in waiting if not score.retry_at or score.retry_at <= clock.now()]
    if ready and not column.url:
        _find_address(db, column)
    stop = time.monotonic() + _TURN_SECONDS
    # A grade on which the LMS always breaks goes last, so that it holds up no other.
    for score in sorted(ready, key=lambda one: one.failures):
        if time.monotonic() < stop:
            _send(db, column, score.enrolment_id)


def _find_address(db: Session, column: LmsColumn) -> None:
    url = grade_service.find_column(db, column)
    # A launch may have named the column meanwhile, and knows best.
    db.execute(
        update(LmsColumn)
        .filter_by(id=column.id)
        .values(url=func.coalesce(func.nullif(LmsColumn.url, ""), url))
    )
    db.commit()
    db.refresh(column)


def _send(db: Session, column: LmsColumn, enrolment_id: int) -> None:
    """The grade as it is now, which may not be the one that began this run."""
    column.held_until = clock.now() + _LEASE
    standing = next(iter(scores.standings(db, column, enrolment_id)), None)
    score = standing and scores.record(db, column, standing)
    if not standing or not score or score.state is not Delivery.WAITING:
        db.commit()
        return
    if standing.missing or standing.takes_back_zero:
        try:
            grade_service.require_no_grade(db, column, standing)
        except LmsError as error:
            _failed(db, score, error)
            return
    # A whole second on, because Moodle compares seconds. Stored before the call, which commits.
    score.stamped_at = (
        max(clock.now(), score.stamped_at + timedelta(seconds=1)) if score.stamped_at else clock.now()
    )
    handed_in_at = standing.handed_in_at
    new_work = bool(handed_in_at and (score.announced_at is None or score.announced_at < handed_in_at))
    try:
        grade_service.post_score(db, column, standing, score.stamped_at, new_work=new_work)
    except LmsError as error:
        if error.status is None and new_work:
            score.announced_at = handed_in_at  # it may have arrived, and a retry must not count twice
        may_be_held = error.status == 409 and standing.points is not None
        if not (may_be_held and grade_service.holds_already(db, column, standing)):
            _failed(db, score, error)
            return
    score.state, score.reason, score.failures, score.retry_at = Delivery.SENT, "", 0, None
    score.announced_at = handed_in_at if new_work else score.announced_at
    db.commit()
    column.failures = 0


def _failed(db: Session, score: LmsScore, error: LmsError) -> None:
    """Raises again what the next student would meet too."""
    score.reason, score.failures = str(error), score.failures + 1
    if not error.passing:
        score.state = Delivery.REFUSED
    elif error.status == 409:
        score.retry_at = clock.now() + back_off(score.failures, error)
    db.commit()
    if error.status in _OF_THE_WHOLE_COLUMN or (error.passing and error.status != 409):
        raise error


def _give_way(db: Session, column: LmsColumn, waiting: list[LmsScore], error: LmsError) -> None:
    if error.passing:
        column.failures, column.fault = column.failures + 1, str(error)
        column.paused_until = clock.now() + back_off(column.failures, error)
        return
    column.failures, column.fault = 0, ""
    db.flush()
    for score in waiting:
        if score.state is Delivery.WAITING:
            score.state, score.reason = Delivery.REFUSED, str(error)
