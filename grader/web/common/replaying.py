"""Writing a request down, and later running its view as if it had just arrived."""

import io
from base64 import b64decode, b64encode
from typing import Any

from flask import Flask, g, request, session
from flask_wtf.csrf import generate_csrf
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import EnvironBuilder

from grader.storage.tables import User
from grader.web.common.context import db, sign_in
from grader.worker.long_requests import Progress

FLASHES = "_flashes"
_HEADERS = ("Accept", "Referer", "X-CSRFToken")


def written_down(query: str, flashes: list[Any]) -> dict[str, Any]:
    """Without its cookie, or the session's keys that begin with _, so that nobody can sign in with it."""
    generate_csrf()  # the forms of the answer need the token that this browser's session holds
    files = []
    for field, file in request.files.items(multi=True):
        file.seek(0)
        files.append([field, file.filename, b64encode(file.read()).decode()])
    return {
        "method": request.method,
        "root": request.url_root,
        "path": request.path,
        "query": query,
        "headers": {name: request.headers[name] for name in _HEADERS if name in request.headers},
        "json": request.get_data(as_text=True) if request.is_json else None,
        "form": list(request.form.items(multi=True)),
        "files": files,
        "session": {key: value for key, value in session.items() if not key.startswith("_")},
        "flashes": flashes,
    }


def replay(app: Flask, user_id: int, sent: dict[str, Any], report: Progress) -> tuple[dict[str, Any], bytes]:
    """The view's access rule is applied again. The CSRF token was checked when the request arrived."""
    with app.request_context(_environment(sent)):
        g.report_progress = report
        session.update(sent["session"] | {FLASHES: sent["flashes"]})
        sign_in(db().get_one(User, user_id))
        try:
            response = app.make_response(app.dispatch_request())
        except Exception as error:
            response = app.make_response(app.handle_user_exception(error))
        response.direct_passthrough = False
        answer = {"status": response.status_code, "headers": list(response.headers)}
        return answer | {"flashes": session.get(FLASHES, [])}, response.get_data()


def _environment(sent: dict[str, Any]) -> dict[str, Any]:
    fields = MultiDict[str, Any](sent["form"])
    for field, name, content in sent["files"]:
        fields.add(field, FileStorage(io.BytesIO(b64decode(content)), name))
    return EnvironBuilder(
        sent["path"],
        sent["root"],
        sent["query"],
        sent["method"],
        headers=sent["headers"],
        data=fields if sent["json"] is None else sent["json"],
        content_type=None if sent["json"] is None else "application/json",
    ).get_environ()
