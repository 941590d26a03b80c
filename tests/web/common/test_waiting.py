"""Requests that are answered from the queue."""

import io
import re
import zipfile
from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.storage import clock
from grader.storage.tables import Enrolment, Grade, GradeChange, LongRequest
from grader.web.app import create_app
from grader.web.authoring import previews
from grader.web.common import changes, waiting
from grader.worker import long_requests
from tests.fixtures.graded import marked
from tests.fixtures.processes import compose_service
from tests.fixtures.services import eventually, private_redis
from tests.fixtures.site import BEAM, on_both_databases, session_cookie
from tests.web.forms import OpenForm

PAGE = {"Accept": "text/html,*/*;q=0.8"}


@pytest.fixture(autouse=True)
def every_page_is_slow(monkeypatch):
    monkeypatch.setattr(waiting, "PAGE_SECONDS", -1)
    monkeypatch.setattr(changes, "_MANY_GRADES", 0)
    previews._linted.cache_clear()


@pytest.fixture
def queue(app):
    return app.extensions["grader"].queue


@pytest.fixture
def lost_messages(queue, monkeypatch):
    """Gives the way to run the job by hand."""
    monkeypatch.setattr(queue, "send", lambda *_: None)
    return lambda: queue._deliver(long_requests.JOB, 1)


@pytest.fixture
def homework(db, make, school):
    problem_set = make.problem_set(school.course)
    marked(db, school.student, problem_set.items[0], off=0.5)
    marked(db, school.student, problem_set.items[0])
    return problem_set


@pytest.fixture
def archive(school, homework):
    return f"/courses/{school.course.id}/gradebook/export/attempts"


def ticket_in(response):
    assert response.status_code == 202
    return {"waiting": re.search('name="waiting" value="(.*?)"', response.text)[1]}


def table_in(response):
    return zipfile.ZipFile(io.BytesIO(response.data)).read("attempts.csv")


@on_both_databases
def test_a_slow_page_gets_from_the_queue_what_a_program_gets_at_once(db, instructor, archive, queue):
    ticket = ticket_in(instructor.get(archive, headers=PAGE))
    queue.drain()
    assert instructor.get(archive, query_string=ticket).json == {"is_over": True}
    queued, direct = instructor.get(archive, query_string=ticket, headers=PAGE), instructor.get(archive)
    assert table_in(queued) == table_in(direct)
    assert table_in(queued).count(b"Test student") == 2
    assert queued.headers["Content-Disposition"] == direct.headers["Content-Disposition"]
    assert not db.scalars(select(LongRequest)).all()


def test_a_ticket_opens_nothing_for_anybody_else(db, school, instructor, student, client_for, archive, queue):
    ticket = ticket_in(instructor.get(archive, headers=PAGE))
    queue.drain()
    assert student.get(archive, query_string=ticket, headers=PAGE).status_code == 403
    assert "/sign-in" in client_for().get(archive, query_string=ticket, headers=PAGE).location
    assert instructor.get(archive, query_string=ticket, headers=PAGE).mimetype == "application/zip"


def test_the_queue_holds_no_way_in_and_applies_the_access_rule_again(
    db, school, instructor, archive, lost_messages
):
    ticket = ticket_in(instructor.get(archive, headers=PAGE))
    sent = repr(db.scalar(select(LongRequest.sent)))
    assert school.instructor.user.session_key not in sent
    assert instructor.get_cookie("grader").value not in sent
    db.get_one(Enrolment, school.instructor.id).active = False
    db.commit()
    lost_messages()
    assert instructor.get(archive, query_string=ticket, headers=PAGE).status_code == 404


@on_both_databases
def test_a_rule_change_still_asks_first_and_is_made_once(db, school, instructor, homework, queue):
    address = f"/courses/{school.course.id}/sets/{homework.id}/rules"

    def post(values):
        ticket = ticket_in(instructor.post(address, data=values, headers=PAGE))
        queue.send(long_requests.JOB, db.scalar(select(LongRequest.id)))
        queue.drain()
        return ticket, instructor.post(address, data=ticket, headers=PAGE)

    values = OpenForm(instructor, address).values.to_dict() | {"attempt_penalty": "10"}
    _, question = post(values)
    assert "from 10 of 10 to 9 of 10" in question.text
    assert db.scalar(select(Grade.score)) == 1
    confirmation = re.search('name="confirmation" value="(.*?)"', question.text)[1]
    ticket, saved = post(values | {"confirmation": confirmation})
    assert "They changed 1 grade." in instructor.get(saved.location).text
    assert db.execute(select(GradeChange.before, GradeChange.after)).all() == [(1, 0.9)]
    assert "shown only once" in instructor.post(address, data=ticket, headers=PAGE).text


def test_uploaded_files_reach_the_queue_whole(instructor, school, queue):
    address = f"/courses/{school.course.id}/problems/upload"
    texts = [BEAM.replace("Two-span", "Träger").encode("utf-16"), BEAM.encode(), b"joints: 3"]
    files = [(io.BytesIO(text), f"{number}.yaml") for number, text in enumerate(texts)]
    ticket = ticket_in(instructor.post(address, data={"files": files}, headers=PAGE))
    queue.drain()
    answer = instructor.post(address, data=ticket, headers=PAGE)
    assert answer.status_code == 422
    assert all(words in answer.text for words in ("Träger beam", "Two-span beam", "2.yaml"))


def test_a_message_for_a_slow_page_is_shown_on_that_page(instructor, school, queue):
    page = instructor.post(f"/courses/{school.course.id}/problems/new", json={"source": BEAM}).json["url"]
    waits = instructor.get(page, headers=PAGE)
    queue.drain()
    assert "Saved." not in waits.text
    assert "Saved." in instructor.get(page, query_string=ticket_in(waits), headers=PAGE).text
    assert "Saved." not in instructor.get(page).text


def test_asking_twice_is_one_job_and_the_sweep_finds_it(instructor, archive, queue, monkeypatch):
    with monkeypatch.context() as broker_down:
        broker_down.setattr(queue, "send", lambda *_: None)
        ticket = ticket_in(instructor.get(archive, headers=PAGE))
        assert ticket_in(instructor.get(archive, headers=PAGE)) == ticket
    queue.sweep(timedelta(0))
    queue.drain()
    assert instructor.get(archive, query_string=ticket, headers=PAGE).mimetype == "application/zip"


def test_a_request_whose_worker_died_says_so_and_is_not_begun_again(
    db, instructor, archive, lost_messages, set_time
):
    ticket = ticket_in(instructor.get(archive, headers=PAGE))
    db.scalar(select(LongRequest)).share = 0.25
    db.commit()
    lost_messages()
    assert instructor.get(archive, query_string=ticket).json["progress"] == 0.25
    set_time(clock.now() + timedelta(minutes=4))
    assert "stopped before it was finished" in instructor.get(archive, query_string=ticket, headers=PAGE).text


def test_an_answer_that_nobody_collects_is_forgotten(db, instructor, archive, queue, set_time):
    instructor.get(archive, headers=PAGE)
    queue.drain()
    assert db.scalar(select(LongRequest.body))
    set_time(clock.now() + timedelta(minutes=61))
    queue.sweep(timedelta(0))
    assert db.scalar(select(LongRequest.id)) is None


def test_a_check_shows_its_progress_and_stops_when_its_page_is_closed(
    db, instructor, school, lost_messages, monkeypatch, set_time
):
    check, draft = f"/courses/{school.course.id}/problems/draft/check?progress=1", {"source": BEAM}
    url, seen = instructor.post(check, json=draft).json["url"], []

    def slow_lint(_problem, progress):
        progress(0.5)
        seen.append(db.scalar(select(LongRequest.share)))
        set_time(clock.now() + timedelta(seconds=11))
        progress(0.6)
        seen.append("the end")

    with monkeypatch.context() as slow:
        slow.setattr(previews, "lint", slow_lint)
        slow.setattr(long_requests, "_SECONDS_BETWEEN_REPORTS", 0)
        lost_messages()
    assert seen == [0.5]
    url = instructor.post(url, json=draft).json["url"]
    lost_messages()
    assert "would be given to students" in instructor.post(url, json=draft).json["html"]


def test_a_failure_on_the_queue_is_told(instructor, school, queue, monkeypatch):
    monkeypatch.setattr(previews, "lint", lambda *_: 1 / 0)
    check = f"/courses/{school.course.id}/problems/draft/check?progress=1"
    url = instructor.post(check, json={"source": BEAM}).json["url"]
    queue.drain()
    assert instructor.post(url, json={"source": BEAM}).status_code == 500


@pytest.mark.long
@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_a_worker_answers_and_without_one_the_web_process_does(db, settings, school, archive, monkeypatch):
    def fetch():
        ticket = ticket_in(client.get(archive, headers=PAGE))
        eventually(lambda: client.get(archive, query_string=ticket).status_code == 200, 90)
        return table_in(client.get(archive, query_string=ticket, headers=PAGE))

    with private_redis() as broker:
        app = create_app(replace(settings, broker_url=broker.url))
        client = app.test_client()
        client.set_cookie(*session_cookie(app, school.instructor))
        named = {
            "GRADER_DATABASE_URL": settings.database_url,
            "GRADER_BROKER_URL": broker.url,
            "GRADER_SECRET_KEY": settings.secret_key,
        }
        try:
            monkeypatch.setattr(waiting, "_WAIT_FOR_A_WORKER", timedelta(days=1))
            with compose_service("worker", **named):
                assert b"Test student" in fetch()
            monkeypatch.setattr(waiting, "_WAIT_FOR_A_WORKER", timedelta(0))
            assert b"Test student" in fetch()
        finally:
            app.extensions["grader"].close()
