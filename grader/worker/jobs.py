"""Every kind of background job. A message holds only a job's name and a row's id."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from sqlalchemy.orm import Session, sessionmaker

from grader.course.submissions import marking, regrade
from grader.lms.lti import memberships, passback
from grader.storage.settings import Settings
from grader.worker import long_requests
from grader.worker.mail import delivery

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job:
    # Commits for itself, and does no harm if it runs twice.
    run: Callable[[Session, int], None]
    # The unfinished rows that nothing has touched since the given time.
    stalled: Callable[[Session, datetime], list[int]]
    # Seconds after which a Celery worker interrupts it.
    time_limit: int | None = None
    # It spends its time waiting on another server, which may be down.
    calls_out: bool = False
    # It keeps the processor busy for seconds.
    is_long: bool = False

    @property
    def runs_beside_marking(self) -> bool:
        """A worker gives it a thread, since it would keep a marking process for too long."""
        return self.calls_out or self.is_long


def jobs_for(settings: Settings, answerer: long_requests.Answerer | None = None) -> dict[str, Job]:
    """A web process gives its own `answerer`."""
    answer = partial(long_requests.run, answerer or long_requests.by_own_site(settings))
    return {
        "mark": Job(run=marking.mark, stalled=marking.stalled, time_limit=marking.TIME_LIMIT.seconds),
        "regrade": Job(run=regrade.run, stalled=regrade.stalled),
        "lms-grades": Job(run=passback.run, stalled=passback.due, calls_out=True),
        "lms-class-list": Job(run=memberships.run, stalled=memberships.due, calls_out=True),
        "mail": Job(run=partial(delivery.run, settings), stalled=delivery.due, calls_out=True),
        long_requests.JOB: Job(run=answer, stalled=long_requests.stalled, is_long=True),
    }


def run_job(sessions: sessionmaker[Session], jobs: dict[str, Job], name: str, row_id: int) -> None:
    try:
        with sessions() as db:
            jobs[name].run(db, row_id)
    except Exception:
        _log.exception("The job %s %d failed; the sweep will send it again", name, row_id)
