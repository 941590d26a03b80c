"""The web server among more connections than the system lets it hold."""

import resource
import socket
import sys
from contextlib import ExitStack, contextmanager

import psutil
import pytest

from grader.web import server
from tests.fixtures.processes import GRADER, environment, status_of
from tests.fixtures.services import Service, eventually, free_port


@contextmanager
def site_with_open_files(soft, hard, database_url, log):
    port = free_port()
    limited = f'ulimit -S -n {soft} && ulimit -H -n {hard} && exec "$0" serve --port {port}'
    named = environment(GRADER_DATABASE_URL=database_url, GRADER_SECRET_KEY="only for these tests")
    with (
        log.open("w") as stderr,
        Service(
            ["sh", "-c", limited, GRADER], lambda: status_of(port, "/healthz"), env=named, stderr=stderr
        ) as web,
        ExitStack() as connections,
    ):
        web.port = port
        web.connect = lambda: connections.enter_context(socket.create_connection(("127.0.0.1", port), 30))
        yield web


def ask(connection, rest=b"GET /healthz HTTP/1.1\r\n\r\n"):
    connection.sendall(rest)
    return connection.recv(1000).partition(b"\r\n")[0]


def test_idle_connections_give_way_when_the_limit_cannot_be_raised(database_url, tmp_path):
    with site_with_open_files(256, 256, database_url, tmp_path / "log") as web:
        slow_typist = web.connect()
        slow_typist.sendall(b"GET /healthz HT")
        idle = [web.connect() for _ in range(270)]
        assert status_of(web.port, "/readyz") == status_of(web.port, "/static/base.css") == 200
        assert idle[0].recv(1) == b""
        assert ask(slow_typist, b"TP/1.1\r\n\r\n") == b"HTTP/1.1 200 OK"
    assert "Too many open files" not in (tmp_path / "log").read_text()


@pytest.mark.long
def test_the_limit_is_raised_where_that_is_allowed(database_url, tmp_path):
    with site_with_open_files(256, 1024, database_url, tmp_path / "log") as web:
        idle = [web.connect() for _ in range(270)]
        eventually(lambda: psutil.Process(web.process.pid).num_fds() > 270)
        assert {ask(connection) for connection in idle} == {b"HTTP/1.1 200 OK"}


@pytest.mark.parametrize(
    ("limits", "is_refused", "connections"),
    [
        ((256, resource.RLIM_INFINITY), False, 900),
        ((256, resource.RLIM_INFINITY), True, 78),
        ((resource.RLIM_INFINITY, resource.RLIM_INFINITY), True, 900),
        ((64, 64), True, 10),
    ],
)
def test_limits_that_other_systems_report(monkeypatch, limits, is_refused, connections):
    def setrlimit(_, asked):
        # macOS reports no hard limit, and yet refuses more than this.
        if is_refused or not 0 < asked[0] <= 10240:
            raise ValueError("not allowed to raise maximum limit")

    monkeypatch.setattr(resource, "getrlimit", lambda _: limits)
    monkeypatch.setattr(resource, "setrlimit", setrlimit)
    assert server._connection_limit() == connections


def test_windows_keeps_within_what_select_can_watch(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setitem(sys.modules, "resource", None)
        limit = server._connection_limit()
    assert 270 < limit <= 512
