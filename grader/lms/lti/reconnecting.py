"""Finding a course again after its LMS has begun to launch it under another deployment.

Canvas gives a new deployment id whenever the app is added again, and any LMS gives a new client id when
the tool is registered again. The course's own id stays. But that id is promised to be unique only within
a deployment, so a match is no more than a hint: one of the course's own instructors must confirm it.
"""

from urllib.parse import urlsplit

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from grader.course.people import courses
from grader.lms.lti import columns, identities, linked_courses
from grader.lms.lti.messages import Launch
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.refusal import Refusal
from grader.storage.tables import Course, Deployment, LmsCourse, Platform, User
from grader.storage.tables.lms_courses import EarlierDeployment


def stranded(db: Session, deployment: Deployment, context_id: str) -> list[LmsCourse]:
    """The courses that have this id under another deployment with the same people, newest first."""
    query = select(LmsCourse).filter_by(lms_id=context_id).where(LmsCourse.deployment_id != deployment.id)
    query = query.join(Deployment).join(Platform).where(identities.shares_people_with(deployment.platform))
    return list(db.scalars(query.order_by(LmsCourse.id.desc())))


def was_member(db: Session, deployment: Deployment, launch: Launch, user: User) -> bool:
    found = stranded(db, deployment, launch.context.id)
    return any(courses.find_enrolment(db, one.course_id, user) for one in found)


def replaced_by(db: Session, lms_course: LmsCourse, user: User) -> Course | None:
    """A stranded course of this instructor's, in whose place this one seems to have been set up."""
    taught = linked_courses.taught_by(db, user)
    found = stranded(db, lms_course.deployment, lms_course.lms_id)
    return next((one.course for one in found if one.id < lms_course.id and one.course in taught), None)


def reconnect(db: Session, lms_course: LmsCourse, deployment: Deployment, launch: Launch) -> None:
    """Its people, links and columns are kept. The caller has seen that an instructor of it agrees."""
    lock(db, Platform, deployment.platform_id)
    lock(db, LmsCourse, lms_course.id)
    if linked_courses.find(db, deployment, launch):
        raise Refusal("This course has just been set up. Open the link in the LMS again.")
    db.refresh(lms_course)
    if lms_course.deployment.platform_id == deployment.platform_id:
        # The app may be installed twice, and some links may still launch the first.
        db.add(EarlierDeployment(lms_course_id=lms_course.id, deployment_id=lms_course.deployment_id))
    else:
        # The addresses that the old registration's launches give are closed to the new one.
        db.execute(delete(EarlierDeployment).filter_by(lms_course_id=lms_course.id))
        lms_course.grade_scopes = ""
    lms_course.deployment = deployment
    lms_course.roster_tried_at, lms_course.roster_failures = None, 0
    lms_course.roster_due_at = clock.now() if launch.roster.context_memberships_url else None

    new_list = linked_courses.service_url(lms_course, launch.grades.lineitems)
    for column in columns.columns_of(db, lms_course):
        column.url = _moved(column.url, lms_course.lineitems_url, new_list)
        columns.retry_unsent(db, column)


def fall_back(db: Session, lms_course: LmsCourse, earlier: Deployment) -> None:
    """To a deployment that still launches the course, once the later one has lost its approval."""
    same = update(EarlierDeployment).filter_by(lms_course_id=lms_course.id, deployment_id=earlier.id)
    db.execute(same.values(deployment_id=lms_course.deployment_id))
    lms_course.deployment = earlier


def _moved(url: str, old_list: str, new_list: str) -> str:
    """A column's address lies under that of the course's list of columns, which may name the registration.

    In Moodle, `lineitems/4/lineitem?type_id=1` becomes `lineitems/4/lineitem?type_id=2`.
    """
    column, old, new = urlsplit(url), urlsplit(old_list), urlsplit(new_list)
    if not (url and old_list and new_list and column.path.startswith(old.path) and column.query == old.query):
        return url
    return new._replace(path=new.path + column.path.removeprefix(old.path)).geturl()
