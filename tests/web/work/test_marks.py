"""What a mistake costs, how the student is told, and sets that require working."""

import json
import re
from datetime import UTC, datetime, timedelta

import pytest
from markupsafe import escape
from sqlalchemy import select

from grader.course.sets import copying
from grader.storage.tables import Feedback, Grade, ProblemSet, Submission
from grader.web.common.formatting import deduction
from tests.fixtures.graded import answers
from tests.fixtures.site import BEAM, on_both_databases
from tests.fixtures.working import WorkPage
from tests.web.sets.test_sets import RULES
from tests.web.typeset import bare, says, shown

DUE = datetime(2030, 3, 1, tzinfo=UTC)
FIXED = BEAM.replace("{from: 10, to: 40, step: 2}", "12").replace("[5, 6, 7, 8]", "6")
# Line 7 should be 1.6667, and the rest follows from it.
SLIPPED = """\
FEM_AB = -36
FEM_BA = 36
M_AB = 0.3333EIθB - 36
M_BA = 0.6667EIθB + 36
M_BC = EIθB
M_BA + M_BC = 0
2.6667EIθB + 36 = 0
θB = -13.5/EI
M_AB = -40.5
M_BA = 27
M_BC = -13.5
Done at last"""


@pytest.fixture
def work_with(db, make, school, student, set_time):
    set_time(DUE - timedelta(days=1))
    return lambda source=FIXED, **rules: WorkPage(
        student, db, make.problem_set(school.course, [source], **rules).items[0]
    )


def stored_report(db):
    return db.scalars(select(Submission.report)).one()


@on_both_databases
def test_the_slip_cost_is_set_shown_and_copied(db, school, instructor, api_for):
    page = instructor.post(
        f"/courses/{school.course.id}/sets/new", data=RULES | {"slip_cost": "12.5"}
    ).location
    assert "12.5%" in instructor.get(page).text
    assert 'value="12.5"' in instructor.get(f"{page}/rules").text
    assert api_for(school.instructor)("sets").json["items"][0]["slip_cost"] == 0.125
    copy = copying.copy_course(db, school.course, school.instructor.user, "Next", "", timedelta(0))
    assert db.scalar(select(ProblemSet.slip_cost).filter_by(course_id=copy.id)) == 0.125


@pytest.mark.parametrize(("typed", "cost"), [({}, 0.3), ({"slip_cost": ""}, 0.15), ({"slip_cost": "0"}, 0)])
def test_a_slip_cost_that_is_left_out_stays_and_an_empty_one_is_the_usual(
    db, make, school, instructor, typed, cost
):
    made = make.problem_set(school.course, slip_cost=0.3)
    assert instructor.post(f"/courses/{school.course.id}/sets/{made.id}/rules", data=RULES | typed).location
    db.refresh(made)
    assert made.slip_cost == cost


def test_a_new_slip_cost_moves_no_grade_and_marks_new_work(db, work_with, instructor):
    work = work_with(slip_cost=0.3)
    work.submit(work.slipped())
    rules = f"{work.course}/sets/{work.stored.item.set_id}/rules"
    saved = instructor.post(rules, data=RULES | {"due_at": "", "slip_cost": "40"}, follow_redirects=True)
    assert "until you regrade" in saved.text
    assert db.scalar(select(Grade.score)) == 0.7
    work.submit(work.slipped() + "\nAgain")
    assert db.scalars(select(Submission.score).order_by(Submission.id)).all() == [0.7, 0.6]


def test_the_result_lists_each_loss_and_gives_each_note_its_reason(db, work_with):
    html = work_with().submit(SLIPPED)["html"]
    report = stored_report(db)
    rows = re.findall(r'<li data-loss><span class="grows">(.*?)</span><span class="number">(.*?)<', html)
    losses = [(bare(loss["message"]), deduction(loss["marks"])) for loss in report["losses"]]
    assert [(shown(message), marks) for message, marks in rows] == losses != []
    assert report["lines"][-1]["verdict"] == "note"
    assert f'class="line-message">{escape(report["lines"][-1]["message"])}' in html


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("FEM_AB = -36", "No mistake so far"),
        ("FEM_AB = -36\nM_AB = (3", "Not all of this could be checked"),
        ("M_AB = 1\n" * 700, "Not all of this could be checked"),
        ("Only words", "Not all of this could be checked"),
    ],
    ids=["right", "unreadable", "too long", "words"],
)
def test_no_mistake_is_said_only_of_work_that_was_checked(work_with, text, heading):
    assert heading in work_with().submit(text, anyway=True)["html"]


def test_marks_given_back_have_a_plus():
    assert [deduction(share) for share in (0.075, -0.2, 0.0625)] == ["−7.5%", "+20%", "−6.25%"]


@pytest.mark.parametrize("level", Feedback)
def test_each_level_shows_only_its_share_of_the_reasons(
    db, school, work_with, student, api_for, set_time, level
):
    work, api = work_with(feedback=level, due_at=DUE), api_for(school.student)
    outcome = work.submit(SLIPPED)
    report, attempt = stored_report(db), outcome["url"].removesuffix("/result")
    assert (report["first_error"]["term"], bool(report["lines"][6]["sources"])) == ("theta_B", True)
    reasons = [loss["message"] for loss in report["losses"] if loss["line"]]
    reasons += [line["message"] for line in report["lines"] if line["verdict"] == "wrong"]

    def seen():
        shown = api("submissions/1").json["report"]
        pages = [student.get(page).text for page in (work.url, attempt, f"{attempt}?view=full")]
        return shown, "".join([*pages, student.get(outcome["url"]).json["html"]])

    def traces(shown):
        return [(shown["first_error"] or {}).get("term"), *(line["sources"] for line in shown["lines"])]

    assert not any(traces(seen()[0]))  # they wait for the second hint
    work.hint(outcome, 2)
    shown, pages = seen()
    gives_cause = level in (Feedback.METHOD, Feedback.CAUSE)
    assert traces(shown) == traces(report) if gives_cause else not any(traces(shown))
    assert {says(pages, reason) for reason in reasons} == {gives_cause}
    assert {json.dumps(reason) in json.dumps(shown) for reason in reasons} == {gives_cause}
    if level in (Feedback.SCORE, Feedback.NONE):
        assert (shown["losses"], "data-loss" in pages) == ([], False)
    else:
        assert sum(loss["marks"] for loss in shown["losses"]) == pytest.approx(1 - shown["score"], abs=1e-5)
        assert {loss["line"] for loss in shown["losses"]} == {loss["line"] for loss in report["losses"]}
    assert api_for(school.assistant)("submissions/1").json["report"]["losses"] == report["losses"]
    set_time(DUE + timedelta(days=1))
    assert seen()[0]["losses"] == report["losses"]


@pytest.mark.parametrize("required", [True, False])
def test_a_set_that_requires_working_says_so_before_the_first_attempt(work_with, student, required):
    work = work_with(require_working=required)
    assert ("This set requires working" in student.get(work.url).text) == required
    assert work.post("preview", text=answers(work.variant)).json["bare"] == required


@pytest.mark.parametrize("level", [Feedback.METHOD, Feedback.SCORE, Feedback.NONE])
def test_right_answers_without_required_working_are_not_called_right(work_with, student, level):
    work = work_with(require_working=True, feedback=level, due_at=DUE)
    html, listed = work.submit(answers(work.variant))["html"], student.get(work.course).text
    is_scored = level is not Feedback.NONE
    assert ("The answers are right, but working is required" in html) == is_scored
    assert ("Right answers; working required" in listed) == is_scored
    assert "score good" not in html
    assert ">Right<" not in listed
    assert ("score good" in work.submit(work.right)["html"]) == is_scored
    assert (">Right<" in student.get(work.course).text) == is_scored


def test_the_list_speaks_of_missing_working_only_if_that_attempt_counts(work_with, student):
    work = work_with(require_working=True)
    work.submit(answers(work.variant))
    work.submit(SLIPPED)
    assert "2 attempts" in student.get(work.course).text


@pytest.mark.parametrize("off", [0, 0.5])
def test_bare_answers_are_held_whether_right_or_wrong(work_with, off):
    work = work_with(require_working=True, max_attempts=1)
    text = "My answers\n" + answers(work.variant, off)
    held = work.submit(text, hold_bare=True)
    assert (held["status"], "0 of 1" in held["standing"]) == ("held", True)
    assert "only answers" in held["html"]
    assert "1 of 1" in work.submit(text, hold_bare=True, anyway=True)["standing"]


@pytest.mark.parametrize(
    "text", ["FEM_AB = -36\nM_AB = -43.2", "M_AB = -7.2 - 36 = -43.2", "Nothing yet", ""]
)
def test_any_step_or_no_answer_at_all_is_not_bare(work_with, text):
    assert not work_with(require_working=True).post("preview", text=text).json["bare"]


def test_the_preview_gives_the_legend_and_the_number_found_for_each_asked_value(work_with):
    text = "FAB = -36\nM_AB = 2EI/6 θB + FAB\nM_AB = -43200 N·m"
    reading = " ".join(re.sub("<[^>]+>", "", work_with().post("preview", text=text).json["reading"]).split())
    assert "= −43.2 (line 3)" in reading
    assert "not yet" in reading
    assert "FAB is read as the fixed-end moment at A of AB." in reading
