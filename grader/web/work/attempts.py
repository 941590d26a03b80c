"""Handing work in, and reading what came of it."""

from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.disclosure import ALL_HINTS, EVERYTHING, shown_report
from grader.course.submissions import handing_in, marking
from grader.course.submissions.drafts import save_draft
from grader.course.submissions.standing import standing_on
from grader.notation.effort import OutOfTime
from grader.storage import clock
from grader.storage.tables import Course, Status, StoredVariant, Submission
from grader.web.common import limits
from grader.web.common.access import Access, allow
from grader.web.common.context import arrival, db, finish_reading, member, site, user
from grader.web.work.presenting import (
    AttemptView,
    attempt_view,
    posted,
    posted_stamps,
    posted_working,
    statement_of,
    unarranged_working,
)


def add_routes(blueprint: Blueprint) -> None:
    blueprint.post("/work/<int:variant_id>/submit")(submit)
    blueprint.get("/attempts/<int:submission_id>")(attempt)
    blueprint.get("/attempts/<int:submission_id>/result")(result)
    blueprint.post("/attempts/<int:submission_id>/hints")(hint)


@allow(Access.OWNER)
def submit(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    arrived_at = arrival()
    site().limiter.spend(limits.SUBMISSIONS, user().id)
    text, (over, _) = _working(variant), posted_stamps()
    flags = {flag: posted().get(flag) is True for flag in ("anyway", "hold_bare", "hold_unanswered")}
    with _allowed_time():
        submission = handing_in.hand_in(db(), variant, text, arrived_at, **flags)
    save_draft(db(), variant, text, over)
    db().commit()
    if submission.status is Status.QUEUED:
        site().queue.send("mark", submission.id)
    return _outcome(submission) | {"repeated": submission.queued_at < arrived_at}


def _working(stored: StoredVariant) -> str:
    try:
        with _allowed_time():
            return posted_working(stored)
    except OutOfTime:
        return unarranged_working(stored)


def _allowed_time() -> AbstractContextManager[None]:
    return site().limiter.handing_in.spending(user().id)


@allow(Access.OWNER)
def result(course: Course, submission: Submission) -> ResponseReturnValue:
    return _outcome(submission)


@allow(Access.OWNER)
def hint(course: Course, submission: Submission) -> ResponseReturnValue:
    level = posted().get("level")
    if not isinstance(level, int) or not 1 <= level <= ALL_HINTS:
        abort(400, f"The level of a hint is from 1 to {ALL_HINTS}.")
    handing_in.open_hint(db(), submission, level)
    db().commit()
    return _outcome(submission)


@allow(Access.MEMBER)
def attempt(course: Course, submission: Submission) -> ResponseReturnValue:
    """Staff may also ask for `?view=full`, and `?view=original` for the report that a regrade replaced."""
    standing = standing_on(db(), submission.variant, clock.now())
    view = attempt_view(submission, standing)
    chosen = request.args.get("view", "") if member().is_staff else ""
    if report := {"full": submission.report, "original": submission.original_report}.get(chosen):
        view = replace(view, report=shown_report(report, EVERYTHING, ALL_HINTS))
    return render_template(
        "work/attempt.html",
        stored=submission.variant,
        statement=statement_of(submission.variant),
        standing=standing,
        view=view,
        chosen=chosen if report else "",
    )


def _outcome(submission: Submission) -> dict[str, Any]:
    answer = _card(submission)
    finish_reading()
    return answer


def _card(submission: Submission) -> dict[str, Any]:
    status, stored = submission.status, submission.variant
    answer = {
        "status": status,
        "url": url_for(".result", course_id=member().course_id, submission_id=submission.id),
    }
    if status is Status.QUEUED:
        # Pages ask again and again while the queue is long, so this answer must cost little.
        view = AttemptView(submission, None, 1, None, [])
        html = render_template("work/_result.html", view=view, stored=stored)
        return answer | {"html": html, "ahead": marking.ahead_of(db(), submission)}
    standing = standing_on(db(), stored, clock.now())
    earlier = handing_in.history_of(db(), stored)
    page = {
        "stored": stored,
        "standing": standing,
        "earlier": earlier,
        "view": attempt_view(submission, standing),
    }
    parts = {"html": "_result", "standing": "_standing", "history": "_history"}
    return answer | {key: render_template(f"work/{name}.html", **page) for key, name in parts.items()}
