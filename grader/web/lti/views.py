"""The routes that an LMS sends a browser to. They come from another site, so they have no CSRF token."""

from collections.abc import Mapping
from urllib.parse import urlencode

from flask import (
    Blueprint,
    Response,
    after_this_request,
    jsonify,
    make_response,
    redirect,
    render_template,
    request,
    session,
    url_for,
)
from flask.typing import ResponseReturnValue

from grader.lms.lti import identities, keys, launches, linked_courses, platforms
from grader.lms.lti.addresses import origin_of
from grader.storage.refusal import Refusal
from grader.web.common import context, frames, limits
from grader.web.common.access import Access, allow
from grader.web.common.context import db, site
from grader.web.common.forms import one_line
from grader.web.lti import arrival, logins

blueprint = Blueprint("lti", __name__, url_prefix="/lti")
blueprint.before_request(frames.allow_any_frame)

_LOGIN_FIELDS = (
    "iss",
    "login_hint",
    "target_link_uri",
    "lti_message_hint",
    "client_id",
    "lti_deployment_id",
    "deployment_id",
    "lti_storage_target",
)
_LAUNCH_FIELDS = ("state", "id_token", "error", "error_description")


def tool() -> platforms.Tool:
    return platforms.Tool(*(url_for(f"lti.{view}", _external=True) for view in ("login", "launch", "jwks")))


@blueprint.errorhandler(Refusal)
def refused(refusal: Refusal) -> ResponseReturnValue:
    db().rollback()
    return render_template("lti/refused.html", message=str(refusal)), 400


@blueprint.after_app_request
def signed_out_of_a_frame(response: Response) -> Response:
    """The browser would block a sign-in or an error page there, and people from an LMS have no password."""
    framed_page = frames.surely_in_a_frame() and response.mimetype == "text/html"
    if not framed_page or request.blueprint == blueprint.name or context.visitor():
        return response
    frames.allow_any_frame()
    return Response(render_template("lti/signed_out.html"), 403)


@blueprint.get("/jwks")
@allow(Access.PUBLIC)
def jwks() -> ResponseReturnValue:
    return jsonify(keys.key_set(db()))


@blueprint.route("/login", methods=["GET", "POST"])
@allow(Access.PUBLIC)
def login() -> ResponseReturnValue:
    sent = _login_fields()
    begun = launches.begin_login(db(), sent)
    response = redirect(url_for(".go_on") + "?" + urlencode(sent | {"state": begun.state}), 303)
    logins.keep(response, begun)
    return response


@blueprint.get("/continue")
@allow(Access.PUBLIC)
def go_on() -> ResponseReturnValue:
    """Sees whether the browser can keep the login before the LMS is asked, which it allows only once."""
    sent = _login_fields()
    kept = logins.from_cookie(request.args.get("state", ""))
    if kept and not frames.surely_in_a_frame():
        return redirect(launches.auth_url(db(), kept, sent, tool().launch_url))
    again = url_for(".login") + "?" + urlencode(sent)
    if not frames.in_a_frame():
        return render_template("lti/no_cookie.html", address=again), 400
    # Never for the state in the address, which may be that of somebody else's login.
    begun = kept or launches.begin_login(db(), sent)
    frames.allow_posting_away()  # it passes on the link that is chosen in the new window
    return render_template(
        "lti/new_window.html",
        address=again,
        has_cookie=bool(kept),
        onward=launches.auth_url(db(), begun, sent, tool().launch_url),
        copy=logins.signed(begun) if frames.surely_in_a_frame() else "",
        **_stores(begun.state, sent),
    )


@blueprint.post("/launch")
@allow(Access.PUBLIC)
def launch() -> ResponseReturnValue:
    state = request.form.get("state", "")
    begun = logins.from_cookie(state) or logins.from_copy(state)
    if begun is None:
        return _look_for_login(state)
    if frames.surely_in_a_frame() and not logins.cookies_are_kept(state):
        # The launch is this browser's own, but the frame could not keep anybody signed in.
        frames.allow_posting_away()
        return render_template(
            "lti/new_window.html", fields=_launch_fields() | {"copy": logins.signed(begun)}
        )

    @after_this_request
    def forget_login(response: Response) -> Response:
        logins.forget(response, begun)
        return response

    if "error" in request.form:
        said = one_line(request.form.get("error_description") or request.form["error"])[:200]
        raise Refusal(f"The LMS did not sign you in. It said: “{said}”.")
    message, used = launches.accept(db(), begun, request.form.get("id_token", ""), request.url_root)
    linked_courses.role_in(message)
    platform = used.deployment.platform
    user = identities.account_for(db(), platform, message)
    address, notice = arrival.destination(used, message, user)
    db().commit()
    # Another tab's page may hold this person's CSRF token, but nothing of anybody else's may stay.
    if context.visitor() != user:
        session.clear()
    context.sign_in(user)
    origins = [origin_of(platform.issuer), *platform.frame_origins.split(), *message.origins]
    frames.allow_framing(origins if frames.in_a_frame() else [])
    return arrival.go(address, notice)


@blueprint.route("/register/<token>", methods=["GET", "POST"])
@allow(Access.PUBLIC)
def register(token: str) -> ResponseReturnValue:
    """It asks first, so that a mail program's preview of the link does not spend it."""
    site().limiter.check(limits.DEAD_LINKS, request.remote_addr)
    invitation = next(iter(platforms.open_invitations(db(), token)), None)
    if invitation is None:
        site().limiter.spend(limits.DEAD_LINKS, request.remote_addr)
        raise Refusal(
            "This invitation has been used or has expired. Ask this site's administrator for another."
        )
    url = request.args.get("openid_configuration", "")
    if not url:
        raise Refusal(
            "Paste this address into your LMS's dynamic registration. It does nothing in a browser."
        )
    if request.method == "GET":
        return render_template("lti/register.html", invitation=invitation, origin=origin_of(url))
    platform = platforms.register(db(), invitation, url, request.args.get("registration_token", ""), tool())
    return render_template(
        "lti/registered.html", platform=platform, canvas=platforms.is_canvas(platform.issuer)
    )


def _login_fields() -> dict[str, str]:
    return {name: request.values[name] for name in _LOGIN_FIELDS if name in request.values}


def _launch_fields() -> dict[str, str]:
    return {name: request.form[name] for name in _LAUNCH_FIELDS if name in request.form}


def _stores(state: str, sent: Mapping[str, str]) -> dict[str, str]:
    """What a page needs to keep a copy of the login, or to find it again."""
    return {
        "state": state,
        "storage_target": sent.get("lti_storage_target", ""),
        "storage_origin": launches.storage_origin(db(), state),
    }


def _look_for_login(state: str) -> ResponseReturnValue:
    """Has the browser post the launch once more from this site, with whatever it has kept."""
    # A browser that does not say where it shows a page was given no copy, and a cookie that it always sends.
    if "copy" in request.form or "Sec-Fetch-Dest" not in request.headers:
        return render_template("lti/lost.html", in_a_frame=frames.in_a_frame()), 400
    response = make_response(
        render_template("lti/resume.html", fields=_launch_fields(), **_stores(state, request.form))
    )
    logins.try_a_cookie(response)
    return response
