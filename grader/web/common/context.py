"""What a view can reach: the running site, this request's database session, and who is asking."""

from dataclasses import dataclass
from datetime import datetime
from typing import cast

from flask import current_app, g, request
from flask_login import UserMixin, current_user, login_user
from itsdangerous import URLSafeTimedSerializer
from sqlalchemy import Engine
from sqlalchemy.orm import Session, sessionmaker

from grader.storage import clock
from grader.storage.settings import Settings
from grader.storage.tables import Enrolment, User
from grader.web.common.limits import Limiter
from grader.worker.queue import Queue

ARRIVED = "grader.arrived"


@dataclass(frozen=True)
class Site:
    settings: Settings
    engine: Engine
    sessions: sessionmaker[Session]
    queue: Queue
    limiter: Limiter

    def signer(self, purpose: str) -> URLSafeTimedSerializer:
        """What is signed for one purpose is not valid for another."""
        return URLSafeTimedSerializer(self.settings.secret_key, purpose)

    def close(self) -> None:
        self.queue.close()
        self.engine.dispose()


class Visitor(UserMixin):  # type: ignore[misc]
    """A signed-in user, as Flask-Login wants one."""

    def __init__(self, user: User) -> None:
        self.user = user
        self.id = f"{user.id}:{user.session_key}"


def site() -> Site:
    return cast(Site, current_app.extensions["grader"])


def db() -> Session:
    """Whatever the view does not commit is rolled back when the request ends."""
    if "db" not in g:
        g.db = site().sessions()
    return cast(Session, g.db)


def finish_reading() -> None:
    """For the views that a class calls all evening: a rollback makes psycopg drop its prepared queries."""
    db().commit()


def close_db(_error: BaseException | None) -> None:
    if (session := g.pop("db", None)) is not None:
        session.close()


def arrival() -> datetime:
    """When the request reached the server, which on a busy night is before a thread took it up."""
    return cast(datetime, request.environ.get(ARRIVED) or clock.now())


def is_api() -> bool:
    return request.path.startswith("/api/")


def sign_in(user: User) -> None:
    login_user(Visitor(user))


def visitor() -> User | None:
    return cast(User, current_user.user) if current_user.is_authenticated else None


def user() -> User:
    """The signed-in user, on a route that is not public."""
    return cast(User, current_user.user)


def member() -> Enrolment:
    """The signed-in user's enrolment, on a route inside a course."""
    return cast(Enrolment, g.member)
