"""Signing in and out, the first administrator, one-time links and one's own account."""

import hmac
import re

from flask import Blueprint, abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import logout_user
from wtforms import PasswordField
from wtforms.validators import InputRequired

from grader.course.accounts import links, users
from grader.course.demo import demo_course, example
from grader.storage.refusal import Refusal
from grader.storage.settings import Settings
from grader.storage.tables import Role, User
from grader.web.accounts import resetting
from grader.web.common import context, limits, mail
from grader.web.common.access import Access, allow, find_user
from grader.web.common.context import Visitor, db, site
from grader.web.common.forms import Form, new_password_field, text_field, username_field

blueprint = Blueprint("accounts", __name__)
blueprint.register_blueprint(resetting.blueprint)
blueprint.add_app_template_global(mail.has_mail)

# Built once, since every request runs it.


class SignInForm(Form):
    username = username_field()
    password = PasswordField("Password", [InputRequired()], render_kw={"autocomplete": "current-password"})


class SetUpForm(Form):
    code = text_field("Set-up code", description="Printed by grader serve when it started.")
    name = text_field("Your name", autocomplete="name")
    username = username_field("Email address")
    password = new_password_field()


class ChoosePasswordForm(Form):
    password = new_password_field()


class ChangePasswordForm(Form):
    current = PasswordField(
        "Current password", [InputRequired()], render_kw={"autocomplete": "current-password"}
    )
    password = new_password_field("New password")


def load_visitor(cookie_id: str) -> Visitor | None:
    user_id, _, key = cookie_id.partition(":")
    user = find_user(int(user_id))
    if user is None or not hmac.compare_digest(user.session_key, key):
        return None
    return Visitor(user) if users.may_sign_in(user, demo=site().settings.demo) else None


def set_up_code(settings: Settings) -> str:
    """Shows that whoever claims an empty site is the one who started it."""
    return hmac.new(settings.secret_key.encode(), b"first administrator", "sha256").hexdigest()[:16]


def enter(user: User, target: str = "") -> ResponseReturnValue:
    """Commit, sign in, and go on to where the visitor was heading."""
    db().commit()
    context.sign_in(user)
    target = request.args.get("next", target)
    # Only a path on this site: browsers read //host and /\host as another one.
    return redirect(target if re.fullmatch(r"/(?!/)[\w\-./?=&%+~]*", target) else url_for("courses.home"))


def _authenticate(username: str, password: str) -> User | None:
    limiter, name = site().limiter, users.normal_username(username)
    limiter.check_sign_in(name, request.remote_addr)
    user = users.authenticate(db(), name, password)
    if user is None:
        limiter.count_failed_sign_in(name, request.remote_addr)
    return user


@blueprint.route("/sign-in", methods=["GET", "POST"])
@allow(Access.PUBLIC)
def sign_in() -> ResponseReturnValue:
    if not site().settings.demo and not users.has_administrator(db()):
        return redirect(url_for(".set_up"))
    form = SignInForm()
    if form.accepted():
        if user := _authenticate(form.username.data or "", form.password.data or ""):
            return enter(user)
        form.form_errors.append("That address and password do not match an account.")
    return render_template("accounts/sign_in.html", form=form)


@blueprint.post("/demo/<any(student, instructor):role>")
@allow(Access.PUBLIC)
def enter_demo(role: str) -> ResponseReturnValue:
    member = demo_course.member(db(), Role(role)) if site().settings.demo else None
    if member is None:
        abort(404)
    return enter(member.user, url_for("courses.index", course_id=member.course_id))


@blueprint.post("/demo-example")
@allow(Access.PUBLIC)
def open_example() -> ResponseReturnValue:
    member = demo_course.member(db(), Role.STUDENT) if site().settings.demo else None
    if member is None:
        abort(404)
    site().limiter.spend(limits.FRESH_NUMBERS, member.user_id)
    stored = example.with_a_slip(db(), member)
    return enter(member.user, url_for("work.show", course_id=member.course_id, variant_id=stored.id))


@blueprint.post("/sign-out")
@allow(Access.PUBLIC)
def sign_out() -> ResponseReturnValue:
    logout_user()
    session.clear()
    return redirect(url_for(".sign_in"))


@blueprint.route("/setup", methods=["GET", "POST"])
@allow(Access.PUBLIC)
def set_up() -> ResponseReturnValue:
    if site().settings.demo or users.has_administrator(db()):
        abort(404)
    form = SetUpForm(code=request.args.get("code"))
    if form.accepted():
        with form.showing_refusal():
            typed = form.data
            if not hmac.compare_digest(typed["code"].encode(), set_up_code(site().settings).encode()):
                raise Refusal("That is not the set-up code. Copy it from where grader serve is running.")
            return enter(
                users.create_first_administrator(db(), typed["username"], typed["name"], typed["password"])
            )
    return render_template("accounts/set_up.html", form=form)


@blueprint.route("/link/<token>", methods=["GET", "POST"])
@allow(Access.PUBLIC)
def use_link(token: str) -> ResponseReturnValue:
    link = links.find_link(db(), token)
    if link is None:
        site().limiter.spend(limits.DEAD_LINKS, request.remote_addr)
        advice = "Ask whoever gave it to you for a new one."
        if mail.has_mail():
            advice = "To be mailed a new one, choose “Forgotten your password?” on the sign-in page."
        abort(410, f"This link has been used or has expired. {advice}")
    form = ChoosePasswordForm()
    if form.accepted():
        return enter(links.use_link(db(), link, form.password.data or ""))
    return render_template("accounts/use_link.html", form=form, person=link.user)


@blueprint.route("/account", methods=["GET", "POST"])
@allow(Access.SIGNED_IN)
def account() -> ResponseReturnValue:
    form, user = ChangePasswordForm(), context.user()
    if form.accepted():
        with form.showing_refusal():
            if not _authenticate(user.username, form.current.data or ""):
                raise Refusal("That is not your current password.")
            users.set_password(db(), user, form.password.data or "")
            flash("Your password is changed, and you are signed out everywhere else.")
            return enter(user)
    return render_template("accounts/account.html", form=form)
