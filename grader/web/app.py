"""The application factory."""

import logging
import time
from functools import cache, partial
from typing import Any

from flask import Flask, Response, g, request
from flask.typing import ResponseReturnValue
from flask_login import LoginManager
from flask_wtf import CSRFProtect
from werkzeug.middleware.proxy_fix import ProxyFix

from grader.storage import database
from grader.storage.settings import Settings
from grader.web import api, health
from grader.web.accounts import tokens
from grader.web.accounts import views as accounts
from grader.web.admin import views as admin
from grader.web.analytics import views as analytics
from grader.web.authoring import views as authoring
from grader.web.common import access, assets, context, errors, frames, waiting
from grader.web.common.formatting import FILTERS
from grader.web.common.limits import Limiter
from grader.web.common.memory import share_freed_memory
from grader.web.common.replaying import replay
from grader.web.courses import joining
from grader.web.courses import views as courses
from grader.web.gradebook import views as gradebook
from grader.web.handouts import views as handouts
from grader.web.lti import arrival, connections, course_tab
from grader.web.lti import views as lti
from grader.web.paper import views as paper
from grader.web.queries import review
from grader.web.queries import views as queries
from grader.web.roster import views as roster
from grader.web.sets import extra_time
from grader.web.sets import views as sets
from grader.web.work import views as work
from grader.worker.long_requests import Answerer
from grader.worker.queue import open_queue

_PAGES = (
    errors,
    health,
    accounts,
    admin,
    courses,
    joining,
    sets,
    extra_time,
    work,
    queries,
    review,
    paper,
    handouts,
    authoring,
    roster,
    gradebook,
    analytics,
    lti,
    connections,
    arrival,
    course_tab,
    tokens,
    api,
)

_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    # One-time links are addresses, and must not travel to other sites.
    "Referrer-Policy": "same-origin",
}


_log = logging.getLogger("grader.request")


class _App(Flask):
    session_interface = frames.Cookies()

    def dispatch_request(self) -> ResponseReturnValue:
        return waiting.dispatch(super().dispatch_request)

    def send_static_file(self, filename: str) -> Response:
        return assets.send_static(filename)

    def log_exception(self, exc_info: Any) -> None:
        _log.error("A request failed", exc_info=exc_info, extra={"facts": _request_facts()})


def create_app(settings: Settings) -> Flask:
    """The site on a database that is already migrated."""
    share_freed_memory()
    app = _App(__name__)
    app.config.update(
        SECRET_KEY=settings.secret_key,
        SESSION_COOKIE_NAME="grader",
        SESSION_COOKIE_SAMESITE="Lax",
        MAX_CONTENT_LENGTH=8 * 2**20,
        MAX_FORM_MEMORY_SIZE=8 * 2**20,
        # A page may stay open all evening and must still be able to submit.
        WTF_CSRF_TIME_LIMIT=None,
    )
    engine = database.connect(settings.database_url)
    sessions = database.sessions(engine)
    queue = open_queue(settings, sessions, partial(replay, app))
    app.extensions["grader"] = context.Site(settings, engine, sessions, queue, Limiter())
    if settings.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=settings.proxies, x_proto=1)  # type: ignore[method-assign]

    app.before_request(_note_start)
    app.before_request(access.refuse_unruled_route)
    csrf = CSRFProtect(app)
    csrf.exempt(lti.blueprint)
    # The API takes no cookie, which is what makes it safe without a CSRF token.
    csrf.exempt(api.blueprint)
    logins = LoginManager(app)
    logins.user_loader(lambda cookie_id: None if context.is_api() else accounts.load_visitor(cookie_id))
    logins.request_loader(tokens.load_bearer)
    app.after_request(_add_headers)
    app.after_request(_log_request)
    app.teardown_appcontext(context.close_db)

    app.jinja_env.loader = assets.template_loader()
    app.jinja_env.filters.update(FILTERS)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.context_processor(_page_context)
    for module in _PAGES:
        app.register_blueprint(module.blueprint)
    return app


@cache
def answerer_for(settings: Settings) -> Answerer:
    """A site that serves nobody, on which a worker answers long requests."""
    return partial(replay, create_app(settings))


def _page_context() -> dict[str, Any]:
    member = g.get("member")
    return {
        "me": context.visitor(),
        "member": member,
        "course": member and member.course,
        "framed": frames.is_framed(),
        "demo": context.site().settings.demo,
    }


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Content-Security-Policy", frames.content_policy())
    if request.is_secure:
        response.headers["Strict-Transport-Security"] = "max-age=31536000"
    if request.endpoint != "static":
        # The next person at a shared computer must not get grades from the Back button.
        response.headers.setdefault("Cache-Control", "no-store")
    return response


def _note_start() -> None:
    g.started = time.perf_counter()


def _request_facts() -> dict[str, Any]:
    # The route's pattern and not the address, which may hold a one-time link or a join code.
    return {"method": request.method, "route": str(request.url_rule), "client": request.remote_addr}


def _log_request(response: Response) -> Response:
    if request.endpoint != "static" and request.blueprint != "health":
        took = round((time.perf_counter() - g.started) * 1000)
        _log.info(
            "Answered", extra={"facts": _request_facts() | {"status": response.status_code, "ms": took}}
        )
    return response
