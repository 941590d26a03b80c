"""The gradebook as a file."""

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.grades import gradebook, totals
from grader.course.grades.consequences import grades_within
from grader.course.grades.totals import Counts, CourseResult
from grader.course.people import members
from grader.course.people.person import Person
from grader.course.sets import set_editing
from grader.lms.files.attempts import attempts_archive
from grader.lms.files.export import LAYOUTS, Column, GradeRow, Layout, LeftOut, Total
from grader.storage import clock
from grader.storage.tables import Course, ProblemSet
from grader.web.common.access import Access, allow
from grader.web.common.context import db
from grader.web.common.downloads import download
from grader.web.common.waiting import report_progress, send_to_queue

blueprint = Blueprint("export", __name__, url_prefix="/export")

# The query that sorts the attempts cannot be stopped midway, and takes seconds in a large class.
_MOST_GRADES_ZIPPED_AT_ONCE = 2_000
_LEFT_OUT = {Counts.EXCUSED: LeftOut.EXCUSED, Counts.DROPPED: LeftOut.DROPPED}


@blueprint.get("")
@allow(Access.STAFF)
def choose(course: Course) -> ResponseReturnValue:
    people = [one.person for one in members.class_of(db(), course)]
    return render_template(
        "gradebook/export.html",
        sets=gradebook.graded_sets(db(), course),
        layouts=LAYOUTS,
        students=len(people),
        left_out={name: layout.left_out(people) for name, layout in LAYOUTS.items()},
        unmarked=gradebook.unmarked_work(db(), course),
    )


@blueprint.get("/file")
@allow(Access.STAFF)
def file(course: Course) -> ResponseReturnValue:
    options = request.args
    name, chosen = options.get("layout", "csv"), options.get("set", "")
    sets = [one for one in gradebook.graded_sets(db(), course) if chosen in ("", str(one.id))]
    if name not in LAYOUTS or (chosen and not sets):
        abort(404)
    layout, students = LAYOUTS[name], members.class_of(db(), course)
    if why := _why_empty(layout, [one.person for one in students], sets):
        flash(f"No file was made, since it would hold no grades. {why}", "error")
        return redirect(url_for(".choose", course_id=course.id))
    results = totals.results_of(db(), course, clock.now(), [one.id for one in students])
    if options.get("columns") == "total":
        subject = "total"
        data = layout.export(
            [Column("Course total", 100)], [_total_row(one, results[one.id]) for one in students]
        )
    else:
        subject = sets[0].title if chosen else "grades"
        # A program that knows nothing of totals gets the columns that it expects, unless they would mislead.
        with_total = not chosen and bool("total" in options or course.drop_lowest)
        data = layout.export(*_grade_table(sets, students, results, with_total=with_total))
    title = f"{course.title} {subject} {name if name != layout.extension else ''}"
    return download(data, title, layout.extension, layout.media_type)


@blueprint.get("/attempts")
@allow(Access.STAFF)
def attempts(course: Course) -> ResponseReturnValue:
    if grades_within(db(), course, None) > _MOST_GRADES_ZIPPED_AT_ONCE:
        send_to_queue()
    archive = attempts_archive(db(), course, set_editing.sets_of(db(), course), report_progress)
    return download(archive, f"{course.title} attempts", "zip", "application/zip")


def _total_row(student: members.Member, result: CourseResult) -> GradeRow:
    return GradeRow(student.person, [None if result.share is None else 100 * result.share])


def _grade_table(
    sets: list[ProblemSet],
    students: list[members.Member],
    results: dict[int, CourseResult],
    *,
    with_total: bool,
) -> tuple[list[Column], list[GradeRow]]:
    by_problem, zero = request.args.get("columns") == "problems", request.args.get("missing") == "zero"
    earned = gradebook.points_on(db(), gradebook.items_of(sets)) if by_problem else {}
    item_ids = {}
    for problem_set in sets:
        item_ids[problem_set.id] = [item.id for item in problem_set.items]
    rows = []
    for student in students:
        result, own = results[student.id], earned.get(student.id, {})
        points: list[float | None] = []
        left_out: dict[int, LeftOut] = {}
        for set_id, items in item_ids.items():
            in_set, start = result.sets[set_id], len(points)
            missing = 0.0 if zero and in_set.counts in (Counts.IN_FULL, Counts.DROPPED) else None
            if by_problem:
                points += [own.get(item, missing) for item in items]
            else:
                points.append(missing if in_set.earned is None else in_set.earned)
            if in_set.counts in _LEFT_OUT:
                left_out |= dict.fromkeys(range(start, len(points)), _LEFT_OUT[in_set.counts])
        total = Total(result.earned, result.possible, [one.title for one in result.dropped])
        rows.append(GradeRow(student.person, points, left_out, total if with_total else None))
    return _problem_columns(sets) if by_problem else [Column(one.title, one.points) for one in sets], rows


def _why_empty(layout: Layout, people: list[Person], sets: list[ProblemSet]) -> str | None:
    if not people:
        return "The course has no students yet."
    if not sets:
        return "No problem set is published yet."
    if len(layout.left_out(people)) == len(people):
        return f"{layout.label} could recognise none of these students. Import its class list first."
    return None


def _problem_columns(sets: list[ProblemSet]) -> list[Column]:
    items = gradebook.items_of(sets)
    return [Column(f"{item.problem_set.title}: {item.problem.title}", item.points) for item in items]
