"""A set on paper: each student's own handout, and its key."""

from collections.abc import Iterator

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.people import members
from grader.course.submissions import variants
from grader.course.terms import ClassTerms
from grader.storage.tables import Course, Enrolment, ProblemSet
from grader.web.common.access import Access, allow
from grader.web.common.context import db
from grader.web.common.waiting import report_progress
from grader.web.common.worked_solution import worked_html
from grader.web.work.diagram_pad import blank_diagrams
from grader.web.work.presenting import Statement, statement_of

blueprint = Blueprint("handouts", __name__, url_prefix="/courses/<int:course_id>/sets/<int:set_id>/print")
blueprint.add_app_template_global(worked_html)
blueprint.add_app_template_global(blank_diagrams)

# A key is slow to draw and to lay out, so a class is printed in batches.
_BATCH = 20
_KINDS = {"handout": "Handout", "answers": "Answers", "key": "Worked key"}


@blueprint.get("")
@allow(Access.STAFF)
def index(course: Course, problem_set: ProblemSet) -> ResponseReturnValue:
    return render_template(
        "handouts/index.html", problem_set=problem_set, batches=_batches(course), kinds=_KINDS
    )


@blueprint.get("/pages")
@allow(Access.STAFF)
def pages(course: Course, problem_set: ProblemSet) -> ResponseReturnValue:
    """Draws the numbers of any student who has none yet, so that paper and screen agree."""
    batches, kind = _batches(course), request.args.get("kind", "handout")
    chosen = {f"batch-{number}": batch for number, batch in enumerate(batches, 1)}
    chosen |= {str(student.id): [student] for batch in batches for student in batch}
    students = chosen.get(request.args.get("who", "batch-1"))
    if students is None or kind not in _KINDS:
        abort(404)
    return render_template(
        "handouts/pages.html",
        problem_set=problem_set,
        count=len(students),
        papers=_papers(problem_set, students),
        kind=kind,
        title=_KINDS[kind],
        terms=ClassTerms(db(), course.id, [one.id for one in students]),
    )


def _papers(
    problem_set: ProblemSet, students: list[Enrolment]
) -> Iterator[tuple[Enrolment, list[Statement]]]:
    """Made as the page takes them, so that the progress covers laying each one out."""
    for done, student in enumerate(students):
        report_progress(done / len(students))
        own = []
        for item in problem_set.items:
            own.append(variants.start(db(), student, item))
            db().commit()
        yield student, [statement_of(one) for one in own]


def _batches(course: Course) -> list[list[Enrolment]]:
    students = members.students_of(db(), course)
    return [students[start : start + _BATCH] for start in range(0, len(students), _BATCH)]
