"""The people in a course, one at a time."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from grader.course.accounts import links, outbox
from grader.course.people import claims, courses, members, merged_accounts
from grader.lms.files.export import csv_for_excel
from grader.storage.tables import Course, Enrolment, Role, UserKind
from grader.web.common import mail
from grader.web.common.access import Access, allow
from grader.web.common.changes import StoredForm, asking_first, changes_grades
from grader.web.common.context import db, member, user
from grader.web.common.downloads import download
from grader.web.common.forms import Form, options, text_field, username_field
from grader.web.common.paging import page_of
from grader.web.common.waiting import send_to_queue
from grader.web.roster import importing, letting_in, merging

# Their links take half a second to make.
_MOST_INVITED_AT_ONCE = 3000

blueprint = Blueprint("roster", __name__, url_prefix="/courses/<int:course_id>/people")
blueprint.register_blueprint(importing.blueprint)
blueprint.register_blueprint(letting_in.blueprint)
blueprint.register_blueprint(merging.blueprint)

ROLES = {Role.STUDENT: "Student", Role.ASSISTANT: "Teaching assistant", Role.INSTRUCTOR: "Instructor"}


class AddForm(Form):
    name = text_field("Name", autocomplete="off")
    username = username_field()
    role = SelectField("Role", choices=options(ROLES), coerce=Role, default=Role.STUDENT)


class DetailsForm(StoredForm):
    name = text_field("Name", required=False, autocomplete="off")
    role = SelectField("Role", choices=options(ROLES), coerce=Role)
    student_number = text_field("Student ID", required=False)
    login = text_field("Username in the LMS", required=False)
    section = text_field("Section", required=False)


@blueprint.get("")
@allow(Access.STAFF)
def index(course: Course) -> ResponseReturnValue:
    everyone = members.members_of(db(), course)
    students = [one for one in everyone if one.is_current_student]
    found = members.matching(students, request.args.get("q", ""), request.args.get("section", ""))
    claimed = claims.claimed_places(db(), course)
    return render_template(
        "roster/index.html",
        students=students,
        page=page_of(found),
        sections=members.sections_of(students),
        waiting=sum(one.needs_password for one in students),
        staff=[one for one in everyone if one.active and one.role is not Role.STUDENT],
        dropped=[one for one in everyone if not one.active],
        twice=merged_accounts.likely_twice(everyone) if member().is_instructor else [],
        claimed=[one for one in students if one.id in claimed],
        roles=ROLES,
    )


@blueprint.route("/add", methods=["GET", "POST"])
@allow(Access.INSTRUCTOR)
def add(course: Course) -> ResponseReturnValue:
    form = AddForm()
    if form.accepted():
        with form.showing_refusal():
            typed = form.data
            added = members.add_member(db(), course, typed["username"], typed["name"], typed["role"])
            is_mailed = mail.invite([added.user], course)
            db().commit()
            flash(f"{added.name} is now in the course.{' An invitation is on its way.' if is_mailed else ''}")
            return redirect(url_for(".person", course_id=course.id, enrolment_id=added.id))
    return render_template("roster/add.html", form=form)


@blueprint.route("/<int:enrolment_id>", methods=["GET", "POST"])
@allow(Access.INSTRUCTOR)
@changes_grades
def person(course: Course, enrolment: Enrolment) -> ResponseReturnValue:
    form = DetailsForm(obj=enrolment)
    if form.accepted():
        with form.showing_refusal():
            typed = form.data
            members.set_name(enrolment, typed["name"])
            with asking_first("Their section changed.", enrolment_ids=[enrolment.id]):
                courses.change_enrolment(db(), enrolment, role=typed["role"], active=enrolment.active)
                members.set_details(
                    db(), enrolment, typed["student_number"], typed["login"], typed["section"]
                )
            return _saved(enrolment, f"The details of {enrolment.name} are saved.")
    return render_template(
        "roster/person.html",
        who=enrolment,
        form=form,
        may_link=links.may_issue(db(), user(), enrolment.user),
        may_mail=mail.has_mail() and outbox.address_of(enrolment.user) is not None,
        made_up=enrolment.user.kind is not UserKind.PERSON,
        merged=merged_accounts.merged_into(db(), enrolment),
    )


@blueprint.post("/<int:enrolment_id>/drop")
@allow(Access.INSTRUCTOR)
def drop(course: Course, enrolment: Enrolment) -> ResponseReturnValue:
    courses.change_enrolment(db(), enrolment, role=enrolment.role, active=False)
    return _saved(enrolment, f"{enrolment.name} is dropped. Their work and grades are kept.")


@blueprint.post("/<int:enrolment_id>/take-back")
@allow(Access.INSTRUCTOR)
def take_back(course: Course, enrolment: Enrolment) -> ResponseReturnValue:
    courses.change_enrolment(db(), enrolment, role=enrolment.role, active=True)
    return _saved(enrolment, f"{enrolment.name} is in the course again.")


def _saved(enrolment: Enrolment, message: str) -> ResponseReturnValue:
    db().commit()
    flash(message)
    if enrolment.id == member().id and not (enrolment.active and enrolment.is_staff):
        return redirect(url_for("courses.home"))  # they have just shut this page to themselves
    return redirect(url_for(".index", course_id=enrolment.course_id))


@blueprint.post("/<int:enrolment_id>/link")
@allow(Access.INSTRUCTOR)
def password_link(course: Course, enrolment: Enrolment) -> ResponseReturnValue:
    link = _new_link(enrolment)
    db().commit()
    life = links.life_for(enrolment.user)
    return render_template("roster/link.html", who=enrolment, link=link, days=life.days)


@blueprint.post("/invitations")
@allow(Access.INSTRUCTOR)
def invitations(course: Course) -> ResponseReturnValue:
    """A file for a mail merge, with a link for each student who has no password yet."""
    if members.count_students(db(), course) > _MOST_INVITED_AT_ONCE:
        send_to_queue()
    rows = [["Name", "Email", "Signs in as", "Link", "Note"]]
    waiting = members.not_yet_in(db(), course)
    tokens = links.issue_links(db(), [enrolment.user for enrolment in waiting], user())
    for enrolment in waiting:
        token = tokens.get(enrolment.user_id)
        link, note = (mail.password_link(token), "") if token else ("", links.OUT_OF_REACH)
        rows.append([enrolment.name, enrolment.email, enrolment.user.username, link, note])
    db().commit()
    return download(csv_for_excel(rows), f"{course.title} invitations", "csv", "text/csv")


def _new_link(enrolment: Enrolment) -> str:
    return mail.password_link(links.issue_link(db(), enrolment.user, user()))
