from datetime import timedelta

import jwt
import pytest
from sqlalchemy import select

from grader.course.problems import versions
from grader.course.sets import set_editing
from grader.lms.lti import keys, platforms, uris
from grader.lms.lti.addresses import is_safe
from grader.storage import clock
from grader.storage.tables import Course, Platform
from tests.fixtures.graded import marked
from tests.fixtures.lti import TARGET, hidden, launch
from tests.fixtures.stand_in_lms import CLAIM, INSTRUCTOR, SPEC

ITEMS = SPEC + "lti-dl/claim/content_items"
FORM = {"title": "Next term", "time_zone": "UTC"}


@pytest.fixture
def admin(client_for, school):
    return client_for(school.admin)


@pytest.fixture
def register(admin, client_for):
    link = hidden(admin.post("/admin/lms", data={"name": "North College"}), "link")

    def register(url, method="POST"):
        query = {"openid_configuration": url, "registration_token": "registration-token"}
        return client_for().open(link, method=method, query_string=query)

    return register


@pytest.mark.parametrize("flavour", ["canvas", "moodle"])
def test_dynamic_registration_works_once(db, new_lms, register, client_for, flavour):
    lms = new_lms(flavour, registered=False)
    assert "North College" in register(f"{lms.url}/configuration", "GET").text
    assert lms.calls == []
    page = register(f"{lms.url}/configuration").text
    assert "is registered" in page
    assert ("Availability and Exceptions" in page) is lms.is_canvas is not lms.available
    tool = lms.registered[SPEC + "lti-tool-configuration"]
    assert (lms.registered["redirect_uris"], tool["domain"]) == ([TARGET], "localhost")
    assert ("https://canvas.instructure.com/lti/privacy_level" in tool) is lms.is_canvas
    assert db.scalar(select(Platform.audience)) == ""
    assert launch(client_for(), lms, "prof", [INSTRUCTOR]).status_code == 303
    assert "has been used" in register(f"{lms.url}/configuration").text


def test_an_older_canvas_names_its_deployment_only_in_the_first_launch(new_lms, register, client_for):
    lms = new_lms("canvas", registered=False)
    lms.faults["register"] = [{"client_id": lms.client_id}]
    page = register(f"{lms.url}/configuration").text
    assert "approves the deployment" in page
    assert "Availability and Exceptions" not in page
    assert "is not approved" in launch(client_for(), lms, "prof", [INSTRUCTOR]).text


@pytest.mark.parametrize(("issuer", "asked"), [("https://blackboard.com", True), ("https://lms.test", False)])
def test_blackboard_is_asked_for_class_lists_although_it_does_not_offer_them(issuer, asked):
    urls = dict.fromkeys(
        ("authorization_endpoint", "token_endpoint", "jwks_uri", "registration_endpoint"), ""
    )
    offer = platforms._Configuration(issuer=issuer, scopes_supported=["openid", uris.SCORE_SCOPE], **urls)
    scopes = platforms._description(platforms.Tool(TARGET, TARGET, TARGET), offer)["scope"].split()
    assert scopes == [uris.SCORE_SCOPE, *([uris.MEMBERS_SCOPE] if asked else [])]


def test_a_failed_registration_stores_nothing_and_keeps_the_invitation(db, new_lms, register):
    lms = new_lms(registered=False)
    url = f"{lms.url}/configuration"
    honest = lms.app.test_client().get("/configuration").json
    for fault, cause in [
        (("", 401), "HTTP 401"),
        (({"errorMessage": "The token has expired"}, 401), "It said: “The token has expired”"),
        ("<html>", "could not be read"),
        (honest | {"issuer": "https://blackboard.com"}, "claims to be another"),
        (honest | {"jwks_uri": "file:///keys"}, "is not an https"),
    ]:
        lms.faults["configuration"] = [fault]
        assert cause in register(url).text
    assert db.scalar(select(Platform)) is None
    assert register(url).status_code == 200


@pytest.mark.parametrize(
    ("url", "safe"),
    [
        ("https://lms.example.edu:8443/a?b=c", True),
        ("http://lms.example.edu/", False),
        ("https://localhost/", False),
        ("https://127.0.0.1/", False),
        ("https://2130706433/", False),
        ("https://0x7f.0x1/", False),
        ("https://lms.example.edu@localhost/", False),
        ("https://lms.example.edu\\@localhost/", False),
        ("https://lms.example.edu; script-src *", False),
        ("javascript:alert(1)", False),
    ],
)
def test_which_addresses_a_public_site_accepts(url, safe):
    assert is_safe(url, loopback=False) is safe


def test_registration_by_the_form_and_turning_it_off(new_lms, admin, client_for):
    lms = new_lms(registered=False)
    form = {"name": "North", "issuer": lms.issuer, "client_id": "tool-1", "deployment_ids": " 1 \r\n"}
    form |= {f"{name}_url": f"{lms.url}/{name}" for name in ("auth", "token", "jwks")}
    assert admin.post("/admin/lms/new", data=form | {"enabled": "y"}).status_code == 302
    assert "already registered" in admin.post("/admin/lms/new", data=form).text
    assert launch(client_for(), lms, "prof", [INSTRUCTOR]).status_code == 303
    admin.post("/admin/lms/1", data=form)
    login = {"iss": lms.issuer, "login_hint": "7", "target_link_uri": TARGET}
    assert "turned off" in client_for().post("/lti/login", data=login).text


def test_a_new_key_is_published_then_used_and_the_old_one_goes_last(db, admin, client_for, later):
    def state():
        db.expire_all()
        published = client_for().get("/lti/jwks").json["keys"]
        assert all(set(key) == {"kty", "n", "e", "kid", "alg", "use"} for key in published)
        return [key["kid"] for key in published], jwt.get_unverified_header(keys.sign(db, {}))["kid"]

    (old,), _ = state()
    admin.post("/admin/lms/keys")
    (_, new), signer = state()
    assert signer == old
    later(days=1, seconds=1)
    assert state() == ([old, new], new)
    later(days=7)
    assert state() == ([new], new)
    admin.post("/admin/lms/keys", data={"at_once": 1})
    (replacement,), signer = state()
    assert replacement == signer != new


def test_deep_linking_echoes_the_data_and_can_be_cancelled(campus):
    lms = campus.lms
    chooser = launch(campus.teacher, lms, "prof", [INSTRUCTOR], lms.deep_linking(data="opaque")).location
    page = campus.teacher.post(chooser, data={"set": campus.problem_set.id, "cancel": 1})
    assert f'action="{lms.url}/linked?course=1"' in page.text
    answer = lms.from_tool(hidden(page, "JWT"), lms.issuer)
    assert (answer[ITEMS], answer[SPEC + "lti-dl/claim/data"]) == ([], "opaque")
    assert (answer[CLAIM + "message_type"], answer[CLAIM + "deployment_id"]) == (
        "LtiDeepLinkingResponse",
        "1",
    )
    assert campus.link["lineItem"]["scoreMaximum"] == 20


def test_staff_who_leave_the_choice_are_led_back_until_they_have_chosen(campus):
    teacher, lms = campus.teacher, campus.lms
    chooser = launch(teacher, lms, "prof", [INSTRUCTOR], lms.deep_linking()).location
    teacher.get(chooser)
    assert chooser in teacher.get(campus.tab).text
    teacher.post(chooser, data={"set": campus.problem_set.id})
    assert chooser not in teacher.get(campus.tab).text


def test_nobody_else_can_finish_an_instructors_launch(campus, client_for):
    chooser, student = campus.open("prof", [INSTRUCTOR], custom=None).location, client_for()
    campus.open("ada", client=student)
    assert student.post(chooser, data={"set": campus.problem_set.id}).status_code == 410


def test_a_link_added_by_hand_is_given_its_set_once(campus):
    plain = {"custom": None, "link": "link-2"}
    assert campus.open("ada", **plain).location == f"/courses/{campus.course.id}"
    chooser = campus.open("prof", [INSTRUCTOR], campus.teacher, **plain).location
    campus.teacher.post(chooser, data={"set": campus.problem_set.id})
    assert campus.open("ada", **plain).location.endswith(f"/sets/{campus.problem_set.id}")


@pytest.mark.parametrize(
    ("teacher", "titles"), [("prof", ["Homework 1", "Exam"]), ("successor", ["Homework 1"])]
)
def test_a_link_still_works_after_the_course_is_copied(db, make, campus, client_for, teacher, titles):
    due_at = campus.problem_set.due_at = clock.now() - timedelta(days=300)
    make.problem_set(campus.course, title="Exam", published=False)
    copied = {"context": "course-2", "link": "link-9", "column": campus.lms.add_column(scoreMaximum=20)["id"]}
    client = client_for()
    set_up = campus.open(teacher, [INSTRUCTOR], client, **copied).location
    form = FORM | {"start": f"copy-{campus.course.id}"}
    assert "Give the copy" in client.post(set_up, data=form | {"first_date": ""}).text
    client.post(set_up, data=form | {"first_date": hidden(client.get(set_up), "first_date")})

    campus.course = db.scalar(select(Course).filter_by(title="Next term"))
    new_sets = set_editing.sets_of(db, campus.course)
    assert [one.title for one in new_sets] == titles
    assert len(versions.problems_of(db, campus.course)) == len(titles) + 1
    assert new_sets[0].due_at == due_at + timedelta(weeks=52)
    assert campus.open("ada", **copied).location == f"/courses/{campus.course.id}/sets/{new_sets[0].id}"
    campus.lms.members["ada"] = {"roles": ["Learner"]}
    marked(db, campus.enrolment("ada"), new_sets[0].items[0])
    campus.sweep()
    assert campus.lms.grades == {(2, "ada"): 10}


def test_a_course_made_here_is_connected_only_by_its_code(lms, school, instructor, assistant, client_for):
    tab, client = f"/courses/{school.course.id}/lms", client_for()
    assert 'id="code"' not in assistant.get(tab).text
    code = hidden(instructor.get(tab), "code")
    set_up = launch(client, lms, "prof", [INSTRUCTOR]).location
    for form in ({"start": f"use-{school.course.id}"}, {"start": "use-code", "code": code[1:]}):
        assert client.post(set_up, data=FORM | form).status_code == 200
        assert client.get(tab).status_code == 404
    client.post(set_up, data=FORM | {"start": "use-code", "code": code})
    assert "Connected to “Structures”" in client.get(tab).text
