"""Who may use a route, and which rows its address may name.

Every view declares a rule with `@allow`. The decorator also turns each id in the address into
its row, after checking that the row is in the course and that this visitor may see it, so a
view never looks a row up by an id from the address.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, wraps
from typing import Any

from flask import abort, current_app, g, request
from flask.typing import ResponseReturnValue
from sqlalchemy import Select, bindparam, select
from sqlalchemy.orm import joinedload, lazyload
from sqlalchemy.orm.interfaces import ORMOption

from grader.course.people import courses
from grader.course.terms import is_released
from grader.storage import clock
from grader.storage.tables import (
    Attachment,
    CourseProblem,
    Enrolment,
    Platform,
    ProblemSet,
    ProblemVersion,
    Query,
    RegradeJob,
    SetItem,
    StoredVariant,
    Submission,
    User,
)
from grader.web.common import limits
from grader.web.common.context import db, site, visitor

View = Callable[..., ResponseReturnValue]
LARGEST_ID = 2**31 - 1


class Access(Enum):
    PUBLIC = auto()
    SIGNED_IN = auto()
    TEACHER = auto()  # may create courses
    ADMIN = auto()
    # The rest are roles in the course that the address names.
    MEMBER = auto()
    OWNER = auto()  # of the work that the address names: staff may read a page, but not type in it
    STAFF = auto()  # an instructor or a teaching assistant
    INSTRUCTOR = auto()


@dataclass(frozen=True)
class _Row:
    """How an id in an address becomes an argument of the view."""

    argument: str
    table: type[Any]
    course_id: Callable[[Any], int]
    student_may_see: Callable[[Any, Enrolment], bool] = lambda row, student: False
    # What the checks and most views go on to read, fetched in the same query.
    along: Sequence[ORMOption] = ()

    @cached_property
    def query(self) -> Select[Any]:
        return select(self.table).filter_by(id=bindparam("id")).options(*self.along)


def _released(problem_set: ProblemSet, student: Enrolment) -> bool:
    return is_released(problem_set, clock.now(), student)


def _own_work(work: StoredVariant | Submission, student: Enrolment) -> bool:
    is_theirs = work.enrolment_id == student.id
    return is_theirs and work.item is not None and _released(work.item.problem_set, student)


# Whether a set is open to a student depends on the dates of its sections.
_WITH_SET = joinedload(SetItem.problem_set).joinedload(ProblemSet.section_dates)
ROWS = {
    "set_id": _Row("problem_set", ProblemSet, lambda s: s.course_id, _released),
    "item_id": _Row(
        "item", SetItem, lambda i: i.problem_set.course_id, lambda i, me: _released(i.problem_set, me)
    ),
    "problem_id": _Row("problem", CourseProblem, lambda p: p.course_id),
    "version_id": _Row("version", ProblemVersion, lambda v: v.problem.course_id),
    "enrolment_id": _Row("enrolment", Enrolment, lambda e: e.course_id, lambda e, me: e.id == me.id),
    "variant_id": _Row(
        "variant",
        StoredVariant,
        lambda v: v.enrolment.course_id,
        _own_work,
        (joinedload(StoredVariant.item).options(_WITH_SET), joinedload(StoredVariant.version)),
    ),
    "submission_id": _Row(
        "submission",
        Submission,
        lambda s: s.enrolment.course_id,
        _own_work,
        (
            joinedload(Submission.item).options(_WITH_SET),
            joinedload(Submission.variant).joinedload(StoredVariant.version),
        ),
    ),
    "query_id": _Row(
        "student_query",  # an API view's `query` is its query string
        Query,
        lambda q: q.submission.enrolment.course_id,
        lambda q, me: _own_work(q.submission, me),
    ),
    "attachment_id": _Row(
        "attachment",
        Attachment,
        lambda a: a.variant.enrolment.course_id,
        lambda a, me: _own_work(a.variant, me),
    ),
    "job_id": _Row("job", RegradeJob, lambda j: j.problem_set.course_id),
}
# Rows outside any course, which only an administrator's addresses name.
_SITE_ROWS = {"user_id": ("account", User), "platform_id": ("platform", Platform)}

_USER_IN_COURSE = (
    select(User, Enrolment)
    .outerjoin(Enrolment, (Enrolment.user_id == User.id) & (Enrolment.course_id == bindparam("course")))
    .where(User.id == bindparam("user"))
    .options(joinedload(Enrolment.course), lazyload(Enrolment.user))
)


def allow(access: Access) -> Callable[[View], View]:
    """Goes under the route decorator."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(**address: Any) -> ResponseReturnValue:
            return view(**_admit(access, address))

        guarded.access = access  # type: ignore[attr-defined]
        return guarded

    return decorate


def rule_of(view: Callable[..., Any]) -> Access | None:
    return getattr(view, "access", None)


def refuse_unruled_route() -> None:
    """Runs before every request, so that a forgotten rule shuts a page instead of opening it."""
    if request.endpoint in (None, "static"):
        return
    if rule_of(current_app.view_functions[str(request.endpoint)]) is None:
        current_app.logger.error("The route %s declares no access rule", request.endpoint)
        abort(403)


def find_user(user_id: int) -> User | None:
    """Most addresses name a course, so the same query fetches the user's place in it, for `allow`."""
    course_id = (request.view_args or {}).get("course_id", 0)
    given = {"user": user_id, "course": course_id if course_id <= LARGEST_ID else 0}
    user, g.own_enrolment = db().execute(_USER_IN_COURSE, given).first() or (None, None)
    return user


def _admit(access: Access, address: dict[str, Any]) -> dict[str, Any]:
    if access is Access.PUBLIC:
        return address
    user = visitor()
    if user is None:
        abort(401)
    if request.mimetype == "multipart/form-data":
        site().limiter.spend(limits.UPLOADS, user.id)
    if access in (Access.MEMBER, Access.OWNER, Access.STAFF, Access.INSTRUCTOR):
        return _admit_to_course(access, user, address)
    if (access is Access.ADMIN and not user.is_admin) or (access is Access.TEACHER and not user.can_teach):
        abort(403)
    if access is Access.ADMIN:
        for name in _SITE_ROWS.keys() & address.keys():
            (argument, table), row_id = _SITE_ROWS[name], address.pop(name)
            address[argument] = (row_id <= LARGEST_ID and db().get(table, row_id)) or abort(404)
    return address


def _admit_to_course(access: Access, user: User, address: dict[str, Any]) -> dict[str, Any]:
    ids = {name: value for name, value in address.items() if name.endswith("_id")}
    if any(value > LARGEST_ID for value in ids.values()):
        abort(404)
    arguments = {name: value for name, value in address.items() if name not in ids}
    course_id = ids.pop("course_id")
    member = g.pop("own_enrolment", None) or courses.find_enrolment(db(), course_id, user)
    if member is None or not member.active:
        abort(404)
    g.member = member
    if not {Access.STAFF: member.is_staff, Access.INSTRUCTOR: member.is_instructor}.get(access, True):
        abort(403)
    arguments["course"] = member.course
    for name, row_id in ids.items():
        kind = ROWS[name]
        row = db().scalars(kind.query, {"id": row_id}).unique().one_or_none()
        if row is None or kind.course_id(row) != member.course_id:
            abort(404)
        if not (member.is_staff or kind.student_may_see(row, member)):
            abort(404)
        if access is Access.OWNER and row.enrolment_id != member.id:
            abort(404)
        arguments[kind.argument] = row
    return arguments
