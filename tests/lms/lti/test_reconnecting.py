"""The LMS begins to launch a known course under a new deployment, or a new registration."""

import pytest
from sqlalchemy import func, select

from grader.lms.lti import platforms
from grader.storage.tables import Course, Deployment, LmsCourse, Platform, User
from tests.fixtures.graded import marked
from tests.fixtures.lti import hidden, in_both_lmss, launch
from tests.fixtures.site import on_both_databases
from tests.fixtures.stand_in_lms import CLAIM, INSTRUCTOR, MEMBERSHIP

FORM = {"title": "Structures again", "time_zone": "UTC"}
OLD = {CLAIM + "deployment_id": "1"}
in_canvas = pytest.mark.parametrize("lms", ["canvas"], indirect=True)


def add_again(campus):
    lms = campus.lms
    lms.deployment = "2"
    campus.db.add(Deployment(platform=lms.row, lms_id="2", approved=True))
    campus.db.commit()


def register_again(campus, **changed):
    lms = campus.lms
    lms.deployment, lms.client_id = "2", "tool-2"
    lms.tokens.clear()
    urls = {f"{name}_url": f"{lms.url}/{name}" for name in ("auth", "token", "jwks")} | changed
    row = Platform(name="Again", issuer=lms.issuer, client_id="tool-2", frame_origins="", **urls)
    platforms.save_platform(campus.db, row, ["2"], loopback=True)
    campus.db.commit()


def set_up_page(campus, client, user="prof"):
    return campus.open(user, [INSTRUCTOR], client, column=None).location


def reconnect(campus):
    form = FORM | {"start": f"reconnect-{campus.course.id}"}
    return campus.teacher.post(set_up_page(campus, campus.teacher), data=form)


def deployment_of(campus):
    campus.db.expire_all()
    return campus.db.scalar(select(LmsCourse).filter_by(course_id=campus.course.id)).deployment.lms_id


@in_both_lmss
@on_both_databases
@pytest.mark.parametrize("change", [add_again, register_again])
def test_its_instructor_reconnects_a_course_and_everything_carries_on(db, campus, lms, later, change):
    ada, bob = campus.student("ada"), campus.student("bob")
    by_hand = {"custom": None, "link": "link-2", "column": None}
    chooser = campus.open("prof", [INSTRUCTOR], campus.teacher, **by_hand).location
    set_page = campus.teacher.post(chooser, data={"set": campus.problem_set.id}).location
    marked(db, bob, campus.items[0])
    campus.sweep()
    lms.grades[1, "bob"], lms.faults["scores"] = 12, [("", 401)] * 2
    marked(db, ada, campus.items[0])
    campus.sweep()
    assert lms.grades == {(1, "bob"): 12}

    change(campus)
    assert "Your work and grades are kept" in campus.open("ada").text
    assert "not set up here yet" in campus.open("cy").text
    page = campus.teacher.get(set_up_page(campus, campus.teacher)).text
    assert f'<option selected value="reconnect-{campus.course.id}">Reconnect Structures' in page
    assert reconnect(campus).location == set_page

    lms.members["cy"] = {"roles": ["Learner"]}
    later(seconds=5)
    campus.sweep()
    # What was refused goes now, with no launch; what was edited in the LMS is left.
    assert lms.grades == {(1, "ada"): 10, (1, "bob"): 12}
    assert campus.enrolment("cy").active
    assert campus.open("ada", **by_hand).location == campus.open("ada", column=None).location == set_page
    assert campus.enrolment("ada").id == ada.id
    assert (
        db.scalar(select(func.count(Course.id)))
        == db.scalar(select(func.count()).where(User.name == "Ada"))
        == 1
    )


@in_canvas
@pytest.mark.parametrize(
    "known_as", [None, MEMBERSHIP + "#Learner", MEMBERSHIP + "/Instructor#TeachingAssistant"]
)
def test_nobody_else_can_take_the_course_without_its_code(db, campus, client_for, known_as):
    campus.course.title = "Private title"
    db.commit()
    if known_as:
        campus.open("other", [known_as])
    add_again(campus)
    other = client_for()
    set_up = campus.open("other", [INSTRUCTOR], other, custom=None).location
    page = other.get(set_up).text
    assert "may have been connected here before" in page
    assert "Private title" not in page
    for start in (f"reconnect-{campus.course.id}", f"use-{campus.course.id}", "use-code"):
        assert other.post(set_up, data=FORM | {"start": start}).status_code == 200
    assert deployment_of(campus) == "1"

    other.post(
        set_up, data=FORM | {"start": "use-code", "code": hidden(campus.teacher.get(campus.tab), "code")}
    )
    assert deployment_of(campus) == "2"


@in_canvas
@pytest.mark.parametrize("differs", ["keys", "course"])
def test_not_even_its_code_moves_a_course_to_another_lms_or_another_class(campus, lms, client_for, differs):
    code = hidden(campus.teacher.get(campus.tab), "code")
    register_again(campus, **({"jwks_url": f"{lms.url}/jwks?own"} if differs == "keys" else {}))
    client, context = client_for(), "course-2" if differs == "course" else "course-1"
    set_up = launch(client, lms, "prof", [INSTRUCTOR], context=context).location
    assert "Reconnect" not in client.get(set_up).text
    assert "already connected" in client.post(set_up, data=FORM | {"start": "use-code", "code": code}).text
    assert deployment_of(campus) == "1"


@in_canvas
def test_an_app_that_is_installed_twice_opens_one_course_through_either(db, campus, lms, client_for):
    add_again(campus)
    set_page = reconnect(campus).location
    link = {"custom": campus.link["custom"]}
    assert launch(client_for(), lms, changes=OLD, **link).location == set_page
    assert deployment_of(campus) == "2"

    platforms.save_platform(db, lms.row, ["1"], loopback=True)
    db.commit()
    assert launch(client_for(), lms, changes=OLD, **link).location == set_page
    ada = campus.enrolment("ada")
    lms.members["ada"] = {"roles": ["Learner"]}
    marked(db, ada, campus.items[0])
    campus.sweep()
    assert (deployment_of(campus), lms.grades) == ("1", {(1, "ada"): 10})


@in_canvas
@on_both_databases
def test_a_course_that_was_set_up_again_by_mistake_can_make_way(db, campus):
    assert campus.teacher.post(f"{campus.tab}/disconnect").status_code == 409
    add_again(campus)
    campus.teacher.post(set_up_page(campus, campus.teacher), data=FORM | {"start": "empty"})
    tab = f"/courses/{db.scalar(select(Course.id).filter_by(title='Structures again'))}/lms"
    assert "Disconnect this course" not in campus.teacher.get(campus.tab).text
    assert "Disconnect this course" in campus.teacher.get(tab).text
    campus.teacher.post(f"{tab}/disconnect")
    reconnect(campus)
    assert deployment_of(campus) == "2"
    assert "Not connected" in campus.teacher.get(tab).text


def test_a_launch_mends_the_address_of_a_column_that_reconnecting_could_not(db, campus, lms):
    ada = campus.student("ada")
    register_again(campus)
    campus.changes = {"https://purl.imsglobal.org/spec/lti-ags/claim/endpoint": None}
    reconnect(campus)
    campus.changes = {}
    marked(db, ada, campus.items[0])
    campus.sweep()
    assert lms.grades == {}
    campus.open("prof", [INSTRUCTOR], column=campus.column["id"].replace("type_id=1", "type_id=2"))
    campus.sweep()
    assert lms.grades == {(1, "ada"): 10}
