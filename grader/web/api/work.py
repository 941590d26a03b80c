"""A student's numbers, handing work in, and its reports."""

from flask import abort
from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import select
from sqlalchemy.orm import defer

from grader.course.disclosure import ALL_HINTS, EVERYTHING, shown_report
from grader.course.grades import gradebook
from grader.course.sets import set_editing
from grader.course.submissions import handing_in, idempotent, variants
from grader.course.submissions.standing import standing_on
from grader.storage import clock
from grader.storage.tables import Course, Enrolment, SetItem, Status, StoredVariant, Submission
from grader.web.api import schemas
from grader.web.api.courses import COURSE
from grader.web.api.routing import Paging, paged, route
from grader.web.common import limits
from grader.web.common.access import LARGEST_ID, Access
from grader.web.common.context import arrival, db, member, site, user
from grader.web.common.statements import statement_html
from grader.web.work.presenting import attempt_view, statement_of


class Filter(Paging):
    member_id: int | None = Field(None, ge=1, le=LARGEST_ID)
    set_id: int | None = Field(None, ge=1, le=LARGEST_ID)

    def items(self) -> list[SetItem]:
        """Of the sets that the caller may see."""
        shown = set_editing.visible_to(db(), member(), clock.now())
        return gradebook.items_of(one for one in shown if self.set_id in (None, one.id))


class Working(BaseModel):
    model_config = ConfigDict(strict=True)

    text: str = Field(description="The working, one statement a line.")
    anyway: bool = Field(False, description="Use an attempt even if a line cannot be read.")


class Once(BaseModel):
    key: str = Field(
        alias="Idempotency-Key",
        pattern="^[!-~]{1,200}$",
        description="Any text that is new for each submission, such as a UUID. Keep it the same for a retry.",
    )


class Hint(BaseModel):
    model_config = ConfigDict(strict=True)

    level: int = Field(ge=1, le=ALL_HINTS)


@route("GET", f"{COURSE}/items/<int:item_id>/variant", Access.MEMBER, schemas.Variant)
def get_own_variant(course: Course, item: SetItem) -> schemas.Variant:
    """Your own numbers for an item; they change only if it reopens after you read its solution"""
    stored = variants.start(db(), member(), item)
    db().commit()
    return _variant(stored)


@route(
    "GET", f"{COURSE}/members/<int:enrolment_id>/items/<int:item_id>/variant", Access.STAFF, schemas.Variant
)
def get_variant(course: Course, enrolment: Enrolment, item: SetItem) -> schemas.Variant:
    """A student's numbers for an item, once they have opened it"""
    stored = variants.find_variant(db(), enrolment, item)
    return _variant(stored or abort(409, "They have not opened this problem, so they have no numbers yet."))


@route("POST", f"{COURSE}/variants/<int:variant_id>/submissions", Access.OWNER, schemas.Submission, 202)
def submit(course: Course, variant: StoredVariant, json: Working, headers: Once) -> schemas.Submission:
    """Hand in working on your own variant"""
    arrived_at = arrival()
    site().limiter.spend(limits.SUBMISSIONS, user().id)
    with site().limiter.handing_in.spending(user().id):
        submission = idempotent.hand_in_once(
            db(), variant, json.text, arrived_at, headers.key, anyway=json.anyway
        )
    db().commit()
    if submission.status is Status.QUEUED:
        site().queue.send("mark", submission.id)
    return _submission(submission)


@route("GET", f"{COURSE}/submissions", Access.MEMBER, schemas.Receipts)
def list_submissions(course: Course, query: Filter) -> schemas.Receipts:
    """Work handed in; for a student, their own"""
    found = select(Submission).where(Submission.item_id.in_(item.id for item in query.items()))
    if not member().is_staff:
        found = found.filter_by(enrolment_id=member().id)
    if query.member_id:
        found = found.filter_by(enrolment_id=query.member_id)
    found = found.where(Submission.id > query.after).order_by(Submission.id).limit(query.limit + 1)
    return schemas.Receipts(
        **paged(db().scalars(found.options(defer(Submission.text))).all(), query, _receipt)
    )


@route("GET", f"{COURSE}/submissions/<int:submission_id>", Access.MEMBER, schemas.Submission)
def get_submission(course: Course, submission: Submission) -> schemas.Submission:
    """A submission, with its report once it is marked"""
    return _submission(submission)


@route("POST", f"{COURSE}/submissions/<int:submission_id>/hints", Access.OWNER, schemas.Submission)
def open_hint(course: Course, submission: Submission, json: Hint) -> schemas.Submission:
    """Open the next hint on your own submission"""
    handing_in.open_hint(db(), submission, json.level)
    db().commit()
    return _submission(submission)


def _variant(stored: StoredVariant) -> schemas.Variant:
    statement, graded = statement_of(stored), standing_on(db(), stored, clock.now()).graded
    variant = statement.variant
    return schemas.Variant(
        id=stored.id,
        member_id=stored.enrolment_id,
        item_id=stored.item_id,
        title=variant.title,
        text=variant.text,
        text_html=str(statement_html(variant)),
        parameters=dict(variant.parameters),
        force_unit=variant.units.force,
        length_unit=variant.units.length,
        clockwise=variant.clockwise,
        ask=list(variant.ask),
        description=statement.description,
        figure=str(statement.figure),
        attempts_left=graded.attempts_left if graded else None,
    )


def _receipt(submission: Submission) -> schemas.Receipt:
    same = {name: getattr(submission, name) for name in schemas.Receipt.model_fields if name != "member_id"}
    return schemas.Receipt(member_id=submission.enrolment_id, **same)


def _submission(submission: Submission) -> schemas.Submission:
    view = attempt_view(submission, standing_on(db(), submission.variant, clock.now()))
    shown = view.report
    if shown and submission.report and member().is_staff:
        shown = shown_report(submission.report, EVERYTHING, ALL_HINTS)
    return schemas.Submission(
        **dict(_receipt(submission)),
        text=submission.text,
        attempt=view.number,
        unreadable=[schemas.Unreadable.model_validate(line) for line in view.unread],
        report=schemas.Report.model_validate(vars(shown) | {"first_error": shown.error}) if shown else None,
    )
