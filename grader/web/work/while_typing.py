"""What the page calls while a student types. Only `check` judges the working."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache, wraps
from typing import Any, cast

from flask import Blueprint, get_template_attribute, render_template
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from grader import methods
from grader.course.submissions import live_checking
from grader.course.submissions.drafts import save_draft
from grader.course.submissions.handing_in import all_read, is_bare
from grader.course.submissions.standing import standing_on
from grader.course.submissions.variants import variant_of
from grader.notation import name_text
from grader.storage import clock
from grader.storage.refusal import Refusal
from grader.storage.tables import Course, StoredVariant
from grader.web.common import limits
from grader.web.common.access import Access, View, allow
from grader.web.common.context import db, finish_reading, site, user
from grader.web.work.presenting import posted, posted_stamps, posted_working, typeset


def add_routes(blueprint: Blueprint) -> None:
    for view in (preview, draft, guided, what_next, check):
        blueprint.post(f"/work/<int:variant_id>/{view.__name__.replace('_', '-')}")(view)
    blueprint.get("/work/<int:variant_id>/draft")(saved_draft)


# Checking takes several times as long as reading, but is asked for once a line and not once a keystroke.
_CHECKS = limits.Limit("checks", 90, minutes=1, bytes_a_use=1_000)


def _timed() -> AbstractContextManager[None]:
    return site().limiter.typing.spending_or_refusing(user().id)


def _in_allowed_time(view: View) -> View:
    @wraps(view)
    def timed(**rows: Any) -> ResponseReturnValue:
        with _timed():
            return view(**rows)

    return timed


def _working(stored: StoredVariant, limit: limits.Limit = limits.PREVIEWS) -> str:
    site().limiter.spend(limit, user().id)
    return posted_working(stored)


@allow(Access.OWNER)
@_in_allowed_time
def preview(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    text = _working(variant)
    finish_reading()
    read = methods.preview(variant_of(variant), text)
    return {
        "text": text,
        "html": _part("lines_read")(read.lines),
        "reading": _part("reading")(read, _asked_mathml, name_text),
        "readable": all_read(read.lines),
        "bare": is_bare(variant, read),
        "unanswered": bool(read.unanswered),
    }


def _part(name: str) -> Callable[..., str]:
    """A macro is called as it is, which spares each preview the context of a whole page."""
    return cast(Callable[..., str], get_template_attribute("work/_preview.html", name))


@lru_cache(maxsize=1024)
def _asked_mathml(name: str) -> Markup:
    return typeset([name])[0]


@allow(Access.OWNER)
def draft(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    """Where another tab has saved since, nothing changes, and the answer holds that tab's text."""
    with nullcontext() if "text" in posted() else _timed():  # only the guided form's lines are read
        text = _working(variant, limits.DRAFTS)
    saved = save_draft(db(), variant, text, *posted_stamps())
    answer = {"stamp": variant.draft_stamp} | ({} if saved else {"other": variant.draft})
    db().commit()
    return answer


@allow(Access.OWNER)
def saved_draft(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    return {"text": variant.draft, "stamp": variant.draft_stamp}


@allow(Access.OWNER)
@_in_allowed_time
def guided(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    form = methods.guided_form(variant_of(variant), _working(variant))
    return {"html": render_template("work/_guided.html", form=form)}


@allow(Access.OWNER)
@_in_allowed_time
def what_next(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    text = _working(variant)
    if not standing_on(db(), variant, clock.now()).disclosure.hints:
        raise Refusal("This set gives no hints while it is open.")
    return {"message": methods.next_step(variant_of(variant), text)}


@allow(Access.OWNER)
def check(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    with site().limiter.checking.spending_or_refusing(user().id):
        text = _working(variant, _CHECKS)
        report = live_checking.check(db(), variant, text, clock.now())
    return {"html": render_template("work/_checked.html", report=report, stored=variant, text=text)}
