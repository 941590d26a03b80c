"""Marking a set's attempts again, after a changed tolerance or a corrected problem."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Select, func, select, update
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session, aliased, joinedload, undefer

from grader.course.grades import grading
from grader.course.submissions import marking
from grader.course.submissions.variants import graded_variants, variant_of
from grader.course.terms import terms_for
from grader.problem import ProblemError
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.fingerprint import fingerprint
from grader.storage.refusal import Refusal
from grader.storage.tables import (
    ChangeKind,
    Course,
    Enrolment,
    GradeChange,
    JobStatus,
    ProblemSet,
    ProblemVersion,
    RegradeJob,
    Role,
    SetItem,
    Status,
    StoredVariant,
    Submission,
    User,
)

_BATCH = 10  # students' variants to a transaction
_UNFINISHED = RegradeJob.status.in_((JobStatus.QUEUED, JobStatus.RUNNING))

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Finding:
    """A grade that moves, or that could not be marked again. Scores are the checker's, as shares."""

    enrolment_id: int
    item_id: int
    before: float | None
    after: float | None
    override: float | None
    fault: str = ""

    @property
    def rises(self) -> bool:
        return self.override is None and (self.after or 0) > (self.before or 0)

    @property
    def falls(self) -> bool:
        return self.override is None and (self.after or 0) < (self.before or 0)


def findings_of(job: RegradeJob) -> list[Finding]:
    return [Finding(**stored) for stored in job.changes]


def jobs_of(db: Session, problem_set: ProblemSet) -> list[RegradeJob]:
    """The latest twenty, newest first."""
    query = select(RegradeJob).filter_by(set_id=problem_set.id).order_by(RegradeJob.id.desc()).limit(20)
    return list(db.scalars(query.options(joinedload(RegradeJob.requested_by))))


def request_dry_run(
    db: Session, problem_set: ProblemSet, item: SetItem | None, by: User, *, use_latest_version: bool = False
) -> RegradeJob:
    """Of one item, or of the whole set."""
    return _request(db, problem_set, item, by, dry_run=True, use_latest_version=use_latest_version)


def request_regrade(db: Session, dry_run: RegradeJob, reason: str, by: User) -> RegradeJob:
    """Do what a finished dry run showed."""
    if not dry_run.dry_run or dry_run.status is not JobStatus.DONE:
        raise Refusal("Only a finished dry run can be applied.")
    if not reason.strip():
        raise Refusal("Give a reason. It is kept with each grade that changes.")
    latest = dry_run.use_latest_version
    if dry_run.basis != _basis(dry_run):
        raise Refusal(
            "The set, a problem or Grader has changed since this dry run. Start another from Regrade."
        )
    problem_set, item = dry_run.problem_set, dry_run.item
    return _request(db, problem_set, item, by, dry_run=False, use_latest_version=latest, reason=reason)


def _request(db: Session, problem_set: ProblemSet, item: SetItem | None, by: User, **kind: Any) -> RegradeJob:
    """A double click gives the job that is already waiting."""
    lock(db, Course, problem_set.course_id)
    same = select(RegradeJob).filter_by(set_id=problem_set.id, item_id=item and item.id, **kind)
    if waiting := db.scalar(same.where(RegradeJob.status == JobStatus.QUEUED)):
        return waiting
    job = RegradeJob(problem_set=problem_set, item=item, requested_by=by, **kind)
    job.basis = _basis(job)
    job.total = db.scalar(select(func.count()).select_from(_variants(job).subquery())) or 0
    db.add(job)
    db.flush()
    return job


def stalled(db: Session, before: datetime) -> list[int]:
    """Claims the jobs that have stopped moving, so that two sweeps do not both send them."""
    still = update(RegradeJob).where(_UNFINISHED, RegradeJob.updated_at < before)
    return sorted(db.scalars(still.values(updated_at=clock.now()).returning(RegradeJob.id)))


def run(db: Session, job_id: int) -> None:
    """Commits as it goes, and goes on from where it was stopped. Of two runs at once, one gives way."""
    while job := db.scalar(select(RegradeJob).where(RegradeJob.id == job_id, _UNFINISHED)):
        try:
            if not _run_batch(db, job):
                db.rollback()
                return
        except SQLAlchemyError:
            raise  # it passes, and the sweep sends the job again
        except Exception as error:
            _log.exception("The regrade %d failed", job_id)
            db.rollback()
            job.status, job.finished_at = JobStatus.FAILED, clock.now()
            job.failure = f"It stopped on a fault ({type(error).__name__}). The rest are as they were."
        db.commit()
        db.expire_all()


def _items(job: RegradeJob) -> list[SetItem]:
    return [job.item] if job.item else job.problem_set.items


def _basis(job: RegradeJob) -> str:
    """Changes with anything that staff can edit and that a set's grades follow from."""
    rules = job.problem_set
    dates = [moment and moment.timestamp() for moment in (rules.due_at, rules.late_until)]
    shares = [float(one) for one in (rules.late_credit, rules.late_daily_loss, rules.attempt_penalty)]
    items = [(item.id, job.use_latest_version and item.problem.latest.id) for item in _items(job)]
    return fingerprint(repr((marking.rules_of(rules), dates, shares, str(rules.keep), sorted(items))))


def _variants(job: RegradeJob) -> Select[StoredVariant]:
    """Each student's first numbers, which stand for any later ones. Dropped students may come back."""
    query = select(StoredVariant).join(StoredVariant.enrolment).where(Enrolment.role == Role.STUDENT)
    return query.where(StoredVariant.round == 0, StoredVariant.item_id.in_(item.id for item in _items(job)))


@dataclass(frozen=True)
class _Marked:
    """What the checker now says of one student's attempts, by submission id."""

    versions: dict[StoredVariant, ProblemVersion]
    reports: dict[int, dict[str, Any]]


def _run_batch(db: Session, job: RegradeJob) -> bool:
    rest = _variants(job).where(StoredVariant.id > job.cursor).order_by(StoredVariant.id)
    batch = db.scalars(rest.limit(_BATCH)).all()
    work = _work_on(db, batch)
    # The slow part holds no lock, so that students can go on handing in.
    outcomes = {stored: _mark_again(db, job, stored, work[stored.id]) for stored in batch}
    unmoved = update(RegradeJob).where(RegradeJob.id == job.id, RegradeJob.cursor == job.cursor, _UNFINISHED)
    if not db.scalar(unmoved.values(updated_at=clock.now()).returning(RegradeJob.id)):
        return False
    if not batch:
        job.status, job.finished_at, job.total = JobStatus.DONE, clock.now(), job.done
        return True
    lock(db, Enrolment, *(stored.enrolment_id for stored in batch))
    work = _work_on(db, batch)
    found = [_settle(db, job, stored, work[stored.id], outcome) for stored, outcome in outcomes.items()]
    job.changes = [*job.changes, *(asdict(one) for one in found if one.fault or one.after != one.before)]
    job.status, job.cursor, job.done = JobStatus.RUNNING, batch[-1].id, job.done + len(batch)
    job.total = max(job.total, job.done)
    return True


def _work_on(db: Session, batch: Sequence[StoredVariant]) -> dict[int, list[Submission]]:
    """By the id of the first variant: the attempts, and the last work if the checker failed on it."""
    first = aliased(StoredVariant)
    query = (
        select(first.id, Submission)
        .where(first.id.in_(stored.id for stored in batch), ~Submission.practice)
        .where(first.enrolment_id == Submission.enrolment_id, first.item_id == Submission.item_id)
        .where(Submission.status != Status.HELD)
        .order_by(Submission.arrived_at, Submission.id)
        .options(undefer(Submission.report), undefer(Submission.original_report))
    )
    work: dict[int, list[Submission]] = defaultdict(list)
    for first_id, submission in db.execute(query, execution_options={"populate_existing": True}):
        earlier = work[first_id]
        # A failure that the student has since moved on from was promised to cost no attempt.
        if earlier and earlier[-1].status is Status.FAILED:
            earlier.pop()
        if submission.status is not Status.RETURNED:
            earlier.append(submission)
    return work


def _mark_again(db: Session, job: RegradeJob, stored: StoredVariant, work: list[Submission]) -> _Marked | str:
    """Or why the grade must be left as it is."""
    assert stored.item is not None
    versions = {
        one: stored.item.problem.latest if job.use_latest_version else one.version
        for one in graded_variants(db, stored.enrolment_id, stored.item)
    }
    for one, version in versions.items():
        try:
            variant_of(one, version)
        except ProblemError as error:
            return f"Their numbers do not fit version {version.number}: {error.cause}"
    reports = {}
    for submission in work:
        # Work that killed every worker that touched it would kill this one too.
        if submission.status is Status.QUEUED or submission.starts > marking.MAX_STARTS:
            continue
        try:
            reports[submission.id] = marking.report_for(submission, versions[submission.variant])
        except Exception as error:
            _log.exception("The checker failed on submission %d", submission.id)
            if submission.status is Status.MARKED or len(work) == 1:
                return f"The checker failed on their work ({type(error).__name__})."
    return _Marked(versions, reports)


def _settle(
    db: Session, job: RegradeJob, stored: StoredVariant, work: list[Submission], outcome: _Marked | str
) -> Finding:
    item, student = stored.item, stored.enrolment_id
    assert item is not None
    grade = grading.find_grade(db, student, item)
    before, override = (grade.score, grade.override) if grade else (None, None)
    if isinstance(outcome, str):
        return Finding(student, item.id, before, before, override, outcome)
    reports = outcome.reports
    scores = [
        (one.arrived_at, reports[one.id]["score"] if one.id in reports else one.score)
        for one in work
        if one.id in reports or one.status in grading.USES_AN_ATTEMPT
    ]
    counted = grading.counted_attempt(terms_for(db, item.problem_set, student), scores)
    finding = Finding(student, item.id, before, counted.score if counted else None, override)
    if not job.dry_run:
        for variant, version in outcome.versions.items():
            variant.version = version
        for submission in work:
            if submission.id in reports:
                marking.store_report(submission, reports[submission.id])
        if reports:
            grade = grading.refresh_grade(db, student, item)
            if override is None and grade.score != before:
                change = GradeChange(grade=grade, kind=ChangeKind.REGRADE, before=before, after=grade.score)
                change.reason, change.changed_by_id = job.reason, job.requested_by_id
                db.add(change)
    return finding
