"""A course's problems: the list, uploads, and each problem with its versions."""

import difflib
import io

from flask import Blueprint, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.utils import secure_filename

from grader.course.problems import authoring
from grader.course.problems.versions import parsed
from grader.drawing import describe, figure
from grader.problem import ProblemError
from grader.storage.tables import Course, CourseProblem, ProblemVersion
from grader.web.authoring import distribution_views, editor, library_views
from grader.web.authoring.previews import lint_html, picture, sample, seed_asked
from grader.web.authoring.sketching import has_objections, objections
from grader.web.common.access import Access, allow
from grader.web.common.context import db, user
from grader.web.common.statements import statement_html
from grader.web.common.waiting import report_progress, send_to_queue

blueprint = Blueprint("authoring", __name__, url_prefix="/courses/<int:course_id>/problems")
blueprint.register_blueprint(editor.blueprint)
blueprint.register_blueprint(library_views.blueprint)
blueprint.register_blueprint(distribution_views.blueprint)
blueprint.add_app_template_global(picture, "problem_picture")
blueprint.add_app_template_global(has_objections)
blueprint.add_app_template_global(figure, "figure_of")
blueprint.add_app_template_global(describe, "description_of")
blueprint.add_app_template_filter(statement_html, "statement")

_MOST_FILES = 50
# Checking the largest file takes a third of a second.
_MOST_FILES_AT_ONCE = 2


@blueprint.get("")
@allow(Access.STAFF)
def index(course: Course) -> ResponseReturnValue:
    problems, used = authoring.all_problems(db(), course), authoring.sets_using(db(), course)
    return render_template("authoring/index.html", problems=problems, used=used)


@blueprint.route("/upload", methods=["GET", "POST"])
@allow(Access.INSTRUCTOR)
def upload(course: Course) -> ResponseReturnValue:
    if request.method == "GET":
        return render_template("authoring/upload.html", added=[], faults=[])
    files = [file for file in request.files.getlist("files") if file.filename]
    added, faults = [], []
    if not 0 < len(files) <= _MOST_FILES:
        files, faults = [], [f"Choose from 1 to {_MOST_FILES} files."]
    if len(files) > _MOST_FILES_AT_ONCE:
        send_to_queue()
    for done, file in enumerate(files):
        report_progress(done / len(files))
        try:
            added.append(authoring.upload(db(), course, str(file.filename), file.read(), user()))
            db().commit()
        except ProblemError as error:
            faults.append(str(error))
    if faults or len(added) > 1:
        _warn_of_objections(added)
    if faults:
        return render_template("authoring/upload.html", added=added, faults=faults), 422
    if len(added) == 1:
        flash("The problem is in your course.")
        return _to(added[0])
    flash(f"All {len(added)} problems are in your course.")
    return redirect(url_for(".index", course_id=course.id))


@blueprint.get("/<int:problem_id>")
@allow(Access.STAFF)
def show(course: Course, problem: CourseProblem) -> ResponseReturnValue:
    return render_template(
        "authoring/show.html",
        problem=problem,
        sample=sample(parsed(problem.latest.source), seed_asked()),
        method=parsed(problem.latest.source).method,
        objections=objections(parsed(problem.latest.source)),
        sets=authoring.sets_using(db(), course)[problem.id],
        history=authoring.history(db(), problem),
    )


@blueprint.post("/<int:problem_id>/archive")
@allow(Access.INSTRUCTOR)
def archive(course: Course, problem: CourseProblem) -> ResponseReturnValue:
    authoring.set_archived(db(), course, problem, "back" not in request.form)
    db().commit()
    flash("Archived. It is kept at the foot of the list." if problem.archived else "Brought back.")
    return _to(problem)


@blueprint.get("/versions/<int:version_id>")
@allow(Access.STAFF)
def version(course: Course, version: ProblemVersion) -> ResponseReturnValue:
    earlier = [other for other in version.problem.versions if other.number < version.number] or [version]
    before, after = earlier[-1].source.splitlines(), version.source.splitlines()
    lines = []
    for kind, start, stop, first, last in difflib.SequenceMatcher(None, before, after).get_opcodes():
        lines += [("removed", line) for line in before[start:stop] if kind != "equal"]
        lines += [("kept" if kind == "equal" else "added", line) for line in after[first:last]]
    return render_template("authoring/version.html", version=version, problem=version.problem, lines=lines)


@blueprint.get("/versions/<int:version_id>/lint")
@allow(Access.STAFF)
def lint(course: Course, version: ProblemVersion) -> ResponseReturnValue:
    return {"html": lint_html(version.source)}


@blueprint.get("/versions/<int:version_id>/export")
@allow(Access.STAFF)
def export(course: Course, version: ProblemVersion) -> ResponseReturnValue:
    stem = secure_filename(parsed(version.source).title[:80]).replace("_", "-").lower() or "problem"
    content = io.BytesIO(version.source.encode())
    return send_file(content, "application/yaml", as_attachment=True, download_name=f"{stem}.yaml")


@blueprint.post("/versions/<int:version_id>/restore")
@allow(Access.INSTRUCTOR)
def restore(course: Course, version: ProblemVersion) -> ResponseReturnValue:
    latest = authoring.revise(db(), version.problem, version.source, user())
    db().commit()
    flash(f"Version {latest.number} now has the text of version {version.number}.")
    return _to(version.problem)


def _warn_of_objections(problems: list[CourseProblem]) -> None:
    titles = [problem.title for problem in problems if has_objections(problem.latest.source)]
    if titles:
        count = f"{len(titles)} problems, which are marked in the list," if titles[1:] else f"“{titles[0]}”"
        flash(f"{count} would not be solved as drawn. Open each for the mend before you set it.", "error")


def _to(problem: CourseProblem) -> ResponseReturnValue:
    return redirect(url_for(".show", course_id=problem.course_id, problem_id=problem.id))
