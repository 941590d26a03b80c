"""Starts a Celery worker, with its pool of marking processes."""

import gc
import importlib
import os
import sys
from typing import Any

from celery import bootsteps

from grader.storage.settings import Settings
from grader.worker.broker import celery_app, check_queue

_TASKS = "grader.worker.tasks"
# Celery does not support Windows, and its processes need signals that Windows lacks. Threads need none.
_POOL = "threads" if sys.platform == "win32" else "prefork"
# Celery kills a process that has not started in 4 s, and a spawned one must first import the checker.
_START_SECONDS = 120


class _WatchProcessesAgain(bootsteps.StartStopStep):
    """Celery 5.7 crashes on reconnecting if a process has died and is not yet replaced.

    It stops watching that process, leaves None for its descriptor, and then registers the None.
    """

    def start(self, parent: Any) -> None:
        for process in parent.pool._pool._pool:
            if vars(process).get("_sentinel_poll", 0) is None:
                del process._sentinel_poll


def run_worker(settings: Settings, concurrency: int | None) -> None:
    app = celery_app(settings)
    app.conf.update(imports=[_TASKS], worker_proc_alive_timeout=_START_SECONDS)
    if _POOL == "prefork":
        app.steps["consumer"].add(_WatchProcessesAgain)
    app.select_queues([settings.queue, check_queue(settings)])
    importlib.import_module(_TASKS)
    gc.freeze()  # so that forked processes go on sharing what is loaded
    options = [
        f"--hostname={os.getpid()}@%h",
        f"--pool={_POOL}",
        f"--concurrency={concurrency or min(4, os.cpu_count() or 1)}",
        # The workers need know nothing of each other, and their chatter costs Redis round trips.
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]
    app.worker_main(["--quiet", "worker", *options])
