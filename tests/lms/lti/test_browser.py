"""The pages of an LMS connection, in Chromium and inside the LMS's frame."""

from playwright.sync_api import expect
from sqlalchemy import select

from grader.course.submissions import variants
from grader.storage.tables import StoredVariant
from tests.fixtures.graded import answers
from tests.fixtures.lms_pages import look_at, press
from tests.fixtures.lti import sweep
from tests.fixtures.stand_in_lms import CLAIM, INSTRUCTOR, LEARNER, SPEC

ITEMS = SPEC + "lti-dl/claim/content_items"


def test_from_registration_to_a_grade_in_the_lms(app, db, make, new_lms, browser_of, open_link):
    lms = new_lms(registered=False)
    page = browser_of(make.user("Admin", is_admin=True))
    page.goto("/admin/lms")
    page.get_by_label("Name of the school").fill("North College")
    press(page, "Make the invitation")
    address = page.get_by_label("Registration address").input_value().replace("127.0.0.1", "localhost")
    look_at(page, "LMS connections")
    page.goto(f"{lms.url}/add-tool?address={address}")
    frame = page.frame("tool")
    look_at(frame, "Add Grader to North College")
    press(frame, "Register")
    look_at(frame, "Grader is registered")
    press(frame, "Finish")
    expect(page).to_have_title("org.imsglobal.lti.close")

    frame = open_link(page, lms, "ada", LEARNER)
    look_at(frame, "This link cannot be opened")
    expect(frame.get_by_text("Its instructor must open the link first")).to_be_visible()

    frame = open_link(page, lms, "prof", INSTRUCTOR, lms.deep_linking())
    look_at(frame, "Set up this course")
    press(frame, "Set up the course")
    look_at(frame, "Choose a problem set")
    press(frame, "Make a set", "link")
    press(frame, "New set", "link")
    frame.get_by_label("Title", exact=True).fill("Homework 1")
    press(frame, "Save and choose problems")
    frame.get_by_label("Add a problem").select_option("sway-portal")
    press(frame, "Add")
    expect(frame.get_by_role("link", name="Portal frame with sidesway").first).to_be_visible()
    press(frame, "Publish")
    expect(frame.get_by_role("heading", level=1)).to_contain_text("Open")
    expect(frame.get_by_role("link", name="Choose the set")).to_be_visible()
    press(frame, "LMS", "link")
    look_at(frame, "LMS")
    press(frame, "Choose the set", "link")
    frame.get_by_label("Homework 1").check()
    look_at(frame, "Choose a problem set")
    lms.faults["linked"] = [("", 204)]  # leaves the page that sends by itself in view
    with page.expect_response("**/linked?*"):
        press(frame, "Choose")
    look_at(frame, "Returning to your LMS")
    press(frame, "Continue")
    expect(frame.get_by_text("Linked")).to_be_visible()
    (item,) = lms.linked[ITEMS]
    link = {"custom": item["custom"], "column": lms.add_column(**item["lineItem"])["id"]}

    frame = open_link(page, lms, "ada", LEARNER, **link)
    look_at(frame, "Homework 1")
    press(frame, "Portal frame with sidesway", "link")
    expect(frame.get_by_role("button", name="Submit")).to_be_visible()
    # An ordinary cookie really is blocked here.
    assert "plain" not in frame.evaluate(
        "document.cookie = 'plain=1; SameSite=None; Secure', document.cookie"
    )
    frame.wait_for_load_state()
    frame.locator("#working").fill(answers(variants.variant_of(db.scalars(select(StoredVariant)).one())))
    press(frame, "Submit")
    expect(frame.get_by_text("100%").first).to_be_visible()
    sweep(app, db)
    assert lms.grades == {(1, "ada"): 10}

    frame = open_link(page, lms, "prof", INSTRUCTOR, **link)
    press(frame, "LMS", "link")
    look_at(frame, "LMS")
    press(frame, "Homework 1", "link")
    look_at(frame, "Homework 1 in the LMS")
    expect(frame.get_by_role("row", name="Ada")).to_contain_text("Sent")


def test_a_frame_that_is_signed_out_says_what_to_do_and_keeps_the_typing(student_link, browser_of):
    page = browser_of()
    frame = student_link(page)
    press(frame, "Two-span beam", "link")
    expect(frame.get_by_role("button", name="Submit")).to_be_visible()
    frame.wait_for_load_state()
    page.context.clear_cookies()
    frame.locator("#working").fill("M_AB = 12")
    press(frame, "Submit")
    expect(frame.get_by_text("you were signed out").first).to_be_visible()
    press(frame, "Homework 1", "link")
    look_at(frame, "You have been signed out")

    frame = student_link(page)
    press(frame, "Continue here", "link")
    press(frame, "Two-span beam", "link")
    expect(frame.locator("#working")).to_have_js_property("value", "M_AB = 12")


def test_a_new_course_is_asked_only_what_its_start_needs(campus, browser_of, open_link):
    next_term = {CLAIM + "context": {"id": "course-2", "title": "Next term"}}
    frame = open_link(browser_of(), campus.lms, "prof", INSTRUCTOR, next_term, custom=campus.link["custom"])
    for start, asked in {
        "The course of a connection code": ["Connection code"],
        "An empty course": ["Title", "Time zone"],
        "A copy of Structures": ["Title", "First date"],
    }.items():
        frame.get_by_label("Start from").select_option(label=start)
        expect(frame.locator("label:visible")).to_have_text(["Start from", *asked])
    look_at(frame, "Set up this course")
    press(frame, "Set up the course")
    expect(frame.get_by_role("heading", name="Homework 1")).to_be_visible()
    expect(frame.get_by_role("link", name="Next term")).to_be_visible()
