"""Accounts and enrolments for the people whom an LMS vouches for."""

import secrets

from sqlalchemy import ColumnElement, and_, select
from sqlalchemy.orm import Session

from grader.course.people import courses
from grader.lms.lti.messages import Someone
from grader.storage.database import lock
from grader.storage.tables import Identity, LmsCourse, LmsMember, Platform, Role, User, UserKind
from grader.storage.tables.accounts import MergedAccount


def account_for(db: Session, platform: Platform, person: Someone) -> User:
    """By issuer and subject. An email address is whatever its owner typed, so it finds nobody."""
    user = db.scalar(select(User).join(Identity).filter_by(platform_id=platform.id, subject=person.subject))
    user = user or _first_seen(db, platform, person.subject)
    user.name = person.name or f"{person.given_name} {person.family_name}".strip() or user.name
    user.email = person.email or user.email
    return user


def shares_people_with(platform: Platform) -> ColumnElement[bool]:
    """A self-hosted Canvas has the hosted one's issuer. It has other keys, and must not pass for it."""
    return and_(Platform.issuer == platform.issuer, Platform.jwks_url == platform.jwks_url)


def _first_seen(db: Session, platform: Platform, subject: str) -> User:
    lock(db, Platform, platform.id)
    elsewhere = select(Identity).filter_by(subject=subject).join(Platform).where(shares_people_with(platform))
    known = {one.platform_id: one.user for one in db.scalars(elsewhere)}
    if platform.id not in known:
        name = secrets.token_hex(8)
        new = User(username=f"lms-{name}", name=f"Unnamed {name[:6]}", kind=UserKind.LMS)
        known[platform.id] = next(iter(known.values()), new)
        db.add(Identity(platform_id=platform.id, subject=subject, user=known[platform.id]))
        db.flush()
    return known[platform.id]


def member_for(db: Session, lms_course: LmsCourse, person: Someone, role: Role) -> LmsMember:
    """Active in the course. `role` is for someone new to it."""
    user = account_for(db, lms_course.deployment.platform, person)
    query = select(LmsMember).filter_by(lms_course_id=lms_course.id, subject=person.subject)
    member = db.scalar(query)
    if member is None:
        lock(db, LmsCourse, lms_course.id)
        enrolment = courses.enrol(db, lms_course.course, user, role)
        member = db.scalar(query) or LmsMember(
            lms_course_id=lms_course.id, subject=person.subject, enrolment=enrolment
        )
        db.add(member)
    enrolment = member.enrolment
    if enrolment.user is not user and courses.find_enrolment(db, enrolment.course_id, user) is None:
        # Their account here was merged into this enrolment and then erased, so this is a new one.
        db.add(MergedAccount(enrolment_id=enrolment.id, user=user))
    enrolment.active = True
    enrolment.given_name = person.given_name or enrolment.given_name
    enrolment.family_name = person.family_name or enrolment.family_name
    # A variable that the LMS does not support arrives as its own name.
    if person.lis_person_sourcedid and not person.lis_person_sourcedid.startswith("$"):
        enrolment.student_number = person.lis_person_sourcedid
    return member
