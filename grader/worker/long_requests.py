"""The job that answers a web request which takes seconds. `web/common/waiting.py` says which those are.

A request is begun once at most, since it may change grades. If its worker dies, its sender is told so.
"""

import logging
import pkgutil
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import delete, update
from sqlalchemy.orm import Session

from grader.storage import clock
from grader.storage.settings import Settings
from grader.storage.tables import LongRequest

JOB = "long-request"
# A page asks several times a second, so one that has been silent for this long is closed.
_ABANDONED_AFTER = timedelta(seconds=10)
_LOST_AFTER = timedelta(minutes=3)
_KEPT_FOR = timedelta(hours=1)
_SECONDS_BETWEEN_REPORTS = 0.3

Progress = Callable[[float], None]
# Takes the sender's id and what they sent. Gives the `answer` and the `body`.
Answerer = Callable[[int, dict[str, Any], Progress], tuple[dict[str, Any], bytes]]

_log = logging.getLogger(__name__)


class _Abandoned(Exception):
    pass


def run(answerer: Answerer, db: Session, row_id: int) -> None:
    begin = update(LongRequest).filter_by(id=row_id, share=None).values(share=0, touched_at=clock.now())
    begun = db.execute(begin.returning(LongRequest.ticket, LongRequest.user_id, LongRequest.sent)).first()
    db.commit()
    if begun is None:
        return
    ticket, user_id, sent = begun
    own = update(LongRequest).filter_by(ticket=ticket)
    report = _reporter(db, ticket)
    try:
        report(0)
        answer, body = answerer(user_id, sent, report)
        db.execute(own.values(answer=answer, body=body, sent={}))
    except _Abandoned:
        db.execute(delete(LongRequest).filter_by(ticket=ticket))
    except Exception:
        _log.exception("The long request %d failed", row_id)
        db.rollback()
        db.execute(own.values(answer={}, sent={}))
    db.commit()


def _reporter(db: Session, ticket: str) -> Progress:
    due = 0.0

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() < due:
            return
        due, now = time.monotonic() + _SECONDS_BETWEEN_REPORTS, clock.now()
        is_wanted = ~LongRequest.only_reads | (LongRequest.asked_at > now - _ABANDONED_AFTER)
        change = update(LongRequest).filter_by(ticket=ticket).where(is_wanted)
        found = db.scalar(change.values(share=share, touched_at=now).returning(LongRequest.id))
        db.commit()
        if found is None:
            raise _Abandoned

    return report


def is_lost(row: LongRequest) -> bool:
    """Whether its worker seems to have died."""
    return row.share is not None and row.answer is None and row.touched_at < clock.now() - _LOST_AFTER


def stalled(db: Session, before: datetime) -> list[int]:
    """Those that have not begun. This also forgets those that nobody came back for."""
    db.execute(delete(LongRequest).where(LongRequest.created_at < clock.now() - _KEPT_FOR))
    waiting = update(LongRequest).filter_by(share=None).where(LongRequest.touched_at < before)
    return sorted(db.scalars(waiting.values(touched_at=clock.now()).returning(LongRequest.id)))


def by_own_site(settings: Settings) -> Answerer:
    """For a worker, which has no site until it needs one. The site imports this package, so it is named."""
    return lambda *given: pkgutil.resolve_name("grader.web.app:answerer_for")(settings)(*given)
