"""Where a launch leads, and the questions that staff may have to answer on the way."""

from flask import Blueprint, abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select
from wtforms import DateField, SelectField
from wtforms.validators import Optional

from grader.course.people import courses as own_courses
from grader.course.sets import copying, set_editing
from grader.course.terms import is_released
from grader.lms.lti import linked_courses, reconnecting, resource_links
from grader.lms.lti.launches import LAUNCH_LIFE
from grader.lms.lti.messages import Launch
from grader.storage import clock
from grader.storage.refusal import Refusal
from grader.storage.tables import Course, LmsCourse, Role, UsedLaunch, User
from grader.web.common import frames
from grader.web.common.access import Access, allow
from grader.web.common.context import db, site, user
from grader.web.common.forms import Form, one_line, options, text_field, time_zone_field
from grader.web.lti.course_tab import course_of_code

blueprint = Blueprint("lti_arrival", __name__, url_prefix="/lti/launches/<nonce>")


class SetUpForm(Form):
    title = text_field("Title")
    start = SelectField("Start from")
    time_zone = time_zone_field("Deadlines are set and shown in it.")
    first_date = DateField(
        "First date",
        [Optional()],
        description="The earliest date in the course moves here, and every other by as many days.",
    )
    code = text_field(
        "Connection code",
        required=False,
        description="The course's instructor finds it on its LMS tab, on this site.",
        autocomplete="off",
    )


def destination(used: UsedLaunch, launch: Launch, person: User) -> tuple[str, str]:
    """An address, and what to say there. The caller commits."""

    def ask(view: str) -> tuple[str, str]:
        used.user_id, used.claims = person.id, launch.model_dump()
        return url_for(f"lti_arrival.{view}", nonce=used.nonce), ""

    session.pop("choosing", None)
    lms_course = linked_courses.find(db(), used.deployment, launch)
    if lms_course is None:
        if launch.role is Role.INSTRUCTOR:
            return ask("set_up")
        if reconnecting.was_member(db(), used.deployment, launch, person):
            raise Refusal(
                "The LMS's connection to this course has changed. Your work and grades are kept. "
                "Ask the course's instructor to open this link and reconnect it."
            )
        raise Refusal("This course is not set up here yet. Its instructor must open the link first.")
    if not lms_course.deployment.approved:
        reconnecting.fall_back(db(), lms_course, used.deployment)
    member = linked_courses.admit(db(), lms_course, launch)
    found = None if launch.is_deep_linking else resource_links.follow(db(), lms_course, launch)
    if found is None and member.is_staff:
        return ask("choose")
    front = url_for("courses.index", course_id=member.course_id)
    problem_set = found.problem_set if found else None
    if problem_set is None:
        return front, ""
    if not (member.is_staff or is_released(problem_set, clock.now(), member)):
        return front, "The problem set of that link is not open yet."
    return url_for("sets.show", course_id=member.course_id, set_id=problem_set.id), ""


def go(address: str, notice: str) -> ResponseReturnValue:
    if notice:
        flash(notice, "error")
    return redirect(address, 303)


def _kept(nonce: str) -> tuple[UsedLaunch, Launch]:
    used = db().scalar(select(UsedLaunch).filter_by(nonce=one_line(nonce), user_id=user().id))
    if used is None or used.created_at < clock.now() - LAUNCH_LIFE:
        abort(410, "This page has expired. Open the link in the LMS again.")
    if not (used.deployment.approved and used.deployment.platform.enabled):
        abort(410, "This LMS has been turned off here.")
    return used, Launch.model_validate(used.claims, by_name=True)


def _arrive(used: UsedLaunch, launch: Launch) -> ResponseReturnValue:
    onward = destination(used, launch, user())
    db().commit()
    return go(*onward)


@blueprint.route("/set-up", methods=["GET", "POST"])
@allow(Access.SIGNED_IN)
def set_up(nonce: str) -> ResponseReturnValue:
    used, launch = _kept(nonce)
    if launch.role is not Role.INSTRUCTOR or linked_courses.find(db(), used.deployment, launch):
        raise Refusal("This course is set up already. Open the link in the LMS again.")
    original = linked_courses.original_of(db(), used.deployment.platform, launch.set_tag)
    taught = linked_courses.taught_by(db(), user())
    sources = {f"copy-{one.id}": one for one in (original, *taught) if one}
    first = original and copying.first_date(db(), original)
    stranded = reconnecting.stranded(db(), used.deployment, launch.context.id)
    # Only its own instructors may reconnect a course, or even learn its title here.
    returns = {f"reconnect-{one.course_id}": one.course for one in stranded if one.course in taught}
    usual_start = f"copy-{original.id}" if original else "empty"
    form = SetUpForm(
        title=launch.context.title or launch.context.label or "New course",
        time_zone="UTC",
        start=next(iter(returns), usual_start),
        first_date=first and first + copying.A_YEAR,
    )
    sources |= {f"use-{one.id}": one for one in taught if not linked_courses.tie_of(db(), one)}
    form.start.choices = options(
        {
            **{key: f"Reconnect {one.title}" for key, one in returns.items()},
            "empty": "An empty course",
            **{
                key: f"A copy of {one.title}" if "copy" in key else f"{one.title} itself"
                for key, one in sources.items()
            },
            "use-code": "The course of a connection code",
            "copy-code": "A copy of the course of a connection code",
        }
    )
    sources |= returns
    if form.accepted():
        with form.showing_refusal():
            start = form.data["start"]
            if start == "empty" and form.data["code"]:
                raise Refusal("Under “Start from”, choose what to do with the code.")
            source = course_of_code(form.data["code"]) if start.endswith("code") else sources.get(start)
            course = _course_from(form, source, whole=start.endswith("code") or source in taught)
            if lms_course := next((one for one in stranded if one.course is course), None):
                reconnecting.reconnect(db(), lms_course, used.deployment, launch)
                flash(f"{course.title} is reconnected. Grades that were waiting are being sent.")
            else:
                linked_courses.tie(db(), used.deployment, launch, course)
            return _arrive(used, launch)
    return render_template(
        "lti/set_up.html",
        form=form,
        original=original,
        stranded=stranded,
        returns=returns,
        registered_again=any(one.deployment.platform is not used.deployment.platform for one in stranded),
    )


def _course_from(form: SetUpForm, source: Course | None, *, whole: bool) -> Course:
    typed = form.data
    if source and typed["start"].startswith(("use", "reconnect")):
        return source
    if source is None:
        course = own_courses.create_course(db(), user(), typed["title"], typed["time_zone"])
    else:
        by = copying.shift_to(db(), source, typed["first_date"])
        course = linked_courses.copy_for_lms(db(), source, user(), typed["title"], by, whole=whole)
    course.joining_open = False  # the LMS says who is in it
    return course


@blueprint.route("/choose", methods=["GET", "POST"])
@allow(Access.SIGNED_IN)
def choose(nonce: str) -> ResponseReturnValue:
    used, launch = _kept(nonce)
    lms_course = _staffed(used, launch)
    every_set = set_editing.sets_of(db(), lms_course.course)
    chosen = [one for one in every_set if str(one.id) in request.form.getlist("set")]
    back = resource_links.return_url(launch) if launch.is_deep_linking else None
    if request.method == "GET":
        session["choosing"] = {"course_id": lms_course.course_id, "nonce": used.nonce}
        if lms_course.roster_due_at:
            site().queue.send("lms-class-list", lms_course.id)
        return render_template("lti/choose.html", launch=launch, sets=every_set, here=lms_course.course)
    if back is None:
        resource_links.point(db(), lms_course, launch, chosen[0] if chosen else None)
        return _arrive(used, launch)
    chosen = [] if "cancel" in request.form else chosen
    answer = resource_links.deep_link(db(), lms_course, launch, chosen, url_for("lti.launch", _external=True))
    db().commit()
    session.pop("choosing", None)
    frames.allow_posting_away()
    return render_template("lti/return.html", address=back, answer=answer)


def _staffed(used: UsedLaunch, launch: Launch) -> LmsCourse:
    """Asked again now: they may have lost the role since they launched."""
    lms_course = linked_courses.find(db(), used.deployment, launch)
    member = lms_course and own_courses.find_enrolment(db(), lms_course.course_id, user())
    if not (lms_course and member and member.active and member.is_staff and member.role is launch.role):
        abort(403)
    return lms_course
