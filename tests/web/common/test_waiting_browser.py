"""The page that stands in for a slow one."""

from playwright.sync_api import expect

from grader.web.common import changes, waiting
from tests.fixtures.browser import accessibility_faults
from tests.fixtures.graded import marked


def test_a_file_a_page_and_a_form_each_come_by_way_of_the_queue(db, make, school, page_for, monkeypatch):
    monkeypatch.setattr(waiting, "PAGE_SECONDS", -1)
    monkeypatch.setattr(changes, "_MANY_GRADES", 0)
    homework = make.problem_set(school.course)
    marked(db, school.student, homework.items[0], off=0.5)
    marked(db, school.student, homework.items[0])
    page, course = page_for(school.instructor), f"/courses/{school.course.id}"

    with page.expect_download() as download:
        page.goto(f"{course}/gradebook/export/attempts")
    assert download.value.suggested_filename == "Structures-II-attempts.zip"
    expect(page.get_by_text("among your downloads")).to_be_visible()
    assert not accessibility_faults(page)

    page.goto(f"{course}/sets/{homework.id}/print/pages?kind=key")
    expect(page.get_by_role("heading", name="Worked key for 2 students")).to_be_visible()
    page.wait_for_url("**/pages?kind=key")

    page.goto(f"{course}/sets/{homework.id}/rules")
    page.get_by_label("Penalty (%)").fill("10")
    page.get_by_label("Penalty (%)").press("Enter")
    expect(page.get_by_text("from 10 of 10 to 9 of 10")).to_be_visible()
    page.locator("button[name=confirmation]").click()
    expect(page.get_by_text("They changed 1 grade.")).to_be_visible()
