"""Handing a request to the queue, and giving its page the answer.

A page that is opened with GET needs nothing: it is handed over once it has used `PAGE_SECONDS`, at the next
call of `check_time`. A view that is posted to must ask, and only before it commits anything:

    if len(files) > 2:
        send_to_queue()  # in the worker this returns, and the view goes on

The page gets a ticket, and asks the same address with it until the answer is ready, so the answer's forms
and links work as they would have. A program cannot do that, and is answered in the web thread.
"""

import secrets
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from flask import Response, abort, flash, g, render_template, request, session
from flask.typing import ResponseReturnValue
from sqlalchemy import delete, select, update

from grader.notation.effort import OutOfTime, at_most, check_time
from grader.storage import clock
from grader.storage.fingerprint import fingerprint
from grader.storage.refusal import Refusal
from grader.storage.tables import LongRequest
from grader.web.common import limits
from grader.web.common.context import db, is_api, site, user, visitor
from grader.web.common.replaying import FLASHES, written_down
from grader.worker.long_requests import JOB, is_lost

PAGE_SECONDS = 0.7
_TICKET = "waiting"
# If no worker has begun it by then, they are down or far behind with marking, and this process takes it on.
_WAIT_FOR_A_WORKER = timedelta(seconds=5)
_NOTE_ASKING_EVERY = timedelta(seconds=2)
_GONE = "The result of a slow page is shown only once, and kept for an hour at most. Go back and start again."
_UNSURE = "If it was to change something, first look whether it did."


def send_to_queue() -> None:
    """Ends the view, which the queue will run again from its start."""
    if _can_wait():
        raise OutOfTime


def queued_if_slow() -> AbstractContextManager[None]:
    return at_most(PAGE_SECONDS) if _can_wait() else nullcontext()


def report_progress(share: float) -> None:
    """Moves the progress bar. Call it with nothing uncommitted, since SQLite has one writer at a time."""
    g.get("report_progress", lambda _: check_time())(share)


def dispatch(view: Callable[[], ResponseReturnValue]) -> ResponseReturnValue:
    """Goes round every view."""
    if "report_progress" in g or is_api() or request.endpoint == "static":
        return view()
    if ticket := request.values.get(_TICKET):
        if row := _find(ticket):
            return _follow(row)
        if _TICKET in request.form:
            raise Refusal(f"{_GONE} {_UNSURE}")
        if _is_watcher():
            return {"is_over": True}
    if not _can_wait():
        return view()
    flashes = list(session.get(FLASHES, [])) if _is_from_page() else []
    try:
        with queued_if_slow() if request.method == "GET" else nullcontext():
            return view()
    except OutOfTime:
        db().rollback()
        return _progress(_enqueue(flashes))


def _is_from_page() -> bool:
    """A browser that opens a page names HTML. A script or a program accepts JSON, or anything."""
    return "text/html" in request.headers.get("Accept", "")


def _is_watcher() -> bool:
    """The script of the waiting page only watches. The browser itself then comes for the answer."""
    return not (_is_from_page() or "progress" in request.args)


def _can_wait() -> bool:
    is_asking = _is_from_page() or "progress" in request.args
    return is_asking and "report_progress" not in g and not is_api() and "_user_id" in session


def _query() -> list[tuple[str, str]]:
    return [pair for pair in request.args.items(multi=True) if pair[0] != _TICKET]


def _enqueue(flashes: list[Any]) -> LongRequest:
    """The same request, sent again while it is at work, joins it."""
    sent = written_down(urlencode(_query()), flashes)
    mark = fingerprint(repr([sent[part] for part in ("method", "path", "query", "json", "form", "files")]))
    for row in db().scalars(select(LongRequest).filter_by(user_id=user().id, fingerprint=mark)):
        if row.answer is None and not is_lost(row):
            return row
    site().limiter.spend(limits.LONG_REQUESTS, user().id)
    row = LongRequest(user_id=user().id, ticket=secrets.token_urlsafe(16), sent=sent, fingerprint=mark)
    row.only_reads = request.method == "GET" or request.is_json
    db().add(row)
    db().commit()
    site().queue.send(JOB, row.id)
    if flashes:
        session.pop(FLASHES, None)  # they are for the answer to show
    return row


def _find(ticket: str) -> LongRequest | None:
    sender = visitor() or abort(401)
    return db().scalar(select(LongRequest).filter_by(ticket=ticket.replace("\0", ""), user_id=sender.id))


def _follow(row: LongRequest) -> ResponseReturnValue:
    if row.answer is not None or is_lost(row):
        return {"is_over": True} if _is_watcher() else _collect(row)
    now = clock.now()
    if row.share is None and row.created_at < now - _WAIT_FOR_A_WORKER:
        site().queue.run_here(JOB, row.id)
    if row.only_reads and row.asked_at < now - _NOTE_ASKING_EVERY:
        db().execute(update(LongRequest).filter_by(ticket=row.ticket).values(asked_at=now))
        db().commit()
    return _progress(row)


def _progress(row: LongRequest) -> ResponseReturnValue:
    here, with_ticket = request.script_root + request.path, [*_query(), (_TICKET, row.ticket)]
    if not _is_from_page():
        return {"progress": row.share, "url": f"{here}?{urlencode(with_ticket)}"}, 202
    if request.method == "GET":
        action, fields = here, with_ticket
    else:
        action, fields = f"{here}?{urlencode(_query())}".rstrip("?"), [(_TICKET, row.ticket)]
    return render_template("waiting.html", row=row, action=action, fields=fields), 202


def _collect(row: LongRequest) -> Response:
    """An answer may hold a whole class's work, so it is kept no longer than it must be."""
    taken = delete(LongRequest).filter_by(ticket=row.ticket).returning(LongRequest.answer, LongRequest.body)
    answer, body = db().execute(taken).first() or (None, None)
    db().commit()
    if answer is None:
        raise Refusal(f"The work on this stopped before it was finished. {_UNSURE}")
    if not answer:
        abort(500)
    for category, message in answer["flashes"]:
        flash(message, category)
    return Response(body, answer["status"], [tuple(pair) for pair in answer["headers"]])
