"""Running inside an LMS's frame: the cookie that works there, and who may do the framing.

The usual cookie is not sent to a frame on another site. A launch in a frame therefore gets a
partitioned one, which the browser keeps for that LMS alone and sends nowhere else.
"""

from collections.abc import Iterable
from typing import Any

from flask import Flask, Request, Response, g, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin

FRAME_COOKIE: dict[str, Any] = {"secure": True, "httponly": True, "samesite": "None", "partitioned": True}
_FRAMED_BY = "framed_by"


def in_a_frame() -> bool:
    """A browser that does not say is taken to be in one: the partitioned cookie works either way."""
    return request.headers.get("Sec-Fetch-Dest") != "document"


def surely_in_a_frame() -> bool:
    return request.headers.get("Sec-Fetch-Dest") == "iframe"


def allow_framing(origins: Iterable[str]) -> None:
    """For the rest of this sign-in. With no origins, it is an ordinary one."""
    session.pop(_FRAMED_BY, None)
    if named := " ".join(dict.fromkeys(filter(None, origins))):
        session[_FRAMED_BY] = named


def is_framed() -> bool:
    return _FRAMED_BY in session


def allow_any_frame() -> None:
    """For a page that is shown before anything is known of the LMS. It must offer no action but its own."""
    g.any_frame = True


def allow_posting_away() -> None:
    g.posts_away = True


def content_policy() -> str:
    if request.endpoint == "static":  # reading the session would keep browsers from caching the file
        return "default-src 'self'"
    ancestors = "*" if g.get("any_frame") else f"'self' {session.get(_FRAMED_BY, '')}".strip()
    # Browsers hold redirects to form-action too, and only the LMS knows where its own lead.
    forms = "" if g.get("posts_away") else "form-action 'self'; "
    return f"default-src 'self'; object-src 'none'; base-uri 'none'; {forms}frame-ancestors {ancestors}"


class _Plain(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        """Over HTTPS only, so that a site tried out over plain HTTP can still be signed in to."""
        return request.is_secure


class _Partitioned(SecureCookieSessionInterface):
    def get_cookie_name(self, app: Flask) -> str:
        return f"{super().get_cookie_name(app)}-framed"

    def get_cookie_secure(self, app: Flask) -> bool:
        return True

    def get_cookie_samesite(self, app: Flask) -> str:
        return "None"

    def get_cookie_partitioned(self, app: Flask) -> bool:
        return True


class Cookies(_Plain):
    """An LMS on this site's own domain shares its cookies, so writing either kind removes the other."""

    _partitioned = _Partitioned()

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        return self._partitioned.open_session(app, request) or super().open_session(app, request)

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        used, other = (
            (self._partitioned, _Plain()) if _FRAMED_BY in session else (_Plain(), self._partitioned)
        )
        used.save_session(app, session, response)
        if session.modified and other.get_cookie_name(app) in request.cookies:
            emptied = SecureCookieSession()
            emptied.modified = True
            other.save_session(app, emptied, response)
