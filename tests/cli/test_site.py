"""`grader serve` and its companions, as a person runs them."""

import re
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from urllib.parse import urlencode

import pytest
from sqlalchemy import select

from grader.storage import database
from grader.storage.tables import Enrolment, Submission
from tests.fixtures.command import run_grader
from tests.fixtures.processes import Visitor, status_of, web_process
from tests.fixtures.services import eventually, free_port
from tests.fixtures.site import PASSWORD, session_cookie


def test_an_empty_site_prints_its_set_up_link_and_stops_cleanly(tmp_path):
    printed = tmp_path / "printed"
    with printed.open("w") as stdout, web_process(stdout=stdout, GRADER_DATA_DIR=tmp_path / "my data") as web:
        visitor = Visitor(web.port)
        visitor.open("/")
        code = re.search(rf"http://127.0.0.1:{web.port}/setup\?code=(\w+)", printed.read_text())[1]
        typed = urlencode({"code": code, "name": "Admin", "username": "admin", "password": PASSWORD})
        visitor.send("POST", "/setup", typed, **{"Content-Type": "application/x-www-form-urlencoded"})
        assert "In the web process" in visitor.open("/admin/status")
        assert status_of(web.port, "/readyz") == 200
    assert web.process.returncode == 0


@pytest.mark.parametrize(
    ("arguments", "settings", "cause"),
    [
        (["worker"], {}, "Set GRADER_BROKER_URL"),
        (["serve"], {"GRADER_DATABASE_URL": "nonsense"}, "GRADER_DATABASE_URL is not"),
        (
            ["serve"],
            {"GRADER_DATABASE_URL": "postgresql://me:hunter2@127.0.0.1:port/x"},
            "GRADER_DATABASE_URL is not",
        ),
        (["serve"], {"GRADER_DATABASE_URL": "postgresql://me:hunter2@127.0.0.1:{free}/x"}, "cannot be used"),
        (["serve"], {"GRADER_BROKER_URL": "localhost"}, "a Redis address"),
        (["serve"], {"GRADER_PROXIES": "yes"}, "whole number"),
        (["serve", "--port", "{taken}"], {}, "is using it. Try another port, with --port 8000"),
        (["serve", "--port", "{taken}"], {"MAKELEVEL": "1"}, "with make run PORT=8000"),
        (["user", "link", "nobody"], {}, "no account for nobody"),
    ],
)
def test_a_bad_setting_gives_one_plain_message(tmp_path, arguments, settings, cause):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ports = {"taken": taken.getsockname()[1], "free": free_port()}
        settings = {name: value.format(**ports) for name, value in settings.items()}
        done = run_grader(*(word.format(**ports) for word in arguments), cwd=tmp_path, **settings)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert cause in done.stderr
    assert "hunter2" not in done.stderr


def test_behind_a_proxy_the_set_up_link_is_at_the_sites_own_address(tmp_path):
    printed = tmp_path / "printed"
    named = {"GRADER_DATA_DIR": tmp_path, "GRADER_PROXIES": 1, "GRADER_SITE_URL": "https://localhost"}
    with printed.open("w") as stdout, web_process(stdout=stdout, **named):
        assert "at https://localhost/setup?code=" in printed.read_text()


def test_the_demo_keeps_out_of_a_real_site(tmp_path, school, database_url):
    done = run_grader("serve", "--demo", "--port", 0, cwd=tmp_path, GRADER_DATABASE_URL=database_url)
    assert (done.returncode, "holds a real site" in done.stderr) == (2, True)


def test_work_that_waits_for_a_thread_counts_from_when_it_reached_the_server(app, settings, db, make, school):
    item = make.problem_set(school.course).items[0]
    named = {"GRADER_DATABASE_URL": settings.database_url, "GRADER_SECRET_KEY": settings.secret_key}
    with web_process(**named) as web, ThreadPoolExecutor(12) as class_:
        students = [Visitor(web.port, session_cookie(app, make.enrolment(school.course))) for _ in range(12)]
        for student in students:
            student.open(f"/courses/{school.course.id}/items/{item.id}")
        database.lock(db, Enrolment, school.student.id)  # every thread of the site now waits to write
        sent = [class_.submit(student.submit, "M_AB = 1") for student in students]
        time.sleep(3)
        released = datetime.now(UTC)
        db.commit()
        eventually(lambda: all(one.done() for one in sent))
    assert [moment < released for moment in db.scalars(select(Submission.arrived_at))] == [True] * 12
