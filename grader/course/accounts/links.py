"""One-time links for choosing a password, which staff pass on or the site mails."""

import secrets
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import delete, insert, select
from sqlalchemy.orm import Session

from grader.course.accounts import users
from grader.course.accounts.reach import courses_opened_by, opened_by
from grader.storage import clock
from grader.storage.fingerprint import fingerprint
from grader.storage.refusal import Refusal
from grader.storage.tables import Enrolment, OneTimeLink, Role, User, UserKind

INVITATION_LIFE = timedelta(days=14)
RESET_LIFE = timedelta(days=2)
MAILED_RESET_LIFE = timedelta(hours=1)
OUT_OF_REACH = "This account is also used outside your courses, so an administrator must make the link."
_TOKEN_BYTES = 24


def may_issue(db: Session, issuer: User, user: User) -> bool:
    """Whoever holds a link can become the user, so it must open nothing that its issuer cannot.

    Otherwise an instructor could put anybody on a class list and then take over their account.
    """
    return bool(_within_reach(db, issuer, [user]))


def _within_reach(db: Session, issuer: User, accounts: Sequence[User]) -> list[User]:
    people = [user for user in accounts if user.kind is UserKind.PERSON]
    if issuer.is_admin:
        return people
    teaches = opened_by(issuer), Enrolment.role == Role.INSTRUCTOR, Enrolment.active
    taught = set(db.scalars(select(Enrolment.course_id).where(*teaches)))
    joined = courses_opened_by(db, people)
    return [
        user
        for user in people
        if not (user.is_admin or user.can_teach) and joined[user.id] and joined[user.id] <= taught
    ]


def life_for(user: User) -> timedelta:
    return RESET_LIFE if user.password_hash else INVITATION_LIFE


def issue_link(db: Session, user: User, issuer: User | None) -> str:
    """The token of a link that replaces any earlier one. The server's operator is issuer None."""
    if user.kind is not UserKind.PERSON:
        raise Refusal("An account of the demo, or from an LMS, has no password.")
    if issuer is not None and not may_issue(db, issuer, user):
        raise Refusal(OUT_OF_REACH)
    db.execute(delete(OneTimeLink).where(OneTimeLink.user_id == user.id))
    return _add_link(db, user, issuer, life_for(user))


def issue_links(db: Session, accounts: Sequence[User], issuer: User) -> dict[int, str]:
    """As `issue_link`, for a whole class, by user id. Those for whom it would refuse are left out."""
    allowed, now = _within_reach(db, issuer, accounts), clock.now()
    tokens = {user.id: secrets.token_urlsafe(_TOKEN_BYTES) for user in allowed}
    db.execute(delete(OneTimeLink).where(OneTimeLink.user_id.in_(tokens)))
    rows = [
        {
            "token_hash": fingerprint(tokens[user.id]),
            "user_id": user.id,
            "issued_by_id": issuer.id,
            "expires_at": now + life_for(user),
        }
        for user in allowed
    ]
    if rows:
        db.execute(insert(OneTimeLink), rows)
    return tokens


def issue_mailed_link(db: Session, user: User, life: timedelta) -> str:
    """Earlier links go on working, or a stranger could cancel them by asking for a reset."""
    db.execute(delete(OneTimeLink).filter_by(user_id=user.id).where(OneTimeLink.expires_at < clock.now()))
    return _add_link(db, user, None, life)


def _add_link(db: Session, user: User, issuer: User | None, life: timedelta) -> str:
    token, expires_at = secrets.token_urlsafe(_TOKEN_BYTES), clock.now() + life
    db.add(OneTimeLink(token_hash=fingerprint(token), user=user, issued_by=issuer, expires_at=expires_at))
    return token


def find_link(db: Session, token: str) -> OneTimeLink | None:
    link = db.scalar(select(OneTimeLink).where(OneTimeLink.token_hash == fingerprint(token)))
    if link is None or link.expires_at < clock.now():
        return None
    # Asked again now, because the account may have gained rights since the link was made.
    return link if link.issued_by is None or may_issue(db, link.issued_by, link.user) else None


def use_link(db: Session, link: OneTimeLink, password: str) -> User:
    user = link.user
    if not db.scalar(delete(OneTimeLink).where(OneTimeLink.id == link.id).returning(OneTimeLink.id)):
        raise Refusal("This link has already been used.")
    users.set_password(db, user, password)
    return user


def invite_instructor(db: Session, administrator: User, username: str, name: str) -> tuple[User, str | None]:
    """Let someone create courses. The token is None if they already have a password."""
    user = users.find_user(db, username) or users.create_user(db, username, name)
    user.can_teach = True
    return user, None if user.password_hash else issue_link(db, user, administrator)
