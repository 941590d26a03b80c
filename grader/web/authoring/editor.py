"""The problem editor. Its page holds the draft, and sends it whole with every call."""

from typing import Any

from flask import Blueprint, abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, ValidationError

from grader.api import loads
from grader.course.problems import authoring, library
from grader.course.problems.field_at_fault import fields_at
from grader.course.problems.problem_form import LOAD_KINDS, FieldRefusal, Fields
from grader.course.problems.problem_text import read_fields, with_fields
from grader.course.problems.shapes import SHAPES, starting_text
from grader.course.problems.standards import Standards
from grader.course.problems.versions import parsed
from grader.problem import ProblemError
from grader.storage.refusal import Refusal
from grader.storage.tables import Course, CourseProblem
from grader.web.authoring.library_views import entry_asked
from grader.web.authoring.previews import lint_html
from grader.web.authoring.sketching import objections, sketch
from grader.web.common.access import Access, allow
from grader.web.common.context import db, user
from grader.web.common.statements import statement_html

blueprint = Blueprint("editor", __name__)


class Draft(BaseModel):
    """`fields` is there while the form tab is open, and holds its changes to `source`."""

    source: str
    fields: Fields | None = None
    seed: int = 1
    opened_version: int = 0
    shown: str = ""  # the key of the figure that the page has

    @classmethod
    def sent(cls) -> "Draft":
        try:
            return cls.model_validate_json(request.get_data())
        except ValidationError:
            abort(400, "The editor sent something that the site cannot read. Copy your YAML, then reload.")

    def text(self) -> str:
        return self.source if self.fields is None else with_fields(self.source, self.fields)

    def located(self, error: ProblemError) -> dict[str, Any]:
        places = fields_at(error.path, self.fields) if self.fields else []
        return {"cause": error.cause, "line": error.line, "places": [place._asdict() for place in places]}


@blueprint.errorhandler(ProblemError)
def unusable(error: ProblemError) -> ResponseReturnValue:
    db().rollback()
    return {"error": error.cause}, 422


@blueprint.get("/new")
@allow(Access.INSTRUCTOR)
def new(course: Course) -> ResponseReturnValue:
    if (name := request.args.get("start", "")) in library.entries():
        return _page(entry_asked(course, name).source, None)
    shapes = {shape: starting_text(shape, Standards.of(course)) for shape in SHAPES}
    chosen = request.args.get("shape", "")
    chosen = chosen if chosen in SHAPES else "beam"
    return _page(shapes[chosen], None, shapes=shapes, shape_titles=SHAPES, chosen=chosen)


@blueprint.post("/new")
@allow(Access.INSTRUCTOR)
def create(course: Course) -> ResponseReturnValue:
    problem = authoring.create(db(), course, Draft.sent().text(), user())
    db().commit()
    is_sound = not objections(parsed(problem.latest.source))
    flash("Saved. Put it in a problem set to give it to students." if is_sound else "Saved.")
    return {"url": url_for("authoring.show", course_id=course.id, problem_id=problem.id)}


@blueprint.get("/<int:problem_id>/edit")
@allow(Access.INSTRUCTOR)
def edit(course: Course, problem: CourseProblem) -> ResponseReturnValue:
    return _page(problem.latest.source, None if "copy" in request.args else problem)


@blueprint.post("/<int:problem_id>/edit")
@allow(Access.INSTRUCTOR)
def revise(course: Course, problem: CourseProblem) -> ResponseReturnValue:
    draft, before = Draft.sent(), problem.latest.number
    number = authoring.revise(db(), problem, draft.text(), user()).number
    db().commit()
    if number == before:
        flash("Nothing had changed, so there is no new version.")
    else:
        flash(f"Saved as version {number}. Students who have started keep the version that they have.")
        if number > draft.opened_version + 1:
            flash(f"Version {number - 1} was saved while you were editing. Yours lacks its changes.", "error")
    return {"url": url_for("authoring.show", course_id=course.id, problem_id=problem.id)}


@blueprint.post("/draft/figure")
@allow(Access.INSTRUCTOR)
def figure(course: Course) -> ResponseReturnValue:
    """The draft's text, with its figure or its fault. A faulty draft is no error: it is being typed."""
    draft = Draft.sent()
    try:
        source = draft.text()
    except FieldRefusal as refusal:
        return {"html": "", "fault": {"cause": str(refusal), "places": [refusal.place._asdict()]}}
    try:
        problem = loads(source)
        drawn = sketch(problem, draft.seed)
    except ProblemError as error:
        return {"source": source, "html": "", "fault": draft.located(error)}
    return {
        "source": source,
        "key": drawn.key,
        "html": "" if drawn.key == draft.shown else drawn.html,
        "statement": statement_html(drawn.variant),
        "fault": None,
        "objections": [draft.located(error) for error in objections(problem)],
    }


@blueprint.post("/draft/form")
@allow(Access.INSTRUCTOR)
def form(course: Course) -> ResponseReturnValue:
    return {"html": _form(Draft.sent().text())}


@blueprint.post("/draft/check")
@allow(Access.INSTRUCTOR)
def check(course: Course) -> ResponseReturnValue:
    draft = Draft.sent()
    source = draft.text()
    lint = lint_html(source)
    try:
        variant = parsed(source).unvetted_variant(draft.seed)
    except ProblemError:
        return {"html": lint}  # lint has given the cause
    return {"html": render_template("authoring/_check.html", variant=variant, lint=lint)}


def _form(source: str) -> str:
    return render_template("authoring/_form.html", fields=read_fields(source), load_kinds=LOAD_KINDS)


def _page(source: str, problem: CourseProblem | None, **shapes: Any) -> str:
    try:
        fields = _form(source)
    except Refusal:
        fields = ""
    return render_template("authoring/editor.html", source=source, form=fields, problem=problem, **shapes)
