import csv
import html
import io
import re
import zipfile
from datetime import timedelta

import pytest
from playwright.sync_api import expect
from sqlalchemy import event

from grader.course.grades import overrides
from grader.course.grades.grading import find_grade
from grader.course.sets import set_editing
from grader.lms.files.export import LAYOUTS
from grader.storage import clock
from tests.fixtures.browser import accessibility_faults
from tests.fixtures.graded import marked
from tests.fixtures.site import BEAM, on_both_databases


@pytest.fixture
def item(make, school):
    return make.problem_set(school.course, [BEAM, BEAM]).items[0]


@pytest.fixture
def book(school):
    return f"/courses/{school.course.id}/gradebook"


def exported(client, book, **options):
    """By name, the cells after those that identify the student."""
    lines = client.get(f"{book}/export/file", query_string=options).text.splitlines()[1:]
    return {cells[0]: cells[5:] for cells in (line.split(",") for line in lines)}


def test_an_override_is_recorded_and_can_be_removed(db, school, item, book, assistant):
    marked(db, school.student, item)
    cell = f"{book}/students/{school.student.id}/{item.id}"
    assistant.post(cell, data={"points": "7,5", "reason": "<b>No working</b>"})
    assert exported(assistant, book)["Test student"] == ["7.5"]
    record = assistant.get(f"{book}/changes").text
    assert all(part in record for part in ("100% → 75%", "<td>Test assistant", "&lt;b&gt;No working"))
    assistant.post(cell, data={"remove": "1", "reason": "Found on paper"})
    assert exported(assistant, book)["Test student"] == ["10"]
    assert [one.kind for one in overrides.changes_to(db, school.student, item)] == [
        "override-removed",
        "override",
    ]


def test_an_override_takes_a_new_reason_for_the_same_points(db, school, item):
    for reason in ("On paper", "On paper", "Shown in class"):
        overrides.override(db, school.student, item, 9.5, reason, school.instructor.user)
    assert [one.reason for one in overrides.changes_to(db, school.student, item)] == [
        "Shown in class",
        "On paper",
    ]


@pytest.mark.parametrize(
    ("points", "reason", "message"),
    [
        ("11", "Why", "between 0 and 10"),
        ("-1", "Why", "between 0 and 10"),
        ("nan", "Why", "between 0 and 10"),
        ("most", "Why", "as a number"),
        ("5", " ", "Fill this in"),
    ],
)
def test_a_bad_override_is_refused(db, school, item, book, instructor, points, reason, message):
    cell = f"{book}/students/{school.student.id}/{item.id}"
    assert message in instructor.post(cell, data={"points": points, "reason": reason}).text
    assert find_grade(db, school.student.id, item) is None


def test_missing_work_is_zero_only_once_the_set_has_closed_for_that_student(
    db, school, item, book, instructor
):
    assert exported(instructor, book, missing="zero") == {"Test classmate": [""], "Test student": [""]}
    item.problem_set.due_at = clock.now() - timedelta(days=1)
    later = clock.now() + timedelta(days=1)
    set_editing.extend(db, item.problem_set, school.student, school.instructor.user, due_at=later)
    db.commit()
    found = exported(instructor, book, missing="zero", columns="problems")
    assert found == {"Test classmate": ["0", "0"], "Test student": ["", ""]}
    assert exported(instructor, book)["Test classmate"] == [""]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_downloads_under_a_plain_name(db, school, item, book, instructor, layout):
    school.student.login = "student"
    school.course.title = 'Frames "2"\r\n/..'
    db.commit()
    response = instructor.get(f"{book}/export/file?layout={layout}")
    assert re.fullmatch(
        r"attachment; filename=Frames-2-grades[\w-]*\.\w+", response.headers["Content-Disposition"]
    )


@on_both_databases
def test_every_link_opens_and_no_page_queries_more_for_a_larger_class(
    app, db, make, school, item, book, instructor
):
    marked(db, school.student, item, slip="fem-sign")
    analytics = f"/courses/{school.course.id}/analytics"
    starts = [book, analytics, f"{analytics}?item={item.id}"]
    found = (re.findall(r'href="(/courses/[^"]+)"', instructor.get(start).text) for start in starts)
    links = {html.unescape(link) for links in found for link in links if link.startswith((book, analytics))}
    assert {f"{analytics}/errors?mistake=fem-sign", f"{book}/students/{school.student.id}/{item.id}"} <= links
    queries = []
    event.listen(app.extensions["grader"].engine, "before_cursor_execute", lambda *_: queries.append(1))

    def count(link):
        queries.clear()
        assert instructor.get(link).status_code == 200, link
        return len(queries)

    few = {link: count(link) for link in links}
    for _ in range(4):
        marked(db, make.enrolment(school.course), item, slip="fem-sign")
    assert {link: count(link) for link in links} == few


def test_from_a_bar_of_the_chart_to_the_line_behind_it(db, school, item, page_for):
    attempt = marked(db, school.student, item, slip="fem-sign")
    marked(db, school.classmate, item)
    page = page_for(school.assistant)
    page.goto(f"/courses/{school.course.id}/analytics")
    assert accessibility_faults(page) == []
    page.locator(".bars a").first.click()
    expect(page.locator("tbody tr")).to_have_count(1)
    expect(page.locator("tbody code")).to_have_text(attempt.error_text)
    page.get_by_role("link", name="Test student").click()
    expect(page).to_have_url(re.compile(f"/{attempt.id}$"))


def test_a_regrade_in_the_browser(db, school, item, book, page_for):
    marked(db, school.student, item, off=0.03)
    item.problem_set.tolerance = 0.05
    db.commit()
    page = page_for(school.instructor)
    page.goto(book)
    assert accessibility_faults(page) == []
    page.get_by_role("link", name="Regrade").click()
    page.get_by_role("button", name="Start a dry run").click()
    expect(page.get_by_role("row", name="Test student")).to_contain_text("Higher")
    assert find_grade(db, school.student.id, item).score < 1
    page.get_by_label("Reason").fill("Wider tolerance")
    page.get_by_role("button", name="Apply this regrade").click()
    expect(page.get_by_role("heading", name="Whose grade changed")).to_be_visible()
    assert find_grade(db, school.student.id, item).score == 1


def test_an_export_that_would_be_empty_says_why(make, school, instructor, book):
    def asked(layout):
        return instructor.get(f"{book}/export/file?layout={layout}", follow_redirects=True).text

    assert "No problem set is published yet" in asked("csv")
    make.problem_set(school.course)
    assert "No file was made, since it would hold no grades. Blackboard could" in asked("blackboard")
    assert asked("csv").count("Test student") == 1


def test_the_gradebook_sorts_and_steps_through_the_same_order(db, make, school, item, book, instructor):
    other, idle = make.problem_set(school.course), make.enrolment(school.course, name="Test absentee")
    for who, points in [(school.student, (2, 9)), (school.classmate, (5, 1))]:
        for each, given in zip((item, other.items[0]), points, strict=True):
            overrides.override(db, who, each, given, "By hand", school.instructor.user)
    db.commit()

    def order(query):
        return re.findall(r'class="student"><a [^>]*>Test (\w+)', instructor.get(f"{book}?{query}").text)

    assert order("sort=total") == order(f"sort=set-{other.id}") == ["classmate", "student", "absentee"]
    assert order(f"set={item.set_id}&sort=item-{item.id}") == ["student", "classmate", "absentee"]
    assert order("sort=total&order=desc") == ["student", "classmate", "absentee"]
    assert order("sort=item-x") == order("sort=nonsense") == ["absentee", "classmate", "student"]
    page = instructor.get(f"{book}/students/{school.student.id}/{item.id}?sort=total").text
    assert re.findall(r'rel="(?:prev|next)"[^>]*href="([^"]*)"', page) == [
        f"{book}/students/{who.id}/{item.id}?sort=total" for who in (school.classmate, idle)
    ]


def test_every_attempt_downloads_with_its_working_unaltered(db, school, item, book, assistant):
    school.student.user.name, item.problem_set.attempt_penalty = "=../Zoë", 0.25
    typed = "M_AB = 1 + 2\n= 3\n-M_BA = 4"
    marked(db, school.student, item, typed)
    marked(db, school.student, item)
    marked(db, school.instructor, item)
    archive = zipfile.ZipFile(io.BytesIO(assistant.get(f"{book}/export/attempts").data))
    rows = list(csv.DictReader(io.StringIO(archive.read("attempts.csv").decode("utf-8-sig"))))
    assert [(row["Name"], row["Attempt"], row["Points after penalties"], row["Counts"]) for row in rows] == [
        ("'=../Zoë", "1", "0", ""),
        ("'=../Zoë", "2", "7.5", "yes"),
    ]
    assert archive.namelist() == [rows[0]["Working"], "attempts.csv"]
    assert (rows[0]["Working"].count("/"), typed in archive.read(rows[0]["Working"]).decode()) == (1, True)
