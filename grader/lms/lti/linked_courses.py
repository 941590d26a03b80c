"""Tying a course in an LMS to one here, and letting a launch into it."""

from datetime import timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.people import courses
from grader.course.problems import versions
from grader.course.sets import copying, set_editing
from grader.course.terms import is_released
from grader.lms.lti import columns, identities
from grader.lms.lti.addresses import is_loopback, is_safe
from grader.lms.lti.messages import Launch
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.refusal import Refusal
from grader.storage.tables import (
    Course,
    Deployment,
    Enrolment,
    LmsCourse,
    LmsMember,
    Platform,
    ProblemSet,
    Role,
    SetTag,
    User,
)
from grader.storage.tables.lms_courses import EarlierDeployment

_ROSTER_GOOD_FOR = timedelta(days=1)


def role_in(launch: Launch) -> Role:
    role = launch.role
    if role is None:
        raise Refusal(
            "Only the students, instructors and teaching assistants of a course can open this link."
        )
    if launch.is_deep_linking and role is Role.STUDENT:
        raise Refusal("Only the staff of a course can choose what a link opens.")
    return role


def find(db: Session, deployment: Deployment, launch: Launch) -> LmsCourse | None:
    """An LMS's id for a course is unique only within one deployment."""
    same_id = select(LmsCourse).filter_by(lms_id=launch.context.id)
    earlier = same_id.join(EarlierDeployment).where(EarlierDeployment.deployment_id == deployment.id)
    return db.scalar(same_id.filter_by(deployment_id=deployment.id)) or db.scalar(earlier)


def tie_of(db: Session, course: Course) -> LmsCourse | None:
    return db.scalar(select(LmsCourse).filter_by(course_id=course.id))


def tie(db: Session, deployment: Deployment, launch: Launch, course: Course) -> LmsCourse:
    lock(db, Platform, deployment.platform_id)
    if find(db, deployment, launch):
        raise Refusal("This course has just been set up. Open the link in the LMS again.")
    if tied := tie_of(db, course):
        raise Refusal(f"{course.title} is already connected to “{tied.title}”. Use a copy of it instead.")
    lms_course = LmsCourse(deployment=deployment, lms_id=launch.context.id, course=course, title=course.title)
    db.add(lms_course)
    db.flush()
    # Links that were copied with the LMS's course have their columns already.
    for tag in _tags_in(db, course):
        columns.expect(db, lms_course, tag.problem_set)
    return lms_course


def admit(db: Session, lms_course: LmsCourse, launch: Launch) -> Enrolment:
    """The LMS decides who is in the course, and as what."""
    role = role_in(launch)
    known = select(LmsMember.id).filter_by(lms_course_id=lms_course.id, subject=launch.subject)
    as_before = db.scalar(known.join(Enrolment).filter_by(active=True, role=role))
    member = identities.member_for(db, lms_course, launch.person, role)
    member.enrolment.role, member.launched_at = role, clock.now()
    # Someone who can launch is in the LMS's course, so what it refused for them is worth another try.
    if columns.retry_refused(db, member.enrolment) or not as_before:
        columns.look_again(db, lms_course)

    lms_course.title = launch.context.title or launch.context.label or lms_course.title
    lms_course.lineitems_url = service_url(lms_course, launch.grades.lineitems) or lms_course.lineitems_url
    # A link without a grade offers fewer scopes than the course has.
    lms_course.grade_scopes = " ".join(sorted({*lms_course.grade_scopes.split(), *launch.grades.scope}))
    members_url = service_url(lms_course, launch.roster.context_memberships_url)
    lms_course.memberships_url = members_url or lms_course.memberships_url
    # So the class list is read daily while the course is in use, and never once it is over.
    tried_at = lms_course.roster_tried_at
    if members_url and (tried_at is None or clock.now() - tried_at > _ROSTER_GOOD_FOR):
        lms_course.roster_due_at = lms_course.roster_due_at or clock.now()
    return member.enrolment


def service_url(lms_course: LmsCourse, url: str) -> str:
    """Empty for an address that must not be sent a token."""
    return url if is_safe(url, loopback=is_loopback(lms_course.deployment.platform.token_url)) else ""


def original_of(db: Session, platform: Platform, tag: str) -> Course | None:
    """The latest course on this platform in which a copied link was at home."""
    query = select(Course).join(LmsCourse).join(Deployment).filter_by(platform_id=platform.id)
    tagged = select(ProblemSet.course_id).join(SetTag).filter_by(tag=tag)
    return db.scalar(query.where(Course.id.in_(tagged)).order_by(Course.id.desc()).limit(1))


def copy_for_lms(
    db: Session, course: Course, user: User, title: str, by: timedelta, *, whole: bool
) -> Course:
    """With its sets published as they were, and under the same tags, so that copied links find them.

    Unless `whole`, only what the course's students could see: a link's tag is no secret from them.
    """
    originals = set_editing.sets_of(db, course)
    copy = copying.copy_course(db, course, user, title, "", by)
    tags = {one.set_id: one.tag for one in _tags_in(db, course)}
    for original, copied in zip(
        originals, sorted(set_editing.sets_of(db, copy), key=lambda one: one.id), strict=True
    ):
        copied.published = original.published
        if not (whole or is_released(original, clock.now())):
            db.delete(copied)
        elif original.id in tags:
            db.add(SetTag(problem_set=copied, tag=tags[original.id]))
    if not whole:
        used = {item.problem_id for one in set_editing.sets_of(db, copy) for item in one.items}
        for problem in versions.problems_of(db, copy):
            if problem.id not in used:
                db.delete(problem)
    return copy


def taught_by(db: Session, user: User) -> list[Course]:
    return [one.course for one in courses.enrolments_of(db, user) if one.is_instructor]


def _tags_in(db: Session, course: Course) -> list[SetTag]:
    return list(db.scalars(select(SetTag).join(ProblemSet).filter_by(course_id=course.id)))
