"""`grader worker` marks however its processes are started, and `--check` proves that it does."""

import json
import signal
import sys
import uuid
from contextlib import contextmanager

import psutil
import pytest
import redis
from sqlalchemy import text

from grader.storage.settings import Settings
from grader.storage.tables import Status, Submission
from grader.worker import broker
from tests.fixtures.command import run_grader
from tests.fixtures.graded import marked
from tests.fixtures.processes import environment
from tests.fixtures.services import Service, eventually

STARTED_BY = {
    "fork": "",
    # What billiard chooses for itself on macOS.
    "spawn": "import billiard; billiard.set_start_method('spawn')",
    # What Grader chooses on Windows.
    "threads": "from grader.worker import pool; pool._POOL = 'threads'",
}


@pytest.fixture
def named(database_url, redis_server):
    return {
        "GRADER_DATABASE_URL": database_url,
        "GRADER_BROKER_URL": redis_server.url,
        "GRADER_SECRET_KEY": "only for these tests",
    }


@pytest.fixture
def settings(named):
    return Settings.from_environment(named)


@pytest.fixture
def sender(settings):
    with broker.sender_app(settings) as app:
        yield app


@contextmanager
def worker(named, sender, started_by="fork", **options):
    script = f"{STARTED_BY[started_by]}\nfrom grader.cli import main; main(['worker', '--concurrency', '1'])"
    command = [sys.executable, "-c", script]
    with Service(command, lambda: broker.ping(sender)["worker"], env=environment(**named), **options) as it:
        yield it


@pytest.mark.parametrize("started_by", ["spawn", pytest.param("threads", marks=pytest.mark.long)])
def test_a_worker_that_cannot_fork_marks_and_logs_as_the_site_does(
    started_by, named, sender, db, make, school, tmp_path
):
    attempt = marked(db, school.student, make.problem_set(school.course).items[0])
    attempt.status, attempt.score = Status.QUEUED, None
    db.commit()
    with (tmp_path / "log").open("w") as log, worker(named, sender, started_by, stderr=log) as running:
        commands = [" ".join(child.cmdline()) for child in psutil.Process(running.process.pid).children()]
        assert any("spawn_main" in command for command in commands) == (started_by == "spawn")
        sender.send_task(broker.TASK, ("mark", attempt.id))
        sender.send_task(broker.TASK, ("no such job", 1))
        eventually(lambda: "no such job" in (tmp_path / "log").read_text(), 90)
        assert run_grader("worker", "--check", cwd=tmp_path, **named).returncode == 0
    assert running.process.returncode == 0
    db.expire_all()
    assert (db.get(Submission, attempt.id).status, attempt.score) == (Status.MARKED, 1)
    lines = (tmp_path / "log").read_text().splitlines()
    assert [json.loads(line)["source"] for line in lines if "no such job" in line] == ["grader.worker.jobs"]


@pytest.mark.long
def test_the_check_names_the_part_that_fails(
    named, settings, sender, redis_server, db, tmp_path, monkeypatch
):
    done = run_grader("worker", "--check", cwd=tmp_path, **named)
    assert (done.returncode, done.stderr) == (1, "No worker on this host answers.\n")
    with worker(named, sender) as running:
        assert broker.fault_here(settings) == ""

        (marking,) = psutil.Process(running.process.pid).children()
        marking.send_signal(signal.SIGSTOP)
        with monkeypatch.context() as patches:
            patches.setattr(broker, "CHECK_SECONDS", 1)
            assert "answers, but did not run a task" in broker.fault_here(settings)
        marking.send_signal(signal.SIGCONT)

        db.execute(text("ALTER TABLE users RENAME TO lost"))
        db.commit()
        assert broker.fault_here(settings) == "The worker cannot use the database: no such table: users"
    redis_server.kill()
    assert "Redis does not answer" in broker.fault_here(settings)


@pytest.mark.long
def test_the_check_does_not_wait_behind_a_long_queue(named, settings, sender, redis_server):
    sender.send_task(broker.TASK, ("mark", 0))
    with redis.Redis.from_url(redis_server.url) as server:
        message = json.loads(server.rpop(settings.queue))

        def copy():
            message["properties"]["delivery_tag"] = message["headers"]["id"] = str(uuid.uuid4())
            return json.dumps(message)

        with worker(named, sender):
            server.lpush(settings.queue, *(copy() for _ in range(20_000)))
            assert broker.fault_here(settings) == ""
            assert server.llen(settings.queue) > 10_000
