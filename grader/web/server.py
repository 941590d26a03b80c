"""The site on Waitress, a production WSGI server."""

import gc
import socket
import sys
import time
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import TcpWSGIServer
from waitress.task import WSGITask

from grader.storage import clock
from grader.web.common.context import ARRIVED

_THREADS = 4
# The server looks at every connection on each turn, so more than this would slow them all.
_MOST_CONNECTIONS = 900
# Windows has no poll(), and Python's select() there fails on more than 512 sockets.
_MOST_ON_WINDOWS = 500
# Its socket, and a file that it is sending or receiving.
_FILES_PER_CONNECTION = 2
# For the database, the broker, templates and logs.
_OTHER_FILES = 100
_FEWEST_CONNECTIONS = 10
# A client that has just connected, or has just been answered, is probably about to ask for something.
_QUIET_SECONDS = 1


class _Request(HTTPRequestParser):
    def received(self, data: bytes) -> int:
        # The last piece counts: work cannot be begun before a deadline and finished after it.
        self.arrived = clock.now()
        return super().received(data)


class _Task(WSGITask):
    request: Any

    def get_environment(self) -> Any:
        return {**super().get_environment(), ARRIVED: self.request.arrived}


class _Channel(HTTPChannel):
    parser_class = _Request
    task_class = _Task

    def is_idle(self) -> bool:
        """Whether it can be closed without losing any part of a request or an answer."""
        if self.request or self.requests or self.total_outbufs_len:
            return False
        with suppress(OSError):  # such as that there is nothing to read
            return not (self.socket and self.socket.recv(1, socket.MSG_PEEK))
        return True


class _Server(TcpWSGIServer):
    channel_class = _Channel
    active_channels: Any
    _map: Any

    def readable(self) -> bool:
        """Asked on each turn. A full server would keep newcomers waiting behind browsers that do nothing."""
        if len(self._map) >= self.adj.connection_limit - 1:
            self._close_the_longest_idle()
        return super().readable()

    def _close_the_longest_idle(self) -> None:
        cutoff = time.time() - _QUIET_SECONDS
        quiet = [channel for channel in self.active_channels.values() if channel.last_activity < cutoff]
        for channel in sorted(quiet, key=lambda channel: channel.last_activity):
            if channel.is_idle():
                channel.will_close = True
                return


def _connection_limit() -> int:
    """Raises this process's limit on open files as far as is useful and allowed. macOS starts at 256."""
    if sys.platform == "win32":
        return _MOST_ON_WINDOWS
    import resource

    wanted = _MOST_CONNECTIONS * _FILES_PER_CONNECTION + _OTHER_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    files, allowed = (wanted if limit == resource.RLIM_INFINITY else min(limit, wanted) for limit in limits)
    if files < allowed:
        with suppress(ValueError, OSError):  # the kernel may have a lower ceiling of its own
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, limits[1]))
            files = allowed
    return max(_FEWEST_CONNECTIONS, (files - _OTHER_FILES) // _FILES_PER_CONNECTION)


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    return socket.create_server((host, port), family=family, backlog=2048)


def serve(app: Flask, listener: socket.socket) -> None:
    """Returns on KeyboardInterrupt or SystemExit, once the requests in hand are answered."""
    server = _Server(
        app,
        _sock=listener,
        bind_socket=False,
        sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
        threads=_THREADS,
        backlog=2048,
        connection_limit=_connection_limit(),
        channel_timeout=20,  # so that idle browsers do not use those connections up
        cleanup_interval=5,
        asyncore_use_poll=True,
        max_request_body_size=2 * app.config["MAX_CONTENT_LENGTH"],
        clear_untrusted_proxy_headers=False,  # the application decides, by GRADER_PROXIES
        ident="grader",
    )
    gc.freeze()  # what start-up loaded is never garbage, and is most of the heap
    server.run()
