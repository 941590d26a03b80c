import threading
from datetime import datetime, timedelta

import pytest
from flask import request
from sqlalchemy import select

from grader.course.grades import overrides
from grader.course.sets import set_editing
from grader.course.submissions import regrade
from grader.lms.lti import calls, passback, scores
from grader.storage import clock
from grader.storage.tables import Feedback, LmsColumn
from tests.fixtures.graded import marked
from tests.fixtures.lti import in_both_lmss
from tests.fixtures.site import on_both_databases

ADA = (1, "ada")


@pytest.fixture
def ada(campus):
    student = campus.student("ada")
    for _ in range(2):  # the first reading of the class list, and the look at the column that follows it
        campus.sweep()
    return student


def state(db, student):
    db.expire_all()
    (standing,) = scores.standings(db, db.scalars(select(LmsColumn)).first(), student.id)
    return standing.state


def give(campus, student, points):
    overrides.override(campus.db, student, campus.items[0], points, "By hand", campus.enrolment("prof").user)
    campus.db.commit()


@in_both_lmss
@on_both_databases
def test_a_submission_an_override_and_a_regrade_each_send_the_grade(db, campus, lms, ada, later):
    assert lms.scores == []
    attempt = marked(db, ada, campus.items[0])
    campus.sweep()
    assert (lms.grades, state(db, ada)) == ({ADA: 10}, ("sent", ""))
    submitted_at = datetime.fromisoformat(lms.scores[0]["submission"]["submittedAt"])
    assert abs(submitted_at - attempt.arrived_at) < timedelta(milliseconds=1)

    later(seconds=5)
    give(campus, ada, 4)
    marked(db, ada, campus.items[1], off=0.03)
    campus.sweep()
    assert 4 <= lms.grades[ADA] < 14

    later(seconds=5)
    teacher = campus.enrolment("prof").user
    campus.problem_set.tolerance = 0.05
    dry_run = regrade.request_dry_run(db, campus.problem_set, None, teacher)
    db.commit()
    regrade.run(db, dry_run.id)
    job = regrade.request_regrade(db, dry_run, "Wider", teacher)
    db.commit()
    regrade.run(db, job.id)
    for _ in range(2):
        campus.sweep()
    assert (lms.grades, len(lms.scores)) == ({ADA: 14}, 3)
    # Two hand-ins; the regrade is no attempt.
    assert lms.attempts == ({ADA: 2} if lms.is_canvas else {})


def test_a_change_that_is_rolled_back_is_not_sent(db, campus, lms, ada):
    overrides.override(db, ada, campus.items[0], 5, "By hand", ada.user)
    db.flush()
    db.rollback()
    assert passback.due(db, clock.now()) == []


def test_a_withheld_grade_goes_when_the_set_closes_for_that_student(db, campus, lms, ada, later):
    bob = campus.student("bob")
    campus.problem_set.feedback, campus.problem_set.due_at = Feedback.NONE, clock.now() + timedelta(hours=1)
    set_editing.extend(db, campus.problem_set, bob, bob.user, due_at=clock.now() + timedelta(days=1))
    for student in (ada, bob):
        marked(db, student, campus.items[0])
    campus.sweep()
    assert (lms.grades, state(db, ada)[0]) == ({}, "withheld")
    later(hours=2)
    campus.sweep()
    assert lms.grades == {ADA: 10}
    later(days=1)
    campus.sweep()
    assert lms.grades == {ADA: 10, (1, "bob"): 10}


def test_an_empty_score_never_replaces_a_real_one(db, campus, lms, ada, later):
    for points in (5, None):
        give(campus, ada, points)
        later(seconds=5)
        campus.sweep()
    assert (lms.grades, len(lms.scores)) == ({ADA: 5}, 1)
    assert "keeps the last one" in state(db, ada)[1]


@pytest.mark.parametrize(
    ("call", "fault", "reason"),
    [
        ("scores", ("403 Forbidden (Rate Limit Exceeded)", 403), "fewer calls"),
        ("scores", ("", 429), "fewer calls"),
        ("scores", ("", 503), "not working just now"),
        ("scores", ("", 302, {"Location": "/maintenance"}), "not working just now"),
        ("token", ("<html>Not found</html>", 404), "can reach this site"),
        ("token", {"access_token": "a", "scope": ""}, "services are turned on"),
    ],
)
def test_a_passing_refusal_is_tried_again_later_with_the_current_grade(
    db, campus, lms, ada, later, call, fault, reason
):
    lms.faults[call] = [fault, fault]
    give(campus, ada, 5)
    for wait, left in ((0, 1), (9, 1), (2, 0), (15, 0)):
        later(seconds=wait)
        campus.sweep()
        assert (len(lms.faults[call]), lms.grades, state(db, ada)[0]) == (left, {}, "waiting")
    assert reason in campus.teacher.get(campus.tab).text
    give(campus, ada, 7)
    later(seconds=6)
    campus.sweep()
    assert [score["scoreGiven"] for score in lms.scores] == [7]
    assert reason not in campus.teacher.get(campus.tab).text


@pytest.mark.parametrize(
    ("lms", "fault", "reason"),
    [
        ("canvas", None, "does not have this person as a student"),
        ("moodle", None, "not enrolled as a student"),
        ("canvas", ({"errors": [{"message": "This course has concluded."}]}, 422), "has concluded"),
        ("canvas", ({"errors": {"message": "This assignment is still unpublished"}}, 422), "not published"),
        (
            "canvas",
            ({"errors": {"message": "<b>Moderated</b>"}}, 422),
            "said: “&lt;b&gt;Moderated&lt;/b&gt;”",
        ),
        ("canvas", ("", 404), "cannot find the column"),
        ("moodle", ("", 403), "does not allow this tool"),
    ],
    indirect=["lms"],
)
def test_a_lasting_refusal_is_shown_and_waits_for_the_resend_button(
    db, campus, lms, ada, later, fault, reason
):
    lms.faults["scores"], enrolled = [fault], lms.members.pop("ada")
    give(campus, ada, 5)
    for _ in range(2):
        campus.sweep()
        later(hours=2)
    assert (lms.calls.count("scores"), state(db, ada)[0]) == (1, "refused")
    page = f"{campus.tab}/sets/{campus.problem_set.id}"
    assert reason in campus.teacher.get(page).text
    lms.members["ada"] = enrolled
    campus.teacher.post(f"{page}/resend", data={"student": ada.id})
    campus.sweep()
    assert lms.grades == {ADA: 5}


def test_a_launch_wakes_the_sender_only_for_a_grade_that_was_refused(db, campus, lms, ada):
    campus.open("ada")
    assert passback.due(db, clock.now()) == []
    lms.faults["scores"] = [([], 400)]
    give(campus, ada, 5)
    campus.sweep()
    assert state(db, ada)[0] == "refused"
    campus.open("ada")
    campus.sweep()
    assert lms.grades == {ADA: 5}


def test_a_grade_on_which_the_lms_breaks_holds_up_no_other(db, campus, lms, ada, later):
    lms.faults["scores"] = [lambda: ("", 500) if request.json["userId"] == "ada" else None] * 9
    for student in (ada, campus.student("bob")):
        give(campus, student, 5)
    for _ in range(2):
        campus.sweep()
        later(minutes=1)
    assert lms.grades == {(1, "bob"): 5}


@in_both_lmss
def test_timestamps_rise_and_a_conflict_is_outlasted(db, campus, lms, ada, later):
    later(seconds=0)
    for points in (1, 2):
        give(campus, ada, points)
        campus.sweep()
    first, second = (datetime.fromisoformat(score["timestamp"]) for score in lms.scores)
    assert second - first >= timedelta(seconds=1)
    lms.changed_at[ADA] += 60  # the LMS's clock is ahead
    give(campus, ada, 3)
    campus.sweep()
    assert (lms.grades, state(db, ada)[0]) == ({ADA: 2}, "waiting")
    later(minutes=2)
    campus.sweep()
    assert lms.grades == {ADA: 3}


def test_a_conflict_needs_no_retry_if_the_lms_has_the_grade(db, campus, lms, ada):
    lms.columns[1]["scoreMaximum"], lms.grades[ADA], lms.faults["scores"] = 100, 25, [("", 409)]
    give(campus, ada, 5)
    campus.sweep()
    assert (state(db, ada)[0], lms.scores) == ("sent", [])


def test_a_token_is_reused_and_renewed_once_when_refused(campus, lms, ada, later):
    before = len(lms.assertions)
    for points in (1, 2, 3):
        give(campus, ada, points)
        later(seconds=5)
        campus.sweep()
        if points == 2:
            lms.tokens.clear()
    assert (len(lms.assertions) - before, lms.grades) == (2, {ADA: 3})


@on_both_databases
def test_while_the_lms_hangs_work_is_marked_and_there_is_one_sender(app, db, campus, lms, ada, later):
    arrived, released = threading.Event(), threading.Event()
    lms.faults["scores"] = [lambda: arrived.set() or (released.wait(30) and None)]
    give(campus, ada, 5)
    app.extensions["grader"].queue.sweep(timedelta(0))
    assert arrived.wait(30)
    try:
        assert marked(db, ada, campus.items[1]).correct
        assert campus.open("ada").status_code == 303
        passback.run(db, db.scalar(select(LmsColumn.id)))
        assert lms.calls.count("scores") == 1
    finally:
        released.set()
    app.extensions["grader"].queue.drain()
    later(seconds=5)
    campus.sweep()
    assert [score["scoreGiven"] for score in lms.scores] == [5, 15]


def test_a_call_that_times_out_is_tried_again(db, campus, lms, ada, later, monkeypatch):
    released = threading.Event()
    lms.faults["scores"] = [lambda: released.wait(30) and ("", 500)]
    campus.sweep()
    give(campus, ada, 5)
    with monkeypatch.context() as patch:
        patch.setattr(calls, "PATIENCE", 1)
        campus.sweep()
    released.set()
    assert "did not answer in time" in campus.teacher.get(campus.tab).text
    later(minutes=1)
    campus.sweep()
    assert lms.grades == {ADA: 5}


def test_the_column_of_a_sender_that_died_is_taken_over(db, campus, lms, ada, later, monkeypatch):
    give(campus, ada, 5)
    with monkeypatch.context() as patch:
        patch.setattr(passback.grade_service, "post_score", lambda *_, **__: 1 / 0)
        campus.sweep()
    assert lms.grades == {}
    later(minutes=4)
    campus.sweep()
    assert lms.grades == {ADA: 5}


def test_the_column_of_a_link_that_nobody_has_opened_is_found(db, campus, lms):
    lms.members["ada"] = {"roles": ["Learner"]}
    campus.open("ada", custom=None, link="front-page", column=None)
    give(campus, campus.enrolment("ada"), 5)
    campus.sweep()
    assert (lms.grades, len(lms.columns)) == ({ADA: 5}, 1)


def test_a_column_is_made_only_when_asked_for_and_only_once(db, make, campus, lms, ada):
    other = make.problem_set(campus.course, title="Homework 2")
    marked(db, ada, other.items[0])
    campus.sweep()
    assert len(lms.columns) == 1
    for action in ("column", "forget", "column"):
        campus.teacher.post(f"{campus.tab}/sets/{other.id}/{action}")
        campus.sweep()
    assert (len(lms.columns), lms.columns[2]["label"], lms.grades) == (2, "Homework 2", {(2, "ada"): 10})
