"""A course's LMS tab: the state of each grade, the class list, and the code that connects a course."""

from collections import Counter

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from itsdangerous import BadData

from grader.course.grades import gradebook
from grader.course.people import members
from grader.lms.lti import columns, linked_courses, reconnecting, scores
from grader.storage import clock
from grader.storage.refusal import Refusal
from grader.storage.tables import Course, Delivery, Enrolment, LmsColumn, LmsCourse, ProblemSet
from grader.web.common.access import Access, allow
from grader.web.common.context import db, member, site, user
from grader.web.common.paging import page_of

blueprint = Blueprint("lms", __name__, url_prefix="/courses/<int:course_id>/lms")

_CODE_SECONDS = 86_400
_WORST_FIRST = (Delivery.REFUSED, Delivery.WAITING, Delivery.WITHHELD, Delivery.SENT, None)


def course_of_code(code: str) -> Course:
    """A code names the instructor who made it, and is good only while they are one."""
    try:
        maker = db().get(Enrolment, site().signer("connection code").loads(code, _CODE_SECONDS))
    except BadData:
        maker = None
    if not (maker and maker.active and maker.is_instructor):
        raise Refusal("That connection code is wrong, or more than a day old.")
    return maker.course


def _tie(course: Course) -> LmsCourse:
    return linked_courses.tie_of(db(), course) or abort(409, "This course is not connected to an LMS.")


def _columns(course: Course, problem_set: ProblemSet) -> list[LmsColumn]:
    """Those that `?column=` picks, or all the set's."""
    found = columns.columns_of(db(), _tie(course), problem_set)
    return [one for one in found if request.values.get("column") in (None, str(one.id))]


@blueprint.get("")
@allow(Access.STAFF)
def index(course: Course) -> ResponseReturnValue:
    tie = linked_courses.tie_of(db(), course)
    sent = columns.columns_of(db(), tie) if tie else []
    unlinked = [one for one in gradebook.graded_sets(db(), course) if all(c.set_id != one.id for c in sent)]
    return render_template(
        "lti/course.html",
        tie=tie,
        columns={one: Counter(each.state[0] for each in scores.standings(db(), one)) for one in sent},
        unlinked=unlinked,
        replaced=tie and member().is_instructor and reconnecting.replaced_by(db(), tie, user()),
        code=site().signer("connection code").dumps(member().id) if member().is_instructor else None,
    )


@blueprint.get("/sets/<int:set_id>")
@allow(Access.STAFF)
def grades(course: Course, problem_set: ProblemSet) -> ResponseReturnValue:
    column = next(iter(_columns(course, problem_set)), None) or abort(
        409, "This set has no column in the LMS."
    )
    standings = {one.enrolment_id: one for one in scores.standings(db(), column)}
    rows = [(one, standings[one.id]) for one in members.class_of(db(), course) if one.id in standings]
    rows.sort(key=lambda row: _WORST_FIRST.index(row[1].state[0]))
    return render_template("lti/grades.html", column=column, page=page_of(rows))


@blueprint.post("/sets/<int:set_id>/resend")
@allow(Access.STAFF)
def resend(course: Course, problem_set: ProblemSet) -> ResponseReturnValue:
    """One student's grade, if the form names one."""
    chosen, student = _columns(course, problem_set), None
    if "student" in request.form:
        found = (one.id for one in members.class_of(db(), course) if str(one.id) == request.form["student"])
        student = db().get(Enrolment, next(found, None) or abort(404))
    for column in chosen:
        columns.resend(db(), column, student)
    return _sending(course, chosen)


@blueprint.post("/sets/<int:set_id>/column")
@allow(Access.INSTRUCTOR)
def make_column(course: Course, problem_set: ProblemSet) -> ResponseReturnValue:
    if not problem_set.points:
        raise Refusal("This set is worth no points, so it has no grades to send.")
    column = columns.expect(db(), _tie(course), problem_set)
    column.may_create = True
    columns.resend(db(), column)
    return _sending(course, [column])


@blueprint.post("/sets/<int:set_id>/forget")
@allow(Access.INSTRUCTOR)
def forget_column(course: Course, problem_set: ProblemSet) -> ResponseReturnValue:
    for column in _columns(course, problem_set):
        db().delete(column)
    db().commit()
    flash("No more grades go to that column, unless its link is opened again.")
    return redirect(url_for(".index", course_id=course.id))


@blueprint.post("/zeros")
@allow(Access.INSTRUCTOR)
def zeros(course: Course) -> ResponseReturnValue:
    tie = _tie(course)
    tie.sends_zeros = "send" in request.form
    columns.look_again(db(), tie)
    db().commit()
    flash("Missing work is now sent as 0." if tie.sends_zeros else "The zeros are being taken back.")
    return redirect(url_for(".index", course_id=course.id))


@blueprint.post("/disconnect")
@allow(Access.INSTRUCTOR)
def disconnect(course: Course) -> ResponseReturnValue:
    """Only to make way for the course that should have been reconnected."""
    tie = _tie(course)
    replaced = reconnecting.replaced_by(db(), tie, user()) or abort(409, "There is no course to go back to.")
    db().delete(tie)
    db().commit()
    flash(f"Now open a link in the LMS, and reconnect {replaced.title}.")
    return redirect(url_for(".index", course_id=course.id))


@blueprint.post("/class-list")
@allow(Access.INSTRUCTOR)
def read_class_list(course: Course) -> ResponseReturnValue:
    tie = _tie(course)
    if not tie.memberships_url:
        raise Refusal("The LMS does not share its class list with this tool.")
    tie.roster_due_at, tie.roster_failures = clock.now(), 0
    db().commit()
    site().queue.send("lms-class-list", tie.id)
    flash("The class list is being read. Reload this page in a moment.")
    return redirect(url_for(".index", course_id=course.id))


def _sending(course: Course, chosen: list[LmsColumn]) -> ResponseReturnValue:
    db().commit()
    for column in chosen:
        site().queue.send("lms-grades", column.id)
    if not chosen:
        raise Refusal("This set has no column in the LMS.")
    flash("Sending. Reload this page in a moment.")
    return redirect(url_for(".grades", course_id=course.id, set_id=chosen[0].set_id, column=chosen[0].id))
