"""The calls of Assignment and Grade Services."""

import math
from datetime import datetime
from typing import Any

from pydantic import RootModel
from sqlalchemy.orm import Session

from grader.lms.lti import columns, uris
from grader.lms.lti.addresses import origin_of, with_path_ending
from grader.lms.lti.calls import LmsError
from grader.lms.lti.messages import Message
from grader.lms.lti.scores import Standing
from grader.lms.lti.services import Service
from grader.storage.tables import LmsColumn

_MEDIA = "application/vnd.ims.lis."


class _LineItem(Message):
    id: str
    resourceId: str = ""


class _Result(Message):
    userId: str
    resultScore: float | None = None
    resultMaximum: float = 1


def _service(db: Session, column: LmsColumn, scope: str) -> Service:
    return Service(db, column.lms_course.deployment, scope)


def find_column(db: Session, column: LmsColumn) -> str:
    """Its address. It searches before it creates, because an LMS makes a new column each time it is asked."""
    url, scopes = column.lms_course.lineitems_url, column.lms_course.grade_scopes.split()
    scope = next((one for one in (uris.LINEITEM_SCOPE, uris.READ_LINEITEM_SCOPE) if one in scopes), None)
    if not url or not scope:
        raise LmsError(
            "The LMS has named no column for this set. Open the set's assignment there once.", passing=False
        )
    service, tag = _service(db, column, scope), columns.tag_of(db, column.problem_set)
    pages = service.get(url, _MEDIA + "v2.lineitemcontainer+json", resource_id=tag)
    items = (item for page in pages for item in page.read(RootModel[list[_LineItem]]).root)
    found = next((item for item in items if item.resourceId == tag), None)
    if found is None and column.may_create and scope == uris.LINEITEM_SCOPE:
        wanted = columns.line_item(column.problem_set, tag)
        found = service.post(url, _MEDIA + "v2.lineitem+json", wanted).read(_LineItem)
    if found is None:
        raise LmsError(
            "The LMS has no column for this set. Add the set there as an assignment.", passing=False
        )
    if origin_of(found.id) != origin_of(url):
        raise LmsError("The LMS named a column at another site.", passing=False)
    return found.id


def post_score(
    db: Session, column: LmsColumn, standing: Standing, stamp: datetime, *, new_work: bool
) -> None:
    """A number, fully graded, since Canvas and Moodle take anything else as leave to erase the grade.

    That is wanted only for a set that is excused or dropped, and to take back a 0 for missing work.
    Those go with no number, and say why.
    """
    assert standing.points is not None or standing.left_out or standing.takes_back_zero
    score: dict[str, Any] = {
        "userId": standing.subject,
        "timestamp": _iso(stamp),
        "activityProgress": "Completed" if standing.complete or standing.missing else "Submitted",
        "gradingProgress": "FullyGraded",
    }
    if standing.points is None:
        score["comment"] = standing.left_out or "The 0 for missing work has been taken back."
    else:
        score |= {"scoreGiven": standing.points, "scoreMaximum": standing.maximum}
    # Canvas otherwise counts every score as another attempt. Other platforms ignore this.
    for_canvas: dict[str, Any] = {"new_submission": new_work}
    if standing.missing:
        score["comment"] = "Nothing was handed in before the set closed."
        # An older Canvas leaves a typed grade out of its results. With this, it keeps that grade.
        for_canvas["prioritize_non_tool_grade"] = True
    if standing.handed_in_at:
        score["submission"] = {"submittedAt": _iso(standing.handed_in_at)}
        for_canvas["submitted_at"] = _iso(standing.handed_in_at)
    score[uris.CANVAS + "submission"] = for_canvas
    url = with_path_ending(column.url, "/scores")
    _service(db, column, uris.SCORE_SCOPE).post(url, _MEDIA + "v1.score+json", score)


def holds_already(db: Session, column: LmsColumn, standing: Standing) -> bool:
    """Whether the LMS is known to have this grade, on its own scale."""
    assert standing.points is not None
    try:
        held = _results(db, column, standing)
    except LmsError:
        return False
    return any(
        math.isclose(one.resultScore / one.resultMaximum, standing.points / standing.maximum, abs_tol=1e-5)
        for one in held
        if one.resultScore is not None and one.resultMaximum
    )


def require_no_grade(db: Session, column: LmsColumn, standing: Standing) -> None:
    """Raises unless the student's cell is empty or 0: work may have been marked in the LMS by hand."""
    try:
        held = _results(db, column, standing)
    except LmsError as error:
        if error.passing:
            raise
        # With no status, because the column may still take other students' grades.
        reason = f"The grade in the LMS could not be read, so it was left as it is. {error}"
        raise LmsError(reason, passing=False) from None
    if any(one.resultScore for one in held):
        raise LmsError("The LMS has a grade for this student, which was left as it is.", passing=False)


def _results(db: Session, column: LmsColumn, standing: Standing) -> list[_Result]:
    assert standing.subject
    if uris.RESULT_SCOPE not in column.lms_course.grade_scopes.split():
        raise LmsError("The LMS does not let this tool read its grades.", passing=False)
    service, url = _service(db, column, uris.RESULT_SCOPE), with_path_ending(column.url, "/results")
    pages = service.get(url, _MEDIA + "v2.resultcontainer+json", user_id=standing.subject)
    results = (one for page in pages for one in page.read(RootModel[list[_Result]]).root)
    return [one for one in results if one.userId == standing.subject]


def _iso(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")
