"""Tying a launch to the browser that began its login.

The login is signed and left with that browser alone: in a cookie and, in a frame, where cookies get lost,
as a copy in the frame's storage and the LMS's. A launch is taken only together with one of these.
Otherwise anybody could begin a login of their own, and have somebody else's browser finish it.
"""

from dataclasses import asdict
from typing import Any

from flask import request
from itsdangerous import BadData
from werkzeug import Response

from grader.lms.lti.addresses import origin_of
from grader.lms.lti.launches import LOGIN_SECONDS, Login
from grader.web.common import frames
from grader.web.common.context import site

_TRIAL_COOKIE = "lti-trial"


def signed(login: Login) -> str:
    return site().signer("lti login").dumps(asdict(login))


def keep(response: Response, login: Login) -> None:
    """One cookie for each login, so that two tabs do not collide."""
    response.set_cookie(f"lti-{login.state}", signed(login), LOGIN_SECONDS, **_cookie_options())


def forget(response: Response, login: Login) -> None:
    response.delete_cookie(f"lti-{login.state}", **_cookie_options())


def from_cookie(state: str) -> Login | None:
    return _read(request.cookies.get(f"lti-{state}", ""), state)


def from_copy(state: str) -> Login | None:
    """Only as a page of this site posts it: another site's form could hold the copy of its own login."""
    own = origin_of(request.url_root)
    if not own or request.headers.get("Origin") != own:
        return None
    return _read(request.form.get("copy", ""), state)


def try_a_cookie(response: Response) -> None:
    response.set_cookie(_TRIAL_COOKIE, "1", LOGIN_SECONDS, **_cookie_options())


def cookies_are_kept(state: str) -> bool:
    return f"lti-{state}" in request.cookies or _TRIAL_COOKIE in request.cookies


def _read(text: str, state: str) -> Login | None:
    try:
        login = Login(**site().signer("lti login").loads(text, LOGIN_SECONDS))
    except BadData:
        return None
    return login if login.state == state else None


def _cookie_options() -> dict[str, Any]:
    """A window of its own gets an ordinary cookie, because Safari is reported to lose partitioned ones.

    That cookie is not sent with the LMS's post, but is when this site's page posts the launch again.
    """
    ordinary = {"secure": request.is_secure, "httponly": True, "samesite": "Lax"}
    return {"path": request.script_root + "/lti"} | (frames.FRAME_COOKIE if frames.in_a_frame() else ordinary)
