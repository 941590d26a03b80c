import html
import re
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from sqlalchemy import func, select

from grader.lms.lti import platform_keys
from grader.lms.lti.messages import Someone
from grader.storage.tables import Course, Deployment, User
from tests.fixtures.graded import marked
from tests.fixtures.lti import TARGET, Campus, in_both_lmss, launch, log_in
from tests.fixtures.site import on_both_databases
from tests.fixtures.stand_in_lms import CLAIM, INSTRUCTOR, LEARNER, MEMBERSHIP, rsa_key

VOCABULARY = "http://purl.imsglobal.org/vocab/"


def assert_refused(client, response, cause):
    assert response.status_code == 400
    assert cause in response.text
    assert client.get("/account").status_code == 302


@in_both_lmss
def test_a_student_lands_on_the_set_of_the_link(campus, client_for):
    client = client_for()
    response = campus.open("ada", client=client)
    assert response.location == f"/courses/{campus.course.id}/sets/{campus.problem_set.id}"
    page = client.get(response.location)
    assert "Two-span beam" in page.text
    assert page.headers["Content-Security-Policy"].endswith(campus.lms.url)
    ada = campus.enrolment("ada")
    assert (ada.role, ada.user.name, ada.student_number) == ("student", "Ada", "")


def test_a_launch_in_its_own_window_gets_the_usual_cookie_and_no_framing(campus, client_for):
    client = client_for()
    campus.open("ada", client=client)
    client.environ_base["HTTP_SEC_FETCH_DEST"] = "document"
    page = client.get(campus.open("ada", client=client).location)
    assert page.headers["Content-Security-Policy"].endswith("frame-ancestors 'self'")
    assert (client.get_cookie("grader").same_site, client.get_cookie("grader-framed")) == ("Lax", None)


def test_a_login_in_its_own_window_gets_an_ordinary_cookie(lms, client_for):
    for where, same_site in (("document", "Lax"), ("iframe", "None")):
        sent = {"iss": lms.issuer, "login_hint": "7", "target_link_uri": TARGET}
        cookie = (
            client_for()
            .post("/lti/login", data=sent, headers={"Sec-Fetch-Dest": where})
            .headers["Set-Cookie"]
        )
        assert (f"SameSite={same_site}" in cookie, "Partitioned" in cookie) == (True, where == "iframe")


def test_the_copy_of_a_login_is_taken_only_from_this_site_and_only_for_that_login(campus, client_for):
    def begin(client, **more):
        sent = {"iss": campus.lms.issuer, "login_hint": "7", "target_link_uri": TARGET} | more
        page = client.get("/lti/continue", query_string=sent, headers={"Sec-Fetch-Dest": "iframe"}).text
        copy, onward = (
            html.unescape(re.search(f'data-{one}="([^"]*)"', page)[1]) for one in ("copy", "onward")
        )
        return copy, dict(parse_qsl(urlsplit(onward).query))

    copy, asked = begin(client_for())
    token = campus.lms.sign(campus.lms.claims(TARGET, "ada", [LEARNER]) | {"nonce": asked["nonce"]})
    form, other = {"state": asked["state"], "id_token": token}, client_for()
    other_copy, _ = begin(other, state=asked["state"])  # naming a state does not get its copy

    def post(origin, **fields):
        headers = {"Sec-Fetch-Dest": "document"} | ({"Origin": origin} if origin else {})
        return other.post("/lti/launch", data=form | fields, headers=headers)

    for origin, sent in [
        ("https://elsewhere.example", copy),
        ("null", copy),
        (None, copy),
        ("http://localhost", other_copy),
        ("http://localhost", copy[1:]),
        ("http://localhost", ""),
    ]:
        response = post(origin, copy=sent)
        assert_refused(other, response, "not begun in this browser")
        assert copy not in response.text
    assert post("http://localhost", copy=copy).status_code == 303
    assert "used already" in post("http://localhost", copy=copy).text


def test_the_login_asks_as_the_standard_says(lms, client_for):
    first, second = (log_in(client_for(), lms, lti_message_hint='{"a": "b c"}') for _ in range(2))
    assert len({asked.pop(name) for asked in (first, second) for name in ("state", "nonce")}) == 4
    assert first == {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": "tool-1",
        "redirect_uri": TARGET,
        "login_hint": "7",
        "lti_message_hint": '{"a": "b c"}',
    }


def test_a_launch_with_a_bad_claim_is_refused(campus, client_for):
    now = int(time.time())
    for changes, cause in [
        ({"exp": now - 60, "iat": now - 120}, "has expired"),
        ({"iat": now - 3600}, "has expired"),
        ({"iat": now + 600}, "in the future"),
        ({"exp": None}, "has no exp"),
        ({"aud": "another-tool"}, "another tool"),
        ({"aud": ["tool-1", "another-tool"], "azp": "tool-1"}, "another tool"),
        ({"azp": "another-tool"}, "another tool"),
        ({"iss": campus.lms.issuer[:-1]}, "another platform"),
        ({"nonce": "another"}, "does not answer"),
        ({"sub": None}, "guests cannot"),
        ({"sub": "a\0"}, "guests cannot"),
        ({CLAIM + "deployment_id": "2"}, "is not approved"),
        ({CLAIM + "version": "1.1"}, "version is missing or not supported"),
        ({CLAIM + "message_type": "LtiStartProctoring"}, "message_type is missing"),
        ({CLAIM + "message_type": "LtiDeepLinkingRequest"}, "deep_linking_settings is missing"),
        ({CLAIM + "resource_link": None}, "resource_link is missing"),
        ({CLAIM + "resource_link": {"title": "No id"}}, "resource_link.id is missing"),
        ({CLAIM + "roles": None}, "roles is missing"),
        ({CLAIM + "roles": []}, "Only the students"),
        ({CLAIM + "context": None}, "not in a course"),
        ({CLAIM + "context": {"id": "another"}}, "not set up here yet"),
        ({CLAIM + "target_link_uri": None}, "target_link_uri is missing"),
        ({CLAIM + "target_link_uri": "http://localhost/admin"}, "not for this site"),
        (campus.lms.deep_linking(), "Only the staff"),
    ]:
        client = client_for()
        assert_refused(client, launch(client, campus.lms, changes=changes), cause)
    assert campus.enrolment("ada") is None


def test_a_launch_that_the_platform_did_not_sign_is_refused(campus, client_for):
    own_key = jwt.algorithms.RSAAlgorithm.to_jwk(rsa_key("other").public_key(), as_dict=True)
    times = {"iat": int(time.time()), "exp": int(time.time()) + 60}
    for key, algorithm, header in [
        (None, "none", {"kid": "first"}),
        ("a shared secret of thirty-two bytes", "HS256", {"kid": "first"}),
        (rsa_key("other"), "RS256", {"kid": "first"}),
        (rsa_key("other"), "RS256", {"kid": "other", "jwk": own_key, "jku": f"{campus.lms.url}/elsewhere"}),
        (rsa_key("first"), "RS512", {"kid": "first"}),
    ]:
        client, signed = client_for(), (key, algorithm, header)
        response = launch(
            client, campus.lms, sign=lambda claims, signed=signed: jwt.encode(claims | times, *signed)
        )
        assert_refused(client, response, "not signed by the platform")
    assert "elsewhere" not in campus.lms.calls
    assert_refused(client, launch(client, campus.lms, sign=lambda _: "not a token"), "could not be read")


@on_both_databases
def test_a_launch_works_once_and_only_in_the_browser_that_began_it(campus, client_for):
    browser = client_for()
    asked = log_in(browser, campus.lms)
    cookie = browser.get_cookie(f"lti-{asked['state']}", path="/lti")
    token = campus.lms.sign(campus.lms.claims(TARGET, "ada", [LEARNER]) | {"nonce": asked["nonce"]})
    form = {"state": asked["state"], "id_token": token}
    other = client_for()
    assert_refused(other, other.post("/lti/launch", data=form), "not begun in this browser")

    def replay(_):
        client = client_for()
        client.set_cookie(cookie.key, cookie.value)
        return client.post("/lti/launch", data=form)

    with ThreadPoolExecutor(4) as pool:
        responses = list(pool.map(replay, range(4)))
    assert sorted(one.status_code for one in responses) == [303, 400, 400, 400]
    assert "used already" in replay(0).text


@on_both_databases
def test_first_launches_in_several_tabs_make_one_account(db, campus):
    with ThreadPoolExecutor(4) as pool:
        assert {one.status_code for one in pool.map(campus.open, ["ada"] * 4)} == {303}
    assert db.scalar(select(func.count()).where(User.name == "Ada")) == 1


def test_a_link_to_another_site_is_refused_even_if_the_login_named_it(campus, client_for):
    client, target = client_for(), "https://elsewhere.example/launch"
    asked = log_in(client, campus.lms, target_link_uri=target)
    token = campus.lms.sign(campus.lms.claims(target, "ada", [LEARNER]) | {"nonce": asked["nonce"]})
    response = client.post("/lti/launch", data={"state": asked["state"], "id_token": token})
    assert_refused(client, response, "not for this site")


def test_an_unknown_deployment_works_once_an_administrator_approves_it(db, lms, school, client_for):
    changes = {CLAIM + "deployment_id": "2"}
    assert launch(client_for(), lms, "prof", [INSTRUCTOR], changes).status_code == 400
    admin = client_for(school.admin)
    assert "Deployment 2" in admin.get("/admin/lms").text
    waiting = db.scalar(select(Deployment.id).filter_by(lms_id="2"))
    admin.post(f"/admin/lms/{lms.row.id}/approve", data={"deployment": waiting})
    assert launch(client_for(), lms, "prof", [INSTRUCTOR], changes).status_code == 303


def test_an_email_address_finds_no_account(campus, school, client_for):
    client = client_for()
    launch(client, campus.lms, changes={"email": school.admin.email})
    assert campus.enrolment("ada").user_id != school.admin.id
    assert client.get("/admin").status_code == 403


def test_the_lms_decides_the_role_at_each_launch(campus, client_for):
    client = client_for()
    for roles, status in (([INSTRUCTOR], 200), ([LEARNER], 403)):
        campus.open("ada", roles, client)
        assert client.get(campus.tab).status_code == status


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        ([LEARNER, VOCABULARY + "lis/v2/institution/person#Instructor"], "student"),
        ([LEARNER, VOCABULARY + "lti/system/person#TestUser"], "student"),
        ([INSTRUCTOR, MEMBERSHIP + "/Instructor#TeachingAssistant"], "assistant"),
        ([INSTRUCTOR], "instructor"),
        ([MEMBERSHIP + "#Administrator"], "instructor"),
        (["Learner"], "student"),
        ([MEMBERSHIP + "#Mentor"], None),
        ([MEMBERSHIP + "#ContentDeveloper"], None),
        ([VOCABULARY + "lis/v2/system/person#Administrator", "Administrator"], None),
    ],
)
def test_roles(roles, role):
    assert Someone(subject="7", roles=roles).role == role


def test_a_new_platform_key_is_fetched_but_not_for_every_unknown_one(campus, monkeypatch):
    campus.lms.key = "second"
    assert [campus.open("ada").status_code for _ in range(3)] == [400] * 3
    assert campus.lms.calls.count("jwks") == 1
    monkeypatch.setattr(platform_keys, "REFETCH_AFTER", 0)
    assert [campus.open("ada").status_code for _ in range(3)] == [303] * 3
    assert campus.lms.calls.count("jwks") == 2


@pytest.mark.parametrize("one_registration", [False, True])
def test_two_schools_with_one_issuer_share_no_course_and_no_token(app, db, make, new_lms, one_registration):
    first = Campus(app, db, make, new_lms("canvas"))
    if one_registration:
        make.saved(Deployment(platform=first.lms.row, lms_id="2", approved=True))
        second = Campus(app, db, make, first.lms, {CLAIM + "deployment_id": "2"})
    else:
        second = Campus(app, db, make, new_lms("canvas", client_id="tool-2", key="second"))
    assert db.scalar(select(func.count(Course.id))) == 2
    students = [campus.student("ada") for campus in (first, second)]
    # The same subject is the same person only where the same keys vouch for it.
    assert (students[0].user_id == students[1].user_id) is one_registration
    for campus, student in zip((first, second), students, strict=True):
        marked(db, student, campus.items[0])
        campus.sweep()
    schools = {first.lms, second.lms}
    assert sum(len(lms.scores) for lms in schools) == sum(lms.calls.count("scores") for lms in schools) == 2
    assert sum(scope.endswith("score") for lms in schools for scope in lms.tokens.values()) == 2


def test_a_login_must_say_which_registration_it_means(new_lms, client_for):
    lms, _ = new_lms("canvas"), new_lms("canvas", client_id="tool-2")
    sent = {"iss": lms.issuer, "login_hint": "7", "target_link_uri": TARGET}
    assert "must send client_id" in client_for().get("/lti/login", query_string=sent).text
    assert "not registered" in client_for().get("/lti/login", query_string=sent | {"iss": "other"}).text
