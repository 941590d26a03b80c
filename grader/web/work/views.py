"""The student's page for one problem. Its blueprint also holds the routes that the page calls."""

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from grader import methods
from grader.course.submissions import handing_in, live_checking, variants
from grader.course.submissions.standing import standing_on
from grader.feedback import MISTAKE_TITLES
from grader.storage import clock
from grader.storage.tables import Course, CourseProblem, Mode, SetItem, StoredVariant
from grader.web.common import limits
from grader.web.common.access import Access, allow
from grader.web.common.context import db, member, site, user
from grader.web.common.waiting import queued_if_slow
from grader.web.work import attempts, solution, while_typing
from grader.web.work.help import help_for
from grader.web.work.marked_lines import marked_lines
from grader.web.work.presenting import attempt_view, statement_of
from grader.web.work.typesetting import typeset_prose

blueprint = Blueprint("work", __name__, url_prefix="/courses/<int:course_id>")
for _module in (while_typing, attempts, solution):
    _module.add_routes(blueprint)
for _function in (marked_lines, variants.variant_of):
    blueprint.add_app_template_global(_function)
blueprint.add_app_template_global(MISTAKE_TITLES.get, "mistake_title")
blueprint.add_app_template_filter(typeset_prose)


def _to_work(stored: StoredVariant) -> ResponseReturnValue:
    db().commit()
    return redirect(url_for(".show", course_id=member().course_id, variant_id=stored.id))


@blueprint.get("/items/<int:item_id>")
@allow(Access.MEMBER)
def problem(course: Course, item: SetItem) -> ResponseReturnValue:
    """One address for the whole class, which leads each student to their own numbers."""
    return _to_work(variants.start(db(), member(), item))


@blueprint.post("/items/<int:item_id>/practice")
@allow(Access.MEMBER)
def practise(course: Course, item: SetItem) -> ResponseReturnValue:
    site().limiter.spend(limits.FRESH_NUMBERS, user().id)
    with queued_if_slow():
        stored = variants.start_practice(db(), member(), item)
    return _to_work(stored)


@blueprint.post("/problems/<int:problem_id>/try")
@allow(Access.STAFF)
def try_problem(course: Course, problem: CourseProblem) -> ResponseReturnValue:
    with queued_if_slow():
        stored = variants.start_trial(db(), member(), problem.latest)
    return _to_work(stored)


@blueprint.get("/work/<int:variant_id>")
@allow(Access.OWNER)
def show(course: Course, variant: StoredVariant) -> ResponseReturnValue:
    item, before = variant.item, None
    if item and variant.solution_read_at and (newest := variants.start(db(), member(), item)) is not variant:
        return _to_work(newest)
    if item and variant.round < 0:
        before = variants.graded_variants(db(), variant.enrolment_id, item)[1]
    standing = standing_on(db(), variant, clock.now())
    earlier = handing_in.history_of(db(), variant)
    last = earlier[-1] if earlier and earlier[-1].variant_id == variant.id else None
    statement = statement_of(variant)
    return render_template(
        "work/show.html",
        stored=variant,
        statement=statement,
        standing=standing,
        mode=item.problem_set.mode if item else Mode.EITHER,
        earlier=earlier,
        before=before,
        columns=methods.table_columns(statement.variant),
        help=help_for(variant, statement.variant),
        checks_live=live_checking.is_offered(db(), variant, clock.now()),
        view=attempt_view(last, standing) if last else None,
    )
