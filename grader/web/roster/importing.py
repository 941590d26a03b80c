"""Importing a class list: choose a file, see what it would change, then confirm."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from dataclasses import dataclass

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.people import class_list
from grader.course.people.class_list import Outcome, Plan
from grader.lms.files.encoding import CODE_PAGES
from grader.lms.files.errors import RosterError
from grader.lms.files.roster import Remark, Roster, read_roster
from grader.lms.files.students import LABELS
from grader.storage.tables import Course
from grader.web.common.access import Access, allow
from grader.web.common.changes import asking_first, changes_grades
from grader.web.common.context import db, user
from grader.web.common.formatting import plural
from grader.web.common.forms import one_line
from grader.web.common.waiting import send_to_queue

blueprint = Blueprint("class_list", __name__, url_prefix="/import")

# About a thousand students, who take half a second to import.
_LONG_LIST_BYTES = 50_000
_MOST_ROWS_SHOWN = 1_000


@dataclass(frozen=True)
class Upload:
    """Travels from the preview to the confirmation inside the form, so that a preview stores nothing."""

    name: str
    data: bytes
    encoding: str

    @property
    def packed(self) -> str:
        return urlsafe_b64encode(self.data).decode()

    def read(self) -> Roster:
        if len(self.data) > _LONG_LIST_BYTES:
            send_to_queue()
        return read_roster(self.data, self.name, self.encoding or None)


def _posted() -> Upload | None:
    form, file = request.form, request.files.get("file")
    encoding = form["encoding"] if form.get("encoding") in CODE_PAGES else ""
    if file and file.filename:
        return Upload(one_line(file.filename)[:200], file.read(), encoding)
    if form.get("pasted", "").strip():
        return Upload("The pasted list", form["pasted"].encode("utf-8-sig"), "")
    if "packed" not in form:
        return None
    try:
        return Upload(one_line(form.get("name"))[:200], urlsafe_b64decode(form["packed"]), encoding)
    except ValueError:
        abort(400, "The class list did not arrive whole. Choose the file again.")


def _ask(error: str = "") -> ResponseReturnValue:
    return render_template("roster/choose.html", error=error, code_pages=CODE_PAGES), 422 if error else 200


@blueprint.errorhandler(RosterError)
def unusable(error: RosterError) -> ResponseReturnValue:
    return _ask(str(error))


@blueprint.route("", methods=["GET", "POST"])
@allow(Access.INSTRUCTOR)
def preview(course: Course) -> ResponseReturnValue:
    upload = _posted()
    if upload is None:
        return _ask("Choose a file, or paste a list." if request.method == "POST" else "")
    roster = upload.read()
    return _preview(upload, roster, class_list.plan_import(db(), course, roster.students, user()))


def _preview(upload: Upload, roster: Roster, plan: Plan, *, is_stale: bool = False) -> str:
    return render_template(
        "roster/preview.html",
        upload=upload,
        roster=roster,
        plan=plan,
        is_stale=is_stale,
        doubts=_doubts(roster, plan),
        labels=LABELS,
        most_rows=_MOST_ROWS_SHOWN,
        code_pages=CODE_PAGES,
        sign_in_name=class_list.sign_in_name,
    )


@blueprint.post("/confirm")
@allow(Access.INSTRUCTOR)
@changes_grades
def confirm(course: Course) -> ResponseReturnValue:
    upload = _posted()
    if upload is None:
        return _ask("Choose a file, or paste a list.")
    roster = upload.read()
    drop = {int(word) for word in request.form.get("drop", "").split() if word.isdecimal() and len(word) < 11}
    plan = class_list.plan_import(db(), course, roster.students, user())
    if request.form.get("stamp", plan.stamp) != plan.stamp:
        return _preview(upload, roster, plan, is_stale=True), 409
    with asking_first("A class list changed their section.", enrolment_ids=plan.changing_section):
        done = class_list.import_class(db(), course, roster.students, user(), drop)
    db().commit()
    counts = {
        "added": len(done.having(Outcome.NEW)),
        "taken back": len(done.having(Outcome.BACK)),
        "updated": len(done.having(Outcome.CHANGED)),
        "dropped": len(done.absent),
    }
    summary = ", ".join(f"{plural(count, 'student')} {what}" for what, count in counts.items() if count)
    flash(f"{summary or 'Nothing changed'}.")
    if doubts := _doubts(roster, done):
        flash(f"Left out, as the preview showed: {plural(len(doubts), 'row')} in doubt.", "error")
    return redirect(url_for("roster.index", course_id=course.id))


def _doubts(roster: Roster, plan: Plan) -> list[Remark]:
    clashes = [Remark(entry.line, entry.person.name, entry.reason) for entry in plan.having(Outcome.DOUBT)]
    return sorted([*roster.doubtful, *clashes], key=lambda remark: remark.line)
