"""How the site gets a job done without waiting for it.

The database is the only record of what is still to do. A message may be lost at any point,
because the sweep sends again whatever has stalled.
"""

import logging
import threading
from abc import ABC, abstractmethod
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import timedelta
from typing import Any

from sqlalchemy.orm import Session, sessionmaker

from grader.storage import clock
from grader.storage.settings import Settings
from grader.worker.broker import TASK, ping, sender_app
from grader.worker.jobs import jobs_for, run_job
from grader.worker.long_requests import Answerer

# With more messages waiting than this, slow work is not lost work, and sending it again only adds to them.
_LONG_QUEUE = 100

_log = logging.getLogger(__name__)


class Queue(ABC):
    def __init__(
        self, sessions: sessionmaker[Session], settings: Settings, answerer: Answerer | None = None
    ) -> None:
        self._sessions = sessions
        self._jobs = jobs_for(settings, answerer)
        self._sweep_every = timedelta(seconds=settings.sweep_seconds)
        # A thread for each kind of job, so that a long regrade holds up nobody's marking.
        self._lanes = {name: ThreadPoolExecutor(1, thread_name_prefix=name) for name in self._jobs}
        self._waiting: set[tuple[str, int]] = set()
        self._closed = threading.Event()

    def send(self, name: str, row_id: int) -> None:
        """Call it after the commit. It returns at once."""
        if (name, row_id) not in self._waiting and not self._closed.is_set():
            self._waiting.add((name, row_id))
            self._lanes[name].submit(self._take, name, row_id)

    def run_here(self, name: str, row_id: int) -> None:
        """Like `send`, for a job that somebody is waiting on and that no worker has taken up."""
        self.send(name, row_id)

    def sweep(self, older_than: timedelta) -> None:
        if (self.depth() or 0) > _LONG_QUEUE:
            return
        for name, job in self._jobs.items():
            with self._sessions.begin() as db:
                stalled = job.stalled(db, clock.now() - older_than)
            for row_id in stalled:
                self.send(name, row_id)

    def keep_sweeping(self) -> None:
        threading.Thread(target=self.sweep_until_closed, name="sweep", daemon=True).start()

    def drain(self) -> None:
        """Wait until everything sent so far has been dealt with."""
        for lane in self._lanes.values():
            lane.submit(lambda: None).result()

    def close(self) -> None:
        self._closed.set()
        for lane in self._lanes.values():
            lane.shutdown(cancel_futures=True)

    def health(self) -> dict[str, bool]:
        """Whether each outside part that jobs depend on answers."""
        return {}

    def depth(self) -> int | None:
        """How many messages wait for a worker, if that can be found out."""
        return len(self._waiting)

    @abstractmethod
    def _deliver(self, name: str, row_id: int) -> None: ...

    def _take(self, name: str, row_id: int) -> None:
        self._waiting.discard((name, row_id))
        self._deliver(name, row_id)

    def sweep_until_closed(self) -> None:
        # The first sweep takes everything: the last process may have died holding it.
        older_than = timedelta(0)
        while not self._closed.is_set():
            try:
                self.sweep(older_than)
            except Exception:
                _log.exception("The sweep failed; it will run again")
            older_than = 3 * self._sweep_every
            self._closed.wait(self._sweep_every.total_seconds())


class EmbeddedQueue(Queue):
    """Runs jobs in this process."""

    def _deliver(self, name: str, row_id: int) -> None:
        run_job(self._sessions, self._jobs, name, row_id)


class CeleryQueue(Queue):
    def __init__(
        self, sessions: sessionmaker[Session], settings: Settings, answerer: Answerer | None = None
    ) -> None:
        super().__init__(sessions, settings, answerer)
        self._here = EmbeddedQueue(sessions, settings, answerer)
        self._celery = sender_app(settings)
        self._prober = ThreadPoolExecutor(1, thread_name_prefix="ping")
        self._probe: Future[dict[str, bool]] | None = None
        self._health: dict[str, bool] = {}

    def run_here(self, name: str, row_id: int) -> None:
        self._here.send(name, row_id)

    def health(self) -> dict[str, bool]:
        # While one caller waits, the rest get the last answer: a broker that hangs ties up one thread only.
        if self._probe is None or self._probe.done():
            self._probe = self._prober.submit(ping, self._celery)
        elif self._health:
            return self._health
        try:
            self._health = self._probe.result(timeout=3)
        except TimeoutError:
            self._health = {"broker": False, "worker": False}
        return self._health

    def depth(self) -> int | None:
        try:
            with self._celery.connection_for_write() as connection:
                name = self._celery.conf.task_default_queue
                channel: Any = connection.default_channel
                return int(channel.queue_declare(name).message_count)
        except Exception:
            return None

    def close(self) -> None:
        super().close()
        self._here.close()
        self._prober.shutdown(cancel_futures=True)
        self._celery.close()

    def _deliver(self, name: str, row_id: int) -> None:
        limit = self._jobs[name].time_limit
        try:
            self._celery.send_task(
                TASK, (name, row_id), soft_time_limit=limit, time_limit=limit and limit + 5
            )
        except Exception as error:
            _log.warning(
                "The broker did not take %s %d (%s); it will be sent again",
                name,
                row_id,
                type(error).__name__,
            )


def open_queue(
    settings: Settings, sessions: sessionmaker[Session], answerer: Answerer | None = None
) -> Queue:
    return (CeleryQueue if settings.broker_url else EmbeddedQueue)(sessions, settings, answerer)
