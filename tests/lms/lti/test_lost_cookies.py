"""In Chromium, with the site's cookies taken away at the points where Safari is reported to lose them."""

import pytest
from playwright.sync_api import expect

from tests.fixtures.lms_pages import look_at, press
from tests.fixtures.lti import in_both_lmss
from tests.fixtures.stand_in_lms import INSTRUCTOR, SPEC, STORAGE_FRAME

in_canvas = pytest.mark.parametrize("lms", ["canvas"], indirect=True)


@pytest.fixture
def lose(app):
    """Keeps from the site the cookies whose names begin so, in frames or in windows. Gives an undo."""
    site, rules = app.wsgi_app, []

    def without_them(environ, start_response):
        cookies = environ.get("HTTP_COOKIE", "").split("; ")
        for name, where, path in rules:
            if environ.get("HTTP_SEC_FETCH_DEST") == where and environ["PATH_INFO"].startswith(path):
                cookies = [one for one in cookies if not one.startswith(name)]
        return site(environ | {"HTTP_COOKIE": "; ".join(cookies)}, start_response)

    def lose(name="", where="iframe", path="/"):
        rules.append((name, where, path))
        return rules.clear

    app.wsgi_app = without_them
    return lose


def deny_storage(page):
    page.add_init_script(
        "Object.defineProperty(window, 'sessionStorage', {get() { throw new DOMException('Denied') }})"
    )


def arrives(view):
    expect(view.get_by_role("heading", level=1)).to_contain_text("Homework 1")


def new_window(frame):
    with frame.page.context.expect_page() as opened:
        # By the keyboard: Chromium may drop a click on another site's frame that it has not yet drawn.
        frame.get_by_text("Open in a new window", exact=True).locator("visible=true").press("Enter")
    return opened.value


@in_both_lmss
def test_a_frame_that_keeps_no_cookie_is_offered_a_new_window(lms, lose, student_link, browser_of):
    lose()
    frame = student_link(browser_of())
    look_at(frame, "Continue in a new window")
    # Canvas's storage has carried the launch this far. Moodle has not been asked yet.
    assert lms.calls.count("auth") == lms.is_canvas
    window = new_window(frame)
    arrives(window)
    assert lms.calls.count("auth") == 1
    (session,) = (one for one in window.context.cookies() if one["name"].startswith("grader"))
    assert (session["sameSite"], session.get("partitionKey")) == ("Lax", None)


@in_both_lmss
def test_a_set_chosen_in_the_new_window_reaches_the_lms_through_its_frame(
    campus, lose, browser_of, open_link
):
    lose()
    frame = open_link(browser_of(), campus.lms, "prof", INSTRUCTOR, campus.lms.deep_linking())
    window = new_window(frame)
    window.get_by_label("Homework 1").check()
    with window.expect_event("close"):
        window.evaluate("document.querySelector('main form').requestSubmit()")  # a click would outlive it
    expect(frame.get_by_text("Linked")).to_be_visible()
    assert campus.lms.linked[SPEC + "lti-dl/claim/content_items"][0]["custom"] == campus.link["custom"]


@pytest.mark.long
def test_a_second_window_leaves_the_forms_of_the_first_working(lose, student_link, browser_of):
    lose()
    page, windows = browser_of(), []
    for _ in range(2):
        window = new_window(student_link(page))
        arrives(window)
        windows.append(window)
    with windows[0].expect_response("**/sign-out") as sent:
        press(windows[0], "Sign out")
    assert sent.value.status == 302


def test_a_cookie_lost_on_the_way_is_made_up_for_by_the_frames_storage(lose, student_link, browser_of):
    lose("lti-1-", path="/lti/launch")
    arrives(student_link(browser_of()))


@in_canvas
def test_or_by_the_lms_s_storage(lose, student_link, browser_of):
    lose("lti-1-")
    page = browser_of()
    deny_storage(page)
    arrives(student_link(page))
    assert page.frame(STORAGE_FRAME).evaluate("asked") == ["lti.put_data", "lti.get_data"]


@in_canvas
@pytest.mark.long
def test_storage_at_another_origin_is_told_nothing_and_holds_nobody_up(db, lms, student_link, browser_of):
    lms.row.auth_url = lms.row.auth_url.replace("127.0.0.1", "localhost")
    db.commit()
    page = browser_of()
    arrives(student_link(page))
    assert page.frame(STORAGE_FRAME).evaluate("asked") == []


@pytest.mark.long
def test_a_frame_with_nowhere_to_keep_a_copy_asks_before_it_spends_the_login(lms, student_link, browser_of):
    page = browser_of()
    deny_storage(page)
    frame = student_link(page)
    look_at(frame, "Continue in a new window")
    assert "auth" not in lms.calls
    press(frame, "Continue here", "link")
    arrives(frame)


@pytest.mark.parametrize("lost", ["the session", "the login and its copy"])
@pytest.mark.long
def test_after_any_other_loss_the_next_try_offers_a_window(lose, student_link, browser_of, lost):
    page = browser_of()
    if lost == "the session":
        lose("grader")
    else:
        lose(path="/lti/launch")
        page.add_init_script("if (location.pathname === '/lti/launch') sessionStorage.clear()")
    frame = student_link(page)
    look_at(frame, "You have been signed out" if lost == "the session" else "Open the link again")
    arrives(new_window(student_link(page)))


@pytest.mark.long
def test_a_window_that_keeps_no_cookie_can_try_again(lose, student_link, browser_of):
    lose()
    allow_them = lose(where="document")
    window = new_window(student_link(browser_of()))
    look_at(window, "Grader needs a cookie")
    allow_them()
    press(window, "Try again", "link")
    arrives(window)


@in_canvas
def test_another_browser_cannot_finish_the_launch(campus, lms, student_link, browser_of):
    first, other = browser_of(), browser_of()
    lms.faults["auth"] = [("", 204)]
    with first.expect_request("**/auth?*") as begun:
        student_link(first)
    # The LMS's true answer to the first browser's login, in a frame of the other's, with storage at hand.
    arrives(frame := student_link(other))
    other.context.clear_cookies()
    lms.hints["once"] = lms.claims(frame.url.split("/courses")[0] + "/lti/launch", "prof", [INSTRUCTOR])
    frame.evaluate("(url) => void setTimeout(() => location.assign(url))", begun.value.url)
    expect(frame.get_by_text("not begun in this browser")).to_be_visible()
    assert not any(one["name"].startswith("grader") for one in other.context.cookies())
