"""What a worker's marking processes run.

A spawned process, as on macOS, inherits the environment and none of its parent's memory. So the
tasks are found by importing this module, and each process sets itself up from the environment.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

from celery import shared_task, signals
from sqlalchemy import select
from sqlalchemy.exc import DBAPIError

from grader.storage import database, logs
from grader.storage.settings import Settings
from grader.storage.tables import User
from grader.worker.broker import CHECK_TASK, TASK, answer_check, sender_app
from grader.worker.jobs import jobs_for, run_job


class _Process:
    def __init__(self) -> None:
        self.settings = Settings.from_environment()
        # An engine connects on first use, so no connection is shared with the processes that Celery forks.
        self.sessions = database.sessions(database.connect(self.settings.database_url))
        self.jobs = jobs_for(self.settings)
        # Likewise these threads. Each kind has its own, so one server cannot hold up another.
        self.beside_marking = {
            name: ThreadPoolExecutor(2, name) for name, job in self.jobs.items() if job.runs_beside_marking
        }


@cache
def _process() -> _Process:
    return _Process()


@signals.setup_logging.connect
def _keep_the_sites_log_format(**_: Any) -> None:
    """Celery sends this as each process starts, and sets up its own logging only if nothing receives it."""
    logs.configure(_process().settings)


@shared_task(name=TASK)
def run(name: str, row_id: int) -> None:
    process = _process()
    if name in process.beside_marking:
        # So that a server that hangs takes no place from marking. If it is lost, the sweep finds it.
        process.beside_marking[name].submit(run_job, process.sessions, process.jobs, name, row_id)
    else:
        run_job(process.sessions, process.jobs, name, row_id)


@shared_task(name=CHECK_TASK)
def check(reply_key: str) -> None:
    """Answers `grader worker --check`."""
    process, fault = _process(), ""
    try:
        with process.sessions() as db:
            db.execute(select(User.id).limit(1))
    except DBAPIError as error:
        fault = f"The worker cannot use the database: {str(error.orig).splitlines()[0]}"
    with sender_app(process.settings) as app:
        answer_check(app, reply_key, fault)
