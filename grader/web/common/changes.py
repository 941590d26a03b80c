"""Forms that change grades or rules, and never by accident.

    @blueprint.route("/settings", methods=["GET", "POST"])
    @allow(Access.INSTRUCTOR)
    @changes_grades
    def settings(course):
        form = SettingsForm(obj=course)  # a StoredForm
        if form.accepted():
            with form.showing_refusal():
                with asking_first("The course's time zone changed."):
                    form.populate_obj(course)
                db().commit()  # after the block, never inside it

A `StoredForm` starts from what is stored, and notices a change made while it was open. Draw it with
`stored_form` of class_macros.html, or put `{{ form.hidden }}` beside the CSRF token.

`asking_first` works the grades out again after its block. If anybody would lose by the change, nothing
is stored and a page says who, with a button that posts the same fields again; so the form can hold no
file. A form that is not a `StoredForm` opts in with a hidden `asks=1`, as `post_button(..., asks=1)` gives.
One that holds typing gives `asks=form`, and its view draws it again when `is_going_back()`.

A post with neither hidden field is from a program older than these checks, and is carried out at once.
"""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import wraps
from typing import Any

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from werkzeug.datastructures import MultiDict
from wtforms import BooleanField, Field, SelectField
from wtforms import Form as BaseForm

from grader.course.grades.consequences import UNASKED, Kind, Unconfirmed, grades_within, reviewed
from grader.storage.database import lock
from grader.storage.tables import Course, ProblemSet
from grader.web.common.access import View
from grader.web.common.context import db, member, user
from grader.web.common.forms import Form
from grader.web.common.waiting import send_to_queue

_OPENED_WITH, _ASKS, _CONFIRMATION, _GO_BACK = "opened_with", "asks", "confirmation", "go_back"
_WITH_A_FORM = "form"
_LONGEST_QUOTE = 60
# Working out this many again, and comparing them, takes about half a second.
_MANY_GRADES = 5_000


class StoredForm(Form):
    """Takes what is stored as any form takes its defaults, and carries those values in a hidden field.

    If they differ when it is posted, it is not accepted. It comes back with the colleague's values in
    the fields that this user left alone, and says what changed; saving it again then goes through.
    """

    def __init__(self, **stored: Any) -> None:
        BaseForm.__init__(self, **stored)  # without the posted values, at first
        self._stored = stored
        self._stored_texts = {field.name: _text_of(field) for field in self}
        if request.method == "POST":
            self.process(request.form, **stored)

    @property
    def hidden(self) -> Markup:
        tag = Markup('<input type="hidden" name="{}" value="{}">')
        return tag.format(_OPENED_WITH, json.dumps(self._stored_texts))

    @property
    def is_from_older_program(self) -> bool:
        return request.method == "POST" and _OPENED_WITH not in request.form

    def accepted(self) -> bool:
        if self.is_from_older_program:
            return super().accepted()
        if request.method != "POST" or self._has_changed_meanwhile():
            return False
        return not is_going_back() and super().accepted()

    def _has_changed_meanwhile(self) -> bool:
        opened, typed, told = _opened_with(), MultiDict(request.form), []
        for field in self:
            stored = self._stored_texts[field.name]
            if opened.get(field.name) == stored:
                continue
            told.append(f"“{field.label.text}” is now {_in_words(field, stored)}")
            if field.name not in opened or _plain(typed.get(field.name, "")) == opened[field.name]:
                typed[field.name] = stored
            elif _plain(typed.get(field.name, "")) != stored:
                told[-1] += ", but the form keeps what you typed"
        if told:
            self.process(typed, **self._stored)
            self.form_errors.append(
                f"Nothing was saved, because this was changed while you had it open. {'. '.join(told)}. "
                "Check the form, and save it again."
            )
        return bool(told)


def stored_form_of(fields: Mapping[str, Any]) -> StoredForm:
    """For a form with a field for each of some rows. Each field's `default` is what is stored."""
    form_class: type[StoredForm] = type("RowsForm", (StoredForm,), dict(fields))
    return form_class()


def _opened_with() -> dict[str, Any]:
    """What cannot be read counts as all changed, which saves nothing."""
    try:
        opened = json.loads(request.form[_OPENED_WITH])
    except (ValueError, RecursionError):
        return {}
    return opened if isinstance(opened, dict) else {}


def _text_of(field: Field) -> str:
    """What a browser posts for the field if it is left alone."""
    if isinstance(field, BooleanField):
        return "y" if field.data else ""
    if isinstance(field, SelectField):
        return "" if field.data is None else str(field.data)
    return _plain(field._value())  # type: ignore[attr-defined]


def _plain(text: str) -> str:
    return text.replace("\r\n", "\n").strip()


def _in_words(field: Field, text: str) -> str:
    if isinstance(field, BooleanField):
        return "ticked" if text else "not ticked"
    if isinstance(field, SelectField):
        text = next((str(label) for value, label, *_ in field.iter_choices() if str(value) == text), text)
    elif field.type == "MomentField":
        text = text.replace("T", " ")
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f"“{text}”" if text else "empty"


def asking_first(
    reason: str, *, sets: Sequence[ProblemSet] | None = None, enrolment_ids: Collection[int] | None = None
) -> AbstractContextManager[None]:
    """`consequences.reviewed`, for this request. The view needs `@changes_grades`.

    In a large class the view is run again from the queue, so it must commit nothing before this.
    """
    if grades_within(db(), member().course, enrolment_ids) > _MANY_GRADES:
        send_to_queue()
    can_ask = _OPENED_WITH in request.form or _ASKS in request.form
    confirmation = request.form.get(_CONFIRMATION, "") if can_ask else UNASKED
    return reviewed(
        db(), member().course, user(), reason, confirmation, sets=sets, enrolment_ids=enrolment_ids
    )


def is_going_back() -> bool:
    """Whether the user has turned down the question, and wants their form back."""
    return _GO_BACK in request.form


def take_turn() -> None:
    """Wait for any other change to the course, and forget what was read before it ended."""
    lock(db(), Course, member().course_id)
    db().expire_all()


def changes_grades(view: View) -> View:
    """Goes under `@allow`. Posts take turns, so that none can slip between another's check and its save."""

    @wraps(view)
    def asking(**rows: Any) -> ResponseReturnValue:
        if request.method == "POST":
            take_turn()
        try:
            return view(**rows)
        except Unconfirmed as question:
            db().rollback()
            return _ask(question)

    return asking


def _ask(question: Unconfirmed) -> ResponseReturnValue:
    # Students who are affected alike share a row.
    names: dict[Kind, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for one in question.consequences:
        names[one.kind][one.detail].append(one.name)
    came_from = request.referrer or ""
    if not came_from.startswith(request.host_url):
        came_from = url_for("courses.index", course_id=member().course_id)
    return render_template(
        "sets/confirm.html",
        names=names,
        students=len({one.enrolment_id for one in question.consequences}),
        confirmation=question.confirmation,
        posted=[pair for pair in request.form.items(multi=True) if pair[0] != _CONFIRMATION],
        has_form=_OPENED_WITH in request.form or request.form.get(_ASKS) == _WITH_A_FORM,
        came_from=came_from,
    )
