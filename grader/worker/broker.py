"""The Celery application, for the site that sends jobs and the workers that run them."""

import secrets
import socket
from typing import Any

from celery import Celery

from grader.storage.settings import Settings

TASK = "grader.run"
CHECK_TASK = "grader.check"
# Longer than any one submission may hold a process.
CHECK_SECONDS = 30
_PATIENCE = 2


def celery_app(settings: Settings) -> Celery:
    app = Celery("grader", broker=settings.broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue=settings.queue,
        # Two sites on one Redis must not answer each other's pings.
        control_exchange=settings.queue,
        task_ignore_result=True,
        worker_prefetch_multiplier=4,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
    )
    return app


def sender_app(settings: Settings) -> Celery:
    """Gives up on a broker that is down or paused, where Celery by default would wait for ever."""
    app = celery_app(settings)
    app.conf.update(
        task_publish_retry=False,
        broker_connection_timeout=_PATIENCE,
        broker_transport_options={
            "socket_timeout": _PATIENCE,
            "socket_connect_timeout": _PATIENCE,
            "max_retries": 0,
        },
    )
    return app


def ping(app: Celery, host: str = "*", seconds: float = 1.5) -> dict[str, bool]:
    """Whether the broker answers, and a worker behind it."""
    try:
        with app.connection_for_write() as connection:
            replies = app.control.ping(
                timeout=seconds, limit=1, connection=connection, pattern=f"*@{host}", matcher="glob"
            )
    except Exception:  # kombu passes on whatever the Redis client raises
        return {"broker": False, "worker": False}
    return {"broker": True, "worker": bool(replies)}


def check_queue(settings: Settings) -> str:
    """Only this host's workers read it, in turn with the site's queue, so a backlog does not delay it."""
    return f"{settings.queue}.check.{socket.gethostname()}"


def fault_here(settings: Settings) -> str:
    """Why no worker on this host can run a task, or "" once one of its marking processes has run one."""
    with sender_app(settings) as app:
        answers = ping(app, socket.gethostname(), seconds=5)
        if not answers["broker"]:
            return "Redis does not answer. Check that it is running, and GRADER_BROKER_URL."
        if not answers["worker"]:
            return "No worker on this host answers."
        try:
            return _run_check(app, check_queue(settings))
        except Exception:  # as in ping
            return "Redis stopped answering during the check."


def answer_check(app: Celery, reply_key: str, fault: str) -> None:
    with app.connection_for_write() as connection:
        _redis(connection).pipeline().rpush(reply_key, fault).expire(reply_key, CHECK_SECONDS).execute()


def _run_check(app: Celery, queue: str) -> str:
    reply_key = f"{queue}.{secrets.token_hex(8)}"
    with app.connection_for_write() as connection:
        redis = _redis(connection)
        app.send_task(CHECK_TASK, (reply_key,), queue=queue, connection=connection)
        for _ in range(CHECK_SECONDS):  # a second at a time, which is within the socket's patience
            if reply := redis.blpop([reply_key], timeout=1):
                return str(reply[1].decode())
    return (
        f"A worker on this host answers, but did not run a task within {CHECK_SECONDS} s. "
        "Its processes are failing, or all are busy with long jobs such as regrades. See its log."
    )


def _redis(connection: Any) -> Any:
    return connection.default_channel.client
