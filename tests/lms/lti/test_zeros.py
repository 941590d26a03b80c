"""Zeros for missing work."""

from contextlib import contextmanager
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.course.grades import consequences, overrides
from grader.course.sets import allowances, set_editing
from grader.course.submissions import marking
from grader.storage import clock
from grader.storage.tables import Feedback, LmsCourse, Status
from tests.fixtures.graded import marked
from tests.fixtures.lti import in_both_lmss
from tests.fixtures.site import on_both_databases

ADA = (1, "ada")


@pytest.fixture
def ada(campus, later):
    """In a set that closes in an hour, in a course that sends zeros."""
    later(seconds=0)
    student = campus.student("ada")
    campus.problem_set.due_at = clock.now() + timedelta(hours=1)
    campus.db.commit()
    campus.teacher.post(f"{campus.tab}/zeros", data={"send": 1})
    for _ in range(2):  # the first reading of the class list, and the look at the column that follows it
        campus.sweep()
    return student


@pytest.fixture
def after(campus, later):
    """The LMS's grades by student, this much later."""

    def after(**time):
        campus.db.commit()
        later(**time or {"seconds": 5})
        campus.sweep()
        return {user: grade for (column, user), grade in campus.lms.grades.items() if column == 1}

    return after


@contextmanager
def changing(campus):
    """As the pages make a change."""
    teacher = campus.enrolment("prof").user
    with consequences.reviewed(campus.db, campus.course, teacher, "A change", consequences.UNASKED):
        yield teacher


def extend(campus, student):
    with changing(campus) as by:
        set_editing.extend(campus.db, campus.problem_set, student, by, due_at=clock.now() + timedelta(days=1))


def page(campus):
    return campus.teacher.get(f"{campus.tab}/sets/{campus.problem_set.id}").text


@in_both_lmss
@on_both_databases
def test_each_student_gets_a_zero_only_when_the_set_closes_for_them(db, campus, lms, ada, after):
    others = {
        name: campus.student(name) for name in ("extended", "accommodated", "section", "excused", "worked")
    }
    marked(db, others["worked"], campus.items[0])
    extend(campus, others["extended"])
    with changing(campus) as by:
        one = campus.problem_set
        one.late_until = one.due_at + timedelta(hours=1)
        allowances.accommodate(db, others["accommodated"], by, extra_hours=2, extra_attempts=0, reason="")
        allowances.excuse(db, one, others["excused"], by, "Ill")
        others["section"].section = "B"
        allowances.set_section_dates(one, {"B": (None, one.due_at + timedelta(hours=4))})
    expected = {"worked": 10}
    assert after(minutes=90) == expected  # late work is still taken
    for student, hours in (("ada", 1), ("accommodated", 2), ("section", 2), ("extended", 24)):
        expected[student] = 0
        assert after(hours=hours) == expected
    assert len(lms.scores) == 5
    assert lms.attempts.get(ADA, 0) == 0
    assert "Missing: 0 of 20" in page(campus)


def test_zeros_go_only_while_the_instructor_chooses(campus, ada, after):
    for choice, grades in (({}, {}), ({"send": 1}, {"ada": 0}), ({}, {"ada": None})):
        campus.teacher.post(f"{campus.tab}/zeros", data=choice)
        assert after(hours=2) == grades
    assert "The 0 was taken back" in page(campus)


def test_a_course_sends_none_until_asked(campus, after):
    campus.student("ada")
    campus.problem_set.due_at = clock.now()
    assert after(hours=1) == {}


@in_both_lmss
@pytest.mark.parametrize("change", ["extension", "accommodation", "reopening", "excusal", "draft"])
def test_a_zero_is_taken_back_when_it_is_no_longer_deserved(db, campus, ada, after, change):
    assert after(hours=2) == {"ada": 0}
    one = campus.problem_set
    with changing(campus) as by:
        if change == "extension":
            set_editing.extend(db, one, ada, by, due_at=clock.now() + timedelta(hours=5))
        elif change == "accommodation":
            allowances.accommodate(db, ada, by, extra_hours=5, extra_attempts=0, reason="")
        elif change == "reopening":
            one.due_at += timedelta(hours=5)
        elif change == "excusal":
            allowances.excuse(db, one, ada, by, "Ill")
        else:
            one.published = False
    assert after() == {"ada": None}
    assert after(days=1) == {"ada": None if change in ("excusal", "draft") else 0}


@in_both_lmss
def test_later_work_replaces_the_zero(db, campus, ada, after):
    after(hours=2)
    extend(campus, ada)
    marked(db, ada, campus.items[0])
    assert after() == after(days=2) == {"ada": 10}


def test_a_zero_does_not_stand_while_later_work_is_withheld(db, campus, ada, after):
    campus.problem_set.feedback = Feedback.NONE
    after(hours=2)
    extend(campus, ada)
    marked(db, ada, campus.items[0])
    assert after() == {"ada": None}
    assert "Withheld" in page(campus)
    assert after(days=2) == {"ada": 10}


def test_an_earned_zero_is_not_taken_back(db, campus, ada, after):
    after(hours=2)
    overrides.override(db, ada, campus.items[0], 0, "Copied", campus.enrolment("prof").user)
    after()
    extend(campus, ada)
    assert after() == {"ada": 0}
    assert "comment" not in campus.lms.scores[-1]


def test_work_that_the_checker_failed_on_is_not_missing(db, campus, ada, after, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(marking, "mark", lambda *_: None)
        marked(db, ada, campus.items[0]).status = Status.FAILED
    assert after(hours=2) == {}


def test_a_dropped_set_gets_no_zero_until_it_counts(db, make, campus, ada, after):
    other = make.problem_set(campus.course, title="Homework 2", due_at=clock.now() + timedelta(minutes=30))
    marked(db, ada, other.items[0])
    with changing(campus):
        campus.course.drop_lowest = 1
    assert after(hours=2) == {}
    for lowest, grade in ((0, 0), (1, None)):
        with changing(campus):
            campus.course.drop_lowest = lowest
        assert after() == {"ada": grade}


@in_both_lmss
@pytest.mark.parametrize("typed", ["before the zero", "over the zero"])
def test_a_grade_that_was_typed_in_the_lms_is_never_replaced_or_cleared(db, campus, lms, ada, after, typed):
    if typed == "over the zero":
        after(hours=2)
    lms.grades[ADA] = 7
    assert after(hours=2) == {"ada": 7}
    campus.teacher.post(f"{campus.tab}/sets/{campus.problem_set.id}/resend")
    assert after() == {"ada": 7}
    assert "has a grade for this student, which was left" in page(campus)
    extend(campus, ada)
    assert after() == {"ada": 7}
    overrides.override(db, ada, campus.items[0], 0, "Copied", campus.enrolment("prof").user)
    assert after() == {"ada": 0}


@pytest.mark.parametrize("lms", ["canvas"], indirect=True)
def test_canvas_keeps_a_typed_grade_that_its_results_leave_out(lms, ada, after):
    lms.grades[ADA], lms.faults["results"] = 7, [[]]
    assert (after(hours=2), len(lms.scores)) == ({"ada": 7}, 1)


@pytest.mark.parametrize("cause", ["no scope", "refused"])
def test_no_zero_goes_into_a_cell_that_cannot_be_read_but_grades_still_go(db, campus, lms, ada, after, cause):
    marked(db, campus.student("bob"), campus.items[0])
    if cause == "no scope":
        tie = db.scalars(select(LmsCourse)).one()
        tie.grade_scopes = tie.grade_scopes.replace("result.readonly", "")
    lms.faults["results"] = [("", 403)] * 9
    assert after(hours=2) == {"bob": 10}
    assert "could not be read, so it was left" in page(campus)


def test_a_zero_outlasts_an_outage(campus, lms, ada, after):
    lms.faults["results"] = [("", 503)]
    assert after(hours=2) == {}
    assert after(minutes=1) == {"ada": 0}
