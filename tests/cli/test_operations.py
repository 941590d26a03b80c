"""Backups, old databases, and one person's data."""

import gzip
import io
import json
import os
import sqlite3
import stat
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner
from sqlalchemy import inspect, select

from grader.cli import main
from grader.course.accounts import users
from grader.course.people import personal_data
from grader.course.submissions import marking, regrade
from grader.storage import backup, database
from grader.storage.refusal import Refusal
from grader.storage.settings import Settings
from grader.storage.tables import Base, Grade, RegradeJob, SigningKey, Status, Submission, User
from grader.web.app import create_app
from tests.fixtures.command import run_grader
from tests.fixtures.graded import marked
from tests.fixtures.processes import GRADER, environment
from tests.fixtures.site import PASSWORD, on_both_databases

# Made by released versions, and never to be edited: every later version must open them.
STORED = Path(__file__).parents[1] / "fixtures" / "stored"


@pytest.fixture
def item(db, make, school):
    item = make.problem_set(
        school.course, title="Poutres — été \\ 日本", weights={"asked": 50}, slip_cost=0.3
    ).items[0]
    users.set_password(db, school.student.user, PASSWORD)
    marked(db, school.student, item, slip="fem-sign")
    marked(db, school.classmate, item, "M_AB = 4321")
    return item


def contents(engine):
    with engine.connect() as connection:
        tables = Base.metadata.sorted_tables
        return {t.name: connection.execute(select(t).order_by(*t.primary_key)).all() for t in tables}


@on_both_databases
def test_a_backup_restores_into_either_database(db, item, database_url, empty_url, empty, tmp_path):
    file = tmp_path / "site.backup"
    assert run_grader("backup", file, cwd=tmp_path, GRADER_DATABASE_URL=database_url).returncode == 0
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    database.migrate(empty)  # as the compose file does before anything else
    assert run_grader("restore", file, cwd=tmp_path, GRADER_DATABASE_URL=empty_url).returncode == 0
    assert contents(empty) == contents(db.get_bind())
    with database.sessions(empty)() as restored:
        assert (
            len(restored.scalars(select(Submission.id).where(Submission.original_report.is_(None))).all())
            == 2
        )
        assert users.create_user(restored, "next", "Next").id > max(db.scalars(select(User.id)))


def test_nothing_is_overwritten_and_a_damaged_backup_restores_nothing(db, item, empty, tmp_path):
    file, damaged = tmp_path / "site.backup", tmp_path / "damaged"
    backup.write_backup(db.get_bind(), file)
    with pytest.raises(Refusal, match="already exists"):
        backup.write_backup(db.get_bind(), file)
    with pytest.raises(Refusal, match="not empty"):
        backup.restore_backup(db.get_bind(), file)
    later = gzip.compress(b'{"format": "grader-backup-1", "revision": "9999"}')
    for data, cause in [
        (file.read_bytes()[:-20], "damaged"),
        (b"", "damaged"),
        (b"text", "damaged"),
        (later, "later version"),
    ]:
        damaged.write_bytes(data)
        with pytest.raises(Refusal, match=cause):
            backup.restore_backup(empty, damaged)
    assert inspect(empty).get_table_names() == []


def test_a_backup_goes_down_a_pipe_so_that_no_file_need_enter_a_container(db, item, database_url, tmp_path):
    def grader(command, url, **options):
        named = environment(GRADER_DATABASE_URL=url, GRADER_SECRET_KEY="only for tests")
        return subprocess.run([GRADER, command, "-"], env=named, cwd=tmp_path, capture_output=True, **options)

    url = f"sqlite:///{tmp_path / 'new.sqlite3'}"
    assert b"Restored" in grader("restore", url, input=grader("backup", database_url).stdout).stdout
    restored = database.connect(url)
    assert contents(restored) == contents(db.get_bind())
    restored.dispose()


def test_a_backup_that_fails_midway_cannot_be_taken_for_a_whole_one(db, item, empty, tmp_path, monkeypatch):
    def failing(connection, schema, lines=backup._lines):
        yield from lines(connection, schema)
        raise OSError("The disk is full")

    monkeypatch.setattr(backup, "_lines", failing)
    stream = io.BytesIO()
    with pytest.raises(OSError, match="full"):
        backup.write_stream(db.get_bind(), stream)
    with pytest.raises(Refusal, match="damaged"):
        backup.restore_stream(empty, io.BytesIO(stream.getvalue()), "It")
    with pytest.raises(OSError, match="full"):
        backup.write_backup(db.get_bind(), tmp_path / "site.backup")
    assert list(tmp_path.glob("site.backup*")) == []


def test_a_file_that_may_not_be_read_leads_to_the_pipe(monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # no mode would keep root out
    done = CliRunner().invoke(main, ["restore", str(STORED / "0001.backup")])
    assert (done.exit_code, "grader restore - < FILE" in done.output) == (2, True)


def test_a_new_site_that_strangers_have_visited_can_still_be_restored_into(
    db, item, client_for, empty, empty_url, tmp_path
):
    own_keys = client_for().get("/lti/jwks").json
    backup.write_backup(db.get_bind(), tmp_path / "site.backup")
    database.migrate(empty)
    app = create_app(Settings(empty_url, "only for tests"))
    app.config["WTF_CSRF_ENABLED"] = False
    site, stranger = app.extensions["grader"], app.test_client()
    try:
        for rule in app.url_map.iter_rules():
            for method in rule.methods & {"GET", "POST"} if not rule.arguments else ():
                stranger.open(rule.rule, method=method).close()
        with site.sessions() as visited:
            assert visited.scalars(select(SigningKey)).one()
        backup.restore_backup(empty, tmp_path / "site.backup")
        assert stranger.get("/lti/jwks").json == own_keys
    finally:
        site.close()
    assert contents(empty) == contents(db.get_bind())


def still_works(url):
    """The stored student signs in and sees their marks, and marking their work again agrees with them."""
    app = create_app(Settings(url, "only for tests"))
    app.config["WTF_CSRF_ENABLED"] = False
    site, client = app.extensions["grader"], app.test_client()
    try:
        client.post("/sign-in", data={"username": "student@example.edu", "password": PASSWORD})
        assert "First mistake" in client.get("/courses/1/attempts/1").text
        assert "Attempt 2" in client.get("/courses/1/items/1", follow_redirects=True).text
        with site.sessions() as db:
            attempts = db.scalars(
                select(Submission).filter_by(status=Status.MARKED).order_by(Submission.id)
            ).all()
            assert [marking.report_for(one)["correct"] for one in attempts] == [False, True]
            return db.scalars(select(Grade.score)).one() == pytest.approx(0.9)
    finally:
        site.close()


def test_the_stored_database_still_opens(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.sqlite3")) as old:
        old.executescript((STORED / "0001.sql").read_text("utf-8"))
    url = f"sqlite:///{tmp_path / 'old.sqlite3'}"
    assert run_grader("migrate", cwd=tmp_path, GRADER_DATABASE_URL=url).returncode == 0
    assert still_works(url)


def test_the_stored_backup_goes_through_every_migration_with_its_rows(empty, empty_url):
    backup.restore_backup(empty, STORED / "0001.backup")
    assert still_works(empty_url)


@on_both_databases
def test_one_students_data_is_exported_and_erased(db, school, item, client_for):
    admin, student = client_for(school.admin), school.student
    item.problem_set.weights = {"fem": 90}
    job = regrade.request_dry_run(db, item.problem_set, None, school.instructor.user)
    db.commit()
    regrade.run(db, job.id)
    assert student.id in [one["enrolment_id"] for one in job.changes]
    page = f"/admin/accounts/{student.user_id}"
    with admin.get(f"{page}/export") as response:
        exported = response.text
    assert [len(json.loads(exported)[name]) for name in ("users", "variants", "submissions", "grades")] == [
        1
    ] * 4
    others = (student.user.password_hash, student.user.session_key, "M_AB = 4321", "Test classmate")
    assert not any(text in exported for text in others)

    assert "Nothing was erased" in admin.post(page, data={"username": "someone else"}).text
    assert admin.post(page, data={"username": student.user.username}).status_code == 302
    assert not any(personal_data.export(db, student.user).values())
    assert db.scalars(select(Submission.text)).all() == ["M_AB = 4321"]
    assert student.id not in [one["enrolment_id"] for one in db.scalar(select(RegradeJob.changes))]


def test_a_site_or_a_course_is_not_left_without_anyone_to_run_it(db, school):
    for user, cause in [(school.admin, "administrator"), (school.instructor.user, "needs an instructor")]:
        with pytest.raises(Refusal, match=cause):
            personal_data.erase(db, user)


def test_the_user_commands(db, school, item, database_url, client_for, tmp_path):
    def grader_user(*arguments):
        return run_grader("user", *arguments, cwd=tmp_path, GRADER_DATABASE_URL=database_url).stdout

    name = school.student.user.username
    assert client_for().get(grader_user("link", school.admin.username).strip()).status_code == 200
    assert json.loads(grader_user("export", name))["users"][0]["name"] == "Test student"
    grader_user("erase", name, "--yes")
    assert users.find_user(db, name) is None
