"""Browsing the library, and taking problems and ready-made sets from it."""

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.problems import library
from grader.course.problems.standards import UNITS, Standards
from grader.storage.tables import Course
from grader.web.authoring.previews import sample, seed_asked
from grader.web.common.access import Access, allow
from grader.web.common.context import db, user
from grader.web.common.waiting import queued_if_slow

blueprint = Blueprint("library", __name__, url_prefix="/library")


@blueprint.get("")
@allow(Access.STAFF)
def index(course: Course) -> ResponseReturnValue:
    standards, asked = _standards(course), request.args
    entries = library.offered(standards).values()
    wanted = asked.get("words", ""), asked.get("tag", ""), asked.get("difficulty", type=int)
    return render_template(
        "authoring/library.html",
        entries=[entry for entry in entries if entry.matches(*wanted)],
        total=len(entries),
        tags=sorted({tag for entry in entries for tag in entry.problem.tags}, key=str.casefold),
        copies=library.copies_in(db(), course, standards),
        standards=standards,
    )


@blueprint.get("/sets")
@allow(Access.STAFF)
def sets(course: Course) -> ResponseReturnValue:
    standards = _standards(course)
    return render_template(
        "authoring/ready_sets.html", sets=library.ready_sets(standards), standards=standards
    )


@blueprint.post("/sets/<int:number>")
@allow(Access.INSTRUCTOR)
def add_set(course: Course, number: int) -> ResponseReturnValue:
    with queued_if_slow():
        ready = dict(enumerate(library.ready_sets(_standards(course)), 1)).get(number) or abort(404)
    problem_set = library.add_ready_set(db(), course, ready, user())
    db().commit()
    flash("Added as a draft. Give it a due date, then publish it.")
    return redirect(url_for("sets.show", course_id=course.id, set_id=problem_set.id))


@blueprint.get("/<name>")
@allow(Access.STAFF)
def show(course: Course, name: str) -> ResponseReturnValue:
    entry = entry_asked(course, name)
    return render_template(
        "authoring/library_problem.html",
        entry=entry,
        sample=sample(entry.problem, seed_asked()),
        copy=library.copies_in(db(), course, _standards(course)).get(name),
    )


@blueprint.post("/<name>")
@allow(Access.INSTRUCTOR)
def add(course: Course, name: str) -> ResponseReturnValue:
    entry = entry_asked(course, name)
    problem = library.add_entry(db(), course, entry, user())
    db().commit()
    flash("The problem is in your course. Put it in a problem set to give it to students.")
    return redirect(url_for("authoring.show", course_id=course.id, problem_id=problem.id))


def entry_asked(course: Course, name: str) -> library.Entry:
    entry = library.entries().get(name) or abort(404)
    return entry.following(_standards(course))


def _standards(course: Course) -> Standards:
    """The course's own, unless the page's filter asks for other units."""
    units = request.args.get("units", course.units)
    return Standards(units if units in UNITS else "", course.convention)
